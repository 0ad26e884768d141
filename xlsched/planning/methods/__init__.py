"""The thesis's methods (chapter 3). docs/methods.md says where each departs from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlsched.domain.week import Week
from xlsched.planning.commitments import promised
from xlsched.planning.control import Control
from xlsched.planning.formulate import Board
from xlsched.planning.methods.table import Table
from xlsched.planning.methods.walk import OUT_OF_TIME, Walk, conclude
from xlsched.planning.methods.weights import modified_priorities
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection import fit

__all__ = ["FALLBACK", "OUT_OF_TIME", "solve"]

_BEFORE_FALLBACK = 0.7  # the share of the time that backtracking gets
FALLBACK = (
    "El método backtracking no alcanzó a terminar: el resto de la lista se resolvió con mpe-pm, "
    "que no respeta la prioridad estricta."
)
_PROOF_LOST = (
    "Había demasiadas combinaciones para la memoria y se conservaron solo las mejores: "
    "puede que quepa alguno de los pacientes que quedaron fuera. Pruebe con el método estricto."
)


def solve(
    week: Week, problem: Problem, patient_ids: Sequence[str], control: Control, *, forced: int = 0
) -> Selection:
    """Runs the week's method. The first `forced` requests are in, and must fit together."""
    if not any(request.slots for request in problem.requests):
        return Selection({}, {}, len(problem.requests))
    walk = Walk(_table_of_the_forced(week, problem, patient_ids[:forced]))
    # Filling and checking the table come after the search, and HiGHS stops a little late.
    reserve = min(control.seconds_left / 10, 1) + len(problem.requests) * 2e-5
    search = control.within(control.seconds_left - reserve)
    remarks = list(_run(week, patient_ids, walk, search))
    selection = conclude(problem, walk)
    if walk.undecided & selection.undecided:
        remarks.append(_PROOF_LOST if week.settings.method == "backtracking" else OUT_OF_TIME)
    if walk.position < len(problem.requests):
        remarks.append(OUT_OF_TIME)
    return replace(selection, remarks=tuple(dict.fromkeys(remarks)))


def _run(week: Week, patient_ids: Sequence[str], walk: Walk, control: Control) -> Iterator[str]:
    # PuLP, HiGHS and NumPy load only when a method runs.
    from xlsched.planning.methods import backtracking, independent, modified, weighted

    everyone = range(len(patient_ids))
    match week.settings.method:
        case "mpe":
            yield from weighted.weighted_objective(walk, control)
        case "mpe2":
            yield from weighted.constrained_objective(walk, control)
        case "mpe-pm":
            weights = modified_priorities(week, patient_ids)
            yield from modified.modified_priority(walk, weights, control)
        case "mpe-ai":
            yield from independent.independent_assignment(walk, control)
            walk.table.fill(everyone)
        case "backtracking":
            share = control.within(control.seconds_left * _BEFORE_FALLBACK)
            ages = [week.patient[patient].age for patient in patient_ids]
            spans = enumerate(_board(week).spans)
            mornings = {s for s, span in spans if span.session.starts_in_morning}
            backtracking.Backtracking(walk, ages, mornings, share).search()
            if walk.position < len(everyone) and not control.expired:
                yield FALLBACK  # as 5.1.2 advises
                weights = modified_priorities(week, patient_ids)
                yield from modified.modified_priority(walk, weights, control)
            walk.table.fill(everyone)
        case other:
            raise ValueError(f"not a method of the thesis: {other}")


def _board(week: Week) -> Board:
    """Its slots are the problem's unless a promised hour had to move: good for hints, no more."""
    return Board(week, promised(week))


def _table_of_the_forced(week: Week, problem: Problem, patient_ids: Sequence[str]) -> Table:
    table, forced = Table(problem), len(patient_ids)
    table.fill(sorted(range(forced), key=lambda r: len(problem.requests[r].slots)))
    if len(table.slot_of) == forced:
        return table
    former = _board(week).former_slots(patient_ids)
    hint = {r: s for r, s in former.items() if s in problem.requests[r].slots}
    # No table is valid without them, so this search outlasts the time limit if it must.
    found = fit(replace(problem, requests=problem.requests[:forced]), Control(), hint).table
    rearranged = found and Table.checked(problem, found.slot_of)
    if not rearranged:
        raise ValueError("the forced requests do not fit together")
    return rearranged
