"""Lagrangian bounds, in integer arithmetic.

Put any price on each case and any dual on each row, none negative. A knapsack finds the most that a
pattern of each kind is worth beyond the duals of what it uses, and that is the dual of its slots.
No table then holds cases worth more than all the duals together. The difference is the `gap`: if it
is negative there is no table, and the reduced costs of a table's patterns add up to no more.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.select.budget import Budget
from xlsched.planning.select.packing import Flags, Floats, Ints, Node, Pattern

Worths = NDArray[np.int32]
MOST_WORTH = 1 << 28  # of all the cases together, so that the knapsacks fit in 32 bits
MOST_PRICED = 12  # assets of one shape; any cheaper ones count as free
USUAL_MODES, MOST_MODES = 150, 1024  # of one shape; one more stands for all the dearer
MOST_CELLS_KEPT = 400_000  # beyond it, the few knapsacks to be traced are solved again
SUBSETS = (np.arange(1 << MOST_PRICED)[:, None] >> np.arange(MOST_PRICED) & 1).astype(float)


class Bound:
    """A mode is a shape with a choice of the assets that have a price."""

    def __init__(
        self,
        node: Node,
        prices: Ints,
        duals: Ints,
        budget: Budget,
        floor: Ints | None = None,
        thorough: bool = False,
    ) -> None:
        """`floor` saves work: by kind, modes that cannot be worth so much are not told apart.
        A `thorough` bound tells more of the dear ones apart, and so may be tighter.
        """
        self.node, self.duals, self._budget, self._thorough = node, duals, budget, thorough
        packing = self.packing = node.packing
        self.prices = prices * node.waiting
        if self.prices.sum() > 2 * MOST_WORTH or min(prices.min(), duals.min(initial=0)) < 0:
            raise ValueError("Prices or duals are out of range")
        # What each case is worth in each kind, beyond its amounts.
        self.profit = self.prices[:, None] - (packing.amounts @ duals)[packing.amounts_at]
        self._gain = (np.maximum(self.profit, 0) * node.eligible).astype(np.int32)
        self.shape = np.arange(len(packing.kind))  # these four are by mode
        self.cost = np.zeros(len(self.shape), np.int64)
        self.allowed = node.eligible[:, packing.kind]
        self._lacking: dict[int, tuple[int, list[int], Flags]] = {}
        self._solve()
        self._floor = np.zeros_like(node.free) if floor is None else floor
        if duals.any() and packing.assets:
            self._add_modes(self._floor)
        self.slot_duals = np.zeros_like(node.free)
        np.maximum.at(self.slot_duals, self.kind, self.worth - self.cost)
        self.gap = int(self.slot_duals @ node.free + duals @ node.spare - self.prices.sum())

    @classmethod
    def near(
        cls,
        node: Node,
        prices: Floats,
        duals: Floats,
        floor: Floats,
        budget: Budget,
        thorough: bool = False,
    ) -> tuple["Bound", float]:
        """From a linear program's answer, scaled up and rounded. Also returns the scale."""
        scale = MOST_WORTH / max(prices.sum(), duals.max(initial=1), floor.max())
        whole = [(values * scale).astype(np.int64) for values in (prices, duals, floor)]
        # The extra unit gets cases of no price into the patterns that have room for them.
        return cls(node, whole[0] + 1, whole[1], budget, whole[2], thorough), scale

    @classmethod
    def by_minutes(cls, node: Node, budget: Budget) -> "Bound":
        """Each case is worth its length, and what a later finish needs is worth the time that it
        adds. So the gap is the time that may be left unused.
        """
        packing, duals = node.packing, np.zeros_like(node.spare)
        for shape in np.flatnonzero(packing.kind[1:] == packing.kind[:-1]).tolist():
            added = np.ptp(packing.room[packing.kind == packing.kind[shape]])
            duals = np.maximum(duals, (packing.finish_use(shape + 1) > 0) * added)
        return cls(node, packing.size, duals, budget)

    @property
    def culprits(self) -> Flags:
        """The cases that a proof needs. Leaving one of the others out adds at most 1 to the gap."""
        token = self.prices <= 1
        return ~token if self.gap + token.sum() < 0 else self.node.waiting

    def for_only(self, waiting: Flags, budget: Budget) -> "Bound":
        """The same prices and duals, for some of the cases."""
        node = replace(self.node, waiting=waiting, eligible=self.node.eligible & waiting[:, None])
        floor = self.slot_duals - max(0, self.gap + self.prices[~waiting].sum()) - 1
        return Bound(node, self.prices, self.duals, budget, floor, self._thorough)

    def _solve(self) -> None:
        self.kind, self.room = self.packing.kind[self.shape], self.packing.room[self.shape]
        self._knapsacks = self._knapsacks_of(np.arange(len(self.shape)))
        self.worth = self._knapsacks.best[self.room, np.arange(len(self.shape))].astype(np.int64)

    def _knapsacks_of(self, modes: Ints, traced: bool = False) -> "Knapsacks":
        kinds = self.kind[modes]
        gain = self._gain[:, kinds] * self.allowed[:, modes]
        exclusive, width = self.packing.exclusive[:, kinds], int(self.room[modes].max()) + 1
        return Knapsacks(self.packing.size, gain, exclusive, width, self._budget, traced)

    def _add_modes(self, floor: Ints) -> None:
        """The first modes, which hold every asset, are left to stand for the subsets not listed."""
        shapes, costs, allowed = [self.shape], [self.cost], [self.allowed]
        count, most = len(self.shape), MOST_MODES if self._thorough else USUAL_MODES
        for shape, assets in self.packing.assets.items():
            if not self.node.free[kind := self.kind.item(shape)]:
                continue
            price = assets.takes @ self.duals
            always = self.cost[shape] = assets.always @ self.duals
            if not (dear := np.count_nonzero(price)):
                continue
            priced = np.argsort(-price, kind="stable")[: min(dear, MOST_PRICED)]
            subsets = SUBSETS[: 1 << len(priced), : len(priced)]
            # Exact, as it is far below 2^53.
            cost = (subsets @ price[priced].astype(float)).astype(np.int64) + always
            useful = np.flatnonzero(cost[:-1] < self.worth[shape] - floor[kind])
            listed = useful[np.argsort(cost[useful], kind="stable")[:most]]
            self.cost[shape] = np.delete(cost, listed).min()
            if not len(listed):
                continue
            lacking, needs = 1 - subsets[listed], self.packing.needs(shape)
            spare = needs.members.sum(axis=1) - needs.least
            met = needs.needed @ (needs.members[:, priced] @ lacking.T > spare[:, None]) == 0
            self._budget.spend(50 + len(cost) / 20 + met.size / 100)
            possible = met[-1]
            shapes.append(np.full(possible.sum(), shape))
            costs.append(cost[listed][possible])
            allowed.append(met[:-1, possible] & self.allowed[:, shape, None])
            self._lacking[shape] = count, [assets.bits[a] for a in priced], lacking[possible] > 0
            count += len(shapes[-1])
        if count > len(self.shape):
            self.shape, self.cost = np.concatenate(shapes), np.concatenate(costs)
            self.allowed = np.hstack(allowed)
            self._solve()

    def lacks(self, mode: int) -> int:
        """The assets that a mode does without."""
        if mode < len(self.packing.kind):
            return 0
        first, assets, lacking = self._lacking[self.shape.item(mode)]
        return sum(
            bit for bit, out in zip(assets, lacking[mode - first].tolist(), strict=True) if out
        )

    def best_patterns(self, each: int) -> Iterator[Pattern]:
        """Those of the best few modes of each kind."""
        order = np.lexsort((self.cost - self.worth, self.kind))
        rank = np.arange(len(order)) - np.searchsorted(self.kind[order], self.kind[order])
        modes = order[
            (rank < each)
            & ((self.worth - self.cost > self._floor[self.kind] + len(self.prices))[order])
        ]
        knapsacks, columns = self._knapsacks, modes.tolist()
        if columns and not knapsacks.traceable:
            knapsacks, columns = self._knapsacks_of(modes, traced=True), list(range(len(modes)))
        for mode, column in zip(modes.tolist(), columns, strict=True):
            for cases in knapsacks.solutions(column, self.room.item(mode)):
                self._budget.spend(15)
                yield self.packing.pattern(self.kind.item(mode), cases, ~self.lacks(mode))

    @cached_property
    def least_costs(self) -> Ints:
        """Cases by shapes: the cheapest assets that allow the case."""
        costs = np.zeros((len(self.prices), len(self.packing.kind)), np.int64)
        if self.cost.any():
            costs += MOST_WORTH << 8
            np.minimum.at(costs.T, self.shape, np.where(self.allowed, self.cost, costs.max()).T)
        return costs

    def leeway(self) -> Ints:
        """For one more case, of no price: how far within the gap each mode's reduced cost stays,
        for each room that the case leaves; first if it is not exclusive, then if it is.
        """
        tables = np.stack([self._knapsacks.best, self._knapsacks.ordinary])
        leeway: Ints = tables + (self.gap - self.cost - self.slot_duals[self.kind])
        return leeway


