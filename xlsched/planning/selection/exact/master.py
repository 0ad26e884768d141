"""The linear program over the patterns met so far, which may be used in fractions.

It places every case at the least rent, which for a slot is its room. A case may be left out, at a
fine. With no rents, it only asks whether they all fit.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.layout import Pattern
from xlsched.planning.selection.exact.packing import Packing

Floats = NDArray[np.float64]
FIRST_FINE = 4.0  # times the room that a case and an average one take
PIVOT_ROWS_A_RUN = 120_000  # short runs, so that a stop is noticed
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_strategy": 4,  # primal
}


@dataclass(frozen=True)
class Solution:
    spare: float  # the room not used, less the fines
    left_out: float  # the largest fraction of a case
    amounts: Floats  # of each pattern
    prices: Floats
    tolls: Floats  # rents included


class Master:
    """Serves one packing, and those that come of it by placing patterns or narrowing cases."""

    def __init__(self, whole: Packing, patterns: Iterable[Pattern], rents: bool = True) -> None:
        import highspy

        self._cut_short = highspy.HighsModelStatus.kIterationLimit
        self._error = highspy.HighsStatus.kError
        self._whole, self._count = whole, len(whole.size)
        self.patterns: list[Pattern] = []
        self._known: set[Pattern] = set()
        self._holds = np.zeros((0, self._count), bool)
        self._modes = self._teams = np.zeros(0, np.int64)
        self._usable, self._room = np.zeros(0, bool), 0.0
        self.rents = np.zeros(len(whole.supply))
        self.rents[: len(whole.layout.twins)] = whole.layout.most_room * rents
        self._rows = np.arange(self._count + len(whole.supply))
        lp: Any = highspy.Highs()  # its type hints lack some of its methods
        self._lp = lp
        for option, value in OPTIONS.items():
            lp.setOptionValue(option, value)
        lp.setOptionValue("simplex_iteration_limit", 100 + PIVOT_ROWS_A_RUN // len(self._rows))
        lp.addRows(len(self._rows), 0 * self._rows, 0 * self._rows, 0, [], [], [])
        self.fines = FIRST_FINE * (whole.size + whole.size.mean() + 1)
        self._add_columns(self.fines, -np.eye(self._count, len(self._rows)))
        self.add(patterns)

    def restrict_to(self, packing: Packing) -> None:
        upper = np.concatenate([np.where(packing.waiting, -1, np.inf), packing.supply])
        self._lp.changeRowsBounds(len(upper), self._rows, np.full(len(upper), -np.inf), upper)
        barred = ~packing.allowed.T[self._modes]
        opened = np.flatnonzero(packing.layout.open[self._modes])
        barred[opened] |= packing.sole_lead.T[self._modes[opened]] & ~self._teams[opened, None] != 0
        barred &= self._holds & packing.waiting
        usable = packing.affordable[self._modes] & ~barred.any(axis=1)
        changed = np.flatnonzero(usable != self._usable)
        most = np.where(usable[changed], np.inf, 0)
        self._lp.changeColsBounds(len(most), changed + self._count, np.zeros(len(most)), most)
        self._usable, self._room = usable, float(self.rents @ packing.supply)

    def raise_fines(self) -> None:
        self.fines *= 4
        self._lp.changeColsCost(self._count, self._rows[: self._count], self.fines)

    def add(self, patterns: Iterable[Pattern]) -> bool:
        """Says whether any was new."""
        new = [pattern for pattern in dict.fromkeys(patterns) if pattern not in self._known]
        if not new:
            return False
        holds = np.zeros((len(new), self._count), bool)
        columns = [column for column, pattern in enumerate(new) for _ in pattern.cases]
        holds[columns, [case for pattern in new for case in pattern.cases]] = True
        use = np.array([self._whole.layout.use_of(pattern) for pattern in new])
        self._add_columns(use @ self.rents, np.hstack([-1.0 * holds, use]))
        self.patterns += new
        self._known.update(new)
        self._holds = np.vstack([self._holds, holds])
        self._modes = np.append(self._modes, [pattern.mode for pattern in new])
        named = self._whole.layout.named
        self._teams = np.append(self._teams, [named[p.mode] | p.hired for p in new])
        self._usable = np.append(self._usable, np.ones(len(new), bool))
        return True

    def _add_columns(self, costs: Floats, columns: Floats) -> None:
        column, row = np.nonzero(columns)
        starts, zeros = np.searchsorted(column, np.arange(len(costs))), np.zeros(len(costs))
        entries = columns[column, row]
        self._lp.addCols(len(costs), costs, zeros, zeros + np.inf, len(row), starts, row, entries)

    def solve(self, budget: Budget) -> Solution:
        lp, count, columns = self._lp, self._count, len(self.patterns)
        while True:
            if lp.run() == self._error:
                # HiGHS has one pool of threads in a process, and refuses to change its size.
                lp.setOptionValue("threads", 0)
                lp.run()
            pivots = max(0, lp.getInfoValue("simplex_iteration_count")[1])
            budget.spend(200 + columns / 2 + pivots * (5 + len(self._rows) / 8 + columns / 100))
            if lp.getModelStatus() != self._cut_short:
                break
        solution = lp.getSolution()
        values, duals = np.array(solution.col_value), np.fmax(0, -np.array(solution.row_dual))
        spare = self._room - lp.getObjectiveValue()
        left_out, tolls = values[:count].max(), duals[count:] + self.rents
        return Solution(spare, left_out, values[count:], duals[:count], tolls)

    def cheapest(self, count: int) -> list[Pattern]:
        """The patterns of the last solution, and those nearest to joining it."""
        costs = np.array(self._lp.getSolution().col_dual[self._count :])
        return [self.patterns[p] for p in np.argsort(costs, kind="stable")[:count].tolist()]
