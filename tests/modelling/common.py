"""What the tests of PuLP and Pyomo share. Each runs in a scratch folder, with the front as its argument."""

import math
import random
import sys
from pathlib import Path

FRONT = sys.argv[1]
CBC = "cbc"


def assert_same(ours, theirs, place="result"):
    """Numbers need only agree to the eight digits that CBC prints."""
    if isinstance(theirs, dict):
        assert ours.keys() == theirs.keys(), (place, ours, theirs)
        for key in theirs:
            assert_same(ours[key], theirs[key], f"{place}[{key}]")
    elif isinstance(theirs, float) and ours is not None:
        assert math.isclose(ours, theirs, rel_tol=1e-6, abs_tol=1e-6), (place, ours, theirs)
    else:
        assert ours == theirs, (place, ours, theirs)


def assert_no_warning():
    warnings = [line for line in Path("log").read_text().splitlines() if "warning" in line]
    assert not warnings, warnings


def table(seed, rows, columns):
    """Weights with decimals, so that optima are unique."""
    generator = random.Random(seed)
    return [[round(generator.uniform(1, 99), 3) for _ in range(columns)] for _ in range(rows)]


def market_split():
    """Rows and sides that no search can meet exactly, or refute, within a test."""
    weights = [[round(weight) for weight in row] for row in table(1, 7, 60)]
    return [(row, sum(row) // 2) for row in weights]


def run(namespace):
    """Runs the tests that the further arguments name, or else all."""
    for name in sys.argv[2:] or [name for name in namespace if name.startswith("test_")]:
        print(name, flush=True)
        namespace[name]()
