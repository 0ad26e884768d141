"""The question that the exact search asks: can these cases all be placed with these supplies?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsched.planning.problem import Request
from xlsched.planning.selection.exact.layout import Flags, Ints, Layout, Pattern
from xlsched.planning.selection.exact.stack import Stack
from xlsched.planning.selection.table import Bookings
from xlsched.planning.selection.teams import Masks


@dataclass(frozen=True, eq=False)
class Packing:
    layout: Layout
    requests: Sequence[int]
    cases: Sequence[Request]  # the same, some perhaps with fewer slots or leads
    size: Ints  # of each case, in the layout's units
    special: Flags
    allowed: Flags  # cases by modes
    sole_lead: Ints  # cases by modes
    waiting: Flags  # the cases still to be placed
    supply: Ints  # what is left
    placed: tuple[Pattern, ...] = ()

    @classmethod
    def of(
        cls, layout: Layout, requests: Sequence[int], cases: Sequence[Request] = ()
    ) -> "Packing":
        cases = cases or [layout.problem.requests[r] for r in requests]
        size = np.array([case.minutes // layout.unit for case in cases], np.int64)
        fits, shape = [layout.fit_of(case) for case in cases], (len(cases), len(layout.room))
        takes = np.array([takes for takes, _ in fits], bool).reshape(shape)
        return cls(
            layout,
            requests,
            cases,
            size,
            np.array([case.special for case in cases], bool),
            takes & (size[:, None] <= layout.room),
            np.array([sole for _, sole in fits], np.int64).reshape(shape),
            np.ones(len(cases), bool),
            layout.supply,
        )

    def after(self, pattern: Pattern) -> "Packing":
        layout, waiting, allowed = self.layout, self.waiting.copy(), self.allowed
        waiting[list(pattern.cases)] = False
        supply = self.supply - layout.use_of(pattern)
        if layout.open.any():
            taken = np.bitwise_or.reduce(layout.hiring * (supply == 0), axis=1)
            allowed = allowed & (self.sole_lead & taken[layout.kind] == 0)
        placed = (*self.placed, pattern)
        return replace(self, waiting=waiting, allowed=allowed, supply=supply, placed=placed)

    def compatible(self, patterns: Iterable[Pattern]) -> list[Pattern]:
        """Those that the supplies allow, in this order, each without the cases of the earlier."""
        waiting, supply, chosen = set(np.flatnonzero(self.waiting).tolist()), self.supply, []
        for mode, cases, _ in patterns:
            pattern = self.pattern(mode, waiting.intersection(cases))
            if pattern.cases and (left := supply - self.layout.use_of(pattern)).min() >= 0:
                chosen.append(pattern)
                waiting, supply = waiting.difference(cases), left
        return chosen

    def pattern(self, mode: int, cases: Iterable[int]) -> Pattern:
        held, hired = tuple(sorted(cases)), 0
        if self.layout.open[mode]:
            for case in held:
                hired |= self.sole_lead.item(case, mode)
        return Pattern(mode, held, hired & ~self.layout.named.item(mode))

    def bookings(self, more: Sequence[Pattern] = ()) -> dict[int, list[int]]:
        """The requests of each slot in use. Twins are taken in turn."""
        unused = [iter(twins) for twins in self.layout.twins]
        return {
            next(unused[self.layout.kind[mode]]): [self.requests[case] for case in cases]
            for mode, cases, _ in (*self.placed, *more)
        }

    def patterns_of(self, bookings: Bookings, teams: Masks) -> list[Pattern]:
        """The inverse of `bookings`, given the teams of the contested slots."""
        layout, place = self.layout, {r: case for case, r in enumerate(self.requests)}
        patterns = []
        for kind, twins in enumerate(layout.twins):
            for s in filter(bookings.get, twins):
                cases = sorted(place[r] for r in bookings[s])
                fits = (layout.kind == kind) & (layout.room >= self.size[cases].sum())
                fits &= layout.named & ~layout.rosters[kind].numbered(teams.get(s, 0)) == 0
                fits &= self.allowed[cases].all(axis=0)
                patterns += [self.pattern(int(mode), cases) for mode in fits.nonzero()[0][:1]]
        return patterns

    @cached_property
    def reserved(self) -> Ints:
        """By kind: the supplies that each of its slots is sure to use, if it cannot stay empty."""
        layout, kinds = self.layout, len(self.layout.twins)
        spare = layout.most_room @ self.supply[:kinds] - self.size @ self.waiting
        reserved: Ints = layout.least_use * (layout.most_room > spare)[:, None]
        reserved[:, :kinds] = 0
        return reserved

    @cached_property
    def unreserved(self) -> Ints:
        return self.supply - self.supply[: len(self.reserved)] @ self.reserved

    @cached_property
    def affordable(self) -> Flags:
        """By mode: whether it leaves enough for the other slots that cannot stay empty."""
        layout = self.layout
        most = (self.unreserved + self.reserved)[layout.kind]
        return np.asarray((layout.use <= most).all(axis=1))

    @cached_property
    def stack(self) -> Stack:
        modes, allowed = np.flatnonzero(self.affordable), self.allowed & self.waiting[:, None]
        return Stack(self.layout, modes, self.size, self.special, allowed, self.sole_lead)
