"""The question that the exact search asks: can these cases all be placed with these supplies?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsched.planning.selection.layout import Flags, Ints, Layout


class Pattern(NamedTuple):
    """What one slot does: its mode, and its cases as places in `Packing.requests`."""

    mode: int
    cases: tuple[int, ...]


@dataclass(frozen=True)
class Packing:
    layout: Layout
    requests: Sequence[int]
    size: Ints  # of each case, in the layout's units
    special: Flags
    allowed: Flags  # cases by modes
    waiting: Flags  # the cases still to be placed
    supply: Ints  # what is left
    placed: tuple[Pattern, ...] = ()

    @classmethod
    def of(cls, layout: Layout, requests: Sequence[int]) -> "Packing":
        cases = [layout.problem.requests[r] for r in requests]
        allowed = np.array([layout.modes_for(case) for case in cases], bool)
        allowed = allowed.reshape(len(cases), len(layout.room)) & (
            layout.room * layout.unit >= np.array([case.minutes for case in cases])[:, None]
        )
        return cls(
            layout,
            requests,
            np.array([case.minutes // layout.unit for case in cases], np.int64),
            np.array([case.special for case in cases], bool),
            allowed.reshape(len(cases), len(layout.room)),
            np.ones(len(cases), bool),
            layout.supply,
        )

    def after(self, pattern: Pattern) -> "Packing":
        waiting = self.waiting.copy()
        waiting[list(pattern.cases)] = False
        supply = self.supply - self.layout.use[pattern.mode]
        return replace(self, waiting=waiting, supply=supply, placed=(*self.placed, pattern))

    def bookings(self, more: Sequence[Pattern] = ()) -> dict[int, list[int]]:
        """The requests of each slot in use. Twins are taken in turn."""
        unused = [iter(twins) for twins in self.layout.twins]
        return {
            next(unused[self.layout.kind[mode]]): [self.requests[case] for case in cases]
            for mode, cases in (*self.placed, *more)
        }

    @cached_property
    def modes(self) -> Ints:
        """Those that the supplies still allow, the ones with most ordinary cases first."""
        affordable = np.flatnonzero((self.layout.use <= self.supply).all(axis=1))
        counts = self.allowed[self.waiting & ~self.special][:, affordable].sum(axis=0)
        return affordable[np.argsort(-counts, kind="stable")]

    @cached_property
    def layers(self) -> list[Ints]:
        """Layer k has the k-th ordinary case of each of `modes` that has so many, shortest first.

        This lets one array operation advance the knapsacks of all the modes.
        """
        cases = np.flatnonzero(self.waiting & ~self.special)
        cases = cases[np.argsort(self.size[cases], kind="stable")]
        allowed = self.allowed[cases][:, self.modes]
        ranked = cases[np.argsort(~allowed, axis=0, kind="stable")]
        counts = allowed.sum(axis=0)
        return [ranked[k, : np.count_nonzero(counts > k)] for k in range(counts.max(initial=0))]

    @cached_property
    def openings(self) -> tuple[Ints, Ints, Ints]:
        """The ways to open a slot: place in `modes`, special case (-1 for none), room left."""
        specials = np.flatnonzero(self.waiting & self.special)
        allowed = np.vstack([np.ones(len(self.modes), bool), self.allowed[specials][:, self.modes]])
        row, choice = np.nonzero(allowed.T)
        case = np.append(-1, specials)[choice]
        return row, case, self.layout.room[self.modes[row]] - np.append(self.size, 0)[case]
