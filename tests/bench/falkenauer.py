#!/usr/bin/env python3
"""Writes a bin packing instance of one of Falkenauer's kinds, for the plugin or as an assignment model."""

import argparse
import random


def uniform(count: int, generator: random.Random) -> tuple[int, list[int]]:
    return 150, [generator.randint(20, 100) for _ in range(count)]


def triplets(count: int, generator: random.Random) -> tuple[int, list[int]]:
    """Each three items fill a bin exactly, so the optimum is a third of the count."""
    sizes = []
    for _ in range(count // 3):
        large = generator.randint(380, 490)
        small = generator.randint(250, (1000 - large) // 2)
        sizes += [large, small, 1000 - large - small]
    generator.shuffle(sizes)
    return 1000, sizes


def first_fit(capacity: int, sizes: list[int]) -> int:
    loads: list[int] = []
    for size in sorted(sizes, reverse=True):
        place = next((k for k, load in enumerate(loads) if load + size <= capacity), len(loads))
        loads[place : place + 1] = [sum(loads[place : place + 1]) + size]
    return len(loads)


def print_assignment_model(capacity: int, sizes: list[int]) -> None:
    """With only as many bins as first fit decreasing takes."""
    bins, items = range(first_fit(capacity, sizes)), range(len(sizes))
    print("Minimize", *(f" + y{b}" for b in bins), "Subject To", sep="\n")
    for item in items:
        print(*(f" + x{item}_{b}" for b in bins), " = 1", sep="\n")
    for b in bins:
        print(*(f" + {sizes[item]} x{item}_{b}" for item in items), f" - {capacity} y{b} <= 0", sep="\n")
    print(
        "Binaries", *(f" y{b}" for b in bins), *(f" x{i}_{b}" for i in items for b in bins), "End", sep="\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["uniform", "triplets"])
    parser.add_argument("count", type=int)
    parser.add_argument("seed", type=int)
    parser.add_argument("--lp", action="store_true", help="write the assignment model")
    arguments = parser.parse_args()
    make = uniform if arguments.kind == "uniform" else triplets
    capacity, sizes = make(arguments.count, random.Random(arguments.seed))
    if arguments.lp:
        print_assignment_model(capacity, sizes)
    else:
        print(len(sizes), capacity, *sizes, sep="\n")


if __name__ == "__main__":
    main()
