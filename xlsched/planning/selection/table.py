"""A table under construction, and the rules that keep it valid."""

from collections.abc import Iterable, Mapping, Sequence

from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.teams import Masks, find_teams, overlap_groups

Bookings = Mapping[int, Sequence[int]]  # the requests in each slot
ANSWERS_KEPT = 20_000


class Staffing:
    """Gives teams to bookings, and remembers what it has worked out."""

    def __init__(self, problem: Problem, slots: Iterable[int]) -> None:
        self._problem = problem
        groups = overlap_groups(problem.slots, slots)
        self.group_of = {s: tuple(group) for group in groups for s in group if len(group) > 1}
        self._known: dict[object, Masks | None] = {}

    def teams(self, bookings: Bookings, changed: Iterable[int]) -> Masks | None:
        """For the slots that compete for surgeons with those changed. An empty one gets nobody."""
        teams: Masks = {}
        for s in changed:
            if s in self.group_of and s not in teams:
                found = self._staff(bookings, self.group_of[s])
                if found is None:
                    return None
                teams |= found
        return teams

    def _staff(self, bookings: Bookings, group: tuple[int, ...]) -> Masks | None:
        requests, slots = self._problem.requests, self._problem.slots
        leads = [
            frozenset([requests[r].leads & slots[s].surgeons for r in bookings.get(s, ())])
            for s in group
        ]
        key = (group[0], *leads)
        if key not in self._known:
            if len(self._known) > ANSWERS_KEPT:
                self._known.clear()
            found = find_teams(slots, {s: m for s, m in zip(group, leads, strict=True) if m})
            self._known[key] = None if found is None else dict.fromkeys(group, 0) | found
        return self._known[key]


class Table:
    """The bookings of some slots. Whoever books must keep them valid: `place_for` says where."""

    def __init__(self, problem: Problem, staffing: Staffing, slots: Iterable[int]) -> None:
        self.problem, self.staffing = problem, staffing
        self.cases: dict[int, Sequence[int]] = dict.fromkeys(slots, ())
        self.load = dict.fromkeys(self.cases, 0)

    @property
    def requests(self) -> list[int]:
        return sorted(r for cases in self.cases.values() for r in cases)

    @property
    def overruns(self) -> int:
        return sum([load > self.problem.slots[s].regular for s, load in self.load.items()])

    @property
    def spare_minutes(self) -> int:
        return sum([self.problem.slots[s].limit - load for s, load in self.load.items()])

    def copy(self) -> "Table":
        twin = Table(self.problem, self.staffing, ())
        twin.cases, twin.load = dict(self.cases), dict(self.load)
        return twin

    def book(self, s: int, cases: Sequence[int]) -> None:
        self.cases[s] = cases
        self.load[s] = sum([self.problem.requests[r].minutes for r in cases])

    def add(self, r: int, s: int) -> None:
        self.book(s, [*self.cases[s], r])

    def place_for(self, r: int, preferred: int | None = None) -> int | None:
        """A slot that takes the request with nobody moved."""
        request, slots = self.problem.requests[r], self.problem.slots
        options = (preferred, *request.slots) if preferred in request.slots else request.slots
        for s in options:
            if self.load[s] + request.minutes <= slots[s].limit and self._takes(s, r):
                return s
        return None

    def _takes(self, s: int, r: int) -> bool:
        requests, cap = self.problem.requests, self.problem.overtime_cap
        if requests[r].special and any(requests[other].special for other in self.cases[s]):
            return False
        if cap is not None:
            left = self.problem.slots[s].regular - self.load[s]
            if 0 <= left < requests[r].minutes and self.overruns >= cap:
                return False
        if s not in self.staffing.group_of:
            return True
        return self.staffing.teams({**self.cases, s: [*self.cases[s], r]}, [s]) is not None


def join(problem: Problem, tables: Iterable[Table], undecided: Iterable[int] = ()) -> Selection:
    """Puts together the tables of a week's parts."""
    booked = {s: cases for table in tables for s, cases in table.cases.items() if cases}
    leads = {s: [problem.requests[r].leads for r in cases] for s, cases in booked.items()}
    teams = find_teams(problem.slots, leads)
    if teams is None:
        raise RuntimeError("A table was built that cannot be staffed")
    slot_of = dict(sorted((r, s) for s, cases in booked.items() for r in cases))
    doubts = frozenset(undecided)
    return Selection(slot_of, teams, min(doubts, default=len(problem.requests)), doubts)
