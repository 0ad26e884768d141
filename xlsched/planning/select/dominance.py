"""What past refusals prove about the requests further down the list.

The admitted only grow in number, so a slot that is closed to a case stays closed.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlsched.planning.problem import Demand, Problem

BOUNDS_TRIED = 6  # for each slot, the latest


class Closure(NamedTuple):
    """What a bound on the admitted says of one more case in a slot."""

    longest: int
    rules_out: Callable[[int, Demand], bool]  # a case of so many minutes


class ClosedSlots:
    def __init__(self, problem: Problem) -> None:
        self._requests = problem.requests
        self._longest = [slot.limit for slot in problem.slots]  # that any case could be
        self._bounds: list[list[Sequence[Closure]]] = [[] for _ in problem.slots]
        # By slot and demand, the shortest case known not to fit.
        self._refused: list[dict[Demand, int]] = [{} for _ in problem.slots]

    def open_to(self, r: int) -> tuple[int, ...]:
        """The slots of a request that nothing known rules out."""
        minutes, longest = self._requests[r].minutes, self._longest
        demands = self._requests[r].demands
        slots = [s for s in self._requests[r].slots if minutes <= longest[s]]
        return tuple([s for s in slots if not self._is_closed(s, minutes, demands[s])])

    def note_refusal(self, r: int) -> None:
        request = self._requests[r]
        for s in request.slots:
            shortest = self._refused[s].get(request.demands[s], request.minutes)
            self._refused[s][request.demands[s]] = min(shortest, request.minutes)

    def note_longest(self, s: int, minutes: int) -> None:
        self._longest[s] = min(self._longest[s], minutes)

    def note_bounds(self, s: int, closures: Sequence[Closure]) -> None:
        """In every table of the admitted, one of them holds."""
        self.note_longest(s, max([closure.longest for closure in closures]))
        self._bounds[s] = [closures, *self._bounds[s][: BOUNDS_TRIED - 1]]

    def _is_closed(self, s: int, minutes: int, demand: Demand) -> bool:
        refused = self._refused[s]
        if minutes >= refused.get(demand, minutes + 1):
            return True
        bounds = (all(c.rules_out(minutes, demand) for c in own) for own in self._bounds[s])
        if any(bounds) or any(
            minutes >= shortest and other.asks_no_more_than(demand)
            for other, shortest in refused.items()
        ):
            refused[demand] = minutes
            return True
        return False
