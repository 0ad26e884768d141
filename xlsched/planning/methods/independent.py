"""mpe-ai (thesis 3.1.3): feasibility models decide who, then a calendar model decides when."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import pulp

from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.solver import Answer, run
from xlsched.planning.methods.walk import OUT_OF_TIME, Walk
from xlsched.planning.methods.weighing import Objective, maximise
from xlsched.planning.methods.weights import delta

LONGEST_RUN = 256
LARGEST_BATCH = 32
SHARE_OF_TIME = 0.4  # of what is left, for one model: a hard patient must not starve the rest


def independent_assignment(walk: Walk, control: Control) -> Iterator[str]:
    for queue in walk.by_part(walk.upcoming(LONGEST_RUN, control)):
        _admit_longest_run(walk, queue, control)
    size = 1
    while batch := walk.upcoming(size, control):
        admitted = [_admit_first_that_fits(walk, part, control) for part in walk.by_part(batch)]
        size = 1 if any(admitted) else min(2 * size, LARGEST_BATCH)
    yield from _calendar_3_32(walk, control)


def _admit_longest_run(walk: Walk, queue: Sequence[int], control: Control) -> None:
    """5.2.2: asks whether half of those who might fit do so together, and bisects."""
    free = sum(walk.table.free[s] for s in walk.part_of(queue[0]))
    totals = accumulate(walk.problem.requests[r].minutes for r in queue)
    waiting = [r for r, total in zip(queue, totals, strict=True) if total <= free]
    while half := waiting[: len(waiting) // 2]:
        answer = _feasibility(walk, half, len(half), control, bounded=True)
        waiting = waiting[len(half) :] if walk.adopt(answer.slot_of) else half


def _admit_first_that_fits(walk: Walk, batch: Sequence[int], control: Control) -> bool:
    """Once the week is nearly full, one model that finds room for nobody refuses many."""
    found = None
    while batch:
        answer = _feasibility(walk, batch, 1, control)
        if answer.slot_of is None:
            break
        first = min(r for r in batch if r in answer.slot_of)
        found = {r: s for r, s in answer.slot_of.items() if r == first or r not in batch}
        batch = batch[: batch.index(first)]
    if answer.final:
        for r in batch:
            walk.refuse(r)
    else:
        walk.give_up(batch)
    if found is not None and not walk.adopt(found):
        walk.give_up([first])
    return found is not None


def _feasibility(
    walk: Walk, batch: Sequence[int], how_many: int, control: Control, bounded: bool = False
) -> Answer:
    """3.1.3.1: can so many of the batch join those who are in?"""
    if control.expired:
        return Answer(cut_short=True)
    model = Model(walk.table, {r: walk.open_slots(r) for r in batch}, walk.part_of(batch[0]))
    model.lp += pulp.lpSum(model.operated(r) for r in batch) == how_many
    return run(model, control.within(control.seconds_left * SHARE_OF_TIME), bounded=bounded)


def _calendar_3_32(walk: Walk, control: Control) -> Iterator[str]:
    lambda_h = sum(delta(walk.problem, r, 0) for r in walk.table.slot_of)  # eq. 3.33
    if control.expired or maximise(walk, Objective({}, lambda_h, lambda_s=1), control).cut_short:
        yield OUT_OF_TIME
