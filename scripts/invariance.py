#!/usr/bin/env python3
"""Checks that models keep their known optimum when they are permuted, rescaled or negated.

  scripts/invariance.py miplib3.tsv --time-limit 10

A set is a table of tab-separated values, with the columns name, file (relative to the table), status and
objective. A run that reaches the time limit passes if its incumbent and its bound bracket the optimum.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from math import inf
from pathlib import Path
from random import Random

from checking import coppice, transforms
from checking.coppice import Answer
from checking.judge import claimed_bound, fault_in_itself, is_better
from checking.model import Model, from_mps, to_mps

# Tolerances are absolute, so much smaller factors would let in better solutions, and much larger ones none.
FACTORS = (0.25, 0.3, 1, 2, 7, 10)


def permuted(model: Model, random: Random) -> float:
    transforms.permute(model, random)
    return 1


def rescaled(model: Model, random: Random) -> float:
    transforms.rescale(model, random, FACTORS)
    transforms.scale_objective(model, factor := random.choice(FACTORS))
    return factor


def negated(model: Model, random: Random) -> float:
    transforms.negate(model, random)
    transforms.scale_objective(model, -1)
    return -1


# Each returns the factor by which it has multiplied the optimum.
VARIANTS: dict[str, Callable[[Model, Random], float]] = {
    variant.__name__: variant for variant in (permuted, rescaled, negated)
}


WHOLE_FORMULATIONS = ("", "spp", "knapsack")  # other plugins leave rows or columns to the search


def read_model(instance: dict[str, str], file: Path, scratch: Path) -> Model:
    plain = scratch / "plain.mps"
    flags = [f"--{name}={instance[name]}" for name in ("plugin", "index") if instance.get(name)]
    subprocess.run([coppice.PROGRAM, "convert", file, plain, *flags], capture_output=True, check=True)
    return from_mps(plain.read_text())


def fault_beside(model: Model, answer: Answer, optimum: float) -> str:
    """The optimum is infinite for a model that is infeasible or unbounded."""
    if is_better(model, optimum, claimed_bound(model, answer)):
        return f"lost optimum: {answer.status} with bound {claimed_bound(model, answer)}, not {optimum}"
    reached = -model.sense * inf if answer.status == "unbounded" else answer.objective
    if reached is not None and is_better(model, reached, optimum):
        return f"better than the optimum: {answer.status} with {reached}, not {optimum}"
    return ""


def check(instance: dict[str, str], file: Path, settings: argparse.Namespace, scratch: Path) -> list[str]:
    """Returns the status of each variant, or "failed"."""
    original, outcomes = read_model(instance, file, scratch), []
    endless = {"infeasible": original.sense * inf, "unbounded": -original.sense * inf}
    optimum = endless.get(instance["status"]) or float(instance["objective"])
    options = {"threads": "1", "time-limit": str(settings.time_limit), "seed": str(settings.seed)}
    for name in settings.variants:
        model, label = original.copy(), f"{instance['name']}-{name}-{settings.seed}"
        factor = VARIANTS[name](model, Random(label))
        answer = coppice.solve(model, options, scratch)
        part = model.without_entities(answer.point) if answer.point else model
        fault = fault_in_itself(part, answer) or fault_beside(model, answer, factor * optimum)
        print(f"{label}: {fault or answer.status}", flush=True)
        if fault:
            (settings.folder / f"{label}.mps").write_text(to_mps(model))
        outcomes.append("failed" if fault else answer.status)
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each run")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--variants", nargs="+", choices=VARIANTS, default=list(VARIANTS))
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument(
        "--folder", type=Path, default=coppice.ROOT / "build-cross-check", help="for failures"
    )
    settings = parser.parse_args()
    settings.folder.mkdir(parents=True, exist_ok=True)
    instances = {  # each once, even if it is in several sets
        ((table.parent / instance["file"]).resolve(), instance.get("index")): instance
        for table in settings.sets
        for instance in csv.DictReader(table.read_text().splitlines(), delimiter="\t")
        if instance["status"] in ("optimal", "infeasible", "unbounded")
        and instance.get("plugin", "") in WHOLE_FORMULATIONS
        and (not settings.only or instance["name"] in settings.only)
    }
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(prefix="coppice-invariance-") as scratch:
        for (file, _), instance in instances.items():
            outcomes.update(check(instance, file, settings, Path(scratch)))
    print(f"{len(instances)} models:", ", ".join(f"{name} {count}" for name, count in outcomes.most_common()))
    return 1 if outcomes["failed"] or not outcomes else 0


if __name__ == "__main__":
    sys.exit(main())
