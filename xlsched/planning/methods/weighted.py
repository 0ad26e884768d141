"""mpe and mpe2 (thesis 3.1.1), in blocks: no solver can tell 2^(N-p) apart over a whole list."""

from collections.abc import Iterator, Mapping, Sequence

from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.solver import run
from xlsched.planning.methods.walk import OUT_OF_TIME, Walk
from xlsched.planning.methods.weighing import Objective, maximise
from xlsched.planning.methods.weights import delta

BLOCK = 12
SHARE_OF_TIME = 0.5  # of what is left, for one block
REACH_OF_DELTA = 12  # δ is worth up to 2^8 λ_S, and several patients add theirs
NO_EARLY_START = (
    "No se pudo exigir que los más urgentes vayan al comienzo de la semana: "
    "la tabla se armó sin esa condición."
)


def weighted_objective(walk: Walk, control: Control) -> Iterator[str]:
    """Eq. 3.19. Each term enters at the part of the list where it can outweigh a patient."""
    listed = len(walk.problem.requests)
    half, three_quarters = max(0, listed // 2 - 1), max(0, 3 * listed // 4 - 1)
    may_overrun = sum(slot.limit > slot.regular for slot in walk.problem.slots)
    tail = max(0, three_quarters - REACH_OF_DELTA)
    penalised = max(0, half - may_overrun.bit_length()) if may_overrun else listed
    _priority_alone(walk, control, min(penalised, tail))
    if may_overrun and half + BLOCK // 2 <= tail:
        yield from _weigh(walk, control, half + BLOCK // 2, half)
        walk.cap_overtime(len(walk.table.late))
        _priority_alone(walk, control, tail)
        yield from _weigh(walk, control, listed, None, three_quarters)
    else:
        yield from _weigh(walk, control, listed, half if may_overrun else None, three_quarters)
    walk.table.fill(range(half))
    walk.table.fill(range(listed), new_overtime=False)


def constrained_objective(walk: Walk, control: Control) -> Iterator[str]:
    """Eq. 3.22, with γ_H at half the sessions and γ_S as in eq. 3.25."""
    problem, listed = walk.problem, len(walk.problem.requests)
    gamma_h = sum(slot.surgeons.bit_count() >= 2 for slot in problem.slots) // 2
    if len(walk.table.late) > gamma_h and not control.expired:
        model = Model(walk.table, {})
        model.lp += -model.overtime_3_16()
        walk.adopt(run(model, control, walk.table, bounded=True).slot_of)
    if len(walk.table.late) > gamma_h:
        yield "Los pacientes fijados ocupan el sobrepaso de más de la mitad de las jornadas."
    walk.cap_overtime(max(gamma_h, len(walk.table.late)))
    forced = dict(walk.table.slot_of)
    _priority_alone(walk, control, listed)
    walk.table.fill(range(listed))
    # Only a nearly empty table falls short of γ_S, so the constraint waits until one does.
    earliness = sum(delta(problem, r, s) for r, s in walk.table.slot_of.items())
    short = walk.table.slot_of and earliness < delta(problem, 0, 0)
    if short and not _start_early(walk, forced, control):
        yield NO_EARLY_START


def _start_early(walk: Walk, forced: Mapping[int, int], control: Control) -> bool:
    requests = walk.problem.requests
    free = [r for r, request in enumerate(requests) if request.slots and r not in forced][:BLOCK]
    free += [r for r in walk.table.slot_of if r not in forced and r not in free]
    model = Model(walk.table, {r: requests[r].slots for r in free})
    model.urgent_first_at_least_3_23(delta(walk.problem, 0, 0))
    model.lp += model.priority_3_15({r: 2.0 ** (BLOCK - i) for i, r in enumerate(sorted(free))})
    before = set(walk.table.slot_of)
    if not walk.adopt(run(model, control).slot_of):
        return False
    walk.table.fill(range(len(requests)))
    walk.doubt(min(before ^ set(walk.table.slot_of), default=len(requests)))
    return True


def _priority_alone(walk: Walk, control: Control, end: int) -> None:
    """Eq. 3.15 for a block at a time. Those it admits stay in, free to change session."""
    while block := walk.upcoming(BLOCK, control, end):
        for together in walk.by_part(block):
            _decide_block(walk, together, control.within(control.seconds_left * SHARE_OF_TIME))
        walk.position = block[-1] + 1


def _decide_block(walk: Walk, block: Sequence[int], control: Control) -> None:
    proven = False
    if not control.expired:
        model = Model(walk.table, {r: walk.open_slots(r) for r in block}, walk.part_of(block[0]))
        model.lp += model.priority_3_15({r: 2 ** (len(block) - i) for i, r in enumerate(block)})
        answer = run(model, control, walk.table)
        proven = walk.adopt(answer.slot_of) and answer.final
    walk.table.fill(block)
    out = [r for r in block if r not in walk.table.slot_of]
    if proven:
        for r in out:
            walk.refuse(r)
    else:
        walk.give_up(out)


def _weigh(
    walk: Walk, control: Control, end: int, lambda_h: int | None, lambda_s: int | None = None
) -> Iterator[str]:
    """The list up to `end`, all at once. Each λ is given as the request whose PRI it equals."""
    if control.expired:
        return
    unit = end if lambda_s is None else lambda_s  # keeps the coefficients near 1
    objective = Objective(
        {r: 2.0 ** (unit - r) for r in walk.hand_over(end)},
        lambda_h=0 if lambda_h is None else 2.0 ** (unit - lambda_h),
        lambda_s=0 if lambda_s is None else 1,
    )
    share = 1 if end == len(walk.problem.requests) else SHARE_OF_TIME
    if maximise(walk, objective, control.within(control.seconds_left * share)).cut_short:
        yield OUT_OF_TIME
