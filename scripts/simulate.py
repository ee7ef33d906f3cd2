#!/usr/bin/env python3
"""Run the real search on a simulated cluster, with SimGrid SMPI, and tell how it scales.

    scripts/simulate.py --ranks 1,8,64 --seeds 3 --plot scaling.svg 'MODEL [OPTION...]' ...

The source is built once more, against SMPI, in build-simgrid/. Every rank computes for real, one at a time, and is
charged the processor time that it takes; only the network and the clock are simulated. So a run takes about as
long as one worker would, and wants an otherwise idle core. Each figure is the median over the seeds.
"""

import argparse
import json
import math
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build-simgrid"


@dataclass
class Run:
    solve: str
    ranks: int
    seed: int
    cluster: str
    objective: float
    seconds: float
    nodes: int
    idle_share: float
    load: float  # messages a second that the busiest rank sends and receives
    load_share: float  # the largest share of its time that a rank spends on messages


@dataclass
class Row:
    ranks: int
    seconds: float
    speed_up: float
    efficiency: float
    node_inflation: float
    idle_share: float
    load: float
    load_share: float


def build() -> None:
    # SMPI loads the program as a library, so its main() must be visible.
    flags = "-O2 -fPIC -fvisibility=default"
    script = f"""source scripts/common.sh
        install_packages libsimgrid-dev gnuplot-nox
        build {BUILD.name} Makefile --disable-shared --without-microhttpd \
            MPI_CFLAGS=-I/usr/include/smpi MPI_LIBS=-lsimgrid CXXFLAGS='{flags}' &&
        quietly make -C {BUILD.name} -j "$(usable_cores)" program LDFLAGS=-Wc,-shared \
            CFLAGS="{flags} -include $root/scripts/simgrid_clock.h"
    """
    if subprocess.run(["bash", "-c", script], cwd=ROOT, check=False).returncode != 0:
        sys.exit(1)


def name_cluster(args: argparse.Namespace) -> str:
    return f"hosts of {args.cores} cores, {args.gigabits:g} Gbit/s, {args.latency:g} µs"


def describe_cluster(folder: Path, ranks: int, args: argparse.Namespace) -> list[str]:
    """Hosts on one switch, filled with ranks one after another. Returns smpirun's arguments."""
    hosts = math.ceil(ranks / args.cores)
    platform, hostfile = folder / "cluster.xml", folder / "hosts"
    platform.write_text(
        f"""<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="host" suffix="" radical="0-{hosts - 1}" speed="1Gf" core="{args.cores}"
           bw="{args.gigabits}Gbps" lat="{args.latency / 2}us" loopback_bw="40Gbps" loopback_lat="1us"/>
</platform>
"""
    )
    hostfile.write_text("".join(f"host{rank // args.cores}\n" for rank in range(ranks)))
    return ["-np", str(ranks), "-platform", str(platform), "-hostfile", str(hostfile)]


