"""The linear program that finds good prices: patterns may be used in fractions.

It seeks the largest share of every case that can be placed. Its floating-point answers are only
advice: nobody is refused until an `Appraisal` of its prices shows a negative margin.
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


@dataclass(frozen=True)
class Advice:
    appraisal: Appraisal  # the tightest one seen
    amounts: dict[Pattern, float]  # the fractional table


class Relaxation:
    """Serves one packing, and those left after placing some of its patterns."""

    def __init__(self, packing: Packing, patterns: Iterable[Pattern]) -> None:
        self._layout, self._cases = packing.layout, len(packing.requests)
        self._rows = np.arange(self._cases + len(packing.supply), dtype=np.int32)
        self.patterns: dict[Pattern, None] = {}
        self._lp = lp = highspy.Highs()
        lp.setOptionValue("output_flag", False)
        lp.setOptionValue("presolve", "off")
        lp.setOptionValue("simplex_iteration_limit", PIVOTS_A_RUN)
        lp.setOptionValue("simplex_scale_strategy", 0)
        nothing = np.zeros(len(self._rows))
        lp.addRows(len(self._rows), nothing, nothing, 0, [], [], [])
        lp.addCol(-self._cases, 0, 2, self._cases, self._rows[: self._cases], np.ones(self._cases))
        self._add(patterns)

    def solve(self, packing: Packing, tightest: Appraisal, budget: Budget, thorough: bool = False) -> Advice:
        """Stops at a proof or, unless `thorough`, as soon as everyone fits in fractions."""
        upper = np.concatenate([np.where(packing.waiting, 0, np.inf), packing.supply])
        self._lp.changeRowsBounds(len(upper), self._rows, np.full(len(upper), -np.inf), upper)
        self._lp.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
        while True:
            share, duals = self._run(budget)
            self._lp.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
            if share > 1 - TOLERANCE and (not thorough or share - 1 > 0.7 * tightest.margin / max(1, tightest.worth)):
                break
            for smoothing in (SMOOTHING, 0):
                appraisal = self._appraise(packing, duals, tightest, smoothing, budget)
                if appraisal.margin * tightest.worth < tightest.margin * appraisal.worth:
                    tightest = appraisal
                if tightest.margin < 0:
                    return Advice(tightest, {})
                if self._add(self._improving(appraisal, duals)):
                    break
            else:
                break
        values = self._lp.getSolution().col_value[1:]
        used = zip(self.patterns, values, strict=True)
        return Advice(tightest, {pattern: x for pattern, x in used if x > TOLERANCE})

    def _run(self, budget: Budget) -> tuple[float, Floats]:
        lp = self._lp
        while True:
            lp.run()
            pivots = lp.getInfoValue("simplex_iteration_count")[1]
            columns = len(self.patterns)
            budget.spend(200 + columns // 2 + pivots * (5 + len(self._rows) / 8 + columns / 100))
            if lp.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        duals = np.maximum(0, -np.nan_to_num(lp.getSolution().row_dual))
        return -lp.getObjectiveValue() / self._cases, duals / max(TOLERANCE, duals[: self._cases].sum())

    def _appraise(
        self, packing: Packing, duals: Floats, anchor: Appraisal, smoothing: float, budget: Budget
    ) -> Appraisal:
        anchored = np.concatenate([anchor.prices[:-1], anchor.tolls]) / max(1, anchor.worth)
        blend = np.minimum(smoothing * anchored + (1 - smoothing) * duals, 1000)
        whole = (blend * MOST_WORTH).astype(np.int64)
        # The extra unit gets cases of no price into the patterns that have room for them.
        return Appraisal(packing, whole[: self._cases] + 1, whole[self._cases :], budget)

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
            if sum([prices[case] for case in pattern.cases]) > cost + TOLERANCE / self._cases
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
            len(new), zeros, zeros, zeros + np.inf, len(row), starts, row, matrix[column, row]
        )
        return True
