"""Families of random models. Each is given a rough number of columns, and minimises."""

from collections.abc import Callable
from itertools import combinations
from math import inf, isqrt
from random import Random

from .model import Model, Terms


def amount(random: Random, most: float, digits: int) -> float:
    return round(random.uniform(1, most), digits)


def some(random: Random, count: int, fewest: int, most: int) -> list[int]:
    return random.sample(range(count), min(count, random.randint(fewest, most)))


def ones(columns: list[int]) -> Terms:
    return dict.fromkeys(columns, 1)


def unstructured(random: Random, size: int, decades: int = 0) -> Model:
    """Rows of every kind round a planted point. A column that lacks a bound mostly has a row in its place."""
    model, point = Model(), []
    digits = random.choice((0, 0, 1, 2))
    integer_share = random.choice((0.3, 0.6, 0.9, 1))
    binary_share = random.choice((0, 0.5, 0.9))
    longest = random.choice((4, 7, 12))

    def coefficient() -> float:
        return random.choice((1, -1)) * amount(random, 9, digits) * 10 ** random.randint(-decades, decades)

    for _ in range(size):
        integer = random.random() < integer_share
        cost = coefficient() * (random.random() < 0.8)
        if integer and random.random() < binary_share:
            point.append(float(random.randint(0, 1)))
            model.add_binary(cost)
            continue
        value = round(random.uniform(-5, 10), 0 if integer else digits)
        below, above = random.choices((0, 1, 3, 10, 1000, inf), (4, 4, 4, 2, 1, 2), k=2)
        point.append(value)
        model.add_column(cost, value - below, value + above, integer)

    def add_row(columns: list[int], below: float, above: float) -> None:
        terms = {j: coefficient() for j in columns}
        activity = round(sum(value * point[j] for j, value in terms.items()), 9)
        model.add_row(terms, activity - below, activity + above)

    for _ in range(random.randint(3, 5 + min(size, 30))):
        slack = round(random.uniform(0, 8), digits)
        sides = random.choices(((inf, slack), (slack, inf), (0, 0), (slack, 2)), (4, 4, 2, 1))[0]
        add_row(some(random, size, 2, longest), *sides)
    for j, column in enumerate(model.columns):
        if column.upper - column.lower == inf and random.random() < 0.97:
            add_row([j, *some(random, j, 0, 2)], amount(random, 20, digits), amount(random, 20, digits))
    return model


def wide_ranges(random: Random, size: int) -> Model:
    return unstructured(random, size, decades=random.randint(1, 3))


def knapsacks(random: Random, size: int) -> Model:
    """With general integers, continuous columns, choices of one among several, and precedences."""
    model, size = Model(), 10 + size // 4
    most, digits = random.choice((9, 40, 1000, 100000)), random.choice((0, 0, 2))
    weights = [amount(random, most, digits) for _ in range(size)]
    uppers, continuous_share = random.choice(((1,), (1,), (1, 1, 2, 5, inf))), random.choice((0, 0, 0.2))
    for weight in weights:
        profit = weight + amount(random, most, digits)
        model.add_column(-profit, 0, random.choice(uppers), random.random() >= continuous_share)
    for _ in range(random.randint(1, 3)):
        terms = dict(enumerate(weights))
        model.add_row(terms, upper=round(sum(weights) * random.uniform(0.2, 0.6), digits))
        weights = [amount(random, most, digits) * random.choice((1, 1, 1, 1, 0, -1)) for _ in range(size)]
    for _ in range(random.choice((0, 2, 5))):
        first, second = some(random, size, 2, 2)
        model.add_row({first: 1, second: -1}, upper=0)
        model.add_row(ones(some(random, size, 2, 5)), upper=1)
    return model