def simulate(solve: str, ranks: int, seed: int, args: argparse.Namespace) -> Run:
    # Computing is charged by simgrid_clock.h.
    settings = ["smpi/simulate-computation:no", "smpi/iprobe:0", "smpi/test:0", "smpi/wtime:0"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = ["smpirun", *describe_cluster(folder, ranks, args), "--log=root.thres:error"]
        command += [f"--cfg={setting}" for setting in settings]
        # All ranks share one process, so its size says nothing about any of them.
        command += [str(BUILD / "coppice"), "solve", "--memory-limit", "1T", "--seed", str(seed)]
        command += [*shlex.split(solve), "--json", str(folder / "result.json")]
        log = subprocess.run(
            command, capture_output=True, text=True, check=False, env={**os.environ, "TMPDIR": name}
        )
        if log.returncode != 0 or not (folder / "result.json").exists():
            sys.exit(f"{shlex.join(command)} failed:\n{log.stdout[-2000:]}{log.stderr[-2000:]}")
        result = json.loads((folder / "result.json").read_text())
    if args.verbose:
        print(log.stdout)
    if result["status"] != "optimal":
        sys.exit(f"{solve} on {ranks} ranks ended with {result['status']}")
    seconds, sheets = result["seconds"], result["statistics"]["by_rank"]
    return Run(
        solve,
        ranks,
        seed,
        name_cluster(args),
        result["objective"],
        seconds,
        result["nodes"],
        statistics.mean(sheet["seconds_by_activity"]["idle"] for sheet in sheets) / seconds,
        max(sheet["messages_sent"] + sheet["messages_received"] for sheet in sheets) / seconds,
        max(sheet["seconds_by_activity"]["messages"] for sheet in sheets) / seconds,
    )


def gather(args: argparse.Namespace) -> list[Run]:
    lines = args.runs.read_text().splitlines() if args.runs and args.runs.exists() else []
    runs = [run for run in (Run(**json.loads(line)) for line in lines) if run.cluster == name_cluster(args)]
    for solve in args.solves:
        for seed in range(args.seeds):
            for ranks in args.ranks:
                if any((run.solve, run.ranks, run.seed) == (solve, ranks, seed) for run in runs):
                    continue
                runs.append(simulate(solve, ranks, seed, args))
                if args.runs:
                    with args.runs.open("a") as file:
                        print(json.dumps(asdict(runs[-1])), file=file)
    return runs


def check_agreement(runs: list[Run]) -> None:
    """A search that lost nodes would pass for a fast one."""
    for run in runs:
        if not math.isclose(run.objective, runs[0].objective, rel_tol=1e-4, abs_tol=1e-6):
            sys.exit(f"two runs disagree on the optimum:\n{runs[0]}\n{run}")


def summarise(runs: list[Run]) -> list[Row]:
    def median(field: str, ranks: int) -> float:
        return float(statistics.median(getattr(run, field) for run in runs if run.ranks == ranks))

    check_agreement(runs)
    rows = []
    for ranks in sorted({run.ranks for run in runs}):
        speed_up = median("seconds", 1) / median("seconds", ranks)
        inflation = median("nodes", ranks) / max(median("nodes", 1), 1)
        shares = [median(field, ranks) for field in ("idle_share", "load", "load_share")]
        rows.append(Row(ranks, median("seconds", ranks), speed_up, speed_up / ranks, inflation, *shares))
    return rows


def print_table(solve: str, rows: list[Row]) -> None:
    print(f"\nSimulated: {solve}")
    print(
        "Ranks   Seconds  Speed-up  Efficiency  Node inflation  Idle   Busiest rank: messages/s  time on them"
    )
    for row in rows:
        print(
            f"{row.ranks:5} {row.seconds:9.2f} {row.speed_up:9.1f} {row.efficiency:11.0%} {row.node_inflation:15.2f}"
            f" {row.idle_share:5.0%} {row.load:26.0f} {row.load_share:13.1%}"
        )


def plot(path: Path, tables: dict[str, list[Row]]) -> None:
    def quoted(text: str) -> str:
        return "'" + " ".join(text.replace("'", "''").split()) + "'"

    panels = [
        ("speed_up", "Speed-up", "set logscale y 2; set yrange [1:*]; unset key"),
        ("efficiency", "Efficiency", "unset logscale y; set yrange [0:*]; set key bottom left Left reverse"),
        ("node_inflation", "Nodes, over those of one rank", "unset key"),
        ("load", "Messages a second at the busiest rank", ""),
    ]
    script = ["set terminal svg size 900,640 noenhanced background 'white'", "set logscale x 2", "set grid"]
    script += ["set xlabel 'Ranks'", "set multiplot layout 2,2 title 'Simulated with SimGrid SMPI'"]
    titles = [" ".join(Path(word).name for word in shlex.split(solve)) for solve in tables]
    for field, title, setting in panels:
        script += [setting, f"set title '{title}'"]
        script.append(
            "plot " + ", ".join(f"'-' with linespoints linewidth 2 title {quoted(t)}" for t in titles)
        )
        for rows in tables.values():
            script += [f"{row.ranks} {getattr(row, field)}" for row in rows] + ["e"]
    drawing = subprocess.run(
        ["gnuplot"], input="\n".join(script), stdout=subprocess.PIPE, text=True, check=True
    )
    path.write_text(drawing.stdout)


def parse_arguments() -> argparse.Namespace:
    def rank_counts(text: str) -> list[int]:
        return sorted({1, *map(int, text.split(","))})

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "solves", nargs="+", metavar="'MODEL [OPTION...]'", help="what follows `coppice solve`"
    )
    parser.add_argument("--ranks", type=rank_counts, default="1,2,4,16,64,256,1024")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--cores", type=int, default=32, help="of a host (32)")
    parser.add_argument("--gigabits", type=float, default=10, help="a second, of a host's link (10)")
    parser.add_argument("--latency", type=float, default=20, help="microseconds between two hosts (20)")
    parser.add_argument("--runs", type=Path, help="keeps the runs, so that none is made twice; for one build")
    parser.add_argument("--plot", type=Path, help="an SVG file")
    parser.add_argument("--verbose", action="store_true", help="show each run's log")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    build()
    runs = gather(args)
    tables = {solve: summarise([run for run in runs if run.solve == solve]) for solve in args.solves}
    for solve, rows in tables.items():
        print_table(f"{solve}, on {name_cluster(args)}", rows)
    if args.plot:
        plot(args.plot, tables)


if __name__ == "__main__":
    main()
