"""Maximises a weighted sum (eq. 3.19, 3.29 and 3.32), with a model for each part of the week."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.solver import run
from xlsched.planning.methods.table import Table
from xlsched.planning.methods.walk import Walk
from xlsched.planning.methods.weights import delta
from xlsched.planning.problem import Problem

MOST_VARIABLES = 2000  # beyond this, only the most promising requests enter a model
TIMES_OVER = 3  # they are enough to fill every slot this many times
EVEN_SHARES = 2  # most models end early, so each may take this many even shares of the time


@dataclass(frozen=True)
class Objective:
    weights: Mapping[int, float]  # of the requests that may come in
    lambda_h: float  # the cost of a slot in overtime
    lambda_s: float  # the worth of δ

    def value(self, table: Table) -> float:
        earliness = sum(delta(table.problem, r, s) for r, s in table.slot_of.items())
        priority = sum(self.weights.get(r, 0) for r in table.slot_of)
        return priority - self.lambda_h * len(table.late) + self.lambda_s * earliness

    def filled(self, table: Table, order: Iterable[int]) -> Table:
        """Only those who outweigh its cost take a slot into overtime."""
        table = table.copy()
        for r in order:
            if r not in table.slot_of:
                table.squeeze_in(r, new_overtime=self.weights[r] > self.lambda_h)
        return table


@dataclass
class Weighed:
    passed_over: int = 0  # requests that no model saw
    cut_short: bool = False


def maximise(walk: Walk, objective: Objective, control: Control) -> Weighed:
    """Those who are in stay in, free to change slot."""
    weighed = Weighed()
    parts = walk.by_part([*sorted(walk.table.slot_of), *objective.weights])
    for done, requests in enumerate(sorted(parts, key=len)):
        worth = {r: objective.weights[r] for r in requests if r in objective.weights}
        offered = _shortlist(walk.problem, worth)
        share = control.within(control.seconds_left * min(1, EVEN_SHARES / (len(parts) - done)))
        weighed.cut_short |= _solve(walk, objective, offered, walk.part_of(requests[0]), share)
        weighed.passed_over += len(worth) - len(offered)
    walk.table = objective.filled(walk.table, _rankings(walk.problem, objective.weights)[1])
    return weighed


def _solve(
    walk: Walk, objective: Objective, offered: list[int], part: frozenset[int], control: Control
) -> bool:
    """Whether time ran out. The table is then no worse than the greedy start."""
    orders = _rankings(walk.problem, {r: objective.weights[r] for r in offered})
    start = max((objective.filled(walk.table, order) for order in orders), key=objective.value)
    if control.expired:
        walk.table = start
        return True
    model = Model(walk.table, {r: walk.open_slots(r) for r in offered}, part)
    model.lp += (
        model.priority_3_15({r: objective.weights[r] for r in offered})
        - objective.lambda_h * model.overtime_3_16()
        + objective.lambda_s * model.urgent_first_3_17()
    )
    answer = run(model, control, start, bounded=True)
    if not walk.adopt(answer.slot_of):
        walk.table = start
    return answer.cut_short


def _rankings(problem: Problem, worth: Mapping[int, float]) -> tuple[list[int], list[int]]:
    """By worth for each minute, and by worth outright."""
    return (
        sorted(worth, key=lambda r: -worth[r] / max(1, problem.requests[r].minutes)),
        sorted(worth, key=lambda r: -worth[r]),
    )


def _shortlist(problem: Problem, worth: Mapping[int, float]) -> list[int]:
    """Those worth most, by the minute or outright, while some slot of theirs is short of offers."""
    requests = problem.requests
    if sum(len(requests[r].slots) for r in worth) <= MOST_VARIABLES:
        return list(worth)
    chosen = set()
    for times, order in zip((TIMES_OVER, 1), _rankings(problem, worth), strict=True):
        wanted = [float(times * slot.limit) for slot in problem.slots]
        for r in order:
            short = [s for s in requests[r].slots if wanted[s] > 0]
            if short:
                chosen.add(r)
            for s in short:
                wanted[s] -= requests[r].minutes / len(short)
    return sorted(chosen)
