"""A table that is valid at every step, so that a search can stop at any moment."""

from collections.abc import Iterable, Mapping
from typing import Self

from xlsched.planning.problem import Problem, Slot
from xlsched.planning.selection import find_teams, overlap_groups


def contested(slots: tuple[Slot, ...]) -> list[int]:
    """For each slot, those of its surgeons whom a rival could take."""
    masks = [0] * len(slots)
    for s, slot in enumerate(slots):
        for rival in slot.rivals:
            masks[s] |= slot.surgeons & slots[rival].surgeons
    return masks


class Table:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.slot_of: dict[int, int] = {}
        self.cases: list[list[int]] = [[] for _ in problem.slots]
        self.free = [slot.limit for slot in problem.slots]
        self.late: set[int] = set()
        self.people: set[int] = set()
        self._special: set[int] = set()
        self._leads: dict[int, set[int]] = {}
        self._unstaffable: set[tuple[int, int]] = set()
        groups = overlap_groups(problem.slots, range(len(problem.slots)))
        self._group = {s: group for group in groups for s in group}

    @classmethod
    def checked(cls, problem: Problem, slot_of: Mapping[int, int]) -> Self | None:
        """None if it breaks a rule, as a solver's rounded answer might."""
        table = cls(problem)
        for r, s in sorted(slot_of.items()):
            if not table._has_room(r, s):
                return None
            table.put(r, s)
        return table if find_teams(problem.slots, table._leads) is not None else None

    def copy(self) -> Self:
        table = type(self)(self.problem)
        for r, s in self.slot_of.items():
            table.put(r, s)
        return table

    def put(self, r: int, s: int) -> None:
        request = self.problem.requests[r]
        if self._turns_late(r, s):
            self.late.add(s)
        self.slot_of[r] = s
        self.cases[s].append(r)
        self.free[s] -= request.minutes
        self._leads.setdefault(s, set()).add(request.leads)
        if request.special:
            self._special.add(s)
        if request.person is not None:
            self.people.add(request.person)

    def squeeze_in(self, r: int, new_overtime: bool = True) -> bool:
        """Takes the tightest gap that needs nobody to move, overtime last."""
        gaps = sorted(
            (self._turns_late(r, s), self.free[s], s)
            for s in self.problem.requests[r].slots
            if self._has_room(r, s)
        )
        for turns_late, _, s in gaps:
            if (new_overtime or not turns_late) and self._can_staff(r, s):
                self.put(r, s)
                return True
        return False

    def fill(self, order: Iterable[int], new_overtime: bool = True) -> None:
        for r in order:
            if r not in self.slot_of:
                self.squeeze_in(r, new_overtime)

    def teams(self) -> dict[int, int]:
        teams = find_teams(self.problem.slots, self._leads)
        assert teams is not None
        return teams

    def _turns_late(self, r: int, s: int) -> bool:
        slot = self.problem.slots[s]
        left = self.free[s] - self.problem.requests[r].minutes
        return s not in self.late and slot.limit - left > slot.regular

    def _has_room(self, r: int, s: int) -> bool:
        request = self.problem.requests[r]
        return (
            request.minutes <= self.free[s]
            and not (request.special and s in self._special)
            and request.person not in self.people
            and not (len(self.late) == self.problem.overtime_cap and self._turns_late(r, s))
        )

    def _can_staff(self, r: int, s: int) -> bool:
        leads = self.problem.requests[r].leads
        if len(self._group[s]) == 1 or leads in self._leads.get(s, ()):
            return True
        if (s, leads) in self._unstaffable:
            return False
        needs = {other: self._leads[other] for other in self._group[s] if other in self._leads}
        needs[s] = needs.get(s, set()) | {leads}
        if find_teams(self.problem.slots, needs) is None:
            self._unstaffable.add((s, leads))
        return (s, leads) not in self._unstaffable
