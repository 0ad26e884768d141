"""Makes room for one more request by dealing the cases of two slots again and again.

The request is forced into a slot, which overflows. Each deal leaves a pair of slots with the least
overflow it can, choosing at random among equals, so that overflow and spare minutes wander until
they meet. This finds most tables quickly, and proves nothing when it fails.
"""

from random import Random

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.table import Table

STEPS_A_DEAL = 15
STEPS_A_TEAM_CHECK = 100
PATIENCE = 60  # deals without progress before one is allowed to make things worse


def make_room(
    table: Table, missing: list[int], deals: int, rng: Random, budget: Budget
) -> Table | None:
    """A valid table with the same requests and `r` too, if one turns up."""
    shuffle = _Shuffle(table.copy(), rng, budget)
    return shuffle.table if all(map(shuffle.force_in, missing)) and shuffle.settle(deals) else None


class _Shuffle:
    def __init__(self, table: Table, rng: Random, budget: Budget) -> None:
        self.table, self.rng, self.budget = table, rng, budget
        self.requests, self.slots = table.problem.requests, table.problem.slots
        self.room = self._rooms()

    def _rooms(self) -> dict[int, int]:
        """Under a cap, overtime goes to the slots that use it, and then to others at random."""
        slots, load, cap = self.slots, self.table.load, self.table.problem.overtime_cap
        if cap is None:
            return {s: slots[s].limit for s in load}
        may_run_late = [s for s in load if slots[s].limit > slots[s].regular]
        may_run_late.sort(key=lambda s: (load[s] <= slots[s].regular, self.rng.random()))
        return {s: slots[s].limit if s in may_run_late[:cap] else slots[s].regular for s in load}

    def force_in(self, r: int) -> bool:
        """Breaks no rule but the minutes. A case in the way is forced into another slot."""
        table, requests = self.table, self.requests
        for _ in range(len(table.cases)):
            options = sorted(requests[r].slots, key=lambda s: table.load[s] - self.room[s])
            for s in options:
                if self._book(s, [*table.cases[s], r]):
                    return True
            swaps = [(s, other) for s in options for other in table.cases[s]]
            self.rng.shuffle(swaps)
            for s, other in swaps:
                if self._book(s, [r if case == other else case for case in table.cases[s]]):
                    r = other
                    break
        return False

    def _book(self, s: int, cases: list[int]) -> bool:
        if sum(self.requests[r].special for r in cases) > 1 or not self._can_staff({s: cases}):
            return False
        self.table.book(s, cases)
        return True

    def _can_staff(self, changes: dict[int, list[int]]) -> bool:
        if self.table.staffing.group_of:
            self.budget.spend(STEPS_A_TEAM_CHECK)
        return self.table.can_staff(changes)

    def settle(self, deals: int) -> bool:
        table, room, random = self.table, self.room, self.rng.random
        load, everywhere = table.load, list(table.load)
        for deal in range(1, deals):
            overflowing = [s for s in everywhere if load[s] > room[s]]
            if not overflowing:
                return True
            among = overflowing if random() < 0.5 else everywhere
            s = among[int(random() * len(among))]
            if cases := table.cases[s]:
                options = self.requests[cases[int(random() * len(cases))]].slots
                t = options[int(random() * len(options))]
                if t != s:
                    self.budget.spend(STEPS_A_DEAL)
                    self._deal(s, t, blindly=deal % PATIENCE == 0)
        return False

    def _deal(self, s: int, t: int, blindly: bool) -> None:
        requests, table = self.requests, self.table
        hands: dict[int, list[int]] = {s: [], t: []}
        loose, specials = [], []
        for here, there in ((s, t), (t, s)):
            for r in table.cases[here]:
                if requests[r].special:
                    specials.append((r, here, there))
                elif there in requests[r].slots:
                    loose.append(r)
                else:
                    hands[here].append(r)
        cross = self.rng.random() < 0.4 and all(to in requests[r].slots for r, _, to in specials)
        for r, here, there in specials:
            hands[there if cross else here].append(r)

        self.rng.shuffle(loose)
        sums = [1 << sum([requests[r].minutes for r in hands[s]])]
        for r in loose:
            sums.append(sums[-1] | sums[-1] << requests[r].minutes)
        # Any load of s between these two leaves the pair with the least overflow possible.
        low, high = sorted((self.room[s], table.load[s] + table.load[t] - self.room[t]))
        load = self._nearest(
            sums[-1] ^ (blindly and sums[-1] & 1 << table.load[s]) or sums[-1], max(low, 0), high
        )
        was = table.load[s]
        if not blindly and max(low - load, load - high, 0) > max(low - was, was - high, 0):
            return
        for r, without in zip(reversed(loose), reversed(sums[:-1]), strict=True):
            minutes = requests[r].minutes
            if without >> load & 1:
                hands[t].append(r)
            else:
                hands[s].append(r)
                load -= minutes
        if self._can_staff(hands):
            table.book(s, hands[s])
            table.book(t, hands[t])

    def _nearest(self, sums: int, low: int, high: int) -> int:
        """A set bit of `sums` between the bounds, or else the one closest to them."""
        aim = low + int(self.rng.random() * (high - low + 1))
        above, below = sums >> aim, sums & ((1 << aim) - 1)
        found = [aim + (above & -above).bit_length() - 1] if above else []
        if below:
            found.append(below.bit_length() - 1)
        return min(found, key=lambda at: (max(low - at, at - high, 0), self.rng.random()))
