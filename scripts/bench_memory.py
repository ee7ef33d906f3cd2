#!/usr/bin/env python3
"""Measure what a memory limit costs a best-first search with the kernel off.

The first run has no limit, and is stopped once its tree is FACTOR times the limit. The second solves as many
nodes within the limit. Exits with 1 if it passes the limit, stops early or has less than 80% of the speed.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MEGABYTE = 1 << 20
LEAST_SPEED = 0.8
LOOK_SECONDS = 0.1


@dataclass
class Run:
    result: dict[str, Any]
    peak: int
    seconds: float

    @property
    def speed(self) -> float:
        return float(self.result["nodes"]) / self.seconds


def resident_bytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")


def solve(command: list[str], stop_at: float, by_processor: bool) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result.json")
        process = subprocess.Popen([*command, "--json", str(output)])
        while True:
            pid, status, usage = os.wait4(process.pid, os.WNOHANG)
            if pid:
                break
            if resident_bytes(process.pid) > stop_at:
                os.kill(process.pid, signal.SIGINT)
                stop_at = float("inf")
            time.sleep(LOOK_SECONDS)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{command[0]} ended with {process.returncode}")
        result = json.loads(output.read_text())
    seconds = usage.ru_utime + usage.ru_stime if by_processor else result["seconds"]
    return Run(result, usage.ru_maxrss * 1024, seconds)


def show(name: str, run: Run) -> None:
    written = run.result["statistics"]["counters"]["node_file_bytes_written"]
    print(
        f"| {name} | {run.result['nodes']:,} | {run.result['open_nodes']:,} | {run.result['bound']:.7g} "
        f"| {run.peak / MEGABYTE:,.0f} | {written / MEGABYTE:,.0f} | {run.seconds:.1f} | {run.speed:,.0f} |",
        flush=True,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `coppice solve`.")
    parser.add_argument("model")
    parser.add_argument("--coppice", default="build/coppice")
    parser.add_argument("--megabytes", type=int, default=200, help="the limit")
    parser.add_argument("--factor", type=float, default=10)
    parser.add_argument("--processor-time", action="store_true", help="for a machine with other load")
    arguments, others = parser.parse_known_args()
    limit = arguments.megabytes * MEGABYTE
    command = [arguments.coppice, "solve", arguments.model, "--quiet", "--threads=1", "--kernel=off"]
    command += ["--node-selection=best-bound", "--restarts.tree=0", *others]

    print("| Limit | Nodes | Open | Bound | Peak MB | MB to the file | Seconds | Nodes a second |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    unlimited = ["--memory-limit=inf", "--node-memory=inf"]
    free = solve(command + unlimited, arguments.factor * limit, arguments.processor_time)
    show("none", free)
    if free.result["status"] != "interrupted":
        sys.exit("the search ended before its tree was that large; give a harder model")
    limits = [f"--memory-limit={limit}", f"--node-limit={free.result['nodes']}"]
    bounded = solve(command + limits, float("inf"), arguments.processor_time)
    show(f"{arguments.megabytes}M", bounded)
    print(f"\n{bounded.speed / free.speed:.0%} of the speed, in {bounded.peak / limit:.0%} of the limit")
    is_complete = bounded.result["status"] in ("node_limit", "optimal")
    return 0 if is_complete and bounded.peak <= limit and bounded.speed >= LEAST_SPEED * free.speed else 1


if __name__ == "__main__":
    sys.exit(main())
