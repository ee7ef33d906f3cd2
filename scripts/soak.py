#!/usr/bin/env python3
"""Breaks solves at random moments, and checks that each still ends at the known optimum.

  scripts/soak.py job --optimum 11 --faults 100 -- pk1.mps --kernel off
      kills the whole job, also in the middle of a save, and resumes it on other ranks, layouts or threads
  scripts/soak.py ranks --optimum 11 --faults 100 -- pk1.mps --kernel off
      kills and stops single ranks under a launcher that lets the others go on

The bound in successive checkpoints must never go back, nor pass the optimum. Solves are begun until the
faults are used up. The seed picks the layouts, victims and delays.
"""

import argparse
import contextlib
import json
import math
import os
import random
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TOLERANCE = 1e-6
SILENCE_LIMIT = 0.5
FIRST_SPLIT_WORKER = 3  # after the master, the manager and one pool


class SoakFailure(Exception):
    pass


@dataclass
class Layout:
    ranks: int
    split: bool
    threads: bool = False

    def vital_ranks(self) -> list[int]:
        return [0, 1] if self.split else [0]

    def spare_ranks(self) -> list[int]:
        """Those without which the solve goes on. One worker is left out."""
        return [
            rank
            for rank in range(len(self.vital_ranks()), self.ranks)
            if not (self.split and rank == FIRST_SPLIT_WORKER)
        ]


class Job:
    """One launch, in a session of its own, by which its processes are known."""

    def __init__(self, command: list[str], log: Path) -> None:
        with log.open("w") as output:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
            )

    def is_running(self) -> bool:
        return self.process.poll() is None

    def processes(self) -> list[int]:
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                state, _, _, session = (folder / "stat").read_bytes().rpartition(b")")[2].split()[:4]
                if int(session) == self.process.pid and state != b"Z":
                    found.append(int(folder.name))
        return found

    def signal_rank(self, rank: int, number: signal.Signals) -> bool:
        for process in self.processes():
            with contextlib.suppress(OSError):
                environment = Path(f"/proc/{process}/environ").read_bytes().split(b"\0")
                if f"OMPI_COMM_WORLD_RANK={rank}".encode() in environment:
                    os.kill(process, number)
                    return True
        return False

    def kill(self, known: list[int]) -> None:
        """The processes that are known go first, since looking for them takes longer than a save."""
        while known := known or self.processes():
            with contextlib.suppress(ProcessLookupError):
                os.kill(known.pop(), signal.SIGKILL)
        self.process.wait()


