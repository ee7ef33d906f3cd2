"""Pyomo gets from coppice-cbc what it gets from CBC."""

import json
import logging
import shutil
from pathlib import Path

import pyomo.environ as pyo

from common import CBC, FRONT, assert_no_warning, assert_same, market_split, run, table

SENSES = (pyo.minimize, pyo.maximize)
logging.getLogger("pyomo").setLevel(logging.ERROR)


def solve(model, path, **arguments):
    solver = pyo.SolverFactory("cbc", executable=shutil.which(path))
    results = solver.solve(model, logfile="log", load_solutions=False, **arguments)
    if results.solver.termination_condition in ("optimal", "maxTimeLimit", "maxEvaluations"):
        model.solutions.load_from(results)
    return results


def summary(results):
    return {"status": str(results.solver.status), "end": str(results.solver.termination_condition)}


def outcome(make, path, **arguments):
    model = make()
    results = solve(model, path, **arguments)
    result = summary(results)
    if result["end"] == "optimal":
        result["objective"] = float(pyo.value(model.objective))
        result["bounds"] = {"lower": results.problem.lower_bound, "upper": results.problem.upper_bound}
        result["sense"] = results.problem.sense
        result["values"] = {x.name: x.value for x in model.component_data_objects(pyo.Var)}
        for suffix in model.component_objects(pyo.Suffix):
            result[suffix.name] = {item.name: value for item, value in suffix.items()}
    return result


def compare(make, end="optimal", **arguments):
    theirs = outcome(make, CBC, **arguments)
    assert theirs["end"] == end, theirs
    assert_same(outcome(make, FRONT, **arguments), theirs)
    assert_no_warning()
    return theirs


def packing(sense, domain):
    worth, *weights = table(3, 5, 12)
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(range(12), domain=domain, bounds=(0, 3))
    model.loan = pyo.Var(bounds=(None, 0.25))
    gain = sum(value * x[k] for k, value in enumerate(worth)) + 3 * model.loan
    model.objective = pyo.Objective(expr=-int(sense) * gain + 7.5, sense=sense)
    model.room = pyo.ConstraintList()
    for row in weights:
        model.room.add(sum(value * x[k] for k, value in enumerate(row)) <= sum(row))
    model.balance = pyo.Constraint(expr=x[0] + x[1] - model.loan == 2.125)
    model.order = pyo.Constraint(expr=(4, x[2] + x[3] + x[4], 5))
    if domain is pyo.Reals:
        model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def split(with_slack, sense=pyo.minimize):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(60), domain=pyo.Binary)
    model.short = pyo.Var(range(7), bounds=(0, None if with_slack else 0))
    model.objective = pyo.Objective(expr=int(sense) * (sum(model.short.values()) + 5), sense=sense)
    model.rows = pyo.ConstraintList()
    for k, (row, side) in enumerate(market_split()):
        model.rows.add(sum(value * x for value, x in zip(row, model.x.values())) + model.short[k] == side)
    return model


def test_integer_models():
    for sense in SENSES:
        compare(lambda sense=sense: packing(sense, pyo.Integers))


def test_names_of_the_model():
    compare(lambda: packing(pyo.maximize, pyo.Integers), symbolic_solver_labels=True)


def test_duals():
    for sense in SENSES:
        result = compare(lambda sense=sense: packing(sense, pyo.Reals))
        assert any(result["dual"].values()) and any(result["rc"].values())


def test_infeasible_and_unbounded():
    def small(domain, odd, upper):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(range(2), domain=domain, bounds=(0, upper))
        model.objective = pyo.Objective(expr=model.x[0] + model.x[1], sense=pyo.maximize)
        model.row = pyo.Constraint(expr=2 * model.x[0] - 2 * model.x[1] == odd)
        return model

    compare(lambda: small(pyo.Reals, 30, 9), "infeasible")
    compare(lambda: small(pyo.Integers, 1, 9), "infeasible")
    compare(lambda: small(pyo.Reals, 2, None), "unbounded")
    compare(lambda: small(pyo.Integers, 2, None), "unbounded")


def test_sos():
    def sets(kind):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(range(5), bounds=(0, 1))
        model.objective = pyo.Objective(expr=-sum(k * x for k, x in zip([5, 1, 2, 4, 6], model.x.values())))
        model.row = pyo.Constraint(expr=sum(model.x.values()) <= 4)
        model.members = pyo.SOSConstraint(var=model.x, sos=kind)
        return model

    assert compare(lambda: sets(1))["objective"] == -6
    assert compare(lambda: sets(2))["objective"] == -10


def test_limits():
    for sense in SENSES:
        model = split(True, sense)
        results = solve(model, FRONT, options={"maxNodes": 200})
        assert_same(summary(results), summary(solve(split(True, sense), CBC, options={"maxNodes": 200})))
        lower, upper = sorted([5.0 * int(sense), float(pyo.value(model.objective))])
        assert lower < upper
        assert_same(results.problem.lower_bound, lower)
        assert_same(results.problem.upper_bound, upper)
    compare(lambda: split(False), "intermediateNonInteger", options={"seconds": 0.2})


def test_warm_start():
    for sense in SENSES:
        model = packing(sense, pyo.Integers)
        solve(model, CBC)
        best = pyo.value(model.objective)
        solve(model, FRONT, warmstart=True, options={"json": "result.json"})
        first = json.loads(Path("result.json").read_text())["incumbents"][0]
        assert first["source"].startswith("start")
        assert_same(first["objective"], best)


run(globals())
