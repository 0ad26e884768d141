"""The linear program that finds good prices: patterns may be used in fractions.

It places every case in the least total room. Its floating-point answers are only advice: nobody is
refused until an `Appraisal` of its prices shows a negative margin.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.packing import Packing, Pattern
from xlsched.planning.selection.prices import MOST_WORTH, Appraisal

Floats = NDArray[np.float64]
TOLERANCE = 1e-6
SMOOTHING = 0.7  # weight of the best prices so far, which keeps the new ones from swinging
PATTERNS_A_KIND = 4
PIVOTS_A_RUN = 500  # short runs, so that a stop is noticed
PRIMAL_SIMPLEX = 4
DUAL_SIMPLEX = 1
PEN = 4.0
GAP = 0.5


@dataclass(frozen=True)
class Advice:
    appraisal: Appraisal  # the tightest one seen
    amounts: dict[Pattern, float]  # the fractional table
    basis: list[Pattern]


class Relaxation:
    """Serves one packing, and those left after placing some of its patterns."""

    def __init__(self, packing: Packing, patterns: Iterable[Pattern]) -> None:
        self._layout, self._cases = packing.layout, len(packing.requests)
        n = self._cases
        self._rows = np.arange(n + len(packing.supply), dtype=np.int32)
        self.patterns: dict[Pattern, None] = {}
        self._lp = lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        lp.setOptionValue("presolve", "off")
        lp.setOptionValue("simplex_iteration_limit", PIVOTS_A_RUN)
        lp.setOptionValue("simplex_scale_strategy", 0)
        nothing = np.zeros(len(self._rows))
        lp.addRows(len(self._rows), nothing, nothing, 0, [], [], [])
        self._fine = PEN * (packing.size + packing.size.mean())
        lp.addCols(
            n,
            self._fine,
            np.zeros(n),
            np.full(n, np.inf),
            n,
            self._rows[:n],
            self._rows[:n],
            -np.ones(n),
        )
        self._rent = np.zeros(len(packing.supply))
        np.maximum.at(self._rent, self._layout.kind, self._layout.room)
        self._add(patterns)

    def solve(
        self, packing: Packing, tightest: Appraisal, budget: Budget, thorough: bool = False
    ) -> Advice:
        upper = np.concatenate([np.where(packing.waiting, -1, np.inf), packing.supply])
        n = self._cases
        self._lp.changeRowsBounds(len(upper), self._rows, np.full(len(upper), -np.inf), upper)
        self._lp.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
        total = self._rent @ packing.supply
        anchor = np.concatenate([tightest.prices[:-1], tightest.tolls]).astype(float)
        bound = tightest.margin
        while True:
            value, duals, values = self._run(budget)
            self._lp.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
            placed = values[:n].max() < TOLERANCE
            if placed and total - value >= GAP * bound - 0.05:
                break
            for smoothing in (SMOOTHING, 0):
                blend = smoothing * anchor + (1 - smoothing) * duals
                scale = MOST_WORTH / max(blend[:n].sum(), 1)
                whole = (blend * scale).astype(np.int64)
                appraisal = Appraisal(packing, whole[:n] + 1, whole[n:], budget)
                if appraisal.margin < 0:
                    return Advice(appraisal, {}, self._basis(values))
                margin = (
                    np.maximum(appraisal.tolls / scale, self._rent) @ packing.supply
                ) - appraisal.worth / scale
                if margin < bound:
                    tightest, bound, anchor = appraisal, margin, blend
                if self._add(self._improving(appraisal, duals)):
                    break
            else:
                if placed or self._fine.max() > 1e6:
                    break
                self._fine *= 4
                self._lp.changeColsCost(n, self._rows[:n], self._fine)
        amounts = {}
        for pattern, x in zip(self.patterns, values[n:].tolist()):
            if x > TOLERANCE:
                left = Pattern(pattern.mode, tuple(c for c in pattern.cases if packing.waiting[c]))
                if left.cases and (self._layout.use[left.mode] <= packing.supply).all():
                    amounts[left] = amounts.get(left, 0) + x
        return Advice(tightest, amounts, self._basis(values))

    def _basis(self, values):
        cost = np.array(self._lp.getSolution().col_dual[self._cases :])
        patterns = list(self.patterns)
        return [
            patterns[i] for i in np.argsort(cost, kind="stable")[: 3 * len(self._rows)].tolist()
        ]

    def _run(self, budget: Budget):
        lp = self._lp
        while True:
            lp.run()
            pivots = lp.getInfoValue("simplex_iteration_count")[1]
            columns = len(self.patterns)
            budget.spend(200 + columns // 2 + pivots * (5 + len(self._rows) / 8 + columns / 100))
            if lp.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        solution = lp.getSolution()
        duals = np.maximum(0, -np.array(solution.row_dual))
        duals[self._cases :] += self._rent
        return lp.getObjectiveValue(), duals, np.array(solution.col_value)

    def _improving(self, appraisal: Appraisal, duals: Floats) -> list[Pattern]:
        modes = appraisal.packing.modes
        kind = self._layout.kind[modes]
        order = np.lexsort((appraisal.cost - appraisal.mode_worth, kind))
        rank = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
        rows = order[rank < PATTERNS_A_KIND]
        costs = self._layout.use[modes[rows]] @ duals[self._cases :]
        prices = duals.tolist()
        patterns = [appraisal.best_pattern(row) for row in rows.tolist()]
        return [
            pattern
            for pattern, cost in zip(patterns, costs.tolist(), strict=True)
            if sum([prices[case] for case in pattern.cases]) > cost + 1e-5
        ]

    def _add(self, patterns: Iterable[Pattern]) -> bool:
        new = [pattern for pattern in dict.fromkeys(patterns) if pattern not in self.patterns]
        if not new:
            return False
        self.patterns |= dict.fromkeys(new)
        matrix = np.zeros((len(new), len(self._rows)))
        matrix[:, self._cases :] = self._layout.use[[pattern.mode for pattern in new]]
        owners = [column for column, pattern in enumerate(new) for _ in pattern.cases]
        matrix[owners, [case for pattern in new for case in pattern.cases]] = -1
        column, row = np.nonzero(matrix)
        starts = np.searchsorted(column, np.arange(len(new)))
        zeros = np.zeros(len(new))
        self._lp.addCols(
            len(new),
            matrix[:, self._cases :] @ self._rent,
            zeros,
            zeros + np.inf,
            len(row),
            starts,
            row,
            matrix[column, row],
        )
        return True
