"""Proof by prices, in integer arithmetic.

Put any price on each case and any toll on each supply. Set the rent of each slot so high that no
pattern is worth more than its rent and tolls. Then no table holds cases worth more than all the
supplies, and `margin`, the difference, cannot be negative if there is a table.
"""

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.layout import Ints
from xlsched.planning.selection.packing import Packing, Pattern

MOST_WORTH = 1 << 29  # of all the cases together, so that the knapsacks fit in 32 bits


class Appraisal:
    """What some prices and tolls, none negative, say about a packing."""

    def __init__(self, packing: Packing, prices: Ints, tolls: Ints, budget: Budget) -> None:
        layout, kinds = packing.layout, len(packing.layout.twins)
        self.packing = packing
        self.prices = np.append(prices * packing.waiting, 0)  # the last is for "no special case"
        self.worth = int(self.prices.sum())
        if self.worth > 2 * MOST_WORTH or self.prices.min() < 0 or tolls.min() < 0:
            raise ValueError("prices or tolls out of range")
        self._fill_knapsacks(budget)
        row, case, room = packing.openings
        self._opening_worth = self.prices[case] + self.best[row, room]
        self._first_opening = np.flatnonzero(case < 0)
        self.mode_worth = np.zeros(len(packing.modes), np.int64)
        np.maximum.at(self.mode_worth, row, self._opening_worth)

        use = layout.use[packing.modes]
        self.tolls = tolls.copy()
        self.tolls[:kinds] = 0
        cost = use @ self.tolls
        kind = layout.kind[packing.modes]
        np.maximum.at(self.tolls, kind, self.mode_worth - cost)
        self.cost = cost + self.tolls[kind]  # of each of the packing's modes, rent included
        self.margin = int(self.tolls @ packing.supply) - self.worth

    @classmethod
    def by_minutes(cls, packing: Packing, budget: Budget) -> "Appraisal":
        """Each case is worth its length, so the margin is the time that may be left unused."""
        layout = packing.layout
        tolls = np.zeros_like(layout.supply)
        if layout.overrun is not None:
            late = layout.use[:, layout.overrun] > 0  # each follows its mode without overtime
            tolls[layout.overrun] = (layout.room[late] - layout.room[np.roll(late, -1)]).max()
        return cls(packing, packing.size, tolls, budget)

    def without_last(self, budget: Budget) -> "Appraisal":
        packing = Packing.of(self.packing.layout, self.packing.requests[:-1])
        return Appraisal(packing, self.prices[:-2], self.tolls, budget)

    def _fill_knapsacks(self, budget: Budget) -> None:
        """`before[k][row, room]` is the most that the first k ordinary cases of a mode can give."""
        packing = self.packing
        rows, width = np.arange(len(packing.modes)), int(packing.layout.room.max()) + 1
        budget.spend(100 + sum(6 + len(cases) * width // 500 for cases in packing.layers))
        padded = np.zeros((len(rows), 2 * width), np.int32)
        padded[:, :width] = -2 * MOST_WORTH
        shifted = np.lib.stride_tricks.sliding_window_view(padded, width, axis=1)
        prices, start = self.prices.astype(np.int32)[:, None], width - packing.size
        self.best = padded[:, width:]
        self.before = []
        for cases in packing.layers:
            active = self.best[: len(cases)]
            self.before.append(active.copy())
            with_case = shifted[rows[: len(cases)], start[cases]]
            with_case += prices[cases]
            np.maximum(active, with_case, out=active)

    def best_pattern(self, row: int) -> Pattern:
        """The most valuable pattern of `packing.modes[row]`."""
        packing = self.packing
        opening = self._first_opening[row]
        while self._opening_worth[opening] != self.mode_worth[row]:
            opening += 1
        special, room = int(packing.openings[1][opening]), int(packing.openings[2][opening])
        cases = [special] if special >= 0 else []
        worth = self.best.item(row, room)
        for layer, before in zip(reversed(packing.layers), reversed(self.before), strict=True):
            if row < len(layer) and before.item(row, room) != worth:
                cases.append(layer.item(row))
                room -= packing.size.item(cases[-1])
                worth = before.item(row, room)
        return Pattern(int(packing.modes[row]), tuple(sorted(cases)))

    def longest_newcomer(self) -> Ints:
        """For one more case, ordinary (row 0) or special (row 1): the most it can last in each mode.

        It is worth nothing, so the others in its slot must come within the margin of the cost.
        """
        packing = self.packing
        row, case, room = packing.openings
        needed = self.cost[row] - self.margin - self.prices[case]
        spare = room - (self.best[row] < needed[:, None]).sum(axis=1)
        longest = np.full((2, len(packing.layout.room)), -1, np.int64)
        np.maximum.at(longest[0], packing.modes[row], spare)
        longest[1, packing.modes] = spare[case < 0]
        return longest
