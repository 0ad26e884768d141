"""The thesis's sharing of the load (3.2): each case in turn goes to those who are owed most."""

from xlsched.planning.staffing.crews import Crews, Workload, members
from xlsched.planning.table import Table


class Greedy:
    """It departs from the thesis in one thing: it skips a surgeon whom another room must have."""

    def __init__(self, table: Table, workload: Workload) -> None:
        self.table, self.workload = table, workload
        self.crews: dict[int, int] = {}
        # Every case takes two surgeons, so the minutes due add up to twice those booked.
        self._booked = sum(workload.due.values()) / 2 or sum(table.load) or 1
        # Eq. 3.36, less eq. 3.35 for each case taken; kept in order, the most owed first.
        self.owed = {
            surgeon: (due / 2 - workload.done.get(surgeon, 0)) / self._booked
            for surgeon, due in workload.due.items()
        }
        self._reorder()
        requests = table.problem.requests
        self._needs = [frozenset(requests[r].leads for r in cases) for cases in table.cases]

    def staff(self, wished: Crews | None = None) -> dict[int, int]:
        """Gives every case a crew: the one wished for it, where the rules allow."""
        for r, crew in sorted((wished or {}).items()):
            slot = self.table.slot_of[r]
            if self.workload.can_operate(self.table, r, slot, crew) and self._claim(slot, crew):
                self._book(r, crew)
        for r in sorted(self.table.slot_of.keys() - self.crews.keys()):
            self.assign(r)
        return self.crews

    def assign(self, r: int) -> None:
        slot, problem = self.table.slot_of[r], self.table.problem
        on_duty = problem.slots[slot].surgeons
        lead = self._most_owed(slot, on_duty & problem.requests[r].leads)
        assistant = self._most_owed(slot, self.workload.promised[r] & ~lead or on_duty & ~lead)
        self._book(r, lead | assistant)

    def _most_owed(self, slot: int, among: int) -> int:
        return next(one for one in self.owed if one & among and self._claim(slot, one))

    def _claim(self, slot: int, surgeons: int) -> bool:
        """Puts surgeons in a slot's team, unless that leaves an overlapping slot without one."""
        needs = self._needs[slot].union(members(surgeons))
        group = self.table.group_of.get(slot)
        if group and not self.table.can_staff({s: self._needs[s] for s in group} | {slot: needs}):
            return False
        self._needs[slot] = needs
        return True

    def _book(self, r: int, crew: int) -> None:
        self.crews[r] = crew
        for surgeon in members(crew):
            self.owed[surgeon] -= self.table.problem.requests[r].minutes / self._booked
        self._reorder()

    def _reorder(self) -> None:
        # Rounding keeps equals in the order that they had, as in table 3-10.
        self.owed = dict(sorted(self.owed.items(), key=lambda item: -round(item[1], 9)))
