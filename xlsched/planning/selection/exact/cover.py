"""Tries every way of covering the cases with patterns from a complete catalogue.

A set of patterns is one big integer, so dropping all that clash with a choice is a few ANDs.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.layout import Flags, Pattern
from xlsched.planning.selection.exact.patterns import Catalogue
from xlsched.planning.selection.table import Bookings

LOSS_LEVELS = 32
MOST_DEAD_ENDS = 400_000  # remembered
MOST_CHOICE_BITS = 400_000_000  # remembered
BITS_A_SUPPLY = 16
# All that the rest of the search depends on: the sum of the codes, and the doubtful patterns.
State = tuple[int, frozenset[int]]
CanStaff = Callable[[Bookings], bool]


class _Choice(NamedTuple):
    pattern: Pattern
    compatible: int  # the patterns that share no case with it
    use: list[tuple[int, int]]  # supply and amount
    losses: list[int]
    code: int  # codes add up to a number that tells the cases placed and the supplies used
    doubtful: frozenset[int]  # its own index, if its mode is doubtful


class Cover:
    def __init__(self, catalogue: Catalogue, can_staff: CanStaff) -> None:
        self._catalogue, self._can_staff = catalogue, can_staff
        self._packing = catalogue.appraisals[0].packing
        layout = self._packing.layout
        self._kinds, kinds = layout.kind[catalogue.modes], np.arange(len(layout.twins))
        self._all = (1 << len(catalogue.modes)) - 1
        # One of the patterns that hold a case must be chosen, and one for each slot whose rent is
        # above the margin.
        self._options = _as_sets(catalogue.holds.T) + _as_sets(self._kinds == kinds[:, None])
        self._failures = [1] * len(self._options)
        self._must_fill = [
            k for k in kinds.tolist() if any(a.tolls[k] > a.margin for a in catalogue.appraisals)
        ]
        self._grain = [a.margin // LOSS_LEVELS + 1 for a in catalogue.appraisals]
        self._losing_at_most = [
            _as_sets(losses // grain <= np.arange(LOSS_LEVELS)[:, None])
            for losses, grain in zip(catalogue.losses, self._grain, strict=True)
        ]
        self._using_at_most: dict[tuple[int, int], int] = {}
        self._choices: dict[int, _Choice] = {}
        self._dead_ends: set[State] = set()
        self._doubtful_start = any(layout.doubtful[p.mode] for p in self._packing.placed)

    def search(self, budget: Budget) -> Bookings | None:
        """None means that there is no cover. If cut short, a new call skips the known dead ends."""
        self._budget = budget
        waiting = np.flatnonzero(self._packing.waiting).tolist()
        margins = [a.margin for a in self._catalogue.appraisals]
        return self._extend(
            [], (0, frozenset()), self._all, waiting, self._packing.unreserved.tolist(), margins
        )

    def _extend(
        self,
        chosen: list[Pattern],
        state: State,
        live: int,
        waiting: list[int],
        stock: list[int],
        margins: list[int],
    ) -> Bookings | None:
        self._budget.spend(6 + len(waiting) * (0.1 + live.bit_length() / 30_000))
        options = self._fewest_options(live, waiting, stock) if waiting else 0
        if (options or not waiting) and (state[1] or self._doubtful_start):
            self._budget.spend(40)
            if not self._can_staff(self._packing.bookings(chosen)):
                return None
        if not waiting:
            return self._packing.bookings(chosen)
        while options:
            lowest = options & -options
            options ^= lowest
            live ^= lowest  # once it has failed, the later options need not try it
            choice = self._choice(lowest.bit_length() - 1)
            left = [margin - loss for margin, loss in zip(margins, choice.losses, strict=True)]
            after = (
                state[0] + choice.code,
                state[1] | choice.doubtful if choice.doubtful else state[1],
            )
            if after in self._dead_ends or min(left) < 0:
                self._budget.spend(2)
                continue
            rest, unused = self._narrow(live, choice, stock, left)
            still = [case for case in waiting if case not in choice.pattern.cases]
            if cover := self._extend([*chosen, choice.pattern], after, rest, still, unused, left):
                return cover
            if len(self._dead_ends) < MOST_DEAD_ENDS:
                self._dead_ends.add(after)
        return None

    def _fewest_options(self, live: int, waiting: list[int], stock: list[int]) -> int:
        """Those of the scarcest case or slot, with a bias to the ones that have often had none."""
        options, failures, cases = self._options, self._failures, len(self._packing.size)
        scarcest, fewest = 0, math.inf
        for need in [cases + kind for kind in self._must_fill if stock[kind]] + waiting:
            found = live & options[need]
            if not found:
                failures[need] += 1
                return 0
            if (count := found.bit_count() / failures[need]) < fewest:
                scarcest, fewest = found, count
        return scarcest

    def _narrow(
        self, live: int, choice: _Choice, stock: list[int], margins: list[int]
    ) -> tuple[int, list[int]]:
        """The patterns and the supplies left after a choice."""
        live, stock = live & choice.compatible, stock.copy()
        for levels, margin, grain in zip(self._losing_at_most, margins, self._grain, strict=True):
            live &= levels[margin // grain]
        for name, amount in choice.use:
            stock[name] -= amount
            if (name, stock[name]) not in self._using_at_most:
                self._using_at_most[name, stock[name]] = self._within(name, stock[name])
            live &= self._using_at_most[name, stock[name]]
        return live, stock

    def _within(self, name: int, amount: int) -> int:
        layout, catalogue = self._packing.layout, self._catalogue
        self._budget.spend(15 + len(self._kinds) / 100)
        use = layout.use[catalogue.modes, name] - self._packing.reserved[self._kinds, name]
        use += layout.hiring[self._kinds, name] & catalogue.hired != 0
        return _as_sets(use[None] <= amount)[0]

    def _choice(self, index: int) -> _Choice:
        if index not in self._choices:
            self._budget.spend(12)
            if len(self._choices) * len(self._kinds) > MOST_CHOICE_BITS:
                self._choices.clear()
            pattern, clashing, code = self._catalogue.pattern(index), 0, 0
            for case in pattern.cases:
                clashing |= self._options[case]
                code += 1 << case
            amounts = (
                self._packing.layout.use_of(pattern) - self._packing.reserved[self._kinds[index]]
            )
            use = [(name, amounts.item(name)) for name in amounts.nonzero()[0].tolist()]
            for name, amount in use:
                code += amount << (len(self._packing.size) + BITS_A_SUPPLY * name)
            losses = self._catalogue.losses[:, index].tolist()
            doubtful = frozenset([index] if self._packing.layout.doubtful[pattern.mode] else [])
            self._choices[index] = _Choice(
                pattern, self._all ^ clashing, use, losses, code, doubtful
            )
        return self._choices[index]


def _as_sets(flags: Flags) -> list[int]:
    packed = np.packbits(np.ascontiguousarray(flags), axis=1, bitorder="little")
    return [int.from_bytes(line.tobytes(), "little") for line in packed]
