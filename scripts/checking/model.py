"""A mixed-integer linear program, and its MPS text."""

from dataclasses import dataclass, field, replace
from math import inf

Terms = dict[int, float]
Point = list[float]


@dataclass
class Column:
    cost: float
    lower: float
    upper: float
    integer: bool
    semi: bool = False  # may also be zero


@dataclass
class Row:
    terms: Terms
    lower: float
    upper: float
    condition: tuple[int, int] | None = None  # the column and its value at which the row applies


@dataclass
class OrderedSet:
    width: int  # so many neighbours may be nonzero
    members: list[int]


@dataclass
class Model:
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    sense: int = 1  # -1 to maximise
    offset: float = 0
    sets: list[OrderedSet] = field(default_factory=list)

    def add_column(self, cost: float, lower: float = 0, upper: float = inf, integer: bool = False) -> int:
        self.columns.append(Column(cost, lower, upper, integer))
        return len(self.columns) - 1

    def add_binary(self, cost: float) -> int:
        return self.add_column(cost, 0, 1, True)

    def add_row(self, terms: Terms, lower: float = -inf, upper: float = inf) -> None:
        self.rows.append(Row(terms, lower, upper))

    def copy(self) -> "Model":
        columns = [replace(column) for column in self.columns]
        rows = [replace(row, terms=dict(row.terms)) for row in self.rows]
        return Model(columns, rows, self.sense, self.offset, list(self.sets))

    def without_entities(self, point: Point) -> "Model":
        """The part of the model that decides each entity as the point does, or most nearly does."""
        part = self.copy()
        zeros = {j for j, own in enumerate(self.columns) if own.semi and abs(point[j]) < own.lower / 2}
        for each in self.sets:
            windows = [each.members[k : k + each.width] for k in range(len(each.members))]
            fullest = max(windows, key=lambda window: sum(abs(point[j]) for j in window))
            zeros |= set(each.members) - set(fullest)
        for j in zeros:
            part.add_row({j: 1}, 0, 0)
            if part.columns[j].semi:
                part.columns[j].lower = 0
        columns = [replace(column, semi=False) for column in part.columns]
        rows = [
            replace(row, condition=None)
            for row in part.rows
            if not row.condition or round(point[row.condition[0]]) == row.condition[1]
        ]
        return Model(columns, rows, self.sense, self.offset)

    def without_objective(self) -> "Model":
        return Model([replace(column, cost=0) for column in self.columns], self.rows)


def number(value: float) -> str:
    """Fifteen digits drop the noise of binary arithmetic, so that 0.1 + 0.2 is 0.3 in the file."""
    return f"{value:.15g}"


def bound_lines(name: str, column: Column) -> list[str]:
    if column.semi:
        kind, upper = "SI" if column.integer else "SC", min(column.upper, 1e30)
        return [f" LO B {name} {number(column.lower)}", f" {kind} B {name} {number(upper)}"]
    if column.lower == -inf and column.upper == inf:
        return [f" FR B {name}"]
    return [
        f" MI B {name}" if column.lower == -inf else f" LO B {name} {number(column.lower)}",
        f" PL B {name}" if column.upper == inf else f" UP B {name} {number(column.upper)}",
    ]


def entity_lines(model: Model) -> list[str]:
    lines = ["SOS"] if model.sets else []
    for k, each in enumerate(model.sets):
        lines += [f" S{each.width} s{k}", *(f" x{j} {rank + 1}" for rank, j in enumerate(each.members))]
    conditions = [(i, *row.condition) for i, row in enumerate(model.rows) if row.condition]
    lines += ["INDICATORS"] if conditions else []
    return lines + [f" IF r{i} x{j} {value}" for i, j, value in conditions]


