"""Bin completion: fills one slot after another, in every way that could lead to a table.

In a real roster each patient has few sessions, so few cases are open at any point of a good order
of slots, and this settles a question before a linear program could be built. It counts what
`Usage` counts, and the assets of one slot of each session, so a refusal is true.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from xlsched.planning.problem import Table, bits, places
from xlsched.planning.select.budget import Budget, OutOfWork
from xlsched.planning.select.usage import Usage

MOST_OPEN = 20  # cases that could go both before and after some point of the order
STEPS_AT_ONCE = 200


class Completion:
    """Sets of cases are masks, with the longest case in the lowest bit."""

    def __init__(self, usage: Usage, options: Mapping[int, int], budget: Budget) -> None:
        """Raises `OutOfWork` at once if too many cases are open."""
        self._usage, self._budget, requests = usage, budget, usage.problem.requests
        ranked = sorted(options, key=lambda r: (-requests[r].minutes, options[r]))
        self._request = {1 << place: r for place, r in enumerate(ranked)}
        alike: dict[int, int] = defaultdict(int)
        for case, r in self._request.items():
            alike[options[r]] |= case
        self._takers: dict[int, int] = defaultdict(int)
        for slots, cases in alike.items():
            for s in places(slots):
                self._takers[s] |= cases
        budget.spend(20 + 2 * len(options))
        self._order = self._narrow_order()
        self._minutes = {case: requests[r].minutes for case, r in self._request.items()}
        self._taken = {case: usage.taken(r) for case, r in self._request.items()}
        # Cases that could trade places in any table.
        self._kind = {
            case: (requests[r].minutes, options[r], id(requests[r].demands))
            for case, r in self._request.items()
        }
        self._holding = set({usage.problem.slots[s].session: s for s in self._order}.values())
        self._later_cases, self._later_rows = [0], [0]  # by place in the order
        for s in self._order[:0:-1]:
            use = needs = 0
            for case in bits(self._takers[s]):
                use, needs = use | self._taken[case].amounts[s], needs | self._taken[case].needs[s]
            use |= usage.holder_at[s].use(-1, needs)
            self._later_cases.insert(0, self._later_cases[0] | self._takers[s])
            self._later_rows.insert(0, self._later_rows[0] | usage.fields(use))
        self._fullest: dict[int, dict[int, int]] = {s: {} for s in self._order}
        self._dead_ends: set[tuple[int, int, int]] = set()

    def _narrow_order(self) -> list[int]:
        """Next comes the slot that opens the fewest new cases."""
        left, order, seen = dict(self._takers), [], 0
        while left:
            s = min(left, key=lambda s: ((left[s] & ~seen).bit_count(), left[s].bit_count()))
            order.append(s)
            seen |= left.pop(s)
            later = 0
            for cases in left.values():
                later |= cases
            if (seen & later).bit_count() > MOST_OPEN:
                raise OutOfWork
        return order

    def run(self) -> Table | None:
        """None proves that there is no table. One that is found is yet to be put to `Schedule`."""
        return self._from(0, sum(self._request), sum(self._minutes.values()), 0)

    def _from(self, place: int, waiting: int, minutes: int, used: int) -> Table | None:
        if not waiting:
            return {}
        s, *later = self._order[place:]
        least, takers, dead_ends = minutes, self._takers, self._dead_ends
        for t in later:
            fullest = self._fullest[t].get(cases := waiting & takers[t])
            least -= self._most_load(t, cases) if fullest is None else fullest
        self._budget.spend(4 + len(later) / 4)
        rows = self._later_rows[place]
        for some, load, use in self._fillings(s, waiting & takers[s], place, least, used):
            if (place + 1, waiting ^ some, use & rows) in dead_ends:
                continue
            table = self._from(place + 1, waiting ^ some, minutes - load, use & rows)
            if table is not None:
                return table | {self._request[case]: s for case in bits(some)}
        dead_ends.add((place, waiting, used))
        return None

    def _most_load(self, s: int, cases: int) -> int:
        self._budget.spend(1 + cases.bit_count() / 3)
        sums = 1
        for case in bits(cases):
            sums |= sums << self._minutes[case]
        most = (sums & (2 << self._usage.problem.slots[s].limit) - 1).bit_length() - 1
        self._fullest[s][cases] = most
        return most

    def _fillings(
        self, s: int, cases: int, place: int, least: int, used: int
    ) -> Iterator[tuple[int, int, int]]:
        """The cases, the load and all that is then used. A filling is skipped if it has room for a
        case that takes nothing else there, as moving that case in spoils no table.
        """
        usage, slot, holder = self._usage, self._usage.problem.slots[s], self._usage.holder_at[s]
        limit, free_room = slot.limit, slot.minutes[holder.finishes[0]]
        if least > limit:
            return
        some, load, needs = cases & ~self._later_cases[place], 0, 0
        for case in bits(some):  # It is their last chance.
            taken = self._taken[case]
            load, used, needs = (
                load + self._minutes[case],
                used + taken.amounts[s],
                needs | taken.needs[s],
            )
        if load > limit:
            return
        listed = [case for case in bits(cases ^ some) if load + self._minutes[case] <= limit]
        sums = [1]  # by place: bit n is set if some of the cases from there on take n minutes
        for case in reversed(listed):
            sums.append(sums[-1] | sums[-1] << self._minutes[case])
        sums.reverse()
        holds, end = holder.contested and s in self._holding, len(listed)
        stack, steps = [(0, some, load, least, used, needs)], 0
        while stack:
            steps += 1
            at, some, load, least, used, needs = stack.pop()
            if not (sums[at] & (2 << limit - load) - 1) << load >> (least if least > 0 else 0):
                continue
            use = used
            if holds and some:
                use += holder.use(usage.finish(s, load), needs)
            if use and (usage.empty + use) & usage.top_bits:
                continue
            if at == end or steps > STEPS_AT_ONCE:
                self._budget.spend(steps)
                steps = 0
            if at == end:
                yield some, load, use
                continue
            case, after = listed[at], at + 1
            minutes, taken = self._minutes[case], self._taken[case]
            amounts, own = taken.amounts[s], taken.needs[s]
            while after < end and self._kind[listed[after]] == self._kind[case]:
                after += 1
            if amounts or own & ~needs or least > free_room - minutes:
                stack.append((after, some, load, least, used, needs))
            else:
                stack.append((after, some, load, free_room - minutes + 1, used, needs))
            if load + minutes <= limit:
                stack.append(
                    (at + 1, some | case, load + minutes, least, used + amounts, needs | own)
                )
        self._budget.spend(steps + len(listed))
