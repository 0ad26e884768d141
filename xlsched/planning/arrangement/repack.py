"""Deals the patients of a few slots out again, which finds what no single move or swap can."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from xlsched.planning.arrangement.costs import Costs
from xlsched.planning.control import Control
from xlsched.planning.table import Moves, Table

# A state packs, for each slot, its minutes and whether it has a special case.
BITS = 16
SPECIAL = 1 << BITS - 1
MOST_STATES = 300
MOST_CHECKS = 6  # of the cheapest deals, against the rules that the states leave out
STEPS_PER_CHECK = 150
STEPS_PER_PATIENT = 8
FEW_PATIENTS = 12  # so few are also dealt out over the whole week at once

Trail = tuple[int, int, "Trail"] | None  # request, slot, and the choices before
States = dict[int, tuple[int, Trail]]


class Repacker:
    """Its effort is counted in steps, each about a third of a microsecond."""

    def __init__(self, table: Table, costs: Costs, control: Control, steps: int) -> None:
        self.table, self.costs, self.control, self.steps = table, costs, control, steps
        self._linked: list[set[int]] = [set() for _ in table.cases]
        for options in {request.slots for request in table.problem.requests}:
            for slot in options:
                self._linked[slot].update(options)

    @property
    def spent(self) -> bool:
        return self.steps <= 0 or self.control.expired

    def improve(self) -> None:
        """Tries pairs of slots until none gains, then threes, and starts again after a gain."""
        tried: dict[tuple[int, ...], list[list[int]]] = {}
        size = 2
        while size <= 4:
            gained = False
            for slots in self._sets(size):
                if self.spent:
                    return
                self.steps -= STEPS_PER_PATIENT
                if tried.get(slots) != [self.table.cases[s] for s in slots]:
                    if moves := self._deal(slots):
                        self.table.apply(moves)
                        gained = True
                    tried[slots] = [list(self.table.cases[s]) for s in slots]
            size = 2 if gained else size + 1

    def insert(self, r: int) -> bool:
        """Books a request that is out, disturbing as few slots as it can."""
        for size in (1, 2, 3, 4):
            found = []
            for slots in self._sets(size):
                if self.spent:
                    break
                if not self.costs.of[r].keys().isdisjoint(slots):
                    found.append(self._deal(slots, r))
            if deals := [moves for moves in found if moves]:
                self.table.apply(min(deals, key=lambda m: self.costs.change(self.table, m) or 0))
                return True
        return False

    def _sets(self, size: int) -> Iterator[tuple[int, ...]]:
        """Slots between which patients could pass; a size over three means the whole week."""
        usable = [slot for slot, linked in enumerate(self._linked) if linked]
        if size > 3:
            if len(self.costs.of) <= FEW_PATIENTS:
                yield tuple(usable)
            return
        for slots in combinations(usable, size):
            self.steps -= 2
            if sum(b in self._linked[a] for a, b in combinations(slots, 2)) >= size - 1:
                yield slots

    def _deal(self, slots: Sequence[int], newcomer: int | None = None) -> Moves | None:
        """The cheapest deal found that takes the newcomer, or else that gains."""
        table, costs = self.table, self.costs
        patients = [r for slot in slots for r in table.cases[slot]]
        ceiling: float = math.inf
        if newcomer is None:
            ceiling = sum(costs.of[r][table.slot_of[r]] for r in patients)
            ceiling += costs.late * sum(map(table.is_late, slots))
        else:
            patients.append(newcomer)
        self.steps -= STEPS_PER_PATIENT * len(patients)
        minutes = sum(table.problem.requests[r].minutes for r in patients)
        if minutes > sum(table.problem.slots[slot].limit for slot in slots):
            return None
        options = {r: [slot for slot in slots if slot in costs.of[r]] for r in patients}
        least = {r: min(costs.of[r][slot] for slot in options[r]) for r in patients}
        to_come = sum(least.values())
        states: States = {0: (0, None)}
        for r in sorted(patients, key=lambda r: (len(options[r]) > 1, r)):
            to_come -= least[r]
            # The costs are too large for a float, so nothing is taken from infinity.
            bound = ceiling if newcomer is not None else ceiling - to_come
            states = self._extend(states, r, [(slots.index(s), s) for s in options[r]], bound)
            if not states:
                return None
        return self._first_allowed(states)

    def _extend(
        self, states: States, r: int, options: list[tuple[int, int]], bound: float
    ) -> States:
        request, after = self.table.problem.requests[r], States()
        minutes, special = request.minutes, SPECIAL * request.special
        self.steps -= len(states) * len(options) + STEPS_PER_PATIENT
        for place, slot in options:
            room, shift = self.table.problem.slots[slot], BITS * place
            fullest, on_time, regular = room.limit - minutes, room.regular - minutes, room.regular
            step, own = (minutes + special) << shift, self.costs.of[r][slot]
            for state, (cost, trail) in states.items():
                load = state >> shift & SPECIAL - 1
                if load > fullest or state >> shift & special:
                    continue
                cost += own + self.costs.late if on_time < load <= regular else own
                if cost < bound and (state + step not in after or cost < after[state + step][0]):
                    after[state + step] = cost, (r, slot, trail)
        if len(after) > MOST_STATES:
            self.steps -= len(after)
            return dict(sorted(after.items(), key=lambda item: item[1][0])[:MOST_STATES])
        return after

    def _first_allowed(self, states: States) -> Moves | None:
        for _, trail in sorted(states.values(), key=lambda state: state[0])[:MOST_CHECKS]:
            moves = {}
            while trail:
                r, slot, trail = trail
                if self.table.slot_of.get(r) != slot:
                    moves[r] = slot
            self.steps -= STEPS_PER_CHECK
            if self.table.allows(moves):
                return moves
        return None
