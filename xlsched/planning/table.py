"""Requests in slots, and the rules that a change to them must keep."""

from collections.abc import Iterable, Mapping

from xlsched.planning.problem import Problem
from xlsched.planning.selection import find_teams, overlap_groups

Moves = Mapping[int, int]  # the new slot of each of some requests


class Table:
    def __init__(self, problem: Problem, slot_of: Moves | None = None) -> None:
        self.problem = problem
        self.slot_of: dict[int, int] = {}
        self.cases: list[list[int]] = [[] for _ in problem.slots]
        self.load = [0] * len(problem.slots)
        self.late = 0  # slots in overtime
        groups = overlap_groups(problem.slots, range(len(problem.slots)))
        # Only for the slots that compete with others for a surgeon.
        self.group_of = {s: tuple(group) for group in groups for s in group if len(group) > 1}
        self._people: set[int | None] = set()
        self._staffable: dict[object, bool] = {}
        self.apply(slot_of or {})

    @property
    def complete(self) -> bool:
        return len(self.slot_of) == len(self.problem.requests)

    def is_late(self, slot: int) -> bool:
        return self.load[slot] > self.problem.slots[slot].regular

    def apply(self, moves: Moves) -> None:
        for r, slot in moves.items():
            request = self.problem.requests[r]
            if (old := self.slot_of.get(r)) is not None:
                self.cases[old].remove(r)
                self._add_minutes(old, -request.minutes)
            self.slot_of[r] = slot
            self.cases[slot] = sorted([*self.cases[slot], r])
            self._add_minutes(slot, request.minutes)
            self._people.add(request.person)

    def keep(self, wished: Moves) -> None:
        """Books each request that is out where it is wished, if the rules allow."""
        requests = self.problem.requests
        moves = {
            r: slot
            for r, slot in sorted(wished.items())
            if r not in self.slot_of and slot in requests[r].slots
        }
        if all(requests[r].person is None for r in moves) and self.allows(moves):
            self.apply(moves)
        else:
            for r, slot in moves.items():
                self._book_first(r, [slot])

    def fill(self, requests: Iterable[int]) -> None:
        """Books each request that is out in the first slot that takes it with nobody moved."""
        for r in requests:
            if r not in self.slot_of:
                self._book_first(r, self.problem.requests[r].slots)

    def extra_late(self, moves: Moves) -> int | None:
        """How many more slots the moves leave in overtime; None if they overfill one."""
        loads: dict[int, int] = {}
        for r, slot in moves.items():
            minutes = self.problem.requests[r].minutes
            loads[slot] = loads.get(slot, self.load[slot]) + minutes
            if (old := self.slot_of.get(r)) is not None:
                loads[old] = loads.get(old, self.load[old]) - minutes
        extra = 0
        for s, load in loads.items():
            room = self.problem.slots[s]
            if load > room.limit:
                return None
            extra += (load > room.regular) - (self.load[s] > room.regular)
        return extra

    def allows(self, moves: Moves) -> bool:
        """The moves must be to slots that are open to their requests."""
        extra, cap = self.extra_late(moves), self.problem.overtime_cap
        if extra is None or (cap is not None and self.late + extra > cap):
            return False
        after = {slot: [r for r in self.cases[slot] if r not in moves] for slot in moves.values()}
        for r, slot in moves.items():
            after[slot].append(r)
        requests = self.problem.requests
        if any(sum([requests[r].special for r in cases]) > 1 for cases in after.values()):
            return False

        def leads(slot: int) -> frozenset[int]:
            cases = after.get(slot) or [r for r in self.cases[slot] if r not in moves]
            return frozenset([requests[r].leads for r in cases])

        groups = {self.group_of[slot] for slot in after if slot in self.group_of}
        return all(self.can_staff({slot: leads(slot) for slot in group}) for group in groups)

    def can_staff(self, leads: Mapping[int, frozenset[int]]) -> bool:
        """`leads` has, for each slot of a group, the sets of surgeons that its team must touch."""
        key = tuple(leads.items())
        if key not in self._staffable:
            in_use = {slot: masks for slot, masks in leads.items() if masks}
            self._staffable[key] = find_teams(self.problem.slots, in_use) is not None
        return self._staffable[key]

    def _book_first(self, r: int, slots: Iterable[int]) -> None:
        person = self.problem.requests[r].person
        if person is None or person not in self._people:
            self.apply(next(({r: s} for s in slots if self.allows({r: s})), {}))

    def _add_minutes(self, slot: int, minutes: int) -> None:
        self.late -= self.is_late(slot)
        self.load[slot] += minutes
        self.late += self.is_late(slot)
