"""A table under construction, and the rules that keep it valid."""

from collections.abc import Iterable, Mapping, Sequence

from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.teams import find_teams, overlap_groups

Bookings = Mapping[int, Sequence[int]]  # the requests in each slot
ANSWERS_KEPT = 50_000


class Staffing:
    """Says whether bookings can be given teams, and remembers what it has worked out."""

    def __init__(self, problem: Problem, slots: Iterable[int]) -> None:
        self.problem = problem
        groups = overlap_groups(problem.slots, slots)
        self.group_of = {s: tuple(group) for group in groups for s in group if len(group) > 1}
        self._known: dict[object, bool] = {}

    def allows(self, bookings: Bookings, changed: int) -> bool:
        """Looks only at the slots that compete for surgeons with the one that has changed."""
        group = self.group_of.get(changed)
        if group is None:
            return True
        requests = self.problem.requests
        leads = [frozenset([requests[r].leads for r in bookings.get(s, ())]) for s in group]
        key = (group[0], *leads)
        if key not in self._known:
            if len(self._known) > ANSWERS_KEPT:
                self._known.clear()
            in_use = {s: masks for s, masks in zip(group, leads, strict=True) if masks}
            self._known[key] = find_teams(self.problem.slots, in_use) is not None
        return self._known[key]


class Table:
    """The bookings of some slots. `add` keeps them valid; whoever calls `book` must."""

    def __init__(self, staffing: Staffing, slots: Iterable[int]) -> None:
        self.problem = staffing.problem
        self.staffing = staffing
        self.cases: dict[int, list[int]] = {s: [] for s in slots}
        self.load = dict.fromkeys(self.cases, 0)

    @property
    def slot_of(self) -> dict[int, int]:
        return {r: s for s, cases in self.cases.items() for r in cases}

    def copy(self) -> "Table":
        twin = Table(self.staffing, ())
        twin.cases, twin.load = dict(self.cases), dict(self.load)
        return twin

    def book(self, s: int, cases: list[int]) -> None:
        self.cases[s] = cases
        self.load[s] = sum([self.problem.requests[r].minutes for r in cases])

    def add(self, r: int, slots: Iterable[int]) -> bool:
        """Books a request in the first of these slots that takes it with nobody moved."""
        for s in slots:
            if self._takes(s, r):
                self.book(s, [*self.cases[s], r])
                return True
        return False

    def spare_minutes(self) -> int:
        return sum([self.problem.slots[s].limit - load for s, load in self.load.items()])

    def has_special(self, s: int) -> bool:
        return any(self.problem.requests[r].special for r in self.cases[s])

    def can_staff(self, changes: Bookings) -> bool:
        if not self.staffing.group_of:
            return True
        bookings = {**self.cases, **changes}
        return all(self.staffing.allows(bookings, s) for s in changes)

    def _takes(self, s: int, r: int) -> bool:
        request, slots, cap = (
            self.problem.requests[r],
            self.problem.slots,
            self.problem.overtime_cap,
        )
        load = self.load[s] + request.minutes
        if load > slots[s].limit or (request.special and self.has_special(s)):
            return False
        turns_late = cap is not None and self.load[s] <= slots[s].regular < load
        if turns_late and sum(self.load[t] > slots[t].regular for t in self.load) == cap:
            return False
        return self.can_staff({s: [*self.cases[s], r]})


def join(problem: Problem, tables: Iterable[Table], undecided: Iterable[int]) -> Selection:
    """Puts together the tables of a week's parts."""
    booked = {s: cases for table in tables for s, cases in table.cases.items() if cases}
    leads = {s: [problem.requests[r].leads for r in cases] for s, cases in booked.items()}
    teams = find_teams(problem.slots, leads)
    if teams is None:
        raise RuntimeError("A table was built that cannot be staffed")
    slot_of = dict(sorted((r, s) for s, cases in booked.items() for r in cases))
    doubts = frozenset(undecided)
    return Selection(slot_of, teams, min(doubts, default=len(problem.requests)), doubts)
