"""PuLP gets from coppice-cbc what it gets from CBC."""

import json
import os
from pathlib import Path

import pulp

from common import CBC, FRONT, assert_no_warning, assert_same, market_split, run, table

SENSES = (pulp.LpMinimize, pulp.LpMaximize)


def solve(problem, path, use_mps=True, **options):
    solver = pulp.COIN_CMD(path=path, msg=False, logPath="log", **options)
    solver.solve_CBC(problem, use_mps=use_mps)
    return {"status": pulp.LpStatus[problem.status], "solution": pulp.LpSolution[problem.sol_status]}


def outcome(make, path, duals=False, **options):
    problem = make()
    result = solve(problem, path, **options)
    if problem.sol_status == pulp.LpSolutionOptimal:
        result["objective"] = float(pulp.value(problem.objective))
        result["values"] = {variable.name: variable.varValue for variable in problem.variables()}
        result["slacks"] = {name: row.slack for name, row in problem.constraints.items()}
    if duals:
        result["duals"] = {name: row.pi for name, row in problem.constraints.items()}
        result["reduced costs"] = {variable.name: variable.dj for variable in problem.variables()}
    return result


def compare(make, status="Optimal", **options):
    theirs = outcome(make, CBC, **options)
    assert theirs["status"] == status, theirs
    assert_same(outcome(make, FRONT, **options), theirs)
    assert_no_warning()
    return theirs


def packing(sense, category, seed=1):
    worth, *weights = table(seed, 5, 14)
    problem = pulp.LpProblem("packing", sense)
    x = [pulp.LpVariable(f"x_{k}", -1 if k == 3 else 0, 3, category) for k in range(len(worth) - 2)]
    x += [pulp.LpVariable("spare", 0, 0.5), pulp.LpVariable("loan", None, 0.25)]
    problem += -sense * pulp.lpDot(worth, x) + 7.5
    for k, row in enumerate(weights):
        problem += pulp.lpDot(row, x) <= sum(row), f"room_{k}"
    problem += x[0] + x[1] - x[-1] == 2, "balance"
    problem += x[2] + x[3] + x[4] >= 4, "order"
    return problem


def split(with_slack, sense=pulp.LpMinimize):
    problem = pulp.LpProblem("split", sense)
    x = [pulp.LpVariable(f"x_{k}", cat="Binary") for k in range(60)]
    short = [pulp.LpVariable(f"short_{k}", 0, None if with_slack else 0) for k in range(7)]
    problem += sense * pulp.lpSum(short)
    for (row, side), slack in zip(market_split(), short):
        problem += pulp.lpDot(row, x) + slack == side
    return problem


def test_integer_models():
    for sense in SENSES:
        compare(lambda sense=sense: packing(sense, "Integer"))


def test_lp_files():
    for sense in SENSES:
        compare(lambda sense=sense: packing(sense, "Integer", seed=2), use_mps=False)


def test_duals():
    for sense in SENSES:
        for use_mps in (True, False):
            result = compare(lambda sense=sense: packing(sense, "Continuous"), duals=True, use_mps=use_mps)
            assert any(result["duals"].values()) and any(result["reduced costs"].values())


def test_relaxation():
    result = compare(lambda: packing(pulp.LpMaximize, "Integer"), duals=True, mip=False)
    assert any(value % 1 for name, value in result["values"].items() if name.startswith("x"))


def test_infeasible_and_unbounded():
    def model(category, odd, upper):
        problem = pulp.LpProblem("small", pulp.LpMaximize)
        x, y = (pulp.LpVariable(name, 0, upper, category) for name in "xy")
        problem += x + y
        problem += 2 * x - 2 * y == odd
        return problem

    compare(lambda: model("Continuous", 30, 9), "Infeasible")
    compare(lambda: model("Continuous", 2, None), "Unbounded")
    compare(lambda: model("Integer", 2, None), "Unbounded")
    for path in (CBC, FRONT):  # PuLP's finer status depends on the stage at which CBC finds out
        assert solve(model("Integer", 1, 9), path)["status"] == "Infeasible"


def test_sos():
    def model(kind):
        problem = pulp.LpProblem("sets", pulp.LpMaximize)
        x = [pulp.LpVariable(f"x_{k}", 0, 1) for k in range(5)]
        problem += pulp.lpDot([5, 1, 2, 4, 6], x)
        problem += pulp.lpSum(x) <= 4
        getattr(problem, kind)["set"] = {variable: k + 1 for k, variable in enumerate(x)}
        return problem

    assert compare(lambda: model("sos1"), use_mps=False)["objective"] == 6
    assert compare(lambda: model("sos2"), use_mps=False)["objective"] == 10


def test_limits():
    for options in ({"options": ["maxNodes 200"]}, {"options": ["maxSolutions 1"]}):
        problem = split(True)
        assert_same(solve(problem, FRONT, **options), solve(split(True), CBC, **options))
        assert problem.sol_status == pulp.LpSolutionIntegerFeasible and problem.valid(1e-6)
    compare(lambda: split(False), "Not Solved", timeLimit=0.2)


def test_options_reach_the_solver():
    problem = split(True)
    problem.objective += problem.variables()[0]
    options = {"presolve": True, "cuts": True, "options": ["json result.json", "heuristics on"]}
    assert solve(problem, FRONT, gapAbs=500, threads=3, timeLimit=900, **options)["status"] == "Optimal"
    result = json.loads(Path("result.json").read_text())
    assert 0 < result["objective"] - result["bound"] <= 500 + 1e-6
    assert result["ranks"] == (2 if os.environ.get("COPPICE_LAUNCHER") else 3)
    solve(packing(pulp.LpMaximize, "Integer"), FRONT, gapRel=0.25, options=["json result.json"])
    assert 0.001 < json.loads(Path("result.json").read_text())["gap"] <= 0.25 + 1e-6


def test_warm_start():
    for sense in SENSES:
        problem = packing(sense, "Integer")
        solve(problem, CBC)
        best = pulp.value(problem.objective)
        solve(problem, FRONT, warmStart=True, options=["json result.json"])
        assert_same(pulp.value(problem.objective), best)
        first = json.loads(Path("result.json").read_text())["incumbents"][0]
        assert first["source"].startswith("start")
        assert_same(first["objective"] + 7.5, best)  # PuLP keeps the constant to itself


run(globals())
