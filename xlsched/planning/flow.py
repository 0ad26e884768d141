"""A quick proof that requests cannot all be in: not even if cases could be split among slots."""

from collections import Counter
from collections.abc import Mapping, Sequence

from xlsched.planning.table import Table

Step = tuple[int, int | None]  # a request, and the slot that it leaves


def overflows(table: Table) -> bool:
    """Whether the minutes, or the special cases, of the requests that are out find no room."""
    requests, slots = table.problem.requests, table.problem.slots
    sums = [1] * len(slots)  # bit n: some of the slot's possible cases add up to n minutes
    for request in requests:
        for s in request.slots:
            sums[s] = (sums[s] | sums[s] << request.minutes) & (2 << slots[s].limit) - 1
    minutes = _Flow(table, [r.minutes for r in requests], [s.bit_length() - 1 for s in sums])
    specials = _Flow(table, [r.special for r in requests], [1] * len(slots))
    out = [r for r in range(len(requests)) if r not in table.slot_of]
    return not all(specials.pour(r) and minutes.pour(r) for r in out)


class _Flow:
    def __init__(self, table: Table, sizes: Sequence[int], capacities: Sequence[int]) -> None:
        self._requests, self._sizes = table.problem.requests, sizes
        self._held = [Counter({r: sizes[r] for r in cases}) for cases in table.cases]
        self._spare = [
            most - held.total() for most, held in zip(capacities, self._held, strict=True)
        ]

    def pour(self, r: int) -> bool:
        left = self._sizes[r]
        while left:
            reached_by = self._reach(r)
            end = next((slot for slot in reached_by if self._spare[slot] > 0), None)
            if end is None:
                return False
            left -= self._push(reached_by, end, left)
        return True

    def _reach(self, r: int) -> Mapping[int, Step]:
        """The slots that could take part of the request, if others made way; nearest first."""
        reached_by: dict[int, Step] = dict.fromkeys(self._requests[r].slots, (r, None))
        queue = list(reached_by)
        for slot in queue:
            if self._spare[slot] > 0:
                break
            for other in +self._held[slot]:
                fresh = [s for s in self._requests[other].slots if s not in reached_by]
                reached_by |= dict.fromkeys(fresh, (other, slot))
                queue += fresh
        return reached_by

    def _push(self, reached_by: Mapping[int, Step], end: int, most: int) -> int:
        path, slot = [], end
        amount = min(most, self._spare[end])
        while True:
            r, source = reached_by[slot]
            path.append((r, source, slot))
            if source is None:
                break
            amount, slot = min(amount, self._held[source][r]), source
        for r, source, slot in path:
            self._held[slot][r] += amount
            if source is not None:
                self._held[source][r] -= amount
        self._spare[end] -= amount
        return amount
