"""Tries every way of covering the cases with patterns from a complete catalogue.

A set of patterns is one big integer, so dropping all that clash with a choice is a few ANDs.
"""

from collections.abc import Callable, Sequence

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.layout import Flags
from xlsched.planning.selection.packing import Pattern
from xlsched.planning.selection.patterns import Catalogue

LOSS_LEVELS = 32


class TooLong(Exception):
    """The search was cut short."""


class Cover:
    def __init__(
        self, catalogue: Catalogue, accept: Callable[[Sequence[Pattern]], bool], budget: Budget
    ) -> None:
        """`accept` has the last word on each full cover."""
        self._catalogue, self._accept, self._budget = catalogue, accept, budget
        self._packing = packing = catalogue.appraisals[0].packing
        budget.spend(200 + len(catalogue.modes) // 2)
        self._holding = _as_sets(catalogue.holds.T)
        layout = packing.layout
        self._of_kind = _as_sets(
            layout.kind[catalogue.modes] == np.arange(len(layout.twins))[:, None]
        )
        self._margins = [a.margin for a in catalogue.appraisals]
        self._grain = [margin // LOSS_LEVELS + 1 for margin in self._margins]
        self._losing_at_most = [
            _as_sets(losses // grain <= np.arange(LOSS_LEVELS)[:, None])
            for losses, grain in zip(catalogue.losses, self._grain, strict=True)
        ]
        # A slot whose rent is above the margin cannot stay empty.
        self._must_fill = [
            kind
            for kind in range(len(layout.twins))
            if any(a.tolls[kind] > a.margin for a in catalogue.appraisals)
        ]
        self._affordable: dict[tuple[int, int], int] = {}
        self._details: dict[int, tuple[Pattern, int, list[tuple[int, int]], list[int]]] = {}
        self._nodes = 0
        self._all = (1 << len(catalogue.modes)) - 1
        self._failures = dict.fromkeys(self._holding + self._of_kind, 1)

    def search(self, nodes: int) -> list[Pattern] | None:
        """None means that there is no cover."""
        self._nodes = nodes
        waiting = np.flatnonzero(self._packing.waiting).tolist()
        self._weight = [1.0] * (len(self._holding) + len(self._of_kind))
        return self._extend([], self._all, waiting, self._packing.supply.tolist(), self._margins)

    def _extend(
        self,
        chosen: list[Pattern],
        live: int,
        waiting: list[int],
        supply: list[int],
        margins: list[int],
    ) -> list[Pattern] | None:
        if not waiting:
            return chosen if self._accept(chosen) else None
        self._nodes -= 1
        if self._nodes < 0:
            raise TooLong
        self._budget.spend(8 + len(waiting) * (0.1 + live.bit_length() / 20_000))
        options, fewest = 0, 1e18
        holding, weight = self._holding, self._weight
        for kind in self._must_fill:
            if supply[kind]:
                found = live & self._of_kind[kind]
                if not found:
                    weight[~kind] += 1
                    return None
                if (count := found.bit_count() / weight[~kind]) < fewest:
                    options, fewest = found, count
        for case in waiting:
            found = live & holding[case]
            if not found:
                weight[case] += 1
                return None
            if (count := found.bit_count() / weight[case]) < fewest:
                options, fewest = found, count
        while options:
            lowest = options & -options
            options ^= lowest
            live ^= lowest  # once it has failed, the later options need not try it
            pattern, compatible, use, losses = self._detail(lowest.bit_length() - 1)
            left = [margin - loss for margin, loss in zip(margins, losses, strict=True)]
            if min(left) < 0:
                continue
            rest, stock = live & compatible, supply.copy()
            for levels, margin, grain in zip(self._losing_at_most, left, self._grain, strict=True):
                rest &= levels[margin // grain]
            for name, amount in use:
                stock[name] -= amount
                rest &= self._using_at_most(name, stock[name])
            still = [case for case in waiting if case not in pattern.cases]
            if cover := self._extend([*chosen, pattern], rest, still, stock, left):
                return cover
        return None

    def _detail(self, index: int) -> tuple[Pattern, int, list[tuple[int, int]], list[int]]:
        """A pattern, those that share no case with it, its supplies and its losses."""
        if index not in self._details:
            pattern, clashing = self._catalogue.pattern(index), 0
            for case in pattern.cases:
                clashing |= self._holding[case]
            use = self._packing.layout.use[pattern.mode].tolist()
            self._details[index] = (
                pattern,
                self._all ^ clashing,
                [(name, amount) for name, amount in enumerate(use) if amount],
                self._catalogue.losses[:, index].tolist(),
            )
        return self._details[index]

    def _using_at_most(self, name: int, amount: int) -> int:
        if (name, amount) not in self._affordable:
            within = self._packing.layout.use[:, name] <= amount
            self._affordable[name, amount] = _as_sets(within[None, self._catalogue.modes])[0]
        return self._affordable[name, amount]


def _as_sets(flags: Flags) -> list[int]:
    packed = np.packbits(np.ascontiguousarray(flags), axis=1, bitorder="little")
    return [int.from_bytes(line.tobytes(), "little") for line in packed]
