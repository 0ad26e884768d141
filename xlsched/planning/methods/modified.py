"""mpe-pm (thesis 3.1.2): one model, with weights that grow by category and not by place."""

from collections.abc import Iterator, Mapping, Sequence

from xlsched.domain.spanish import count
from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.solver import run
from xlsched.planning.methods.table import Table
from xlsched.planning.methods.walk import OUT_OF_TIME, STAGE, Walk
from xlsched.planning.problem import Problem

MOST_VARIABLES = 2000  # beyond this, only the most promising requests enter a model
TIMES_OVER = 3  # they are enough to fill every slot this many times


def modified_priority(walk: Walk, weights: Sequence[float], control: Control) -> Iterator[str]:
    """Eq. 3.29, for those whom the walk has not yet decided."""
    problem, listed = walk.problem, len(weights)
    control.report(STAGE, walk.position, listed)
    waiting = {
        r: weights[r]
        for r in range(walk.position, listed)
        if r not in walk.table.slot_of and problem.requests[r].slots
    }
    walk.doubt(walk.position)
    walk.position = listed
    if not waiting:
        return
    lambda_h = max(weights) / 2  # eq. 3.30
    offered = shortlist(problem, waiting)
    order = sorted(waiting, key=lambda r: -waiting[r])
    start = Table.checked(problem, walk.table.slot_of) or walk.table
    _fill(start, sorted(offered, key=lambda r: -waiting[r]), weights, lambda_h)
    slot_of, cut_short = None, True
    if not control.expired:
        model = Model(walk.table, {r: problem.requests[r].slots for r in offered})
        model.lp += (
            model.priority_3_15({r: weights[r] for r in offered})
            - lambda_h * model.overtime_3_16()
            + (1 / lambda_h) * model.urgent_first_3_17()  # eq. 3.31
        )
        answer = run(model, control, start, bounded=True)
        slot_of, cut_short = answer.slot_of, answer.cut_short
    if not walk.adopt(slot_of):
        walk.table = start
    _fill(walk.table, order, weights, lambda_h)
    if len(offered) < len(waiting):
        yield (
            f"La lista es muy larga: el modelo eligió entre {count(len(offered), 'paciente')}, "
            "los de mayor peso por minuto."
        )
    if cut_short:
        yield OUT_OF_TIME


def shortlist(problem: Problem, worth: Mapping[int, float]) -> list[int]:
    """Those worth most, by the minute or outright, while some slot of theirs is short of offers."""
    requests = problem.requests
    if sum(len(requests[r].slots) for r in worth) <= MOST_VARIABLES:
        return list(worth)
    chosen = set()
    by_minute = sorted(worth, key=lambda r: -worth[r] / max(1, requests[r].minutes))
    for times, order in ((TIMES_OVER, by_minute), (1, sorted(worth, key=lambda r: -worth[r]))):
        wanted = [float(times * slot.limit) for slot in problem.slots]
        for r in order:
            short = [s for s in requests[r].slots if wanted[s] > 0]
            if short:
                chosen.add(r)
            for s in short:
                wanted[s] -= requests[r].minutes / len(short)
    return sorted(chosen)


def _fill(table: Table, order: Sequence[int], weights: Sequence[float], lambda_h: float) -> None:
    for r in order:
        if r not in table.slot_of:
            table.squeeze_in(r, new_overtime=weights[r] > lambda_h)
