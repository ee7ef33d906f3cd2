#!/usr/bin/env python3
"""Check that the ranks of a long solve do not grow in memory, apart from the tree.

The search goes depth first and the cut pool is small, so both soon have their full size. The dense kernel is
off, since it keeps a tableau for each level of the deepest path so far. The solve writes checkpoints,
solutions and a report. Each rank's private resident size is sampled, and its median over the last
quarter of the run is compared with that over the second. Exits with 1 if one has grown.
"""

import argparse
import contextlib
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

SAMPLES = 400
CHECKPOINTS = 60
SMALL_TREE = ["--node-selection=lifo", "--kernel=off", "--node-memory=2M", "--pool.max-bytes=2M"]


def rank_of(process: Path) -> int:
    environment = (process / "environ").read_bytes().split(b"\0")
    return next(int(entry.partition(b"=")[2]) for entry in environment if entry.startswith(b"PMIX_RANK="))


def private_megabytes(process: Path) -> float:
    """Leaves out the libraries and MPI's shared buffers, which become resident as they are first used."""
    lines = (process / "status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("RssAnon:")) / 1024


def sample(launcher: int, sizes: dict[int, list[float]]) -> None:
    for children in Path(f"/proc/{launcher}/task").glob("*/children"):
        with contextlib.suppress(OSError, StopIteration):  # a rank that is starting or ending
            for child in children.read_text().split():
                process = Path("/proc", child)
                sizes[rank_of(process)].append(private_megabytes(process))


def watch(command: list[str], seconds: float) -> tuple[dict[int, list[float]], dict[str, Any]]:
    sizes: dict[int, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        files = [f"--{name}={folder}/{name}" for name in ("checkpoint", "report", "solution", "json")]
        limits = [f"--time-limit={seconds}", f"--checkpoint-every={seconds / CHECKPOINTS}"]
        environment = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **os.environ}
        with subprocess.Popen(command + files + limits, stdin=subprocess.DEVNULL, env=environment) as job:
            while job.poll() is None:
                sample(job.pid, sizes)
                time.sleep(seconds / SAMPLES)
        if job.returncode != 0:
            sys.exit(f"the solve ended with {job.returncode}")
        return sizes, json.loads(Path(folder, "json").read_text())


def medians_of_quarters(sizes: list[float]) -> list[float]:
    return [statistics.median(sizes[k * len(sizes) // 4 : (k + 1) * len(sizes) // 4]) for k in range(4)]


def show_effort(result: dict[str, Any]) -> None:
    counters, components = result["statistics"]["counters"], result["statistics"]["components"]
    cuts = sum(counts["used"] for name, counts in components.items() if name.startswith("cuts."))
    calls = sum(counts["calls"] for name, counts in components.items() if name.startswith("heuristics."))
    print(
        f"{result['nodes']:,} nodes, {result['open_nodes']:,} open, {cuts:,} cuts, "
        f"{components['conflicts']['found']:,} conflicts, {calls:,} calls of heuristics, "
        f"{counters['messages_sent']:,} messages and {counters['checkpoints']} checkpoints\n"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `coppice solve`.")
    parser.add_argument("model", help="one that is not solved in the time")
    parser.add_argument("--coppice", default="build/coppice")
    parser.add_argument("--mpirun", default="mpirun --oversubscribe --bind-to none")
    parser.add_argument("--ranks", type=int, default=4)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--allowance", type=float, default=2, help="megabytes that a rank may gain")
    arguments, others = parser.parse_known_args()
    command = [*shlex.split(arguments.mpirun), "-np", str(arguments.ranks), arguments.coppice]
    command += ["solve", arguments.model, "--quiet", *SMALL_TREE, *others]

    sizes, result = watch(command, 60 * arguments.minutes)
    if result["status"] != "time_limit":
        sys.exit(f"the solve ended early, as {result['status']}; give a harder model")
    if len(sizes) != arguments.ranks:
        sys.exit(f"only {len(sizes)} ranks were found on this host")
    show_effort(result)
    print("| Rank | MB in the first quarter | Second | Third | Last | Peak | Growth |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    growths = []
    for rank, series in sorted(sizes.items()):
        medians = medians_of_quarters(series)
        growths.append(medians[3] - medians[1])
        cells = " | ".join(f"{size:.1f}" for size in [*medians, max(series)])
        print(f"| {rank} | {cells} | {growths[-1]:+.1f} |")
    return 0 if max(growths) <= arguments.allowance else 1


if __name__ == "__main__":
    sys.exit(main())