class Soak:
    def __init__(self, settings: argparse.Namespace, folder: Path) -> None:
        self.settings = settings
        self.random = random.Random(settings.seed)
        self.folder = folder
        self.checkpoint = folder / "checkpoint"
        self.partial = folder / "checkpoint.partial"
        self.result = folder / "result.json"
        self.log = folder / "log"
        self.faults_left: int = settings.faults
        self.tally: Counter[str] = Counter()
        self.distance = math.inf  # of the last checkpoint's bound from the optimum
        self.job: Job | None = None

    def launch(self, layout: Layout, *options: str) -> Job:
        launcher = [*shlex.split(self.settings.mpirun), "--oversubscribe", "--bind-to", "none"]
        command = [] if layout.threads else [*launcher, "-np", str(layout.ranks)]
        command += [self.settings.coppice, "solve", *self.settings.solve, *options]
        command += ["--threads", str(layout.ranks if layout.threads else 1)]
        command += ["--layout", "split" if layout.split else "compact"]
        command += ["--checkpoint", str(self.checkpoint), "--resume", "--json", str(self.result)]
        command += ["--checkpoint-every", str(self.settings.checkpoint_every)]
        self.result.unlink(missing_ok=True)
        self.job = Job(command, self.log)
        return self.job

    def wait(self, job: Job, condition: Callable[[], bool] = lambda: False, pause: float = 0.005) -> bool:
        """Returns whether the job is still running."""
        deadline = time.monotonic() + self.settings.timeout
        while job.is_running() and not condition():
            if time.monotonic() > deadline:
                raise SoakFailure(f"the job hangs: nothing for {self.settings.timeout} s")
            time.sleep(pause)
        return job.is_running()

    def wait_a_while(self, job: Job) -> bool:
        moment = time.monotonic() + self.random.uniform(0, self.settings.longest_delay)
        return self.wait(job, lambda: time.monotonic() >= moment)

    def has_saved(self) -> bool:
        return b"(checkpoint)" in self.log.read_bytes()

    def check_checkpoint(self) -> None:
        if not self.checkpoint.exists():
            return
        summary = self.folder / "summary.json"
        command = [self.settings.coppice, "inspect", str(self.checkpoint), "--quiet", "--json", str(summary)]
        inspection = subprocess.run(command, capture_output=True, text=True, check=False)
        if inspection.returncode != 0 or inspection.stderr:
            raise SoakFailure(f"the checkpoint is unsound: {inspection.stderr}")
        saved = json.loads(summary.read_text())
        sign = -1 if saved["model"]["sense"] == "maximize" else 1
        distance = math.inf if saved["bound"] is None else sign * (self.settings.optimum - saved["bound"])
        if distance > self.distance or distance < -self.tolerance():
            raise SoakFailure(f"the bound, {self.distance} from the optimum, became {saved['bound']}")
        self.distance = distance
        self.tally["checkpoints of a tree"] += saved["open_nodes"] > 1

    def tolerance(self) -> float:
        return TOLERANCE * max(1.0, abs(float(self.settings.optimum)))

    def check_result(self) -> None:
        """And clears the way for the next solve."""
        if not self.result.exists():
            raise SoakFailure("the job ended without a result")
        result: dict[str, Any] = json.loads(self.result.read_text())
        if (
            result["status"] != "optimal"
            or abs(result["objective"] - self.settings.optimum) > self.tolerance()
        ):
            raise SoakFailure(f"the job ended as {result['status']} with {result['objective']}")
        self.check_checkpoint()
        self.tally["solves"] += 1
        self.tally["leases reclaimed"] += result["statistics"]["counters"]["leases_reclaimed"]
        self.checkpoint.unlink()
        self.distance = math.inf

    def count_fault(self, kind: str) -> None:
        self.faults_left -= 1
        self.tally[kind] += 1

    def kill_jobs(self) -> None:
        """One solve. The kills take turns: at any moment, soon after a save, and in the middle of one."""
        while True:
            split = self.random.random() < 0.2
            ranks = self.random.randint(5, 7) if split else self.random.randint(1, 4)
            job = self.launch(Layout(ranks, split, self.random.random() < self.settings.thread_share))
            turn = self.faults_left % 3
            if self.faults_left <= 0:
                self.wait(job)
            if turn > 0:
                self.wait(job, self.has_saved)
            self.wait_a_while(job)
            processes = job.processes()
            if not self.wait(job, self.partial.exists if turn == 2 else lambda: True, pause=0.0001):
                return self.check_result()
            job.kill(processes)
            self.count_fault("kills")
            self.tally["kills in a save"] += self.partial.exists()
            self.check_checkpoint()

    def strike(self, job: Job, victims: list[int]) -> None:
        """Kills and stops take turns."""
        victim = self.random.choice(victims)
        if self.faults_left % 2 == 0:
            victims.remove(victim)
            if job.signal_rank(victim, signal.SIGKILL):
                self.count_fault("ranks killed")
        elif job.signal_rank(victim, signal.SIGSTOP):
            self.count_fault("ranks stopped")
            time.sleep(self.random.uniform(1, 4) * SILENCE_LIMIT)
            job.signal_rank(victim, signal.SIGCONT)

    def kill_ranks(self) -> None:
        """One solve. If it loses the master or the manager, it must end by itself, and is resumed."""
        while True:
            split = self.random.random() < self.settings.split_share
            layout = Layout(7 if split else self.random.randint(3, 5), split)
            victims = layout.spare_ranks()
            job = self.launch(layout, "--silence-limit", str(SILENCE_LIMIT))
            self.wait(job, self.has_saved)
            is_doomed = False
            while self.faults_left > 0 and victims and not is_doomed and self.wait_a_while(job):
                if not self.settings.vital_every or self.faults_left % self.settings.vital_every != 1:
                    self.strike(job, victims)
                elif job.signal_rank(self.random.choice(layout.vital_ranks()), signal.SIGKILL):
                    self.count_fault("masters or managers killed")
                    is_doomed = True
                self.check_checkpoint()
            self.wait(job)
            if not is_doomed:
                return self.check_result()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    built = Path(__file__).resolve().parent.parent / "build" / "coppice"
    parser.add_argument("kind", choices=["job", "ranks"])
    parser.add_argument("solve", nargs="+", help="after --, the model and options of `coppice solve`")
    parser.add_argument("--optimum", type=float, required=True)
    parser.add_argument("--faults", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--coppice", default=os.environ.get("COPPICE", str(built)))
    parser.add_argument("--mpirun", help="by default mpirun, with --enable-recovery for `ranks`")
    parser.add_argument("--longest-delay", type=float, default=1, help="seconds before a fault")
    parser.add_argument("--checkpoint-every", type=float, default=0.1)
    parser.add_argument("--thread-share", type=float, default=0.3, help="of the launches of `job`")
    parser.add_argument("--split-share", type=float, default=0.4, help="of the launches of `ranks`")
    parser.add_argument(
        "--vital-every", type=int, default=10, help="faults, one hits the master or manager; 0 for none"
    )
    parser.add_argument(
        "--timeout", type=float, default=600, help="seconds after which a job is said to hang"
    )
    settings = parser.parse_intermixed_args()
    settings.mpirun = settings.mpirun or ("mpirun" if settings.kind == "job" else "mpirun --enable-recovery")
    return settings


def main() -> int:
    settings = parse_arguments()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    with tempfile.TemporaryDirectory(prefix="coppice-soak-") as folder:
        # What killed processes leave behind goes with the folder.
        for variable in (
            "TMPDIR",
            "OMPI_MCA_btl_vader_backing_directory",
            "OMPI_MCA_btl_sm_backing_directory",
        ):
            os.environ[variable] = folder
        os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        os.environ.setdefault("OMPI_MCA_mpi_yield_when_idle", "0")  # idle ranks sleep by themselves
        soak = Soak(settings, Path(folder))
        try:
            while soak.faults_left > 0:
                if soak.tally["solves"] > 10 * (settings.faults - soak.faults_left + 1):
                    raise SoakFailure("the solves end before the faults come; choose a harder model")
                (soak.kill_jobs if settings.kind == "job" else soak.kill_ranks)()
        except (SoakFailure, OSError) as failure:
            if soak.job:
                print(shlex.join(map(str, soak.job.process.args)), file=sys.stderr)  # type: ignore[arg-type]
                print(soak.log.read_text(errors="replace")[-3000:], file=sys.stderr)
            print(f"soak: {failure}", file=sys.stderr)
            return 1
        finally:
            if soak.job:
                soak.job.kill([])
            for kind, count in sorted(soak.tally.items()):
                print(f"{kind}: {count}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
