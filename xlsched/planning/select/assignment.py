"""The linear program that splits cases among slots at will.

It knows nothing of how cases pack, nor of what assets or a later finish need. But it takes one
solve, and where minutes or amounts are short, its duals are a proof once `Bound` has checked them.
"""

import numpy as np
from numpy.typing import ArrayLike

from xlsched.planning.select.budget import Budget
from xlsched.planning.select.linear import TOLERANCE, LinearProgram, Solution
from xlsched.planning.select.packing import Floats, Ints, Node
from xlsched.planning.select.pricing import Bound


def assignment_bound(node: Node, budget: Budget) -> Bound | None:
    """None if the cases do fit when they are split."""
    packing, program = node.packing, _Program()
    case, kind = np.nonzero(node.eligible)
    size, exclusive = packing.size[case], packing.exclusive[case, kind]
    placed, limits = program.rows(-1 * node.waiting), program.rows(node.spare)
    minutes, firsts = program.rows(packing.most_room * node.free), program.rows(node.free)

    left_out = program.columns(packing.size + 1)  # at a fine
    program.enter(left_out, placed, -1)
    x = program.columns(0 * case)
    program.enter(x, placed[case], -1)
    program.enter(x, minutes[kind], size)
    program.enter(x, firsts[kind], exclusive)
    program.enter(x[:, None], limits, packing.amounts[packing.amounts_at[case, kind]])

    cost, _, duals = program.solve(budget)
    if cost < TOLERANCE:
        return None
    floor = duals[minutes] * packing.most_room + duals[firsts]
    return Bound.near(node, duals[placed], duals[limits], floor, budget)[0]


class _Program:
    """Collects rows, columns and entries by whole arrays."""

    def __init__(self) -> None:
        self._supply: list[float] = []
        self._costs: list[float] = []
        self._entries: list[Floats] = []

    def rows(self, supply: Ints) -> Ints:
        self._supply += supply.tolist()
        return np.arange(len(self._supply) - len(supply), len(self._supply))

    def columns(self, costs: Ints | Floats) -> Ints:
        self._costs += costs.tolist()
        return np.arange(len(self._costs) - len(costs), len(self._costs))

    def enter(self, columns: ArrayLike, rows: ArrayLike, values: ArrayLike) -> None:
        shape = np.broadcast(columns, rows, values).shape
        entries = np.empty((3, *shape))
        entries[0], entries[1], entries[2] = columns, rows, values
        self._entries.append(entries[:, entries[2] != 0])

    def solve(self, budget: Budget) -> Solution:
        entries = np.hstack(self._entries)
        budget.spend(700 + entries.size / 10)
        column, row, value = entries[:, np.argsort(entries[0], kind="stable")]
        program = LinearProgram(np.array(self._supply, float))
        program.add_entries(np.array(self._costs, float), column, row.astype(np.int64), value)
        return program.solve(budget)
