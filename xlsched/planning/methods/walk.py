"""The walk down the list that the strict methods share: who is in, who is out, and how surely."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from xlsched.planning.control import Control
from xlsched.planning.methods.parts import independent_parts
from xlsched.planning.methods.table import Table, contested
from xlsched.planning.problem import Problem, Selection

STAGE = "Eligiendo pacientes"
OUT_OF_TIME = "La búsqueda se cortó antes de terminar: con más tiempo, la tabla podría cambiar."


class Walk:
    """Those who are in stay in, so whatever did not fit once never will."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.position = 0  # everyone before it is decided
        self.proven = len(table.problem.requests)  # the first decision taken without proof
        self.undecided: set[int] = set()
        self._contested = contested(table.problem.slots)
        self._parts = independent_parts(table.problem)
        # For each slot, the shortest case that cannot enter it, by being special and by leads.
        self._refused: list[dict[tuple[bool, int], int]] = [{} for _ in table.problem.slots]
        self._spare: dict[int, int] = {}
        self._spare_at = 0

    @property
    def problem(self) -> Problem:
        return self.table.problem

    def upcoming(
        self, size: int, control: Control, end: int | None = None, squeeze: bool = True
    ) -> list[int]:
        """The next requests that need a search. Plain cases at the head are settled on the way."""
        listed = len(self.problem.requests)
        batch: list[int] = []
        for r in range(self.position, listed if end is None else end):
            if len(batch) == size or control.expired:
                break
            if r in self.table.slot_of or r in self.undecided or not self.open_slots(r):
                self.position += not batch
            elif not batch and squeeze and self.table.squeeze_in(r):
                self.position += 1
            else:
                batch.append(r)
        control.report(STAGE, self.position, listed)
        return [] if control.expired else batch

    def hand_over(self, end: int) -> list[int]:
        """Those up to `end` who might fit, for a search that weighs them and so proves nothing."""
        waiting = range(self.position, end)
        self.doubt(self.position)
        self.position = end
        return [r for r in waiting if r not in self.table.slot_of and self.open_slots(r)]

    def part_of(self, r: int) -> frozenset[int]:
        return self._parts[self.problem.requests[r].slots[0]]

    def by_part(self, requests: Iterable[int]) -> list[list[int]]:
        """Small models, one for each part, are far easier than one model of them all."""
        parts: dict[frozenset[int], list[int]] = {}
        for r in requests:
            parts.setdefault(self.part_of(r), []).append(r)
        return list(parts.values())

    def adopt(self, slot_of: Mapping[int, int] | None) -> bool:
        table = None if slot_of is None else Table.checked(self.problem, slot_of)
        self.table = table or self.table
        return table is not None

    def refuse(self, r: int) -> None:
        """It is proven not to fit with those who are in."""
        request = self.problem.requests[r]
        for s in self.open_slots(r):
            self._refused[s][request.special, self._need(r, s)] = request.minutes

    def give_up(self, requests: Iterable[int]) -> None:
        for r in requests:
            self.undecided.add(r)
            self.doubt(r)

    def doubt(self, r: int) -> None:
        self.proven = min(self.proven, r)

    def cap_overtime(self, cap: int) -> None:
        """Later refusals may be due to this cap, which is the method's and not the week's."""
        slots, old = self.problem.slots, self.problem.overtime_cap
        possible = sum(slot.limit > slot.regular for slot in slots)
        if cap < min(possible, possible if old is None else old):
            self.doubt(self.position)
            self.table.problem = replace(self.problem, overtime_cap=cap)
            self._parts = independent_parts(self.problem)

    def open_slots(self, r: int) -> list[int]:
        """Those that counting minutes, and the refusals so far, do not rule out."""
        request = self.problem.requests[r]
        if request.person in self.table.people:
            return []
        return [
            s
            for s in request.slots
            if request.minutes <= self._spare_minutes(s) and not self._easier_was_refused(r, s)
        ]

    def _need(self, r: int, s: int) -> int:
        """A lead whom no rival could take is always there, which is as good as anyone leading."""
        surgeons = self.problem.slots[s].surgeons
        leads = self.problem.requests[r].leads & surgeons
        return surgeons if leads & ~self._contested[s] else leads

    def _easier_was_refused(self, r: int, s: int) -> bool:
        request, need = self.problem.requests[r], self._need(r, s)
        return any(
            minutes <= request.minutes and special <= request.special and not need & ~leads
            for (special, leads), minutes in self._refused[s].items()
        )

    def _spare_minutes(self, s: int) -> int:
        """The free minutes of every slot that a chain of moves from this one could reach."""
        if self._spare_at != len(self.table.slot_of):
            self._spare, self._spare_at = {}, len(self.table.slot_of)
        if s not in self._spare:
            reached, frontier = {s}, [s]
            while frontier and len(reached) < len(self.table.free):
                for r in self.table.cases[frontier.pop()]:
                    new = set(self.problem.requests[r].slots) - reached
                    reached |= new
                    frontier += new
            self._spare[s] = sum(self.table.free[other] for other in reached)
        return self._spare[s]


def conclude(problem: Problem, walk: Walk) -> Selection:
    """`problem` is the week's own, without any cap that the method added."""
    table = walk.table
    proven = _proven(problem, table.slot_of, min(walk.proven, walk.position))
    unsure = walk.undecided.union(range(walk.position, len(problem.requests)))
    undecided = frozenset(
        r for r in unsure if r >= proven and r not in table.slot_of and problem.requests[r].slots
    )
    return Selection(dict(table.slot_of), table.teams(), proven, undecided)


def _proven(problem: Problem, slot_of: Mapping[int, int], known: int) -> int:
    """Past what the search proved, the proof holds while each is in or plainly cannot be."""
    if known == len(problem.requests):
        return known
    replay = Walk(Table(problem))
    for r in range(len(problem.requests)):
        if r in slot_of:
            replay.table.put(r, slot_of[r])
        elif r < known:
            replay.refuse(r)
        elif replay.open_slots(r):
            return r
    return len(problem.requests)
