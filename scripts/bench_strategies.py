#!/usr/bin/env python3
"""Print a Markdown table of the nodes and time of each node selection strategy on some models.

Runs are on one worker with the kernel off, since the kernel goes depth first whatever the strategy. Means are
geometric, shifted by 100 nodes and by 0.1 s. Exits with 1 if two strategies disagree on a result.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

NODE_SHIFT = 100
SECOND_SHIFT = 0.1


@dataclass
class Run:
    solved: bool
    objective: float
    nodes: int
    seconds: float


def list_strategies(coppice: str) -> list[str]:
    options = subprocess.run([coppice, "options"], capture_output=True, text=True, check=True).stdout
    line = next(line for line in options.splitlines() if line.startswith("node-selection "))
    return line.split()[2].split("|")


def solve(command: list[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result.json")
        before = os.times().children_user
        if subprocess.run([*command, "--json", str(output)], check=False).returncode != 0:
            sys.exit(f"failed: {' '.join(command)}")
        result = json.loads(output.read_text())
    objective = math.inf if result["objective"] is None else result["objective"]
    solved = result["status"] in ("optimal", "infeasible")
    return Run(solved, objective, result["nodes"], os.times().children_user - before)


def shifted_mean(values: list[float], shift: float) -> float:
    return math.exp(sum(math.log(value + shift) for value in values) / len(values)) - shift


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="Any other --NAME=VALUE goes to `coppice solve`."
    )
    parser.add_argument("models", nargs="+")
    parser.add_argument("--coppice", default="build/coppice")
    parser.add_argument("--time-limit", default="20", help="seconds for each run")
    arguments, others = parser.parse_known_args()
    options = ["--quiet", "--threads=1", "--kernel=off", f"--time-limit={arguments.time_limit}", *others]

    names = [Path(model).name.split(".")[0] for model in arguments.models]
    print(f"| Strategy | {' | '.join(names)} | Mean nodes | Mean seconds |")
    print("|---" + "|--:" * (len(names) + 2) + "|")
    optima: dict[str, float] = {}
    agree = True
    for strategy in list_strategies(arguments.coppice):
        command = [arguments.coppice, "solve", *options, f"--node-selection={strategy}"]
        runs = [solve([*command, model]) for model in arguments.models]
        for model, run in zip(arguments.models, runs, strict=True):
            if run.solved and not math.isclose(
                run.objective, optima.setdefault(model, run.objective), rel_tol=1e-6, abs_tol=1e-5
            ):
                print(f"{model}: {strategy} gives {run.objective}, not {optima[model]}", file=sys.stderr)
                agree = False
        cells = [f"{'' if run.solved else '>'}{run.nodes:,} / {run.seconds:.2f}" for run in runs]
        nodes = shifted_mean([run.nodes for run in runs], NODE_SHIFT)
        seconds = shifted_mean([run.seconds for run in runs], SECOND_SHIFT)
        print(f"| `{strategy}` | {' | '.join(cells)} | {nodes:,.0f} | {seconds:.2f} |", flush=True)
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
