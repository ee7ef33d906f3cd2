"""Ways to rewrite a model, in place, that keep its optimum."""

from collections.abc import Sequence
from random import Random

from .model import Model, OrderedSet


def scaled(lower: float, upper: float, factor: float) -> tuple[float, float]:
    return (lower * factor, upper * factor) if factor > 0 else (upper * factor, lower * factor)


def scale_rows(model: Model, factors: Sequence[float]) -> None:
    for row, factor in zip(model.rows, factors, strict=True):
        row.terms = {j: value * factor for j, value in row.terms.items()}
        row.lower, row.upper = scaled(row.lower, row.upper, factor)


def scale_columns(model: Model, factors: Sequence[float]) -> None:
    """Each column is multiplied by its factor, which must be 1 or -1 if it is integer."""
    for column, factor in zip(model.columns, factors, strict=True):
        column.cost /= factor
        column.lower, column.upper = scaled(column.lower, column.upper, factor)
    for row in model.rows:
        row.terms = {j: value / factors[j] for j, value in row.terms.items()}


def scale_objective(model: Model, factor: float) -> None:
    """The optimum is multiplied by the factor too."""
    model.offset *= factor
    model.sense *= 1 if factor > 0 else -1
    for column in model.columns:
        column.cost *= factor


def permute(model: Model, random: Random) -> None:
    order = random.sample(range(len(model.columns)), len(model.columns))
    place = {old: new for new, old in enumerate(order)}
    model.columns = [model.columns[old] for old in order]
    for row in model.rows:
        row.terms = {place[j]: value for j, value in row.terms.items()}
        row.condition = (place[row.condition[0]], row.condition[1]) if row.condition else None
    model.sets = [OrderedSet(each.width, [place[j] for j in each.members]) for each in model.sets]
    random.shuffle(model.rows)


def rescale(model: Model, random: Random, factors: Sequence[float]) -> None:
    """Rows and continuous columns, each by one of the factors."""
    scale_rows(model, random.choices(factors, k=len(model.rows)))
    scale_columns(model, [1 if column.integer else random.choice(factors) for column in model.columns])


def negate(model: Model, random: Random) -> None:
    """About half of the rows and of the columns, but for semi-continuous ones and indicators."""
    scale_rows(model, random.choices((1, -1), k=len(model.rows)))
    kept = {row.condition[0] for row in model.rows if row.condition}
    signs = random.choices((1, -1), k=len(model.columns))
    scale_columns(model, [1 if j in kept or model.columns[j].semi else sign for j, sign in enumerate(signs)])


def shift(model: Model, random: Random, choices: Sequence[int]) -> None:
    """Adds one of these numbers to each column."""
    steps = [random.choice(choices) for _ in model.columns]
    for column, step in zip(model.columns, steps, strict=True):
        column.lower += step
        column.upper += step
        model.offset = round(model.offset - column.cost * step, 9)
    for row in model.rows:
        change = sum(value * steps[j] for j, value in row.terms.items())
        row.lower, row.upper = round(row.lower + change, 9), round(row.upper + change, 9)
