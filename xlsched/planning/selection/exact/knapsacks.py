"""The most valuable cases that each mode could hold, at given prices."""

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.layout import Ints, Pattern
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.stack import NO_CASE, bit_number

MOST_WORTH = 1 << 28  # of all the cases together, so that the tables fit in 32 bits
NOTHING = -4 * MOST_WORTH
Worths = NDArray[np.int32]


class Knapsacks:
    """`before[k][row, room]` is the most that the first k layers can give, and `best` all of them.

    In an open row, the first case of each sole lead pays `fees`: the tolls for hiring that surgeon.
    """

    def __init__(self, packing: Packing, prices: Ints, tolls: Ints, budget: Budget) -> None:
        self._stack = stack = packing.stack
        self._packing, self._prices = packing, prices
        width = int(packing.layout.room.max()) + 1
        budget.spend(60 + 6 * len(stack.heights) + int(stack.heights.sum()) * (width + 30) / 1000)
        self.fees = _fees(packing, tolls)
        self.before: list[Worths] = []
        self._hired: list[Worths] = []  # like `before`, with the layer's sole lead paid for
        self.best = self._fill(width)
        self._opening_worth = (
            prices[stack.opening_case] + self.best[stack.opening_row, stack.opening_room]
        )
        self.worth = np.zeros(len(stack.modes), np.int64)  # of the best pattern of each row
        np.maximum.at(self.worth, stack.opening_row, self._opening_worth)

    def _fill(self, width: int) -> Worths:
        stack, opened = self._stack, self._stack.opened
        rows = np.arange(len(stack.modes))
        best, shifted = _shiftable(len(rows), width)
        hired, shifted_hired = _shiftable(opened, width)
        prices = self._prices.astype(np.int32)[stack.cases, None]
        starts = width - stack.size[stack.cases]
        for k, height in enumerate(stack.heights.tolist()):
            active = best[:height]
            self.before.append(active.copy())
            with_case = shifted[rows[:height], starts[k, :height]]
            with_case += prices[k, :height]
            if opened:
                new = stack.sole_lead[k, :opened] != (stack.sole_lead[k - 1, :opened] if k else -1)
                hired[new] = best[:opened][new] - self.fees[k, :opened][new, None]
                self._hired.append(hired.copy())
                more = shifted_hired[rows[:opened], starts[k, :opened]] + prices[k, :opened]
                np.maximum(hired, more, out=hired)
                with_case[:opened] = hired[:height]
            np.maximum(active, with_case, out=active)
        return best

    def best_pattern(self, row: int) -> Pattern:
        stack = self._stack
        opening = stack.first_opening[row]
        while self._opening_worth[opening] != self.worth[row]:
            opening += 1
        special, room = int(stack.opening_case[opening]), int(stack.opening_room[opening])
        cases = [] if special == NO_CASE else [special]
        worth, paid = self.best.item(row, room), 0
        layers, leads = stack.cases[:, row].tolist(), stack.sole_lead[:, row].tolist()
        for k in reversed(range(len(layers))):
            case = layers[k]
            if case == NO_CASE:
                continue
            if leads[k] != paid:
                paid = 0
            tables = self._hired if paid else self.before
            if tables[k].item(row, room) != worth:
                cases.append(case)
                room -= stack.size.item(case)
                worth -= self._prices.item(case)
                paid = leads[k] if row < stack.opened else 0
            if paid and (k == 0 or leads[k - 1] != paid):
                worth += self.fees.item(k, row)
        return self._packing.pattern(int(stack.modes[row]), cases)


def _fees(packing: Packing, tolls: Ints) -> Ints:
    """By layer and row. A fee above the worth of everything is lowered: it deters just as well."""
    layout, stack = packing.layout, packing.stack
    fees = np.zeros(stack.cases.shape, np.int64)
    if stack.opened:
        modes = stack.modes[: stack.opened]
        hired = stack.sole_lead[:, : stack.opened] & ~layout.named[modes]
        kinds, supplies = np.nonzero(layout.hiring)
        by_bit = np.zeros((len(layout.twins), 64), np.int64)
        np.add.at(by_bit, (kinds, bit_number(layout.hiring[kinds, supplies])), tolls[supplies])
        fees[:, : stack.opened] = by_bit[layout.kind[modes], bit_number(hired)]
    return np.minimum(fees, 2 * MOST_WORTH)


def _shiftable(rows: int, width: int) -> tuple[Worths, Worths]:
    """A table of zeros, and a view whose [row, width - n] is that row moved n places right."""
    padded = np.zeros((rows, 2 * width), np.int32)
    padded[:, :width] = NOTHING
    along, across = padded.strides
    return padded[:, width:], as_strided(padded, (rows, width + 1, width), (along, across, across))
