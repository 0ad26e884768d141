"""Restates the rules across slots as supplies that are used up.

A mode is one way of running a slot: with a certain crew, with or without overtime. It takes cases
up to some minutes, and uses supplies: the slot itself, its surgeons during those hours, one of the
overruns allowed. A new rule across slots is a new supply.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.problem import Problem, Request
from xlsched.planning.selection.exact.crews import ANYONE, Roster, Use, find_cliques, supplies

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

OVERRUN = "overrun"


class Pattern(NamedTuple):
    """What one slot does."""

    mode: int
    cases: tuple[int, ...]  # as places in `Packing.requests`
    hired: int  # by an open crew


class Layout:
    """The modes of some slots. A kind is a set of `twins`, and the first supplies count them."""

    def __init__(self, problem: Problem, slots: Sequence[int], listed: Sequence[int]) -> None:
        self.problem = problem
        requests = [problem.requests[r] for r in listed]
        self.unit = math.gcd(*(request.minutes for request in requests)) or 1
        cliques = find_cliques(problem.slots, slots)
        rosters = {s: Roster(problem.slots, s, cliques) for s in slots}
        self.twins = _find_twins(problem, rosters, requests)
        self.rosters = [rosters[s] for s, *_ in self.twins]
        supply: Use = {kind: len(twins) for kind, twins in enumerate(self.twins)}
        supply |= {OVERRUN: problem.overtime_cap or 0} | supplies(cliques)
        self._column = {name: place for place, name in enumerate(supply)}
        self.supply = self._vector(supply)
        sorts = {(request.slots, request.leads) for request in requests if cliques}
        self._list_modes(
            {
                (options, leads)
                for options, leads in sorts
                if any(rosters[s].own_mask(leads) != ANYONE for s in options)
            }
        )
        self._fits: dict[object, tuple[Flags, Ints]] = {}

    def _list_modes(self, cases: set[tuple[tuple[int, ...], int]]) -> None:
        modes = [
            (kind, minutes // self.unit, crew, {kind: 1, **late, **crew.use})
            for kind, (s, *_) in enumerate(self.twins)
            for crew in self.rosters[kind].crews({leads for slots, leads in cases if s in slots})
            for minutes, late in self._lengths(s)
        ]
        kinds, rooms, crews, uses = zip(*modes, strict=True)
        self.kind, self.room = np.array(kinds, np.int64), np.array(rooms, np.int64)  # in units
        self.use = np.array([self._vector(use) for use in uses])
        self.named = np.array([crew.named for crew in crews], np.int64)
        self.lean = np.array([crew.lean for crew in crews])
        self.open = np.array([crew.open for crew in crews])
        complete = np.array([roster.complete for roster in self.rosters])[self.kind]
        self.doubtful = self.open | ~complete  # the supplies do not ensure that there is a team
        self.firsts = np.searchsorted(self.kind, np.arange(len(self.twins)))
        self.most_room = np.maximum.reduceat(self.room, self.firsts)  # of each kind
        self.least_use = np.minimum.reduceat(self.use, self.firsts)
        # For each kind and supply, the bit of the surgeon who uses it when hired.
        self.hiring = np.zeros_like(self.least_use)
        for kind, roster in enumerate(self.rosters):
            for place, surgeon in enumerate(roster.choices):
                self.hiring[kind] += self._vector(roster.hiring(surgeon)) * (2 << place)

    def fit_of(self, request: Request) -> tuple[Flags, Ints]:
        """For each mode: whether it takes such a case, minutes aside, and its only lead or 0."""
        key = (request.slots, request.leads, request.special)
        if key not in self._fits:
            masks = [
                roster.own_mask(request.leads) if s in request.slots else 0
                for roster, (s, *_) in zip(self.rosters, self.twins, strict=True)
            ]
            able = np.array(masks, np.int64)[self.kind] & (self.named | ANYONE | -1 * self.open)
            sole = able * (able & (able - 1) == 0) & ~ANYONE
            hires = sole & ~self.named != 0
            self._fits[key] = (able != 0) & ~(hires & request.special), sole
        return self._fits[key]

    def use_of(self, pattern: Pattern) -> Ints:
        use: Ints = self.use[pattern.mode]
        if pattern.hired:
            use = use + (self.hiring[self.kind[pattern.mode]] & pattern.hired != 0)
        return use

    def _vector(self, use: Use) -> Ints:
        vector = np.zeros(len(self._column), np.int64)
        for name, amount in use.items():
            vector[self._column[name]] = amount
        return vector

    def _lengths(self, s: int) -> Iterator[tuple[int, Use]]:
        slot, cap = self.problem.slots[s], self.problem.overtime_cap
        if cap is None or slot.limit == slot.regular:
            yield slot.limit, {}
        else:
            yield slot.regular, {}
            yield slot.limit, {OVERRUN: 1}


def _find_twins(
    problem: Problem, rosters: dict[int, Roster], requests: Sequence[Request]
) -> list[list[int]]:
    """Slots that could exchange all their cases in any table."""
    options = {request.slots for request in requests}
    alike = defaultdict(list)
    for s, roster in rosters.items():
        slot, takes = problem.slots[s], tuple(s in option for option in options)
        staff = (slot.surgeons, *roster.cliques) if roster.cliques else ()
        alike[slot.regular, slot.limit, takes, staff].append(s)
    return list(alike.values())
