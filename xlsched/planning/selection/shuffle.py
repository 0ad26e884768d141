"""Makes room for more requests by dealing the cases of two slots again and again.

Each request is forced into a slot, which overflows. A deal leaves a pair of slots with the least
overflow it can, choosing at random among equals, so that overflow and spare minutes wander until
they meet. This finds most tables quickly, and proves nothing when it fails.
"""

from collections.abc import Sequence
from random import Random

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.table import Bookings, Table

STEPS_A_DEAL = 12
STEPS_A_TEAM_CHECK = 80
PATIENCE = 60  # one deal in so many may make things worse
AIMED = 0.5  # share of the deals that start from an overflowing slot
DARING = 0.3  # share of the deals that may call for other teams
SPECIALS_CROSS = 0.4  # share of the deals in which special cases change places
EVERYONE = -1

Hands = dict[int, list[int]]


def make_room(
    table: Table, missing: Sequence[int], rounds: int, rng: Random, budget: Budget
) -> Table | None:
    """A valid table with the missing requests too, if one turns up. A round has a deal a slot."""
    shuffle = _Shuffle(table.copy(), rng, budget)
    found = all(map(shuffle.force_in, missing)) and shuffle.settle(rounds * len(table.cases))
    return shuffle.table if found else None


class _Shuffle:
    def __init__(self, table: Table, rng: Random, budget: Budget) -> None:
        budget.spend(10 + len(table.cases))
        self.table, self.rng, self.budget = table, rng, budget
        self.requests, self.slots = table.problem.requests, table.problem.slots
        self.room = self._rooms()
        self.teams = dict.fromkeys(table.cases, EVERYONE)
        self.teams |= table.staffing.teams(table.cases, table.cases) or {}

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
        table = self.table
        for _ in table.cases:
            options = sorted(self.requests[r].slots, key=lambda s: table.load[s] - self.room[s])
            if any(self._force(s, [*table.cases[s], r]) for s in options):
                return True
            swaps = [(s, other) for s in options for other in table.cases[s]]
            self.rng.shuffle(swaps)
            for s, other in swaps:
                if self._force(s, [r if case == other else case for case in table.cases[s]]):
                    r = other
                    break
            else:
                return False
        return False

    def _force(self, s: int, cases: list[int]) -> bool:
        self.budget.spend(3)
        return sum(self.requests[r].special for r in cases) <= 1 and self._book({s: cases})

    def _book(self, hands: Bookings) -> bool:
        """Does nothing if the hands cannot be staffed."""
        table, requests = self.table, self.requests
        if not all(requests[r].leads & self.teams[s] for s in hands for r in hands[s]):
            self.budget.spend(STEPS_A_TEAM_CHECK)
            teams = table.staffing.teams({**table.cases, **hands}, hands)
            if teams is None:
                return False
            self.teams |= teams
        for s, cases in hands.items():
            table.book(s, cases)
        return True

    def settle(self, deals: int) -> bool:
        table, room, random = self.table, self.room, self.rng.random
        load, everywhere = table.load, list(table.load)
        overflowing = [s for s in everywhere if load[s] > room[s]]
        for deal in range(1, deals):
            if not overflowing:
                break
            self.budget.spend(STEPS_A_DEAL)
            among = overflowing if random() < AIMED else everywhere
            s = among[int(random() * len(among))]
            if cases := table.cases[s]:
                options = self.requests[cases[int(random() * len(cases))]].slots
                t = options[int(random() * len(options))]
                if t != s and self._deal(s, t, blindly=deal % PATIENCE == 0):
                    overflowing = [s for s in everywhere if load[s] > room[s]]
        return not overflowing

    def _deal(self, s: int, t: int, blindly: bool) -> bool:
        requests, was = self.requests, self.table.load[s]
        hands, loose = self._pick_up(s, t)
        self.rng.shuffle(loose)
        sums = [1 << sum([requests[r].minutes for r in hands[s]])]  # bit n: s can get n minutes
        for r in loose:
            sums.append(sums[-1] | sums[-1] << requests[r].minutes)
        # Any load of s between these two leaves the pair with the least overflow possible.
        low, high = sorted((self.room[s], max(0, was + self.table.load[t] - self.room[t])))
        load = self._nearest((blindly and sums[-1] & ~(1 << was)) or sums[-1], low, high)
        if not blindly and max(low - load, load - high, 0) > max(low - was, was - high, 0):
            return False
        for r, without in zip(reversed(loose), reversed(sums[:-1]), strict=True):
            if without >> load & 1:
                hands[t].append(r)
            else:
                hands[s].append(r)
                load -= requests[r].minutes
        return self._book(hands)

    def _pick_up(self, s: int, t: int) -> tuple[Hands, list[int]]:
        """The cases whose slot is settled for this deal, and those that can go in either."""
        requests, teams = self.requests, self.teams
        daring = teams[s] & teams[t] != EVERYONE and self.rng.random() < DARING
        hands: Hands = {s: [], t: []}
        loose: list[int] = []
        specials, cross = [], self.rng.random() < SPECIALS_CROSS
        for here, there in ((s, t), (t, s)):
            team = self._within_reach(there, here) if daring else teams[there]
            for r in self.table.cases[here]:
                can_move = bool(requests[r].leads & team) and there in requests[r].slots
                if requests[r].special:
                    specials.append((r, here, there))
                    cross &= can_move
                else:
                    (loose if can_move else hands[here]).append(r)
        for r, here, there in specials:
            hands[there if cross else here].append(r)
        return hands, loose

    def _within_reach(self, s: int, other: int) -> int:
        """The surgeons who are not the only lead of a case in some rival but the other slot."""
        team = self.slots[s].surgeons
        for rival in self.slots[s].rivals - {other}:
            for r in self.table.cases.get(rival, ()):
                leads = self.requests[r].leads & self.slots[rival].surgeons
                if leads.bit_count() == 1:
                    team &= ~leads
        return team

    def _nearest(self, sums: int, low: int, high: int) -> int:
        """A set bit of `sums` between the bounds, or else the one closest to them."""
        aim = low + int(self.rng.random() * (high - low + 1))
        above, below = sums >> aim, sums & ((1 << aim) - 1)
        found = [aim + (above & -above).bit_length() - 1] if above else []
        if below:
            found.append(below.bit_length() - 1)
        return min(found, key=lambda at: (max(low - at, at - high, 0), self.rng.random()))
