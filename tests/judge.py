"""The judge of scripts/cross_check.py, on answers that are made up to be wrong."""

import unittest
from math import inf
from pathlib import Path

from checking import coppice, exact
from checking.coppice import Answer
from checking.generator import generate
from checking.judge import is_better, judge
from checking.model import Column, Model, OrderedSet, Row, from_mps, to_mps
from checking.shrink import shrink


def fixed_charge():
    """Its optimum is 13, at (5, 1)."""
    model = Model()
    flow, switch = model.add_column(2), model.add_binary(3)
    model.add_row({flow: 1}, lower=5)
    model.add_row({flow: 1, switch: -1e7}, upper=0)
    return model


def optimal(objective, *point):
    return Answer("optimal", objective, list(point), objective)


class Peer:
    """Gives its answers in turn."""

    def __init__(self, *answers):
        self.answers = iter(answers)

    def solve(self, _):
        return {"peer": next(self.answers)}


def verdict(model, answer, *others):
    return judge(model, answer, Peer(*others), lambda _: Answer("infeasible"))


class Judge(unittest.TestCase):
    def test_faults(self):
        for answer, fault in [
            (optimal(13, 5, 1), ""),
            (Answer("node_limit", bound=12), ""),
            (optimal(15, 6, 1), "lost optimum"),
            (Answer("infeasible"), "lost optimum"),
            (Answer("node_limit", bound=14), "lost optimum"),
            (Answer("unbounded"), "wrongly unbounded"),
            (optimal(11, 4, 1), "infeasible solution"),
            (optimal(11.5, 5, 0.5), "infeasible solution"),
            (optimal(12, 5, 1), "misstated objective"),
            (Answer("optimal", 13, [5, 1], 12), "optimal with a gap"),
            (Answer("time_limit"), "stall"),
            (Answer("hang"), "hang"),
        ]:
            self.assertEqual(
                verdict(fixed_charge(), answer, optimal(13, 5, 1)).fault.partition(":")[0], fault
            )

    def test_a_peer_is_not_believed(self):
        for other, remark in [
            (optimal(10, 5, 5e-7), "only within the tolerances"),
            (optimal(15, 6, 1), "is wrong"),
        ]:
            found = verdict(fixed_charge(), optimal(13, 5, 1), other)
            self.assertEqual(found.fault, "")
            self.assertIn(remark, found.remarks[0])

    def test_rays(self):
        model, unbounded, solution = fixed_charge(), Answer("unbounded"), optimal(0, 5, 1, 0)
        model.add_column(-1)
        self.assertEqual(verdict(model, unbounded, unbounded, solution).fault, "")
        self.assertIn("wrongly optimal", verdict(model, optimal(13, 5, 1, 0), unbounded).fault)
        self.assertIn("wrongly infeasible", verdict(model, Answer("infeasible"), unbounded, solution).fault)
        self.assertIn("without a solution", verdict(model, unbounded, unbounded, Answer("infeasible")).fault)

    def test_the_exact_simplex_agrees_with_coppice(self):
        statuses = set()
        for seed in range(60):
            model = generate(seed)[1]
            if len(model.rows) > 25:
                continue
            for column in model.columns:
                column.integer = False
            answer = coppice.solve(model, {"threads": "1", "time-limit": "50"}, Path())
            endless = {"infeasible": model.sense * inf, "unbounded": -model.sense * inf}
            claimed = endless.get(answer.status, answer.objective)
            found = exact.optimum(from_mps(to_mps(model)), {}, [0] * len(model.columns))
            self.assertFalse(is_better(model, found, claimed) or is_better(model, claimed, found), seed)
            statuses.add(answer.status)
        self.assertEqual(statuses, {"optimal", "infeasible", "unbounded"})

    def test_entities_are_written_read_and_checked(self):
        columns = [Column(0, 2, 5, False, semi=True), *(Column(0, 0, 1, True) for _ in range(3))]
        model = Model(columns, [Row({0: 1}, -inf, 3, condition=(1, 1))], sets=[OrderedSet(2, [1, 2, 3])])
        self.assertEqual(from_mps(to_mps(model)), model)
        cases = {(0, 1, 1, 0): 0, (5, 0, 1, 1): 0, (1.5, 0, 0, 0): 0.5, (5, 1, 0, 0): 2, (0, 1, 0, 1): 1}
        for point, violation in cases.items():
            self.assertAlmostEqual(exact.violation(model.without_entities(point), point), violation)

    def test_shrinking_keeps_only_what_the_fault_needs(self):
        model = generate(1)[1]
        model.add_row({3: 12345})
        small = shrink(
            model,
            lambda trial: any(12345 in row.terms.values() for row in trial.rows),
            lambda trial: [0] * len(trial.columns),
        )
        self.assertEqual(([row.terms for row in small.rows], len(small.columns)), ([{0: 12345}], 1))


unittest.main()
