"""Checks of points, and a simplex method, in rational arithmetic on the numbers as the MPS text has them."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import inf, isinf

from .model import Model, Point, Terms, number

Exact = Fraction | float  # a float only if infinite
Line = dict[int, Fraction]

RESOLUTION = 1e-15  # no double places a term of 1e11 to within 1e-6


@lru_cache(maxsize=1 << 16)
def rational(value: float) -> Fraction:
    return Fraction(number(value))


def limit(value: float) -> Exact:
    return value if isinf(value) else rational(value)


def dot(terms: Iterable[tuple[int, float]], point: Point) -> Fraction:
    """Sums in integers, since a Fraction would reduce itself at each step."""
    above, below = 0, 1
    for j, coefficient in terms:
        if point[j] and coefficient:
            (a, b), (c, d) = rational(coefficient).as_integer_ratio(), point[j].as_integer_ratio()
            above, below = above * b * d + a * c * below, below * b * d
            if below >> 256:
                above, below = Fraction(above, below).as_integer_ratio()
    return Fraction(above, below)


def objective(model: Model, point: Point) -> float:
    return float(dot(enumerate(column.cost for column in model.columns), point) + rational(model.offset))


def violation(model: Model, point: Point) -> float:
    """The worst of any row, bound or integrality. A row is excused the last bits of its largest term."""
    worst = 0.0
    for column, value in zip(model.columns, point, strict=True):
        fraction = abs(value - round(value)) if column.integer else 0
        worst = max(worst, column.lower - value, value - column.upper, fraction)
    for row in model.rows:
        activity = float(dot(row.terms.items(), point))
        excess = max(row.lower - activity, activity - row.upper)
        if excess > worst:
            largest = max((abs(value * point[j]) for j, value in row.terms.items()), default=0)
            worst = max(worst, excess - RESOLUTION * largest)
    return worst


class Simplex:
    """The general simplex method of Dutertre and de Moura, with Bland's rule, and then a primal phase.

    Each row, and the objective after them, is a basic variable. A nonbasic one is anywhere within its bounds.
    """

    def __init__(self, model: Model, fixed: dict[int, int], start: Point) -> None:
        self.lower = [limit(fixed.get(j, column.lower)) for j, column in enumerate(model.columns)]
        self.upper = [limit(fixed.get(j, column.upper)) for j, column in enumerate(model.columns)]
        self.value = [self.nearest(j, Fraction(round(value))) for j, value in enumerate(start)]
        self.tableau: dict[int, Line] = {}
        for row in model.rows:
            self.add_basic(row.terms, row.lower, row.upper)
        self.goal = len(self.value)
        self.add_basic({j: model.sense * column.cost for j, column in enumerate(model.columns)}, -inf, inf)

    def add_basic(self, terms: Terms, lower: float, upper: float) -> None:
        line = {j: rational(value) for j, value in terms.items() if value}
        self.tableau[len(self.value)] = {j: a for j, a in line.items() if self.lower[j] != self.upper[j]}
        self.value.append(sum((a * self.value[j] for j, a in line.items()), Fraction()))
        self.lower.append(limit(lower))
        self.upper.append(limit(upper))

    def nearest(self, j: int, value: Fraction) -> Fraction:
        return Fraction(min(max(value, self.lower[j]), self.upper[j]))

    def room(self, j: int, up: bool) -> Exact:
        return self.upper[j] - self.value[j] if up else self.value[j] - self.lower[j]

    def mover(self, basic: int, up: bool) -> int | None:
        """The first nonbasic variable that can move the basic one that way."""
        line = self.tableau[basic]
        return next((j for j in sorted(line) if self.room(j, (line[j] > 0) == up) > 0), None)

    def move(self, j: int, step: Fraction) -> None:
        self.value[j] += step
        for basic, line in self.tableau.items():
            if j in line:
                self.value[basic] += line[j] * step

    def pivot(self, leaving: int, entering: int) -> None:
        old = self.tableau.pop(leaving)
        pivot = old.pop(entering)
        new = {j: -a / pivot for j, a in old.items()}
        if self.lower[leaving] != self.upper[leaving]:
            new[leaving] = 1 / pivot
        for line in self.tableau.values():
            if factor := line.pop(entering, None):
                for j, a in new.items():
                    if total := line.pop(j, 0) + factor * a:
                        line[j] = total
        self.tableau[entering] = new

    def make_feasible(self) -> bool:
        while outside := [i for i in self.tableau if not self.lower[i] <= self.value[i] <= self.upper[i]]:
            leaving = min(outside)
            change = self.nearest(leaving, self.value[leaving]) - self.value[leaving]
            entering = self.mover(leaving, change > 0)
            if entering is None:
                return False
            self.move(entering, change / self.tableau[leaving][entering])
            self.pivot(leaving, entering)
        return True

    def minimum(self) -> Exact:
        if not self.make_feasible():
            return inf
        while (entering := self.mover(self.goal, False)) is not None:
            up = self.tableau[self.goal][entering] < 0
            rates = {i: line[entering] for i, line in self.tableau.items() if entering in line}
            steps = [(self.room(i, (rate > 0) == up) / abs(rate), i) for i, rate in rates.items()]
            step, leaving = min((self.room(entering, up), entering), *steps)
            if step == inf:
                return -inf
            self.move(entering, Fraction(step if up else -step))
            if leaving != entering:
                self.pivot(leaving, entering)
        return self.value[self.goal]


def optimum(model: Model, fixed: dict[int, int], start: Point) -> float:
    if any(not model.columns[j].lower <= value <= model.columns[j].upper for j, value in fixed.items()):
        return model.sense * inf
    return model.sense * float(Simplex(model, fixed, start).minimum()) + model.offset


def best_completion(model: Model, point: Point) -> float:
    """The best objective of the solutions that have this point's integers, and need no tolerance at all."""
    fixed = {j: round(point[j]) for j, column in enumerate(model.columns) if column.integer}
    return optimum(model, fixed, point)


def relaxation_is_unbounded(model: Model) -> bool:
    return optimum(model, {}, [0] * len(model.columns)) == -model.sense * inf
