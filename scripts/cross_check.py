#!/usr/bin/env python3
"""Solves generated models with Coppice, SCIP and HiGHS, and settles disagreements in exact arithmetic.

  scripts/cross_check.py 0-19999           the models of these seeds
  scripts/cross_check.py 4711 --shrink     and makes a failing one small
  scripts/cross_check.py 0-999 --round 1   the same models with other options of Coppice's

A seed gives the model, and with the round, Coppice's options. Failing models are written to the folder, which
also keeps the peers' answers, so that a second run takes only Coppice's time.
"""

import argparse
import shlex
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from random import Random

from checking import coppice
from checking.coppice import Answer, Options
from checking.generator import generate
from checking.judge import Verdict, judge
from checking.model import Model, Point, to_mps
from checking.peers import Peers
from checking.shrink import shrink

LIMITS = {"threads": "1", "node-limit": "20000", "time-limit": "20"}
# Each with its chance. Heuristics that find the optimum early would hide a cut or a conflict that removes it,
# and without presolve or cuts a small model has a tree.
VARIATIONS: list[tuple[float, list[Options]]] = [
    (0.6, [{"heuristics": "off"}]),
    (0.25, [{"presolve": "off"}]),
    (0.35, [{"cuts": "off"}]),
    (0.6, [{"kernel": "always"}, {"kernel": "off"}]),
    (0.15, [{"threads": "2"}, {"simulated-ranks": "3"}]),
    (0.15, [{"strong-branching": "off"}, {"propagation": "off"}, {"dual-reductions": "off"}]),
    (0.1, [{"node-selection": "lifo"}, {"node-selection": "best-bound"}, {"emphasis": "feasibility"}]),
]
DEFAULT_SHARE = 0.3
# Those that can remove a solution, in the order in which shrinking tries to do without them.
SWITCHES = (
    "heuristics cuts presolve restarts kernel symmetry conflicts dual-proofs node-probing strong-branching "
    "reduced-cost-fixing granularity clique-table propagation"
)


def options_of(seed: int, round_number: int) -> Options:
    random, options = Random(f"{seed} {round_number}"), dict(LIMITS)
    if random.random() >= DEFAULT_SHARE:
        options["seed"] = str(random.randrange(1000))
        for chance, choices in VARIATIONS:
            if random.random() < chance:
                options |= random.choice(choices)
    return options


class Campaign:
    def __init__(self, settings: argparse.Namespace, scratch: Path) -> None:
        self.settings = settings
        self.scratch = scratch
        self.peers = Peers(settings.folder / "answers.sqlite", scratch)
        self.outcomes: Counter[str] = Counter()
        self.at_work: Counter[str] = Counter()  # models in which a component found something
        self.failures = 0

    def attempt(self, model: Model, options: Options) -> tuple[Answer, Verdict]:
        solve = partial(coppice.solve, options=options, scratch=self.scratch)
        answer = solve(model)
        return answer, judge(model, answer, self.peers, solve)

    def record(self, answer: Answer, verdict: Verdict) -> None:
        self.outcomes.update([answer.status, *verdict.remarks] if not verdict.fault else [])
        if statistics := answer.statistics:
            self.at_work.update(name for name, tally in statistics["components"].items() if tally["found"])
            self.at_work["branching"] += answer.nodes > 1
            self.at_work["kernel"] += statistics["counters"]["kernel_nodes"] > 0

    def report(self, name: str, model: Model, options: Options, fault: str) -> None:
        file = self.settings.folder / f"{name}.mps"
        file.write_text(to_mps(model))
        print(f"{name}, {len(model.rows)} rows, {len(model.columns)} columns: {fault}")
        print("   ", shlex.join([coppice.PROGRAM, "solve", str(file), *coppice.flags(options)]), flush=True)

    def good_solution(self, model: Model) -> Point:
        found = [
            (model.sense * (each.objective or 0), each.point) for each in self.peers.solve(model).values()
        ]
        return min((pair for pair in found if pair[1]), default=(0, None))[1] or [0] * len(model.columns)

    def shrink(self, name: str, model: Model, options: Options, fault: str) -> None:
        def fails(trial: Model, trial_options: Options) -> bool:
            return self.attempt(trial, trial_options)[1].fault.partition(":")[0] == fault.partition(":")[0]

        for switch in SWITCHES.split():
            if fails(model, options | {switch: "off"}):
                options = options | {switch: "off"}
        model = shrink(model, lambda trial: fails(trial, options), self.good_solution)
        self.report(f"{name}-small", model, options, self.attempt(model, options)[1].fault)

    def check(self, seed: int) -> None:
        family, model = generate(seed, self.settings.harsh)
        name = f"{'harsh-' * self.settings.harsh}{family}-{seed}"
        options = options_of(seed, self.settings.round) | dict(
            text.split("=", 1) for text in self.settings.set
        )
        answer, verdict = self.attempt(model, options)
        self.record(answer, verdict)
        if self.settings.verbose and (verdict.remarks or answer.status.endswith("_limit")):
            print(f"{name}: {'; '.join([answer.status, *verdict.remarks])}", flush=True)
        if verdict.fault:
            self.failures += 1
            self.report(name, model, options, verdict.fault)
            if self.settings.shrink:
                self.shrink(name, model, options, verdict.fault)


def seed_range(text: str) -> range:
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("seeds", nargs="+", type=seed_range, help="N or FIRST-LAST")
    parser.add_argument("--round", type=int, default=0)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="for every solve")
    parser.add_argument("--harsh", action="store_true", help="add numbers that strain double precision")
    parser.add_argument("--shrink", action="store_true")
    parser.add_argument(
        "--verbose", action="store_true", help="list what is settled for Coppice, or left open"
    )
    parser.add_argument("--folder", type=Path, default=coppice.ROOT / "build-cross-check")
    settings = parser.parse_args()
    settings.folder.mkdir(parents=True, exist_ok=True)
    seeds = [seed for each in settings.seeds for seed in each]
    with tempfile.TemporaryDirectory(prefix="coppice-cross-check-") as scratch:
        campaign = Campaign(settings, Path(scratch))
        for seed in seeds:
            campaign.check(seed)
    print("At work:", ", ".join(f"{name} {count}" for name, count in sorted(campaign.at_work.items())))
    for outcome, count in campaign.outcomes.most_common():
        print(f"{outcome}: {count}")
    print(f"{campaign.failures} failures in {len(seeds)} models")
    return 1 if campaign.failures else 0


if __name__ == "__main__":
    sys.exit(main())
