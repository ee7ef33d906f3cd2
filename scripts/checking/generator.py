"""The model of a seed: one of a family, with some twists that presolve should notice, and then disguised."""

from dataclasses import replace
from math import inf
from random import Random

from . import transforms
from .families import FAMILIES, SYMMETRIC, amount, some
from .model import Model, Row, Terms

FEWEST_COLUMNS, MOST_COLUMNS = 10, 200
FACTORS = (1, 1, -1, 2, -3, 0.5, 2.5)


def any_terms(model: Model, random: Random, most: int) -> Terms:
    return {j: random.choice(FACTORS) for j in some(random, len(model.columns), 1, most)}


def parallel_row(model: Model, random: Random) -> None:
    """Or one that is nearly so."""
    row, factor = random.choice(model.rows), random.choice(FACTORS)
    terms = {j: value * factor for j, value in row.terms.items() if random.random() < 0.95}
    move = random.choice((0, 0, 0.5, -1))
    model.add_row(terms, *transforms.scaled(row.lower + move, row.upper + move + 1, factor))


def parallel_column(model: Model, random: Random) -> None:
    """Or one that is nearly so, and may then be dominated."""
    j, factor = random.randrange(len(model.columns)), random.choice(FACTORS)
    cost = model.columns[j].cost * factor + random.choice((0, 0, 1, -1))
    twin = model.add_column(cost, random.choice((0, 0, -2)), random.choice((1, 3, 8)), random.random() < 0.6)
    for row in model.rows:
        if j in row.terms and random.random() < 0.9:
            row.terms[twin] = row.terms[j] * factor


def slack_column(model: Model, random: Random) -> None:
    slack = model.add_column(amount(random, 30, 1), 0, random.choice((1, 4, inf)), random.random() < 0.4)
    random.choice(model.rows).terms[slack] = random.choice(FACTORS)


def defined_column(model: Model, random: Random) -> None:
    """An equation defines it, and it may stand in for its definition in another row."""
    terms, row = any_terms(model, random, 3), random.choice(model.rows)
    lower, upper = random.choice(((-inf, inf), (-inf, inf), (-20, inf), (-50, 50)))
    defined = model.add_column(random.choice((0, 0, 0.5, -1)), lower, upper, random.random() < 0.3)
    if random.random() < 0.6:
        row.terms |= {j: round(row.terms.get(j, 0) - value, 9) for j, value in terms.items()} | {defined: 1}
    model.add_row({**terms, defined: -1}, 0, 0)


def switched_row(model: Model, random: Random) -> None:
    """A big-M row, which can be broken at a price."""
    big_m, switch = random.choice((50, 1000, 1e5, 1e6)), model.add_binary(amount(random, 20, 0))
    terms = {j: value for j, value in any_terms(model, random, 4).items() if j != switch}
    model.add_row({**terms, switch: -big_m}, upper=random.randint(-2, 4))


def bounds_as_row(model: Model, random: Random) -> None:
    j = random.randrange(len(model.columns))
    column = model.columns[j]
    model.add_row({j: 1}, column.lower, column.upper)
    column.lower, column.upper = -inf, inf


def objective_as_row(model: Model, random: Random) -> None:
    terms = {j: column.cost for j, column in enumerate(model.columns) if column.cost}
    for j in terms:
        model.columns[j].cost = 0
    model.add_row({**terms, model.add_column(1, -inf): -1}, random.choice((0, -inf)), 0)


def open_direction(model: Model, random: Random) -> None:
    """Two columns that can grow together without end, at a cost that may be negative."""
    first, second = (
        model.add_column(cost, 0, inf, random.random() < 0.5) for cost in (3, -random.randint(1, 4))
    )
    for row in random.sample(model.rows, min(2, len(model.rows))):
        factor = random.choice(FACTORS)
        row.terms |= {first: factor, second: -factor}


def twin_model(model: Model, random: Random) -> None:
    """A second copy, for symmetry if a row links the two, and else for independent parts."""
    size = len(model.columns)
    if size > 20:
        return
    link = any_terms(model, random, 4)
    model.columns += [replace(column) for column in model.columns]
    model.rows += [
        Row({j + size: a for j, a in row.terms.items()}, row.lower, row.upper) for row in model.rows
    ]
    if random.random() < 0.7:
        model.add_row(link | {j + size: value for j, value in link.items()}, upper=random.randint(0, 9))


TWISTS = {  # and how often each is drawn
    parallel_row: 4,
    parallel_column: 5,
    slack_column: 4,
    defined_column: 5,
    switched_row: 4,
    bounds_as_row: 2,
    objective_as_row: 1,
    open_direction: 1,
}


def disguise(model: Model, random: Random) -> None:
    if random.random() < 0.15:
        transforms.shift(model, random, (0, 0, 1, -1, -7, 40))
    if random.random() < 0.25:
        transforms.negate(model, random)
    if random.random() < 0.2:
        transforms.rescale(model, random, random.choice(((0.1, 1, 10), (0.01, 0.5, 1, 4, 1000))))


def huge_bounds(model: Model, random: Random) -> None:
    huge = random.choice((1e6, 1e8, 1e9, 1e10))
    for column in model.columns:
        column.lower, column.upper = max(column.lower, -huge), min(column.upper, huge)


def huge_big_m(model: Model, random: Random) -> None:
    big_m = random.choice((1e7, 1e8, 1e9))
    for j in some(random, len(model.columns), 1, 6):
        switch = model.add_binary(model.sense * amount(random, 20, 0))
        model.add_row({j: 1, switch: -big_m}, upper=max(model.columns[j].lower, 0))


def wild_units(model: Model, random: Random) -> None:
    transforms.rescale(model, random, (1e-3, 0.01, 1, 1, 100, 1e4))


def far_origin(model: Model, random: Random) -> None:
    transforms.shift(model, random, (0, 0, 1000, -50000, 1000000))


def wild_costs(model: Model, random: Random) -> None:
    for column in model.columns:
        column.cost *= random.choice((1e-4, 1, 1, 1e5))


def no_integers(model: Model, _: Random) -> None:
    for column in model.columns:
        column.integer = False


HARDSHIPS = (huge_bounds, huge_big_m, wild_units, far_origin, wild_costs, no_integers)


def generate(seed: int, harsh: bool = False) -> tuple[str, Model]:
    """Returns the family's name too. Small sizes are drawn more often."""
    random = Random(seed)
    family = random.choices(list(FAMILIES), list(FAMILIES.values()))[0]
    keeps_symmetry = family in SYMMETRIC and random.random() < 0.75
    model = Model()
    while not FEWEST_COLUMNS <= len(model.columns) <= MOST_COLUMNS:
        model = family(random, round(FEWEST_COLUMNS * (MOST_COLUMNS / FEWEST_COLUMNS) ** random.random()))
        twists = 0 if keeps_symmetry else random.choice((0, 0, 1, 3, 6))
        for twist in random.choices(list(TWISTS), list(TWISTS.values()), k=twists):
            twist(model, random)
        if random.random() < 0.1:
            twin_model(model, random)
    for row in model.rows:
        row.terms = {j: value for j, value in row.terms.items() if value}
    if not keeps_symmetry:
        disguise(model, random)
    transforms.scale_objective(model, random.choice((1, -1)) * random.choice((1, 1, 1, 1, 0.001, 0.3, 1000)))
    for hardship in random.sample(HARDSHIPS, random.randint(1, 2)) if harsh else ():
        hardship(model, random)
    transforms.permute(model, random)
    return family.__name__, model
