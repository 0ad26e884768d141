"""Column generation: a linear program suggests prices, and the knapsacks answer with patterns.

The program places every case in the fewest minutes of slots, and may leave one out at a fine. Its
floating-point answers are only advice: nobody is refused until a `Bound` shows it in integers.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from xlsched.planning.select.budget import Budget
from xlsched.planning.select.linear import TOLERANCE, LinearProgram
from xlsched.planning.select.packing import Floats, Node, Packing, Pattern
from xlsched.planning.select.pricing import Bound

SMOOTHING = 0.7  # weight of the best duals so far, which keeps the new ones from swinging
MODES_A_KIND = 4
WORTH_SHRINKING = 0.7  # share of the cases still waiting
CLOSE_ENOUGH = 0.9  # at the root: the share found of the room that might be spared
FIRST_FINE, HIGHEST_FINE = 64.0, 1e6  # times the room that a case and an average one take


@dataclass(frozen=True)
class Relaxation:
    bounds: list[Bound]  # by minutes, and then by the best duals found, if others
    shares: dict[Pattern, float]  # the table in fractions
    master: "Master"

    @property
    def node(self) -> Node:
        return self.bounds[0].node

    @property
    def impossible(self) -> bool:
        return self.bounds[-1].gap < 0

    def rounded(self) -> Node:
        return self.node.after(sorted(self.shares, key=lambda pattern: -self.shares[pattern]))


class Master:
    """Serves every node of one packing. If not `thrifty`, it only asks whether the cases fit."""

    def __init__(self, packing: Packing, patterns: Iterable[Pattern], thrifty: bool = True) -> None:
        self._packing, self._cases, self._thrifty = packing, len(packing.size), thrifty
        self._slots = slice(self._cases, self._cases + len(packing.slots_of))
        self._costs = np.zeros(self._slots.stop + len(packing.rows))  # of a unit of each row
        self._costs[self._slots] = packing.most_room * thrifty
        self.patterns: list[Pattern] = []
        self._known: set[Pattern] = set()
        self._holds, self._usable = np.zeros((0, self._cases), bool), np.zeros(0, bool)
        self.lp = LinearProgram(self._costs)
        self._fines = FIRST_FINE * (packing.size + packing.size.mean() + 1)
        self.lp.add_columns(self._fines, -np.eye(self._cases, len(self._costs)))
        self._add(patterns)

    def relax(self, minutes: Bound, budget: Budget) -> Relaxation:
        """From a node's bound by minutes: a proof that it has no table, or one in fractions."""
        if minutes.gap < 0:
            return Relaxation([minutes], {}, self)
        node = minutes.node
        supply = self._restrict_to(node)
        best, centre = minutes, self._duals_of(minutes, 1)
        stalled = False  # with a case left out, and neither a new pattern nor a proof
        while True:
            cost, values, duals = self.lp.solve(budget)
            placed, duals = values[: self._cases].max() < TOLERANCE, duals + self._costs
            spared, most_spared = self._costs @ supply - cost, centre @ supply
            if placed and (
                not self._thrifty or node.placed or spared >= CLOSE_ENOUGH * most_spared - 0.05
            ):
                break
            for smoothing in (SMOOTHING, 0) if self._thrifty else (0,):
                trial = smoothing * centre + (1 - smoothing) * duals
                prices, rows = trial[: self._cases], trial[self._slots.stop :]
                bound, scale = Bound.near(node, prices, rows, trial[self._slots], budget, stalled)
                if bound.gap < 0:
                    return Relaxation([minutes, bound], {}, self)
                if (found := self._duals_of(bound, scale)) @ supply < centre @ supply:
                    best, centre = bound, found
                if self._add(bound.best_patterns(MODES_A_KIND), duals):
                    break
            else:
                if placed or (stalled and self._fines.max() > HIGHEST_FINE):
                    break
                if stalled:  # Thorough pricing did not help either.
                    self._fines *= 4
                    self.lp.set_first_costs(self._fines)
                stalled = True
        shares: dict[Pattern, float] = defaultdict(float)
        for column in np.flatnonzero(values[self._cases :] > TOLERANCE).tolist():
            if (pattern := node.trimmed(self.patterns[column])).cases:
                shares[pattern] += values.item(self._cases + column)
        return Relaxation([minutes] if best is minutes else [minutes, best], shares, self)

    def for_node(self, node: Node, shares: Iterable[Pattern], budget: Budget) -> "Master":
        """Once many cases are placed, a program without the patterns that have them is quicker."""
        if node.waiting.sum() > WORTH_SHRINKING * np.count_nonzero(self._holds.any(axis=0)):
            return self
        budget.spend(1500)
        kinds = [pattern.kind for pattern in self.patterns]
        barred = np.count_nonzero(self._holds & ~node.eligible.T[kinds], axis=1).tolist()
        kept = [pattern for pattern, out in zip(self.patterns, barred, strict=True) if not out]
        trimmed = (node.trimmed(pattern) for pattern in shares)
        return Master(self._packing, [*kept, *(p for p in trimmed if p.cases)], self._thrifty)

    def cheapest(self, count: int) -> list[Pattern]:
        """The patterns of the last solution, and those nearest to joining it."""
        costs = self.lp.reduced_costs()[self._cases :]
        return [self.patterns[p] for p in np.argsort(costs, kind="stable")[:count].tolist()]

    def _duals_of(self, bound: Bound, scale: float) -> Floats:
        duals = np.concatenate([bound.prices, bound.slot_duals, bound.duals]) / scale
        return np.maximum(duals, self._costs)

    def _restrict_to(self, node: Node) -> Floats:
        supply: Floats = np.concatenate([-1.0 * node.waiting, node.free, node.spare])
        self.lp.set_supply(supply)
        kinds = [pattern.kind for pattern in self.patterns]
        usable = np.count_nonzero(self._holds & node.waiting & ~node.eligible.T[kinds], axis=1) == 0
        changed = np.flatnonzero(usable != self._usable)
        self.lp.set_most(changed + self._cases, np.where(usable[changed], np.inf, 0))
        self._usable = usable
        return supply

    def _add(self, patterns: Iterable[Pattern], duals: Floats | None = None) -> bool:
        """Adds those that are new, and that gain at these duals. Says whether there were any."""
        new = [pattern for pattern in dict.fromkeys(patterns) if pattern not in self._known]
        columns = np.zeros((len(new), len(self._costs)))
        places = [place for place, pattern in enumerate(new) for _ in pattern.cases]
        columns[places, [case for pattern in new for case in pattern.cases]] = -1
        columns[range(len(new)), [self._cases + pattern.kind for pattern in new]] = 1
        columns[:, self._slots.stop :] = self._packing.vectors(pattern.use for pattern in new)
        if duals is not None:
            gains = np.flatnonzero(columns @ duals < -10 * TOLERANCE)
            new, columns = [new[place] for place in gains.tolist()], columns[gains]
        if new:
            self.lp.add_columns(columns @ self._costs, columns)
            self.patterns += new
            self._known.update(new)
            self._holds = np.vstack([self._holds, columns[:, : self._cases] < 0])
            self._usable = np.append(self._usable, np.ones(len(new), bool))
        return bool(new)