class Knapsacks:
    """One for each column of `gain`. `best[room, column]` takes one exclusive case at most."""

    def __init__(
        self, size: Ints, gain: Worths, exclusive: Flags, width: int, budget: Budget, traced: bool
    ):
        self._size, self._gain, self._exclusive = size.tolist(), gain, exclusive
        plain = gain * ~exclusive
        self._layers = np.flatnonzero(plain.any(axis=1) & (size < width)).tolist()
        sole = np.flatnonzero((gain * exclusive).any(axis=1) & (size < width)).tolist()
        cells = width * gain.shape[1]
        budget.spend(40 + (len(self._layers) + len(sole)) * (4 + cells / 1500))
        self.traceable = traced or cells * len(self._layers) <= MOST_CELLS_KEPT
        table = np.zeros((width, gain.shape[1]), np.int32)
        self._with_case = []  # for each layer, the best that takes its case, by the room left
        for case in self._layers:
            length = self._size[case]
            grown, rest = table[: width - length] + plain[case], table[length:]
            np.maximum(rest, grown, out=rest)
            if self.traceable:
                self._with_case.append(grown)
        self.ordinary, self.best, self._sole = table, table.copy(), sole
        opening = gain - plain
        for case in sole:
            length = self._size[case]
            rest = self.best[length:]
            np.maximum(rest, table[: width - length] + opening[case], out=rest)

    def solutions(self, column: int, room: int) -> Iterator[list[int]]:
        """The best with an exclusive case, and the best with none."""
        gain, exclusive = self._gain[:, column].tolist(), self._exclusive[:, column].tolist()
        table, size = self.ordinary[:, column].tolist(), self._size
        every = zip(self._layers, self._with_case, strict=True)
        layers = [(case, grown) for case, grown in every if gain[case] and not exclusive[case]]
        firsts = [c for c in self._sole if exclusive[c] and gain[c] and size[c] <= room]
        best = sorted(firsts, key=lambda case: -gain[case] - table[room - size[case]])
        for cases in [[case] for case in best[:1]] + [[]]:
            left = room - sum([size[case] for case in cases])
            worth = table[left]
            for case, grown in reversed(layers):
                room_left = left - size[case]
                if room_left >= 0 and grown.item(room_left, column) == worth:
                    cases.append(case)
                    left, worth = room_left, worth - gain[case]
            if cases:
                yield cases
