"""backtracking (thesis 3.1.4 and 5.2.1): grows every feasible route, a patient at a time."""

import contextlib
from collections.abc import Collection, Mapping, Sequence

from xlsched.planning.control import Control
from xlsched.planning.methods.rebuild import place_all
from xlsched.planning.methods.routes import Interrupted, Routes, Staffing
from xlsched.planning.methods.walk import STAGE, Walk
from xlsched.planning.methods.weights import LONGEST_LIST, delta

# The size of one step, as routes times slots times nodes, which is what takes the memory.
NARROW, WIDE = 200_000, 6_000_000
INFANT_YEARS = 3


class Backtracking:
    def __init__(
        self, walk: Walk, ages: Sequence[float | None], mornings: Collection[int], control: Control
    ) -> None:
        self.ages, self.mornings = ages, mornings
        self.walk, self.problem, self.control = walk, walk.problem, control
        self.staffing = Staffing(self.problem)
        self.routes = self._no_routes()

    def search(self) -> None:
        """Leaves the walk short of the end of the list if time runs out."""
        walk = self.walk
        with contextlib.suppress(Interrupted):
            self._restart_from(walk.table.slot_of)
            while batch := walk.upcoming(1, self.control, squeeze=False):
                self._decide(batch[0])
                walk.position = batch[0] + 1
        self.control.report(STAGE, walk.position, len(self.problem.requests))

    def _decide(self, r: int) -> None:
        if self._grow(r, self.walk.open_slots(r)):
            self.walk.adopt(self.routes.best())
        elif self.routes.complete:
            self.walk.refuse(r)
        else:
            self._go_back(r)

    def _grow(self, r: int, slots: Sequence[int]) -> bool:
        if not self.routes.extend(r, self._nodes(r, slots)):
            return False
        self.routes.merge_equals()
        self.routes.select(self._most_routes(NARROW))
        return True

    def _go_back(self, r: int) -> None:
        nodes = {other: self.problem.requests[other].slots for other in self.walk.table.slot_of}
        nodes[r] = tuple(self.walk.open_slots(r))
        # Once the proof is lost, the wide search is no longer worth its time.
        for size in (NARROW,) if self.walk.undecided else (NARROW, WIDE):
            routes = self._no_routes()
            if self.walk.adopt(place_all(routes, nodes, self._most_routes(size))):
                self._restart_from(self.walk.table.slot_of)
                return
            if routes.complete:
                self.walk.refuse(r)
                return
        self.walk.give_up([r])

    def _restart_from(self, slot_of: Mapping[int, int]) -> None:
        self.routes = self._no_routes()
        for r, s in sorted(slot_of.items()):
            self.routes.extend(r, self._nodes(r, [s]))
        self.routes.complete = all(len(self.problem.requests[r].slots) == 1 for r in slot_of)

    def _nodes(self, r: int, slots: Sequence[int]) -> dict[int, float]:
        """3.1.4.1, each with its worth by 3.1.4.4: infants in the morning, then urgency."""
        age = self.ages[r]
        infancy = 0 if age is None else max(0, INFANT_YEARS - age)
        return {
            s: LONGEST_LIST**2 * infancy * (s in self.mornings) + delta(self.problem, r, s)
            for s in slots
        }

    def _no_routes(self) -> Routes:
        return Routes(self.problem, self.staffing, self.control)

    def _most_routes(self, size: int) -> int:
        return max(16, size // max(10, len(self.problem.slots)) ** 2)
