"""Evens out the surgeons' minutes until no single change brings them closer to their shares."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations, product

from xlsched.planning.arrangement.costs import Costs
from xlsched.planning.arrangement.descent import moves_and_swaps
from xlsched.planning.control import Control
from xlsched.planning.staffing.crews import Crews, Workload, members
from xlsched.planning.table import Moves, Table

LEAST_GAIN = 1e-4  # in squared minutes; anything less is rounding


class Balance:
    def __init__(self, table: Table, workload: Workload, crews: Crews, control: Control) -> None:
        self.table, self.workload, self.control = table, workload, control
        self.crews = dict(crews)
        self._excess = workload.excess(table, crews)
        self._minutes = [request.minutes for request in table.problem.requests]
        slots = table.problem.slots
        self._rivals = [
            [rival for rival in sorted(slot.rivals) if slots[rival].surgeons & slot.surgeons]
            for slot in slots
        ]

    def change_surgeons(self) -> dict[int, int]:
        while not self.control.expired and (self._recrew() or self._trade() or self._replace()):
            pass
        return self.crews

    def move_patients(self, costs: Costs) -> bool:
        """Only where the earlier goals lose nothing, so between rooms that start together."""
        moved = False
        for r, own in enumerate(costs.of):
            if self.control.expired:
                break
            here = self.table.slot_of[r]
            alike = [slot for slot in own if slot != here and costs.when[slot] == costs.when[here]]
            moved |= any(
                costs.change(self.table, moves) == 0 and self._try(crews, moves)
                for slot in alike
                for moves in moves_and_swaps(self.table, costs, r, slot)
                for crews in self._crews_after(moves)
                if self._gain(crews) > LEAST_GAIN
            )
        return moved

    def _crews_after(self, moves: Moves) -> Iterator[Crews]:
        if len(moves) == 1:
            yield {r: self._best_crew(r, slot) for r, slot in moves.items()}
        else:
            one, other = moves
            yield {one: self.crews[other], other: self.crews[one]}

    def _recrew(self) -> bool:
        """Gives each case the best two surgeons who are free."""
        changed = False
        for r, slot in sorted(self.table.slot_of.items()):
            changed |= self._try({r: self._best_crew(r, slot)})
        return changed

    def _trade(self) -> bool:
        """Two surgeons exchange a longer case for a shorter one."""
        offers = defaultdict(list)
        for r, slot in sorted(self.table.slot_of.items()):
            crew = self.crews[r]
            for giver, taker in product(members(crew), members(self._free(slot) & ~crew)):
                if self.workload.can_operate(self.table, r, slot, crew ^ giver ^ taker):
                    offers[giver, taker].append(r)
        changed = False
        for (giver, taker), cases in offers.items():
            both, gap = giver | taker, self._excess[giver] - self._excess[taker]
            changed |= gap > 0 and any(
                self._try({r: self.crews[r] ^ both, other: self.crews[other] ^ both})
                for r, other in product(cases, offers.get((taker, giver), ()))
                if 0 < self._minutes[r] - self._minutes[other] < gap
            )
        return changed

    def _replace(self) -> bool:
        """One surgeon takes over another's whole session, who takes over theirs in other rooms."""
        changed = False
        for slot, rivals in enumerate(self._rivals):
            on_duty = self.table.problem.slots[slot].surgeons if rivals else 0
            for giver, taker in permutations(members(on_duty), 2):
                both, cases = giver | taker, self.table.cases
                given = [r for r in cases[slot] if self.crews[r] & both == giver]
                if given:
                    taken = [r for s in rivals for r in cases[s] if self.crews[r] & both == taker]
                    changed |= self._try({r: self.crews[r] ^ both for r in given + taken})
        return changed

    def _best_crew(self, r: int, slot: int) -> int:
        """Not a valid crew if too few are free."""
        free, crew = self._free(slot, without=r), self.crews[r]

        def least_busy(among: int) -> int:
            return min(
                members(among),
                key=lambda one: self._excess[one] - (self._minutes[r] if one & crew else 0),
                default=0,
            )

        lead = least_busy(free & self.table.problem.requests[r].leads)
        return lead | (self.workload.promised[r] & ~lead or least_busy(free & ~lead))

    def _free(self, slot: int, without: int | None = None) -> int:
        """Those on duty who work in no overlapping slot."""
        free = self.table.problem.slots[slot].surgeons
        for rival in self._rivals[slot]:
            for r in self.table.cases[rival]:
                if r != without:
                    free &= ~self.crews[r]
        return free

    def _shifts(self, crews: Crews) -> dict[int, int]:
        shifts: dict[int, int] = {}
        for r, crew in crews.items():
            for one in members(crew ^ self.crews[r]):
                shifts[one] = shifts.get(one, 0) + self._minutes[r] * (1 if one & crew else -1)
        return shifts

    def _gain(self, crews: Crews) -> float:
        shifts = self._shifts(crews).items()
        return -sum([minutes * (2 * self._excess[one] + minutes) for one, minutes in shifts])

    def _try(self, crews: Crews, moves: Moves | None = None) -> bool:
        """Makes the change if it gains and breaks no rule."""
        table, moves = self.table, moves or {}
        slots = {r: moves.get(r, table.slot_of[r]) for r in crews}
        if (
            self._gain(crews) <= LEAST_GAIN
            or not all(self.workload.can_operate(table, r, slots[r], crews[r]) for r in crews)
            or (moves and not table.allows(moves))
        ):
            return False
        shifts = self._shifts(crews)
        before = {r: self.crews[r] for r in crews}, {r: table.slot_of[r] for r in moves}
        self._set(crews, moves)
        if any(crews[r] & ~self._free(slots[r]) for r in crews):
            self._set(*before)
            return False
        for surgeon, minutes in shifts.items():
            self._excess[surgeon] += minutes
        return True

    def _set(self, crews: Crews, moves: Moves) -> None:
        self.crews.update(crews)
        self.table.apply(moves)
