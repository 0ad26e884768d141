"""Every way of placing the same requests (thesis 3.1.4.2), with a row of arrays for each route."""

from collections.abc import Callable, Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem
from xlsched.planning.selection import find_teams, overlap_groups

Rows = NDArray[np.intp]
Needs = frozenset[tuple[int, int]]  # of slots that share surgeons: each one's masks of leads


class Interrupted(Exception):
    """Time ran out within a step, which leaves the routes as they were."""


class Staffing:
    """Which combinations of cases can be given teams. One serves all the routes of a week."""

    def __init__(self, problem: Problem) -> None:
        self.slots = problem.slots
        groups = [g for g in overlap_groups(self.slots, range(len(self.slots))) if len(g) > 1]
        self.columns = len(groups)
        self.column = {s: column for column, group in enumerate(groups) for s in group}
        self.possible: Callable[[Needs], bool] = lru_cache(50_000)(self._possible)

    def _possible(self, needs: Needs) -> bool:
        leads: dict[int, list[int]] = {}
        for s, mask in needs:
            leads.setdefault(s, []).append(mask)
        return find_teams(self.slots, leads) is not None


class Routes:
    def __init__(self, problem: Problem, staffing: Staffing, control: Control) -> None:
        self.problem, self.staffing, self.control = problem, staffing, control
        self.complete = True  # until selection drops a route
        self.free = np.array([[slot.limit for slot in problem.slots]], np.int16)
        self.special = np.zeros(self.free.shape, bool)
        self.score = np.zeros(1)
        # Each route holds an index into `_needs` for each group of slots that share surgeons.
        self._teams = np.zeros((1, staffing.columns), np.int32)
        self._needs: list[list[Needs]] = [[frozenset()] for _ in range(staffing.columns)]
        self._overtime = np.array([slot.limit - slot.regular for slot in problem.slots])
        self._steps: list[tuple[int, NDArray[np.int32], NDArray[np.int16]]] = []

    def __len__(self) -> int:
        return len(self.score)

    def extend(self, r: int, nodes: Mapping[int, float]) -> bool:
        """Adds each node, with its score, to each route that takes it. If none does, the routes
        stay as they were, which is the skipping of 3.1.4.3.
        """
        request = self.problem.requests[r]
        needs: dict[int, dict[Needs, int]] = {}
        grown = [(s, *self._takers(r, s, needs)) for s in nodes]
        if not any(len(rows) for _, rows, _ in grown):
            return False
        parents = np.concatenate([rows for _, rows, _ in grown])
        slots = np.concatenate([np.full(len(rows), s, np.int16) for s, rows, _ in grown])
        self._copy(parents)
        self._steps.append((r, parents.astype(np.int32), slots))
        for s, _, teams in grown:
            here = slots == s
            self.free[here, s] -= request.minutes
            self.special[here, s] |= request.special
            self.score[here] += nodes[s]
            if teams is not None:
                self._teams[here, self.staffing.column[s]] = teams
        for column, numbered in needs.items():
            used, self._teams[:, column] = np.unique(self._teams[:, column], return_inverse=True)
            known = [*self._needs[column], *numbered]
            self._needs[column] = [known[i] for i in used]
        return True

    def keep(self, rows: Rows) -> None:
        self._copy(rows)
        r, parents, slots = self._steps[-1]
        self._steps[-1] = (r, parents[rows], slots[rows])

    def merge_equals(self) -> None:
        """Routes that leave the same room have the same future: the best scored stands for all."""
        state = np.hstack([self.free * 2 + self.special, self._teams])
        mixers = np.random.default_rng(0).integers(1 << 62, size=state.shape[1])
        order = np.lexsort((-self.score, np.einsum("ij,j->i", state, mixers)))
        state = state[order]
        # The hash only brings equals together, so a collision could not lose a route.
        self.keep(order[np.r_[True, (state[1:] != state[:-1]).any(axis=1)]])

    def select(self, most: int) -> None:
        """5.2.1: groups the routes that share the first half of their nodes, and takes from each
        group in turn those that leave the largest gaps.
        """
        if len(self) <= most:
            return
        group = np.arange(len(self), dtype=np.int32)
        for _, parents, _ in reversed(self._steps[(len(self._steps) + 1) // 2 :]):
            group = parents[group]
        product = np.log1p(self.free, dtype=np.float64).sum(axis=1).round(9)
        best_first = np.lexsort((product, -self.free.sum(axis=1)))
        by_group = np.argsort(group[best_first], kind="stable")
        groups = group[best_first][by_group]
        turn = np.arange(len(self)) - np.searchsorted(groups, groups)
        self.keep(best_first[by_group[np.lexsort((by_group, turn))[:most]]])
        self.complete = False

    def best(self) -> dict[int, int]:
        """3.1.4.4, among the routes with the fewest sessions in overtime."""
        row = np.lexsort((-self.score, (self.free < self._overtime).sum(axis=1)))[0]
        slot_of = {}
        for r, parents, slots in reversed(self._steps):
            slot_of[r], row = int(slots[row]), parents[row]
        return slot_of

    def _copy(self, rows: Rows) -> None:
        self.free, self.special = self.free[rows], self.special[rows]
        self.score, self._teams = self.score[rows], self._teams[rows]

    def _takers(
        self, r: int, s: int, needs: dict[int, dict[Needs, int]]
    ) -> tuple[Rows, NDArray[np.int32] | None]:
        """The routes that can put r in s, and what their teams then need."""
        request, cap = self.problem.requests[r], self.problem.overtime_cap
        fits = self.free[:, s] >= request.minutes
        if request.special:
            fits &= ~self.special[:, s]
        if cap is not None:
            late = self.free < self._overtime
            late[:, s] = self.free[:, s] - request.minutes < self._overtime[s]
            fits &= late.sum(axis=1) <= cap
        rows = np.flatnonzero(fits)
        if (column := self.staffing.column.get(s)) is None:
            return rows, None
        old, numbered = self._needs[column], needs.setdefault(column, {})
        need = (s, request.leads & self.problem.slots[s].surgeons)
        following = np.full(len(old), -1, np.int32)
        for i in np.unique(self._teams[rows, column]):
            if self.control.expired:
                raise Interrupted
            if self.staffing.possible(new := old[i] | {need}):
                following[i] = numbered.setdefault(new, len(old) + len(numbered))
        teams = following[self._teams[rows, column]]
        return rows[teams >= 0], teams[teams >= 0]
