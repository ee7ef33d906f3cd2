"""Makes a model smaller and plainer for as long as it still shows a fault."""

from collections.abc import Callable
from math import isinf

from .model import Model, Point

Test = Callable[[Model], bool]
Edit = Callable[[Model, range], None]


def drop_rows(model: Model, rows: range) -> None:
    del model.rows[rows.start : rows.stop]


def fix_columns(model: Model, columns: range, point: Point) -> None:
    """And removes them."""
    del model.columns[columns.start : columns.stop]
    for row in model.rows:
        activity = sum(value * point[j] for j, value in row.terms.items() if j in columns)
        row.lower, row.upper = round(row.lower - activity, 9), round(row.upper - activity, 9)
        row.terms = {
            j - len(columns) * (j > columns.start): a for j, a in row.terms.items() if j not in columns
        }


def drop_costs(model: Model, columns: range) -> None:
    model.offset = 0
    for j in columns:
        model.columns[j].cost = 0


def round_sides(model: Model, rows: range) -> None:
    for row in model.rows[rows.start : rows.stop]:
        row.lower, row.upper = (side if isinf(side) else round(side) for side in (row.lower, row.upper))


def sweep(model: Model, count: int, edit: Edit, fails: Test) -> Model:
    """Tries the edit on runs of rows or columns, from the last to the first, halving their length."""
    length, before = max(1, count // 2), len(model.rows) + len(model.columns)
    while length > 0:
        for stop in range(count - before + len(model.rows) + len(model.columns), 0, -length):
            trial = model.copy()
            edit(trial, range(max(0, stop - length), stop))
            if trial != model and trial.columns and fails(trial):
                model = trial
        length //= 2
    return model


def shrink(model: Model, fails: Test, solution_of: Callable[[Model], Point]) -> Model:
    """Columns are fixed as they are in a good solution, so that it stays one."""

    def fix(trial: Model, columns: range) -> None:
        fix_columns(trial, columns, solution_of(trial))

    while True:
        before = model
        model = sweep(model, len(model.columns), fix, fails)
        model = sweep(model, len(model.rows), drop_rows, fails)
        if model == before:
            model = sweep(model, len(model.columns), drop_costs, fails)
            return sweep(model, len(model.rows), round_sides, fails)