def to_mps(model: Model) -> str:
    """Column j is named xj. Every bound is written, since readers differ on the defaults."""
    kinds, sides, ranges = [" N cost"], [f" S cost {number(-model.offset)}"], []
    entries = [[f" x{j} cost {number(column.cost)}"] for j, column in enumerate(model.columns)]
    for i, row in enumerate(model.rows):
        if row.lower == -inf and row.upper == inf:
            continue
        kinds.append(f" {'E' if row.lower == row.upper else 'L' if row.lower == -inf else 'G'} r{i}")
        sides.append(f" S r{i} {number(row.upper if row.lower == -inf else row.lower)}")
        if -inf < row.lower < row.upper < inf:
            ranges.append(f" R r{i} {number(row.upper - row.lower)}")
        for j, value in row.terms.items():
            entries[j].append(f" x{j} r{i} {number(value)}")
    lines = ["NAME model", "OBJSENSE", " MIN" if model.sense > 0 else " MAX", "ROWS", *kinds, "COLUMNS"]
    for column, own in zip(model.columns, entries, strict=True):
        lines += [" M 'MARKER' 'INTORG'", *own, " M 'MARKER' 'INTEND'"] if column.integer else own
    lines += ["RHS", *sides, "RANGES", *ranges, "BOUNDS"]
    for j, column in enumerate(model.columns):
        lines += bound_lines(f"x{j}", column)
    return "\n".join([*lines, *entity_lines(model), "ENDATA", ""])


def set_bound(column: Column, kind: str, value: float) -> None:
    if kind in ("SC", "SI"):
        column.semi, kind = True, "UP"
    if kind not in ("LO", "UP", "FX", "FR", "MI", "PL", "BV"):
        raise ValueError(f"a model with a bound {kind} cannot be transformed")
    column.lower = {"LO": value, "FX": value, "FR": -inf, "MI": -inf, "BV": 0}.get(kind, column.lower)
    column.upper = {"UP": value, "FX": value, "FR": inf, "PL": inf, "BV": 1}.get(kind, column.upper)


def from_mps(text: str) -> Model:
    """Reads what `coppice convert` writes, which has the members of a set in order."""
    model, section, objective, integer = Model(), "", "", False
    rows: dict[str, Row] = {}
    columns: dict[str, int] = {}
    for line in text.splitlines():
        words = line.split()
        if not line.startswith(" "):
            section = words[0]
        elif section == "OBJSENSE":
            model.sense = -1 if words[0] == "MAX" else 1
        elif section == "ROWS":
            kind, name = words
            rows[name] = Row({}, 0 if kind in "EG" else -inf, 0 if kind in "EL" else inf)
            objective = objective or name
        elif section == "COLUMNS" and words[1] == "'MARKER'":
            integer = words[2] == "'INTORG'"
        elif section == "COLUMNS":
            if words[0] not in columns:
                columns[words[0]] = model.add_column(0, integer=integer)
            rows[words[1]].terms[columns[words[0]]] = float(words[2])
        elif section == "RHS" and words[1] == objective:
            model.offset = -float(words[2])
        elif section == "RHS":
            row = rows[words[1]]
            row.lower, row.upper = row.lower + float(words[2]), row.upper + float(words[2])
        elif section == "RANGES":
            row, width = rows[words[1]], float(words[2])
            row.lower, row.upper = (
                (row.lower, row.lower + width) if row.upper == inf else (row.upper - width, row.upper)
            )
        elif section == "BOUNDS":
            set_bound(model.columns[columns[words[2]]], words[0], float(words[3]) if words[3:] else 0)
        elif section == "SOS" and line.startswith((" S1 ", " S2 ")):
            model.sets.append(OrderedSet(int(words[0][1]), []))
        elif section == "SOS":
            model.sets[-1].members.append(columns[words[0]])
        elif section == "INDICATORS":
            rows[words[1]].condition = (columns[words[2]], int(words[3]))
        else:
            raise ValueError(f"a model with a section {section} cannot be transformed")
    for j, cost in rows.pop(objective).terms.items():
        model.columns[j].cost = cost
    model.rows = list(rows.values())
    return model
