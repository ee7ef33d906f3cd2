"""Settles what Coppice claims by evidence. A peer's word counts for nothing until its solution is checked."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf

from . import exact
from .coppice import Answer
from .model import Model
from .peers import Peers

TOLERANCE = 1e-6
ROUNDING = 1e-9
FEWEST_NODES = 100  # by the time limit, even on a busy machine
RESULTS = ("optimal", "infeasible", "unbounded", "node_limit", "time_limit")

Solver = Callable[[Model], Answer]


@dataclass
class Verdict:
    fault: str = ""  # Coppice's: the kind, and perhaps a colon and the details
    remarks: list[str] = field(default_factory=list)


def is_better(model: Model, value: float, other: float) -> bool:
    """By more than the absolute gap, the tolerances and the last bits of the offset account for."""
    allowed = TOLERANCE * (2 + min(abs(value), abs(other), 1e20)) + exact.RESOLUTION * abs(model.offset)
    return model.sense * (other - value) > allowed


def claimed_bound(model: Model, answer: Answer) -> float:
    """No solution is better than this, if the answer is right."""
    if answer.status == "infeasible":
        return model.sense * inf
    if answer.status == "optimal" and answer.objective is not None:
        return answer.objective
    return -model.sense * inf if answer.bound is None else answer.bound


def fault_in_itself(model: Model, answer: Answer) -> str:
    """What is wrong with Coppice's answer, whatever the optimum is."""
    if answer.status not in RESULTS:
        return answer.status
    if answer.point is None or answer.objective is None:
        return "optimal without a solution" if answer.status == "optimal" else ""
    if (violation := exact.violation(model, answer.point)) > TOLERANCE + ROUNDING:
        return f"infeasible solution: by {violation}"
    value = exact.objective(model, answer.point)
    if is_better(model, value, answer.objective) or is_better(model, answer.objective, value):
        return f"misstated objective: {answer.objective} for {value}"
    if answer.status == "optimal" and (answer.bound is None or is_better(model, answer.bound, value)):
        return f"optimal with a gap: {value}, bound {answer.bound}"
    return ""


def beats(model: Model, answer: Answer, bound: float) -> bool | None:
    """Whether its solution is better than the bound; None if so only by using up the tolerances."""
    if answer.point is None or answer.objective is None or not is_better(model, answer.objective, bound):
        return False
    return is_better(model, exact.best_completion(model, answer.point), bound) or None


def fault_about_rays(model: Model, answer: Answer, peers: Peers, solve: Solver) -> str:
    """A model with rational data is unbounded just if its relaxation is, and it has a solution."""
    if not exact.relaxation_is_unbounded(model):
        return "wrongly unbounded: the relaxation is not" if answer.status == "unbounded" else ""
    if answer.point is not None:
        return "wrongly optimal: it is unbounded" if answer.status == "optimal" else ""
    plain = model.without_objective()
    others = peers.solve(plain).values()
    if answer.status == "infeasible" and any(beats(plain, other, inf) for other in others):
        return "wrongly infeasible: it is unbounded"
    if answer.status == "unbounded" and all(other.point is None for other in others):
        own = solve(plain)
        return "unbounded without a solution" if own.point is None else fault_in_itself(plain, own)
    return ""


def judge(model: Model, answer: Answer, peers: Peers, solve: Solver) -> Verdict:
    """`solve` runs Coppice, which may have to show a solution of a model that it calls unbounded."""
    verdict = Verdict(fault_in_itself(model, answer))
    if verdict.fault:
        return verdict
    others = peers.solve(model)
    for peer, other in others.items():
        if refuted := beats(model, other, bound := claimed_bound(model, answer)):
            return Verdict(
                f"lost optimum: {answer.status} with bound {bound}, but {peer} has {other.objective}"
            )
        if refuted is None:
            verdict.remarks.append(f"{peer} is better than Coppice only within the tolerances")
        if refutes := beats(model, answer, claimed_bound(model, other)):
            verdict.remarks.append(f"{peer} is wrong")
        if refutes is None:
            verdict.remarks.append(f"Coppice is better than {peer} only within the tolerances")
    if any("unbounded" in each.status for each in (answer, *others.values())):
        verdict.fault = fault_about_rays(model, answer, peers, solve)
    if answer.status == "time_limit" and answer.nodes < FEWEST_NODES:
        verdict.fault = f"stall: {answer.nodes} nodes in all its time"
    return verdict
