"""Lists every pattern that a table could use.

What a pattern costs beyond its worth is its loss. The losses of a table's patterns add up to no
more than the margin, so in a nearly full week few patterns are left.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.exact.layout import Flags, Ints, Pattern
from xlsched.planning.selection.exact.prices import Appraisal

MOST_PATTERNS = 100_000  # for the sake of memory, and so that no single step is long

# A partial pattern is a line of these, then of the worth that it still needs in each appraisal,
# then of a bit for each of its cases.
ROW, ROOM, SOLE_LEADS, NEEDED = range(4)


@dataclass(frozen=True)
class Catalogue:
    """Patterns, the least wasteful first."""

    appraisals: Sequence[Appraisal]
    modes: Ints
    hired: Ints
    holds: Flags  # patterns by cases
    losses: Ints  # appraisals by patterns

    def pattern(self, index: int) -> Pattern:
        cases = tuple(self.holds[index].nonzero()[0].tolist())
        return Pattern(self.modes.item(index), cases, self.hired.item(index))


def list_patterns(appraisals: Sequence[Appraisal], most: float, budget: Budget) -> Catalogue:
    """All those that lose no more than the margin in any of the appraisals, if few enough."""
    lister = _Lister(appraisals)
    partial = lister.openings()
    for k in reversed(range(len(lister.stack.cases))):
        budget.spend(50 + len(partial) / 10)
        partial = lister.with_layer(partial, k)
        if len(partial) > most:
            raise OutOfWork
    budget.spend(200 + len(partial) / 2)
    return lister.catalogue(partial)


class _Lister:
    def __init__(self, appraisals: Sequence[Appraisal]) -> None:
        self.appraisals, self.packing = appraisals, appraisals[0].packing
        self.stack = stack = self.packing.stack
        layout, count = self.packing.layout, len(stack.size)
        self.needed = slice(NEEDED, NEEDED + len(appraisals))
        bit = np.packbits(np.eye(count, 64 * (count // 64 + 1), dtype=bool), axis=1).view(np.int64)
        zeros, prices = np.zeros(count, np.int64), [-a.prices for a in appraisals]
        self.step = np.column_stack([zeros, -stack.size, zeros, *prices, bit])  # adds a case
        self.required = (layout.named * layout.lean)[stack.modes]
        self.contested = bool(layout.hiring.any())
        # By layer and row: the sole leads of the layers before it.
        self.leads_before = np.bitwise_or.accumulate(np.pad(stack.sole_lead, ((1, 0), (0, 0))))

    def openings(self) -> Ints:
        stack, row, case = self.stack, self.stack.opening_row, self.stack.opening_case
        partial = self.step[case]
        partial[:, ROW], partial[:, ROOM] = row, stack.opening_room
        partial[case >= 0, SOLE_LEADS] = self.packing.sole_lead[case, stack.modes[row]][case >= 0]
        partial[:, self.needed] += np.array([a.cost[row] - a.margin for a in self.appraisals]).T
        return self._promising(partial, len(stack.cases))

    def with_layer(self, partial: Ints, k: int) -> Ints:
        """Each partial pattern with and without its case of this layer."""
        case = self.stack.cases[k].take(partial[:, ROW])
        without = partial.compress(case >= 0, axis=0)
        grown = without + self.step.take(case[case >= 0], axis=0)
        grown = grown.compress(grown[:, ROOM] >= 0, axis=0)
        if self.contested:
            lead = self.stack.sole_lead[k].take(grown[:, ROW])
            if self.stack.opened:
                first = lead & ~grown[:, SOLE_LEADS] != 0
                for column, appraisal in enumerate(self.appraisals, NEEDED):
                    grown[:, column] += first * appraisal.knapsacks.fees[k].take(grown[:, ROW])
            grown[:, SOLE_LEADS] |= lead
        both = self._promising(np.concatenate([without, grown]), k)
        return np.concatenate([partial.compress(case < 0, axis=0), both])

    def _promising(self, partial: Ints, k: int) -> Ints:
        """Keeps those that the first k layers could still complete."""
        row, leads = partial[:, ROW], partial[:, SOLE_LEADS]
        keep = np.ones(len(partial), bool)
        if self.contested:
            keep = (self.required & ~self.leads_before[k]).take(row) & ~leads == 0
        for column, appraisal in enumerate(self.appraisals, NEEDED):
            sacks = appraisal.knapsacks
            table = sacks.before[k] if k < len(sacks.before) else sacks.best
            most = table.take(row * table.shape[1] + partial[:, ROOM])
            if self.stack.opened and k:
                paid = self.stack.sole_lead[k - 1].take(row) & leads != 0
                most = most + paid * sacks.fees[k - 1].take(row)
            keep &= most >= partial[:, column]
        return partial.compress(keep, axis=0)

    def catalogue(self, complete: Ints) -> Catalogue:
        margins = np.array([a.margin for a in self.appraisals])
        losses = complete[:, self.needed] + margins
        order = np.argsort((losses / (margins + 1)).sum(axis=1), kind="stable")
        complete = complete[order]
        words = np.ascontiguousarray(complete[:, self.needed.stop :]).view(np.uint8)
        holds = np.unpackbits(words, axis=1, count=len(self.packing.size)).view(bool)
        modes = self.stack.modes[complete[:, ROW]]
        hired = complete[:, SOLE_LEADS] & ~self.packing.layout.named[modes]
        return Catalogue(self.appraisals, modes, hired, holds, losses[order].T)
