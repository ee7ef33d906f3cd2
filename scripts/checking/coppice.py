"""Runs the program on a model, and reads what it claims."""

import json
import os
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .model import Model, Point, to_mps

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("COPPICE", str(ROOT / "build" / "coppice"))
GRACE_SECONDS = 30  # past its time limit, after which a run is said to hang

Options = dict[str, str]


@dataclass
class Answer:
    status: str  # as in Coppice's JSON; for a run that failed, the reason
    objective: float | None = None
    point: Point | None = None
    bound: float | None = None
    nodes: int = 0
    statistics: dict[str, Any] = field(default_factory=dict)


def flags(options: Options) -> list[str]:
    return [f"--{name}={value}" for name, value in options.items()]


def read_point(file: Path, size: int) -> Point:
    point = [0.0] * size
    for name, value in (line.split() for line in file.read_text().splitlines() if line.startswith("x")):
        point[int(name[1:])] = float(value)
    return point


def solve(model: Model, options: Options, scratch: Path) -> Answer:
    """The options include a time limit."""
    file, solution, summary = scratch / "model.mps", scratch / "model.sol", scratch / "model.json"
    file.write_text(to_mps(model))
    command = [PROGRAM, "solve", str(file), "--quiet", f"--solution={solution}", f"--json={summary}"]
    try:
        patience = float(options["time-limit"]) + GRACE_SECONDS
        run = subprocess.run(
            command + flags(options), capture_output=True, text=True, timeout=patience, check=False
        )
    except subprocess.TimeoutExpired:
        return Answer("hang")
    if run.returncode != 0:
        last_words = run.stderr.strip().rpartition("\n")[2]
        return Answer(f"exit status {run.returncode}: {last_words}")
    result = json.loads(summary.read_text())
    point = None if result["objective"] is None else read_point(solution, len(model.columns))
    return Answer(
        result["status"], result["objective"], point, result["bound"], result["nodes"], result["statistics"]
    )
