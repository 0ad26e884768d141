"""Goes down the list, admitting each request that fits with those already in."""

from collections.abc import Mapping

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.ceilings import Ceilings
from xlsched.planning.selection.parts import split
from xlsched.planning.selection.stage import Out, Stage
from xlsched.planning.selection.table import join

FIRST_EFFORT = 1_000_000


def select(problem: Problem, control: Control, hint: Mapping[int, int] | None = None) -> Selection:
    """The strict-priority table. `hint` is a former table, valid or not."""
    roots = [Stage(part, part.empty_table(), Ceilings(part)) for part in split(problem)]
    effort = FIRST_EFFORT
    while True:
        selection = _go_down(problem, roots, effort, control)
        if not selection.undecided or control.expired:
            return selection
        effort *= 3


def _go_down(problem, roots, effort, control):
    stages = list(roots)
    place = {s: p for p, stage in enumerate(stages) for s in stage.part.slots}
    people, undecided = set(), []
    for r, request in enumerate(problem.requests):
        control.report("Eligiendo pacientes", r, len(problem.requests))
        if not request.slots or request.person in people:
            continue
        p = place[request.slots[0]]
        answer = stages[p].ask(r, Budget(control, effort / (1 + 2 * len(undecided)) ** 2))
        if answer is Out.UNDECIDED:
            undecided.append(r)
        elif answer is not Out.REFUSED:
            stages[p] = answer
            if request.person is not None:
                people.add(request.person)
    return join(problem, [stage.table for stage in stages], undecided)
