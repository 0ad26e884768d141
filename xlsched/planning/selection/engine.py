"""Goes down the list, admitting each request that fits with those already in.

A request that takes too much work is passed over as undecided, so that those below get their turn.
The list is then gone down again, with more work for the undecided, until none is left or time ends.
"""

from collections.abc import Mapping

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.parts import split
from xlsched.planning.selection.stage import Out, Stage
from xlsched.planning.selection.table import join

CHOOSING = "Eligiendo pacientes"
GOING_BACK = "Revisando los casos difíciles"


def select(problem: Problem, control: Control, hint: Mapping[int, int] | None = None) -> Selection:
    """The strict-priority table. `hint` is a former table, valid or not."""
    parts, cap = split(problem), problem.overtime_cap
    late = [part.most_overruns for part in parts if part.most_overruns]
    # Parts that compete for overruns start with none, and get one only when they cannot do without.
    spare = cap if cap and len(late) > 1 and sum(late) > cap else 0
    if spare:
        parts = [part.capped(0) for part in parts]
    roots = [Stage(part, part.table({})) for part in parts]
    descent = _Descent(problem, roots, spare, control)
    descent.run(hint or {}, CHOOSING)
    while descent.undecided and not control.expired:
        descent = _Descent(problem, roots, spare, control)
        descent.run(hint or {}, GOING_BACK)
    return join(problem, [stage.table for stage in descent.stages], descent.undecided)


class _Descent:
    """Once down the list. The stages remember their answers, so what is settled costs nothing."""

    def __init__(self, problem: Problem, roots: list[Stage], spare: int, control: Control) -> None:
        self._requests, self._control = problem.requests, control
        self.stages = list(roots)
        self.undecided: list[int] = []
        self._spare_overruns = spare
        self._sharing = spare > 0
        self._overrun_in_doubt = False  # one was given out that may not have been needed
        self._setbacks = 0

    def run(self, hint: Mapping[int, int], title: str) -> None:
        place = {s: p for p, stage in enumerate(self.stages) for s in stage.part.slots}
        people: set[int] = set()
        for r, request in enumerate(self._requests):
            self._control.report(title, r, len(self._requests))
            if not request.slots or request.person in people:
                continue
            p = place[request.slots[0]]
            answer = self._ask(self.stages[p], r, hint.get(r))
            if isinstance(answer, Stage):
                self.stages[p] = answer
                if request.person is not None:
                    people.add(request.person)
            elif answer is Out.UNDECIDED:
                self.undecided.append(r)
        self._control.report(title, len(self._requests), len(self._requests))

    def _ask(self, stage: Stage, r: int, preferred: int | None) -> Stage | Out:
        """Asks with the overruns that the part has, and then with each one more that is spare."""
        taken, doubt = 0, False
        while True:
            # What follows an undecided request may have to be done again, so it gets less work.
            share = 0 if self._control.expired else 1 / (1 + 2 * self._setbacks) ** 2
            answer = stage.ask(r, preferred, self._control, share)
            if isinstance(answer, Stage):
                self._spare_overruns -= taken
                self._overrun_in_doubt |= doubt
                return answer
            doubt = answer is Out.UNDECIDED
            self._setbacks += doubt
            if not self._sharing or stage.part.problem.overtime_cap == stage.part.most_overruns:
                return answer
            if taken == self._spare_overruns:
                return Out.UNDECIDED if self._overrun_in_doubt else answer
            stage, taken = stage.with_another_overrun, taken + 1
