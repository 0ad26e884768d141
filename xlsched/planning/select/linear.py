"""A linear program in HiGHS that grows by columns. Its answers are only ever advice."""

from typing import Any, NamedTuple, NewType

import numpy as np

from xlsched.planning.select.budget import Budget
from xlsched.planning.select.packing import Floats, Ints

TOLERANCE = 1e-6
PIVOT_ROWS_A_RUN = 120_000  # short runs, so that a stop is noticed
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "primal_simplex_bound_perturbation_multiplier": 0.0,
}
PRIMAL, DUAL = 4, 1

Basis = NewType("Basis", object)  # HiGHS's own


class Solution(NamedTuple):
    cost: float
    values: Floats
    duals: Floats  # none negative


class LinearProgram:
    """Minimises the cost of its columns, with no row above its supply."""

    def __init__(self, supply: Floats) -> None:
        import highspy

        self._cut_short = highspy.HighsModelStatus.kIterationLimit
        self._error = highspy.HighsStatus.kError
        self._at_zero = highspy.HighsBasisStatus.kLower
        self._rows, self._columns = len(supply), 0
        highs: Any = highspy.Highs()  # its type hints lack some of its methods
        for option, value in OPTIONS.items():
            highs.setOptionValue(option, value)
        highs.setOptionValue("simplex_strategy", DUAL)
        highs.setOptionValue("simplex_iteration_limit", 100 + PIVOT_ROWS_A_RUN // self._rows)
        highs.addRows(self._rows, np.full(self._rows, -np.inf), supply, 0, [], [], [])
        self._highs: Any = highs

    def add_columns(self, costs: Floats, columns: Floats) -> None:
        column, row = np.nonzero(columns)
        self.add_entries(costs, column, row, columns[column, row])

    def add_entries(self, costs: Floats, column: Ints, row: Ints, entries: Floats) -> None:
        """New columns, numbered from 0, with their entries in that order."""
        starts, zeros = np.searchsorted(column, np.arange(len(costs))), np.zeros(len(costs))
        self._highs.addCols(
            len(costs), costs, zeros, zeros + np.inf, len(row), starts, row, entries
        )
        self._columns += len(costs)

    def set_supply(self, supply: Floats) -> None:
        rows = np.arange(self._rows)
        self._highs.changeRowsBounds(self._rows, rows, np.full(self._rows, -np.inf), supply)
        self._highs.setOptionValue("simplex_strategy", DUAL)  # the basis stays optimal

    def set_first_costs(self, costs: Floats) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs)), costs)

    def set_most(self, columns: Ints, most: Floats) -> None:
        self._highs.changeColsBounds(len(most), columns, np.zeros(len(most)), most)

    def basis(self) -> Basis:
        return Basis(self._highs.getBasis())

    def start_from(self, basis: Basis) -> None:
        """The columns added since it was taken start at zero."""
        earlier: Any = basis
        known = earlier.col_status
        earlier.col_status = known + [self._at_zero] * (self._columns - len(known))
        self._highs.setBasis(earlier)

    def reduced_costs(self) -> Floats:
        return np.array(self._highs.getSolution().col_dual)

    def solve(self, budget: Budget) -> Solution:
        highs, columns = self._highs, self._columns
        while True:
            if highs.run() == self._error:
                # HiGHS has one pool of threads in a process, and refuses to change its size.
                highs.setOptionValue("threads", 0)
                highs.run()
            pivots = max(0, highs.getInfoValue("simplex_iteration_count")[1])
            budget.spend(400 + columns / 2 + pivots * (5 + self._rows / 12 + columns / 100))
            if highs.getModelStatus() != self._cut_short:
                break
        highs.setOptionValue("simplex_strategy", PRIMAL)  # new columns leave the basis feasible
        found = highs.getSolution()
        duals = np.fmax(0, -np.array(found.row_dual))
        return Solution(highs.getObjectiveValue(), np.array(found.col_value), duals)
