"""Looks for prices that prove a packing impossible, or else for a table in fractions.

The linear program suggests prices and the knapsacks answer with better patterns, in turn. Its
floating-point answers are only advice: nobody is refused until an `Appraisal` shows it in integers.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.knapsacks import MOST_WORTH
from xlsched.planning.selection.exact.layout import Pattern
from xlsched.planning.selection.exact.master import Master, Solution
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.prices import Appraisal

TOLERANCE = 1e-6
SMOOTHING = 0.7  # weight of the best prices so far, which keeps the new ones from swinging
PATTERNS_A_KIND = 4
CLOSE_ENOUGH = 0.5  # share of the room that might be spared
HIGHEST_FINE = 1e6


@dataclass(frozen=True)
class Advice:
    appraisals: list[Appraisal]  # by minutes, and then by the best prices found, if others
    amounts: dict[Pattern, float]  # the table in fractions

    @property
    def packing(self) -> Packing:
        return self.appraisals[0].packing

    @property
    def impossible(self) -> bool:
        return self.appraisals[-1].margin < 0


def advise(master: Master, minutes: Appraisal, budget: Budget) -> Advice:
    """`minutes` is the appraisal by minutes of the packing in question."""
    if minutes.margin < 0:
        return Advice([minutes], {})
    master.restrict_to(minutes.packing)
    pricing = _Pricing(master, minutes, budget)
    thrifty = master.rents.any()
    while True:
        solution = master.solve(budget)
        placed = solution.left_out < TOLERANCE
        if placed and (not thrifty or solution.spare >= CLOSE_ENOUGH * pricing.most_spare - 0.05):
            break
        if (thrifty and pricing.improve(solution, SMOOTHING)) or pricing.improve(solution, 0):
            if pricing.best.margin < 0:
                return Advice([minutes, pricing.best], {})
        elif placed or master.fines.max() > HIGHEST_FINE:
            break
        else:
            master.raise_fines()
    appraisals = [minutes] if pricing.best is minutes else [minutes, pricing.best]
    return Advice(appraisals, _amounts(master, solution, minutes.packing))


class _Pricing:
    def __init__(self, master: Master, start: Appraisal, budget: Budget) -> None:
        self._master, self._packing, self._budget = master, start.packing, budget
        self._keep(start, 1)

    def _keep(self, appraisal: Appraisal, scale: float) -> None:
        self.best, self._scale = appraisal, scale
        self.most_spare = self._spare(appraisal, scale)

    def _spare(self, appraisal: Appraisal, scale: float) -> float:
        """A bound on what the linear program can reach."""
        tolls = np.maximum(appraisal.tolls / scale, self._master.rents)
        return float(tolls @ self._packing.supply - appraisal.worth / scale)

    def improve(self, solution: Solution, smoothing: float) -> bool:
        """Says whether it found a proof, or patterns that make the solution better."""
        weight = smoothing / self._scale
        prices = weight * self.best.prices[:-1] + (1 - smoothing) * solution.prices
        tolls = weight * self.best.tolls + (1 - smoothing) * solution.tolls
        scale = MOST_WORTH / max(prices.sum(), tolls.max(), 1)
        # The extra unit gets cases of no price into the patterns that have room for them.
        whole = (prices * scale).astype(np.int64) + 1, (tolls * scale).astype(np.int64)
        appraisal = Appraisal(self._packing, *whole, self._budget)
        if appraisal.margin < 0 or self._spare(appraisal, scale) < self.most_spare:
            self._keep(appraisal, scale)
        return appraisal.margin < 0 or self._master.add(self._gainful(appraisal, solution))

    def _gainful(self, appraisal: Appraisal, solution: Solution) -> list[Pattern]:
        kind = self._packing.layout.kind[self._packing.stack.modes]
        order = np.lexsort((appraisal.cost - appraisal.knapsacks.worth, kind))
        rank = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
        rows = order[rank < PATTERNS_A_KIND].tolist()
        self._budget.spend(150 + len(rows) * (10 + len(self._packing.stack.cases) / 3))
        prices = solution.prices.tolist()
        return [
            pattern
            for pattern in map(appraisal.knapsacks.best_pattern, rows)
            if sum([prices[case] for case in pattern.cases])
            > self._packing.layout.use_of(pattern) @ solution.tolls + 10 * TOLERANCE
        ]


def _amounts(master: Master, solution: Solution, packing: Packing) -> dict[Pattern, float]:
    amounts: dict[Pattern, float] = defaultdict(float)
    for column in np.flatnonzero(solution.amounts > TOLERANCE).tolist():
        mode, cases, _ = master.patterns[column]
        if waiting := tuple(case for case in cases if packing.waiting[case]):
            amounts[packing.pattern(mode, waiting)] += solution.amounts.item(column)
    return amounts