def set_rows(random: Random, size: int) -> Model:
    """Covering, packing and partitioning, alone or mixed."""
    model, size = Model(), 12 + size // 2
    cover, pack, partition = (1, inf), (-inf, 1), (1, 1)
    kinds = random.choice(([cover], [pack], [cover, cover, pack], [cover, pack, partition], [(2, inf)]))
    most = random.choice((1, 5, 100))
    for _ in range(size):
        model.add_binary(random.randint(1, most) * (-1 if kinds == [pack] else 1))
    for _ in range(size // 2 if partition in kinds else random.randint(size, 2 * size)):
        model.add_row(ones(some(random, size, 2, 5)), *random.choice(kinds))
    return model


def clauses(random: Random, size: int) -> Model:
    """Satisfiability near its threshold, for conflicts and probing."""
    model, size = Model(), 14 + size // 4
    for _ in range(size):
        model.add_binary(random.randint(-9, 9))
    for _ in range(int(size * random.uniform(2.5, 4))):
        signs: Terms = {j: random.choice((1, -1)) for j in some(random, size, 2 + (random.random() < 0.9), 3)}
        model.add_row(signs, lower=1 - sum(sign < 0 for sign in signs.values()))
    return model


def add_switched(model: Model, cost: float, charge: float, capacity: float, most: int = 1) -> int:
    """A continuous column that needs capacity, which comes in up to `most` modules."""
    flow = model.add_column(cost)
    model.add_row({flow: 1, model.add_column(charge, 0, most, True): -capacity}, upper=0)
    return flow


def fixed_charge(random: Random, size: int) -> Model:
    model, nodes, digits = Model(), 4 + size // 20, random.choice((0, 1))
    demands = [amount(random, 20, digits) * (random.random() < 0.7) for _ in range(nodes - 1)]
    big_m, modules = random.choice((0, 0, 200, 1e4, 1e6)), random.choice((1, 1, 4))
    balances: list[Terms] = [{} for _ in range(nodes)]
    for arc in range(max(nodes, size // 4) + 2):
        tail, head = ((arc - 1) % nodes, arc) if arc < nodes else some(random, nodes, 2, 2)
        capacity = big_m or amount(random, 60, digits) + sum(demands) * (arc < nodes) / modules
        flow = add_switched(model, amount(random, 5, digits), amount(random, 90, 0), capacity, modules)
        balances[tail][flow], balances[head][flow] = -1, 1
    for terms, demand in zip(balances, demands, strict=False):
        model.add_row(terms, demand, random.choice((demand, demand, inf)))
    return model


def lot_sizing(random: Random, size: int) -> Model:
    model, items, digits = Model(), random.randint(1, 2), random.choice((0, 1))
    periods = 3 + size // (10 * items)
    capacity, backlog = random.choice((25, 40, 300, 1e5)), random.random() < 0.3
    loads: list[Terms] = [{} for _ in range(periods)]
    for _ in range(items):
        carried: Terms = {}
        for load in loads:
            made = add_switched(model, amount(random, 4, digits), amount(random, 150, 0), capacity)
            stock: Terms = {model.add_column(amount(random, 3, digits), 0, random.choice((inf, inf, 30))): 1}
            if backlog:
                stock[model.add_column(amount(random, 30, digits))] = -1
            demand = amount(random, 24, digits)
            model.add_row({made: 1, **carried, **{j: -sign for j, sign in stock.items()}}, demand, demand)
            carried, load[made] = stock, 1
    for load in loads:
        model.add_row(load, upper=random.randint(20, 40) * items)
    return model


def facility_location(random: Random, size: int) -> Model:
    """Capacitated. With single sourcing it is a generalised assignment."""
    model, sites, single = Model(), random.randint(2, 5), random.random() < 0.5
    demands = [amount(random, 30, 0) for _ in range(3 + size // (4 * sites if single else 2 * sites))]
    share = sum(demands) / sites
    opened = [model.add_binary(amount(random, 200, 0)) for _ in range(sites)]
    loads: list[Terms] = [{site: -round(share * random.uniform(0.9, 2.2))} for site in opened]
    for demand in demands:
        served = [model.add_column(amount(random, 50, 0), 0, 1, single) for _ in opened]
        model.add_row(ones(served), 1, 1)
        for site, column in zip(opened, served, strict=True):
            loads[site][column] = demand
            if random.random() < 0.3:
                model.add_row({column: 1, site: -1}, upper=0)
    for load in loads:
        model.add_row(load, upper=0)
    return model


def scheduling(random: Random, size: int) -> Model:
    """Jobs that may not overlap, by big-M rows."""
    model, jobs, digits = Model(), 4 + size // 70, random.choice((0, 1))
    big_m, integer = random.choice((100, 1000, 1e5)), random.random() < 0.3
    lengths = [amount(random, 9, digits) for _ in range(jobs)]
    for _ in lengths:
        model.add_column(random.randint(0, 5), random.randint(0, 8), random.choice((20, 60, inf)), integer)
    makespan = model.add_column(random.randint(0, 3), -inf)
    for job, length in enumerate(lengths):
        model.add_row({makespan: 1, job: -1}, lower=length)
    for first, second in combinations(range(jobs), 2):
        before = model.add_binary(0)
        model.add_row({first: 1, second: -1, before: big_m}, upper=big_m - lengths[first])
        model.add_row({second: 1, first: -1, before: -big_m}, upper=-lengths[second])
    return model


def like_bins(random: Random, size: int) -> Model:
    """Bin packing with conflicts, in which the bins and some items are alike."""
    model, bins = Model(), random.randint(3, 4)
    weights = [random.choice((3, 4, 5, 7, 8, 11)) for _ in range(4 + isqrt(size) // 2)]
    capacity = max(11, round(sum(weights) / bins * random.uniform(1, 1.5)))
    profits = random.choice((0, 1))
    places = [[model.add_binary(-profits * (weight + 2)) for _ in range(bins)] for weight in weights]
    pairs = [some(random, len(weights), 2, 2) for _ in range(random.choice((0, 3, 8)))]
    for item in places:
        model.add_row(ones(item), 1 - profits, 1)
    for b in range(bins):
        used = model.add_binary(capacity if profits else 1)
        load: Terms = {item[b]: weight for item, weight in zip(places, weights, strict=True)}
        model.add_row({**load, used: -capacity}, upper=0)
        for first, second in pairs:
            model.add_row({places[first][b]: 1, places[second][b]: 1, used: -1}, upper=0)
    return model


def circulant(random: Random, size: int) -> Model:
    """Each row comes in all its rotations, so the symmetry is cyclic and there are no like columns."""
    model, length, rings = Model(), 9 + size // 15, random.randint(1, 3)
    sign = random.choice((1, -1))
    for ring in range(rings):
        cost, upper = sign * random.randint(1, 4), random.choice((1, 1, 3)) if ring else 1
        for _ in range(length):
            model.add_column(cost, 0, upper, ring < 2)
    for _ in range(random.randint(1, 3)):
        pattern = {j: random.choice((1, 1, 2, 3)) for j in some(random, rings * length, 3, 6)}
        side = random.randint(1, sum(pattern.values()) - 1)
        for turn in range(length):
            terms: Terms = {j - j % length + (j + turn) % length: sign * a for j, a in pattern.items()}
            model.add_row(terms, lower=sign * side)
    return model


def equations(random: Random, size: int) -> Model:
    """Equality knapsacks, with penalised slacks or without: weak relaxations, and so trees."""
    model, size = Model(), 8 + size // 30
    upper, slacks = random.choice((1, 1, 2)), random.random() < 0.6
    for _ in range(size):
        model.add_column(random.randint(0, 3), 0, upper, True)
    for _ in range(2):
        terms: Terms = {j: random.randint(0, 40) for j in range(size)}
        side = sum(terms.values()) // 2
        if slacks:
            terms |= {model.add_column(amount(random, 5, 1)): sign for sign in (1, -1)}
        model.add_row(terms, side, side)
    return model


FAMILIES: dict[Callable[[Random, int], Model], int] = {  # and how often each is drawn
    unstructured: 6,
    wide_ranges: 4,
    knapsacks: 2,
    set_rows: 2,
    clauses: 1,
    fixed_charge: 2,
    lot_sizing: 1,
    facility_location: 1,
    scheduling: 1,
    like_bins: 2,
    circulant: 2,
    equations: 1,
}
SYMMETRIC = (like_bins, circulant)
