"""Lists every pattern that a table could use, and tries every way of covering the cases with them.

The reduced costs of a table's patterns add up to no more than the gap of any bound, so in a nearly
full week few patterns are left. A set of them is one big integer, so dropping all that clash with a
choice is a few ANDs.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsched.planning.problem import Table
from xlsched.planning.select.budget import Budget, OutOfWork
from xlsched.planning.select.packing import Flags, Ints, Pattern
from xlsched.planning.select.pricing import Bound
from xlsched.planning.select.usage import FIELD

MOST_PATTERNS = 30_000  # more are seldom covered sooner than branching ends
COST_LEVELS = 32
MOST_DEAD_ENDS = 400_000  # remembered
MOST_CHOICE_BITS = 400_000_000  # remembered

# A partial pattern is a line of these; then, for each bound, of its reduced cost less the gap and
# of the cost of its assets; then of a bit for each of its cases.
SHAPE, ROOM, EXCLUSIVE, COSTS = range(4)


def count_patterns(minutes: Bound, budget: Budget) -> float:
    """About how many the bound by minutes leaves, at a tenth of the cost of listing them."""
    packing = minutes.packing
    ordinary = (minutes.node.eligible & ~packing.exclusive)[:, packing.kind]
    ways = np.zeros((int(packing.room.max()) + 1, len(packing.kind)))  # by load and shape
    ways[0] = 1
    budget.spend(30 + len(ordinary) * (4 + ways.size / 1000))
    for size, shapes in zip(packing.size.tolist(), ordinary, strict=True):
        ways[size:] += ways[: max(0, len(ways) - size)] * shapes
    loads, least = np.arange(len(ways))[:, None], minutes.worth[: len(packing.kind)] - minutes.gap
    return float(ways[(loads <= packing.room) & (loads >= least)].sum())


def list_patterns(bounds: Sequence[Bound], budget: Budget) -> tuple[Ints, Flags, Ints]:
    """Their kinds, their cases and their reduced costs in each bound, the cheapest first."""
    node, packing = bounds[0].node, bounds[0].packing
    kind, size, count = packing.kind, packing.size, len(bounds)
    eligible, exclusive = node.eligible[:, kind], packing.exclusive[:, kind]
    order = np.lexsort((-size, ~exclusive.any(axis=1)))
    order = order[node.waiting[order]].tolist()
    profits = np.stack([bound.profit[:, kind] for bound in bounds], axis=2)
    assets = np.stack([bound.least_costs for bound in bounds], axis=2)
    width = int(packing.room.max()) + 1
    budget.spend(100 + len(order) * (6 + count * len(kind) * width / 500))
    # The most that the cases after each could add, by room, shape and bound.
    rest = [np.zeros((width, len(kind), count), np.int32)]
    gains = (np.maximum(profits, 0) * eligible[:, :, None]).astype(np.int32)
    for case in order[:0:-1]:
        rest.append(rest[-1].copy())
        grown = rest[-1][size[case] :]
        np.maximum(grown, rest[-2][: len(grown)] + gains[case], out=grown)
    costs, held = slice(COSTS, COSTS + count), slice(COSTS + count, COSTS + 2 * count)
    gaps = np.array([bound.gap for bound in bounds])
    partial = np.zeros((len(kind), held.stop + len(size) // 64 + 1), np.int64)
    partial[:, SHAPE], partial[:, ROOM] = np.arange(len(kind)), packing.room
    partial[:, costs] = np.array([bound.slot_duals[kind] for bound in bounds]).T - gaps
    priced = assets.any()
    for case, table in zip(order, reversed(rest), strict=False):
        budget.spend(35 + len(partial) / 15)
        takes = eligible[case].take(partial[:, SHAPE]) & (partial[:, ROOM] >= size[case])
        grown = partial.compress(takes, axis=0)
        shapes = grown[:, SHAPE]
        grown[:, ROOM] -= size[case]
        grown[:, EXCLUSIVE] += exclusive[case].take(shapes)
        grown[:, costs] -= profits[case].take(shapes, axis=0)
        if priced:
            grown[:, held] = np.maximum(grown[:, held], assets[case].take(shapes, axis=0))
        grown[:, held.stop + case // 64] |= np.int64(1) << case % 64
        partial = np.concatenate([partial, grown])
        most_added = table.reshape(-1, count).take(
            partial[:, ROOM] * len(kind) + partial[:, SHAPE], axis=0
        )
        keep = partial[:, EXCLUSIVE] < 2
        for b in range(count):
            keep &= partial[:, COSTS + b] + partial[:, held.start + b] <= most_added[:, b]
        partial = partial.compress(keep, axis=0)
        if len(partial) > MOST_PATTERNS:
            raise OutOfWork
    budget.spend(200 + len(partial) / 2)
    # A pattern belongs to the earliest finish that holds it.
    earlier = np.where(np.append(False, kind[1:] == kind[:-1]), np.roll(packing.room, 1), -1)
    load = packing.room[partial[:, SHAPE]] - partial[:, ROOM]
    partial = partial[(load > earlier[partial[:, SHAPE]]) & partial[:, held.stop :].any(axis=1)]
    reduced = np.maximum(partial[:, costs] + partial[:, held] + gaps, 0)
    ranked = np.argsort((reduced / (gaps + 1)).sum(axis=1), kind="stable")
    words = partial[ranked, held.stop :].astype("<i8", order="C").view(np.uint8)
    holds = np.unpackbits(words, axis=1, count=len(size), bitorder="little").view(bool)
    return kind[partial[ranked, SHAPE]], holds, reduced[ranked].T


class _Choice(NamedTuple):
    pattern: Pattern
    compatible: int  # the patterns that share no case with it
    use: list[tuple[int, int]]  # place in the stock, and amount
    costs: list[int]
    code: int  # codes add up to a number that tells the cases placed and the stock used
    wants: tuple[tuple[int, int, int], ...]  # its kind, finish and needs, if it competes for assets


class Cover:
    """For a node with nothing placed. The stock is the free slots of each kind, and then what is
    spare of each row.
    """

    def __init__(self, bounds: Sequence[Bound], budget: Budget) -> None:
        self._node, self._packing = bounds[0].node, bounds[0].packing
        self._kinds, self._holds, self._costs = list_patterns(bounds, budget)
        self._gaps, kinds = [bound.gap for bound in bounds], np.arange(len(self._node.free))
        self.patterns = len(self._kinds)
        self._all = (1 << self.patterns) - 1
        # One of the patterns that hold a case must be chosen, and one for each slot whose dual is
        # above the gap.
        self._options = _as_sets(self._holds.T) + _as_sets(self._kinds == kinds[:, None])
        self._failures = [1] * len(self._options)
        self._must_fill = [
            k for k in kinds.tolist() if any(b.slot_duals[k] > b.gap for b in bounds)
        ]
        self._grain = [gap // COST_LEVELS + 1 for gap in self._gaps]
        self._costing_at_most = [
            _as_sets(costs // grain <= np.arange(COST_LEVELS)[:, None])
            for costs, grain in zip(self._costs, self._grain, strict=True)
        ]
        self._using_at_most: dict[tuple[int, int], int] = {}
        self._choices: dict[int, _Choice] = {}
        self._dead_ends: set[object] = set()

    def search(self, budget: Budget) -> Table | None:
        """None means that there is no table. If cut short, a new call skips the known dead ends."""
        node, self._budget = self._node, budget
        self._schedule = self._packing.empty.copy()  # of the slots that compete for assets
        self._chosen: list[Pattern] = []
        stock = [*node.free.tolist(), *node.spare.tolist()]
        waiting = np.flatnonzero(node.waiting).tolist()
        found = self._extend(0, (), self._all, waiting, stock, self._gaps)
        return self._packing.table(self._chosen) if found else None

    def _extend(
        self,
        code: int,
        wants: tuple[tuple[int, int, int], ...],
        live: int,
        waiting: list[int],
        stock: list[int],
        gaps: list[int],
    ) -> bool:
        self._budget.spend(6 + len(waiting) * (0.1 + live.bit_length() / 30_000))
        options = self._fewest_options(live, waiting, stock) if waiting else 0
        if waiting and not options:
            return False
        moves = self._last_moves(stock) if code else {}
        if moves:
            self._budget.spend(50)
            if not self._schedule.allows(moves):
                return False
            self._schedule.apply(moves)
        while options:
            lowest = options & -options
            options ^= lowest
            live ^= lowest  # once it has failed, the later options need not try it
            choice = self._choice(lowest.bit_length() - 1)
            left = [gap - cost for gap, cost in zip(gaps, choice.costs, strict=True)]
            after = (
                code + choice.code,
                tuple(sorted(wants + choice.wants)) if choice.wants else wants,
            )
            if (
                min(left) < 0
                or after in self._dead_ends
                or any(stock[p] < n for p, n in choice.use)
            ):
                self._budget.spend(2)
                continue
            rest, unused = self._narrow(live, choice, stock, left)
            still = [case for case in waiting if case not in choice.pattern.cases]
            self._chosen.append(choice.pattern)
            if self._extend(*after, rest, still, unused, left):
                return True
            self._chosen.pop()
            if len(self._dead_ends) < MOST_DEAD_ENDS:
                self._dead_ends.add(after)
        self._schedule.apply(dict.fromkeys(moves))
        return not waiting

    def _last_moves(self, stock: list[int]) -> dict[int, int]:
        """The pattern last chosen, if its slot competes for assets."""
        kind, cases, *_ = self._chosen[-1]
        slot = self._packing.slots_of[kind][-1 - stock[kind]]
        if not self._packing.usage.holder_at[slot].contested:
            return {}
        return {self._packing.requests[case]: slot for case in cases}

    def _fewest_options(self, live: int, waiting: list[int], stock: list[int]) -> int:
        """Those of the scarcest case or slot, with a bias to the ones that have often had none."""
        options, failures, cases = self._options, self._failures, len(self._packing.size)
        scarcest, fewest = 0, math.inf
        for item in [cases + kind for kind in self._must_fill if stock[kind]] + waiting:
            found = live & options[item]
            if not found:
                failures[item] += 1
                return 0
            if (count := found.bit_count() / failures[item]) < fewest:
                scarcest, fewest = found, count
        return scarcest

    def _narrow(
        self, live: int, choice: _Choice, stock: list[int], gaps: list[int]
    ) -> tuple[int, list[int]]:
        """The patterns and the stock left after a choice."""
        live, stock = live & choice.compatible, stock.copy()
        for levels, gap, grain in zip(self._costing_at_most, gaps, self._grain, strict=True):
            live &= levels[gap // grain]
        for place, amount in choice.use:
            stock[place] -= amount
            if (place, stock[place]) not in self._using_at_most:
                self._using_at_most[place, stock[place]] = self._within(place, stock[place])
            live &= self._using_at_most[place, stock[place]]
        return live, stock

    def _within(self, place: int, amount: int) -> int:
        """The patterns that are not sure to use more than this."""
        packing, row = self._packing, place - len(self._node.free)
        if row < 0:
            return self._all if amount else self._all ^ self._options[len(packing.size) + place]
        self._budget.spend(40 + self._holds.size / 300)
        amounts = packing.amounts[:, row].astype(np.int16)[packing.amounts_at]
        if amounts.any():
            use = (amounts.T[self._kinds] * self._holds).sum(axis=1)
            return _as_sets(use[None] <= amount)[0]
        at, alone = packing.alone
        over = (alone[:, row] > amount)[at].T[self._kinds] & self._holds
        return _as_sets(np.count_nonzero(over, axis=1)[None] == 0)[0]

    def _choice(self, index: int) -> _Choice:
        if index not in self._choices:
            self._budget.spend(20)
            if len(self._choices) * len(self._kinds) > MOST_CHOICE_BITS:
                self._choices.clear()
            packing, kind = self._packing, self._kinds.item(index)
            pattern, clashing = packing.pattern(kind, self._holds[index].nonzero()[0].tolist()), 0
            code = (pattern.use << FIELD * len(packing.slots_of) | 1 << FIELD * kind) << len(
                packing.size
            )
            for case in pattern.cases:
                clashing |= self._options[case]
                code += 1 << case
            use = [(kind, 1)]
            if pattern.use:
                amounts = enumerate(
                    packing.vectors([pattern.use])[0].tolist(), len(packing.slots_of)
                )
                use += [pair for pair in amounts if pair[1]]
            competes = packing.usage.holder_at[packing.slots_of[kind][0]].contested
            wants = ((kind, *packing.state(kind, pattern.cases)),) if competes else ()
            costs = self._costs[:, index].tolist()
            self._choices[index] = _Choice(pattern, self._all ^ clashing, use, costs, code, wants)
        return self._choices[index]


def _as_sets(flags: Flags) -> list[int]:
    packed = np.packbits(np.ascontiguousarray(flags), axis=1, bitorder="little")
    return [int.from_bytes(line.tobytes(), "little") for line in packed]
