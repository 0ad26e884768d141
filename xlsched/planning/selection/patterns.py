"""Lists every pattern that a table could use.

What a pattern costs beyond its worth is its loss. The losses of a table's patterns add up to no
more than the margin, so in a nearly full week few patterns are left.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.layout import Flags, Ints
from xlsched.planning.selection.packing import Pattern
from xlsched.planning.selection.prices import Appraisal


@dataclass(frozen=True)
class Catalogue:
    """Patterns, the least wasteful first."""

    appraisals: Sequence[Appraisal]
    modes: Ints
    holds: Flags  # patterns by cases
    losses: Ints  # appraisals by patterns

    def pattern(self, index: int) -> Pattern:
        return Pattern(int(self.modes[index]), tuple(self.holds[index].nonzero()[0].tolist()))


def list_patterns(appraisals: Sequence[Appraisal], most: int, budget: Budget) -> Catalogue | None:
    """All those that lose no more than the margin in any of the appraisals. None if too many."""
    packing = appraisals[0].packing
    count = len(packing.requests)
    bit = np.packbits(np.eye(count + 1, 64 * (count // 64 + 1), dtype=bool), axis=1).view(np.int64)
    worth = np.array([a.prices for a in appraisals]).T
    # A partial pattern is a line of: row, room left, worth still needed by appraisal, case bits.
    row, special, room = packing.openings
    needed = np.array([a.cost[row] - a.margin for a in appraisals]).T - worth[special]
    partial = np.column_stack([row, room, needed, bit[special]])
    step = np.column_stack(
        [np.zeros(count + 1, np.int64), -np.append(packing.size, 0), -worth, bit]
    )
    partial = _promising(partial, [a.best for a in appraisals])
    for k in reversed(range(len(packing.layers))):
        budget.spend(40 + len(partial) // 12)
        layer = packing.layers[k]
        active = partial[:, 0] < len(layer)
        without = partial.compress(active, axis=0)
        grown = without + step.take(layer[without[:, 0]], axis=0)
        both = np.concatenate([without, grown.compress(grown[:, 1] >= 0, axis=0)])
        both = _promising(both, [a.before[k] for a in appraisals])
        partial = np.concatenate([partial.compress(~active, axis=0), both])
        if len(partial) > most:
            return None

    margins = np.array([a.margin for a in appraisals])
    losses = partial[:, 2 : 2 + len(appraisals)] + margins
    order = np.argsort((losses / (margins + 1)).sum(axis=1), kind="stable")
    partial = partial[order]
    words = np.ascontiguousarray(partial[:, 2 + len(appraisals) :])
    holds = np.unpackbits(words.view(np.uint8), axis=1, count=count).view(bool)
    return Catalogue(appraisals, packing.modes[partial[:, 0]], holds, losses[order].T)


def _promising(partial: Ints, best: Sequence[np.ndarray]) -> Ints:
    """Keeps the partial patterns that the cases yet to be tried can make worth enough."""
    cell = partial[:, 0] * best[0].shape[1] + partial[:, 1]
    enough = [table.take(cell) >= partial[:, 2 + a] for a, table in enumerate(best)]
    return partial.compress(np.logical_and.reduce(enough), axis=0)
