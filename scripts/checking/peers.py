"""SCIP and HiGHS, called through their C libraries, since starting either costs more than a small solve.

Each runs in a process of its own, which is replaced if it crashes or hangs. Answers are kept by the model's text.
"""

import hashlib
import json
import multiprocessing
import shutil
import sqlite3
import subprocess
import sys
from ctypes import CDLL, byref, c_double, c_longlong, c_void_p
from functools import cache
from pathlib import Path
from typing import Any

from .coppice import GRACE_SECONDS, ROOT, Answer
from .model import Model, to_mps

NODE_LIMIT = 2000
TIME_LIMIT = 5.0
UNFINISHED = "unfinished"
KEPT = ("status", "objective", "point")  # all that a peer fills in of an answer


def find_library(peer: str) -> Path:
    """The one beside the program on PATH, or else one from conda-forge."""
    own = ROOT / "build-peers"
    program = shutil.which(peer)
    for prefix in ([Path(program).resolve().parents[1]] if program else []) + [own]:
        if (library := prefix / "lib" / f"lib{peer}.so").exists():
            return library
    if not shutil.which("micromamba"):
        sys.exit(f"{peer} and its library are not on PATH, nor is micromamba, which would install them")
    print(f"installing SCIP and HiGHS in {own}", file=sys.stderr)
    channel = ["--override-channels", "--channel", "conda-forge"]
    subprocess.run(["micromamba", "create", "-qy", "--prefix", own, *channel, "scip", "highs"], check=True)
    return library


@cache
def load_scip(path: Path) -> tuple[Any, c_void_p]:
    library, scip = CDLL(str(path)), c_void_p()
    library.SCIPgetBestSol.restype = library.SCIPfindVar.restype = c_void_p
    library.SCIPgetSolVal.restype = library.SCIPgetPrimalbound.restype = c_double
    library.SCIPcreate(byref(scip))
    library.SCIPincludeDefaultPlugins(scip)
    library.SCIPsetMessagehdlrQuiet(scip, 1)
    fast, off = 2, 3  # on models this small, a plain search is the quickest
    library.SCIPsetHeuristics(scip, off, 1)
    library.SCIPsetPresolving(scip, fast, 1)
    library.SCIPsetIntParam(scip, b"separating/maxroundsroot", 2)
    library.SCIPsetIntParam(scip, b"separating/maxrounds", 0)
    library.SCIPsetIntParam(scip, b"branching/pscost/priority", 100000)
    library.SCIPsetIntParam(scip, b"misc/usesymmetry", 0)
    library.SCIPsetLongintParam(scip, b"limits/totalnodes", c_longlong(NODE_LIMIT))
    library.SCIPsetRealParam(scip, b"limits/time", c_double(TIME_LIMIT))
    return library, scip


def solve_by_scip(path: Path, file: bytes, size: int) -> Answer:
    library, scip = load_scip(path)
    okay = 1
    if library.SCIPreadProb(scip, file, None) != okay or library.SCIPsolve(scip) != okay:
        raise RuntimeError("SCIP failed")
    first = 1 if library.SCIPmajorVersion() >= 10 else 11
    statuses = dict(enumerate(("optimal", "infeasible", "unbounded", "infeasible or unbounded"), first))
    answer = Answer(statuses.get(library.SCIPgetStatus(scip), UNFINISHED))
    if best := c_void_p(library.SCIPgetBestSol(scip)):
        columns = [c_void_p(library.SCIPfindVar(scip, b"x%d" % j)) for j in range(size)]
        answer.point = [library.SCIPgetSolVal(scip, best, column) for column in columns]
        answer.objective = library.SCIPgetPrimalbound(scip)
    return answer


@cache
def load_highs(path: Path) -> tuple[Any, c_void_p]:
    library = CDLL(str(path))
    library.Highs_create.restype = c_void_p
    library.Highs_getObjectiveValue.restype = c_double
    highs = c_void_p(library.Highs_create())
    library.Highs_setBoolOptionValue(highs, b"output_flag", 0)
    for heuristic in (b"feasibility_jump", b"rins", b"rens", b"root_reduced_cost"):
        library.Highs_setBoolOptionValue(highs, b"mip_heuristic_run_" + heuristic, 0)
    library.Highs_setBoolOptionValue(highs, b"mip_allow_restart", 0)
    library.Highs_setBoolOptionValue(highs, b"mip_allow_cut_separation_at_nodes", 0)
    library.Highs_setIntOptionValue(highs, b"mip_pscost_minreliable", 0)
    library.Highs_setIntOptionValue(highs, b"threads", 1)
    library.Highs_setIntOptionValue(highs, b"mip_max_nodes", NODE_LIMIT)
    library.Highs_setDoubleOptionValue(highs, b"mip_rel_gap", c_double(0))
    library.Highs_setDoubleOptionValue(highs, b"time_limit", c_double(TIME_LIMIT))
    return library, highs


def solve_by_highs(path: Path, file: bytes, size: int) -> Answer:
    library, highs = load_highs(path)
    library.Highs_zeroAllClocks(highs)
    if library.Highs_readModel(highs, file) < 0 or library.Highs_run(highs) < 0:
        raise RuntimeError("HiGHS failed")
    statuses = dict(enumerate(("optimal", "infeasible", "infeasible or unbounded", "unbounded"), 7))
    answer = Answer(statuses.get(library.Highs_getModelStatus(highs), UNFINISHED))
    quality, feasible = c_longlong(), 2
    library.Highs_getIntInfoValue(highs, b"primal_solution_status", byref(quality))
    if quality.value == feasible:
        values = (c_double * size)()
        library.Highs_getSolution(highs, values, None, None, None)
        answer.point, answer.objective = list(values), library.Highs_getObjectiveValue(highs)
    return answer


SOLVERS = {"scip": solve_by_scip, "highs": solve_by_highs}


class Peers:
    def __init__(self, store: Path, scratch: Path) -> None:
        self.libraries = {peer: find_library(peer) for peer in SOLVERS}
        self.pools = {peer: multiprocessing.Pool(1) for peer in SOLVERS}
        self.file = scratch / "peer.mps"
        self.store = sqlite3.connect(store, isolation_level=None, timeout=60)
        self.store.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF;"
            "CREATE TABLE IF NOT EXISTS answers (model TEXT PRIMARY KEY, answers TEXT)"
        )

    def ask(self, peer: str, size: int) -> Answer:
        call = self.pools[peer].apply_async(SOLVERS[peer], (self.libraries[peer], bytes(self.file), size))
        try:
            return call.get(TIME_LIMIT + GRACE_SECONDS)
        except (RuntimeError, multiprocessing.TimeoutError):
            self.pools[peer].terminate()
            self.pools[peer] = multiprocessing.Pool(1)
            return Answer(UNFINISHED)

    def solve(self, model: Model) -> dict[str, Answer]:
        text = to_mps(model)
        key = hashlib.sha256(text.encode()).hexdigest()
        if kept := self.store.execute("SELECT answers FROM answers WHERE model = ?", [key]).fetchone():
            return {
                peer: Answer(*(fields[name] for name in KEPT)) for peer, fields in json.loads(kept[0]).items()
            }
        self.file.write_text(text)
        answers = {peer: self.ask(peer, len(model.columns)) for peer in SOLVERS}
        self.store.execute("REPLACE INTO answers VALUES (?, ?)", [key, json.dumps(answers, default=vars)])
        return answers
