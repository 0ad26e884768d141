"""Deals the patients of a few slots out again, which finds what no single move or swap can."""

import math
from collections.abc import Iterator, Mapping, Sequence

from xlsched.planning.arrange.costs import Costs, Moves
from xlsched.planning.control import Control
from xlsched.planning.schedule import Schedule

# A state packs a field for each slot's minutes, then one for each amount that the patients take.
# An amount's field starts so high that passing its limit carries into the field's top bit.
BITS = 16
CARRY = 1 << BITS - 1
LOAD = CARRY - 1

MOST_STATES = 50
FEW_STATES = 16  # with more, it pays to drop those that cannot be completed
MOST_CHECKS = 6  # of the cheapest deals, as the states leave out the assets
STEPS_PER_CHECK = 150
STEPS_PER_PATIENT = 8
FEW_PATIENTS = 12  # so few are also dealt out over the whole week at once

Trail = tuple[int, int, "Trail"] | None  # request, slot, and the choices before
States = dict[int, tuple[int, Trail]]


class Repacker:
    """Its effort is counted in steps, each about a third of a microsecond."""

    def __init__(self, schedule: Schedule, costs: Costs, control: Control, steps: int) -> None:
        self.schedule, self.costs, self.control, self.steps = schedule, costs, control, steps
        self._linked: list[set[int]] = [set() for _ in schedule.cases]
        for options in {request.slots for request in schedule.problem.requests}:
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
                if tried.get(slots) != [self.schedule.cases[s] for s in slots]:
                    if moves := self._deal(slots):
                        self.schedule.apply(moves)
                        gained = True
                    tried[slots] = [list(self.schedule.cases[s]) for s in slots]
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
                self.schedule.apply(min(deals, key=lambda m: self.costs.change(self.schedule, m)))
                return True
        return False

    def _sets(self, size: int) -> Iterator[tuple[int, ...]]:
        """Slots between which patients could pass; a size over three means the whole week."""
        usable = [slot for slot, linked in enumerate(self._linked) if linked]
        if size > 3:
            if len(self.costs.of) <= FEW_PATIENTS:
                yield tuple(usable)
            return
        linked = self._linked
        for a in usable:
            if size == 1:
                yield (a,)
                continue
            near = {b for b in linked[a] if b > a}
            if size == 2:
                yield from ((a, b) for b in sorted(near))
                continue
            rest = {(min(b, c), max(b, c)) for b in near for c in linked[b] | near if a < c != b}
            yield from ((a, *pair) for pair in sorted(rest))

    def _deal(self, slots: Sequence[int], newcomer: int | None = None) -> Moves | None:
        """The cheapest deal found that takes the newcomer, or else that gains. A deal's cost is
        counted from each patient's cheapest slot of these.
        """
        schedule, costs, requests = self.schedule, self.costs, self.schedule.problem.requests
        patients = [r for slot in slots for r in schedule.cases[slot]]
        self.steps -= STEPS_PER_PATIENT * len(patients)
        loads = {slot: schedule.load[slot] for slot in slots}  # of those who have no choice
        options: dict[int, list[int]] = {}
        to_beat: float = costs.late * sum(map(schedule.is_late, slots))
        least: dict[int, int] = {}
        for r in sorted(patients if newcomer is None else [*patients, newcomer]):
            cost_in = costs.of[r]
            if len(open_to := [s for s in slots if s in cost_in]) > 1 or r == newcomer:
                options[r], least[r] = open_to, min([cost_in[s] for s in open_to])
                if r != newcomer:
                    loads[here := schedule.slot_of[r]] -= requests[r].minutes
                    to_beat += cost_in[here] - least[r]
        to_beat = to_beat if newcomer is None else math.inf
        cost = costs.late * sum([load > costs.on_time[s] for s, load in loads.items()])
        if cost >= to_beat:
            return None
        shifts, state = self._fields(slots, options)
        state += sum([load << BITS * place for place, load in enumerate(loads.values())])
        carries = sum([CARRY << shift for shift in shifts.values()])
        states: States = {state: (cost, None)}
        ahead: list[list[int]] = []
        for done, (r, open_to) in enumerate(options.items(), 1):
            minutes, demands, after = requests[r].minutes, requests[r].demands, States()
            self.steps -= len(states) * len(open_to) + STEPS_PER_PATIENT
            for slot in open_to:
                if (own := costs.of[r][slot] - least[r]) >= to_beat:
                    continue
                shift, on_time = BITS * slots.index(slot), costs.on_time[slot]
                fullest, step = schedule.problem.slots[slot].limit - minutes, minutes << shift
                for limit, amount in demands[slot].amounts:
                    step += amount << shifts[limit]
                for state, (cost, trail) in states.items():
                    if (load := state >> shift & LOAD) > fullest or (new := state + step) & carries:
                        continue
                    cost += own + costs.late if load <= on_time < load + minutes else own
                    if cost < to_beat and (new not in after or cost < after[new][0]):
                        after[new] = cost, (r, slot, trail)
            if len(after) > FEW_STATES:
                ahead = ahead or self._viable_loads(loads, options, to_beat > costs.late)
                for place, viable in enumerate(ahead):
                    shift, loads_now = BITS * place, viable[done]
                    self.steps -= len(after) // 3
                    after = {s: v for s, v in after.items() if loads_now >> (s >> shift & LOAD) & 1}
            if not (states := self._cheapest(after)):
                return None
        return self._first_allowed(states)

    def _viable_loads(
        self, loads: Mapping[int, int], options: dict[int, list[int]], may_be_late: bool
    ) -> list[list[int]]:
        """For each slot, after each number of patients dealt: as bits, the loads from which some of
        the rest fit in it and leave no more minutes than the other slots hold.
        """
        problem, on_time, viable = self.schedule.problem, self.costs.on_time, []
        limits = {s: problem.slots[s].limit if may_be_late else on_time[s] for s in loads}
        minutes = sum(loads.values()) + sum([problem.requests[r].minutes for r in options])
        unused = sum(limits.values()) - minutes
        for slot, limit in limits.items():
            backwards = [(2 << limit) - (1 << max(0, limit - unused))]
            for r, open_to in reversed(options.items()):
                later = backwards[-1]
                backwards.append(
                    later | later >> problem.requests[r].minutes if slot in open_to else later
                )
            viable.append(backwards[::-1])
        self.steps -= len(loads) * len(options)
        return viable

    def _fields(
        self, slots: Sequence[int], options: Mapping[int, Sequence[int]]
    ) -> tuple[dict[int, int], int]:
        """Where each amount's field lies, and its state with none of these patients booked."""
        schedule, spare = self.schedule, dict[int, int]()
        for r, own in options.items():
            demands = schedule.problem.requests[r].demands
            for slot in own:
                for limit, amount in demands[slot].amounts:
                    freed = amount if schedule.slot_of.get(r) == slot else 0
                    spare[limit] = spare.get(limit, schedule.spare[limit]) + freed
        shifts = {limit: BITS * place for place, limit in enumerate(spare, len(slots))}
        return shifts, sum([max(0, LOAD - spare[m]) << shift for m, shift in shifts.items()])

    def _cheapest(self, states: States) -> States:
        if len(states) <= MOST_STATES:
            return states
        self.steps -= len(states)
        return dict(sorted(states.items(), key=lambda item: item[1][0])[:MOST_STATES])

    def _first_allowed(self, states: States) -> Moves | None:
        for _, trail in sorted(states.values(), key=lambda state: state[0])[:MOST_CHECKS]:
            moves = {}
            while trail:
                r, slot, trail = trail
                if self.schedule.slot_of.get(r) != slot:
                    moves[r] = slot
            self.steps -= STEPS_PER_CHECK
            if self.schedule.allows(moves):
                return moves
        return None
