"""Proof by prices, in integer arithmetic.

Put any price on each case and any toll on each supply. Set the rent of each slot so high that no
pattern is worth more than its rent and tolls. Then no table holds cases worth more than all the
supplies, and `margin`, the difference, cannot be negative if there is a table.
"""

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.knapsacks import MOST_WORTH, Knapsacks
from xlsched.planning.selection.exact.layout import Flags, Ints
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.stack import NO_CASE


class Appraisal:
    """What some prices and tolls, none negative, say about a packing."""

    def __init__(self, packing: Packing, prices: Ints, tolls: Ints, budget: Budget) -> None:
        layout, modes = packing.layout, packing.stack.modes
        self.packing = packing
        self.prices = np.append(prices * packing.waiting, 0)  # the last is for NO_CASE
        self.worth = int(self.prices.sum())
        if self.worth > 2 * MOST_WORTH or self.prices.min() < 0 or tolls.min() < 0:
            raise ValueError("Prices or tolls are out of range")
        self.knapsacks = Knapsacks(packing, self.prices, tolls, budget)
        self.tolls = tolls.copy()  # those of the slots themselves are their rents
        self.tolls[: len(layout.twins)] = 0
        cost, kind = (layout.use @ self.tolls)[modes], layout.kind[modes]
        np.maximum.at(self.tolls, kind, self.knapsacks.worth - cost)
        self.cost = cost + self.tolls[kind]  # of each row of the stack, rent included
        self.margin = int(self.tolls @ packing.supply) - self.worth

    @classmethod
    def by_minutes(cls, packing: Packing, budget: Budget) -> "Appraisal":
        """Each case is worth its length, so the margin is the time that may be left unused."""
        layout = packing.layout
        tolls = np.zeros_like(layout.supply)
        tolls[len(layout.twins)] = (layout.most_room[layout.kind] - layout.room).max()  # overruns
        return cls(packing, packing.size, tolls, budget)

    def without_last(self, budget: Budget) -> "Appraisal":
        """The same prices, for all the cases but the last."""
        packing = Packing.of(self.packing.layout, self.packing.requests[:-1])
        return Appraisal(packing, self.prices[:-2], self.tolls, budget)

    def culprits(self) -> Flags:
        """The cases on whose slots and leads a negative margin depends."""
        token = self.prices[:-1] <= 1  # leaving one of these out adds at most 1 to the margin
        return ~token if self.margin + token.sum() < 0 else self.packing.waiting

    def longest_newcomer(self) -> Ints:
        """For one more case, ordinary (row 0) or special (row 1): its most units in each mode.

        It is worth nothing, so the others in its slot must come within the margin of the cost.
        """
        stack = self.packing.stack
        row, case = stack.opening_row, stack.opening_case
        needed = self.cost[row] - self.margin - self.prices[case]
        spare = stack.opening_room - (self.knapsacks.best[row] < needed[:, None]).sum(axis=1)
        longest = np.full((2, len(self.packing.layout.room)), -1, np.int64)
        np.maximum.at(longest[0], stack.modes[row], spare)
        longest[1, stack.modes] = spare[case == NO_CASE]
        return longest
