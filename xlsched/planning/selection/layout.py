"""Restates the rules across slots as supplies that are used up.

A mode is one way of running a slot: with a certain team, with or without overtime. It takes cases
up to some minutes, and uses supplies: the slot itself, its surgeons during those hours, one of the
overruns allowed. A new rule across slots is a new supply.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.problem import Problem, Request
from xlsched.planning.selection.teams import TEAM_SIZE, bits

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Use = dict[Hashable, int]

MOST_TEAMS = 520  # listed for one slot; larger teams are lumped together
OVERRUN = "overrun"


class Layout:
    """The modes of some slots. The first supplies count the slots of each set of `twins`."""

    def __init__(self, problem: Problem, slots: Sequence[int], listed: Sequence[int]) -> None:
        self.problem = problem
        requests = [problem.requests[r] for r in listed]
        self.unit = math.gcd(*(request.minutes for request in requests)) or 1
        self._cliques = _cliques(problem, slots)
        self.twins = self._find_twins(slots, requests)
        self._supply: Use = {kind: len(twins) for kind, twins in enumerate(self.twins)}
        modes = [
            (kind, minutes // self.unit, team, {kind: 1, **late, **staff})
            for kind, (s, *_) in enumerate(self.twins)
            for team, staff in self._teams(s, {q.leads for q in requests if s in q.slots})
            for minutes, late in self._lengths(s)
        ]
        self.kind = np.array([mode[0] for mode in modes], np.int64)
        self.room = np.array([mode[1] for mode in modes], np.int64)  # in units
        self._team = [mode[2] for mode in modes]
        self.lumped = np.array([len(mode[3]) > 1 and "lump" in mode[3] for mode in modes])
        self.supply = np.array(list(self._supply.values()), np.int64)
        self.use = np.zeros((len(modes), len(self.supply)), np.int64)
        column = {name: place for place, name in enumerate(self._supply)}
        for m, (*_, use) in enumerate(modes):
            self.use[m, [column[name] for name in use]] = list(use.values())
        self.overrun = column.get(OVERRUN)
        self._led_by: dict[int, Flags] = {}
        self._within: dict[tuple[int, ...], Flags] = {}

    def modes_for(self, request: Request) -> Flags:
        if request.leads not in self._led_by:
            self._led_by[request.leads] = np.array([bool(t & request.leads) for t in self._team])
        if request.slots not in self._within:
            kinds = np.array([twins[0] in request.slots for twins in self.twins])
            self._within[request.slots] = kinds[self.kind]
        return self._led_by[request.leads] & self._within[request.slots]

    def _find_twins(self, slots: Sequence[int], requests: Sequence[Request]) -> list[list[int]]:
        """Slots that could exchange all their cases in any table."""
        options = list({request.slots for request in requests})
        alike = defaultdict(list)
        for s in slots:
            slot, cliques = self.problem.slots[s], tuple(c for c in self._cliques if s in c)
            takes = tuple(s in option for option in options)
            alike[slot.regular, slot.limit, takes, cliques, cliques and slot.surgeons].append(s)
        return list(alike.values())

    def _lengths(self, s: int) -> Iterator[tuple[int, Use]]:
        slot, cap = self.problem.slots[s], self.problem.overtime_cap
        if cap is None or slot.limit == slot.regular:
            yield slot.limit, {}
            return
        yield slot.regular, {}
        self._supply[OVERRUN] = cap
        yield slot.limit, {OVERRUN: 1}

    def _teams(self, s: int, leads: set[int]) -> Iterator[tuple[int, Use]]:
        """Each team worth having, smallest first, with the supplies that it uses."""
        roster = self.problem.slots[s].surgeons
        shared = {c: self._shared(c) for c in self._cliques if s in c}
        contested = 0
        for clique, surgeons in shared.items():
            contested |= surgeons & roster
            self._supply[clique] = surgeons.bit_count()
            self._supply |= {(clique, surgeon): 1 for surgeon in bits(surgeons)}
        own, choices = roster & ~contested, list(bits(contested))
        fewest = max(0, TEAM_SIZE - own.bit_count())
        listed = 0
        for size in range(fewest, len(choices) + 1):
            listed += math.comb(len(choices), size)
            if listed > MOST_TEAMS:
                # Any larger team takes at least this many surgeons, whoever they are.
                self._supply["lump"] = 99
                yield (
                    roster,
                    {"lump": 0}
                    | {c: max(0, size - (contested & ~shared[c]).bit_count()) for c in shared},
                )
                return
            useful = False
            for chosen in combinations(choices, size):
                team = own | sum(chosen)
                only_lead = {mask & team for mask in leads}
                if size == fewest or only_lead.issuperset(chosen):
                    useful = True
                    use: Use = {c: (team & shared[c]).bit_count() for c in shared}
                    yield team, use | {(c, d): 1 for c in shared for d in bits(team & shared[c])}
            if not useful:
                return

    def _shared(self, clique: tuple[int, ...]) -> int:
        """The surgeons on duty in two or more of these slots."""
        once = twice = 0
        for s in clique:
            twice |= once & self.problem.slots[s].surgeons
            once |= self.problem.slots[s].surgeons
        return twice


def _cliques(problem: Problem, among: Sequence[int]) -> list[tuple[int, ...]]:
    """Sets of slots that all overlap. Any two that compete for a surgeon are in one together."""
    slots = problem.slots
    cliques: list[tuple[int, ...]] = []
    for s, t in combinations(among, 2):
        compete = t in slots[s].rivals and slots[s].surgeons & slots[t].surgeons
        if compete and not any(s in clique and t in clique for clique in cliques):
            clique, staff = {s, t}, slots[s].surgeons | slots[t].surgeons
            for other in among:
                if clique <= slots[other].rivals and staff & slots[other].surgeons:
                    clique.add(other)
                    staff |= slots[other].surgeons
            cliques.append(tuple(sorted(clique)))
    return cliques
