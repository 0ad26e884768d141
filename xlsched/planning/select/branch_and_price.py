"""The questions that the quick steps leave open, and what each passes on to the next."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from random import Random

import numpy as np

from xlsched.planning.problem import Demand, Table
from xlsched.planning.schedule import Schedule
from xlsched.planning.select.budget import Budget, OutOfWork
from xlsched.planning.select.dominance import ClosedSlots, Closure
from xlsched.planning.select.lessons import Lessons
from xlsched.planning.select.local_search import LocalSearch
from xlsched.planning.select.packing import Ints, Packing
from xlsched.planning.select.pricing import Bound
from xlsched.planning.select.search import Search
from xlsched.planning.select.usage import FIELD, Usage

WORTH_KEEPING = 200_000  # steps; an unfinished search takes memory


class BranchAndPrice:
    def __init__(self, usage: Usage, empty: Schedule, lessons: Lessons) -> None:
        self._usage, self._empty, self._lessons = usage, empty, lessons
        self._unfinished: dict[object, Search] = {}
        self._last: Search | None = None

    def place(
        self,
        options: Mapping[int, int],
        admitted: Schedule,
        local: LocalSearch,
        budget: Budget,
        rng: Random,
    ) -> Table | None:
        """None proves that there is no table."""
        budget.spend(200 + sum(mask.bit_count() for mask in options.values()))
        question = frozenset(options), frozenset(admitted.slot_of)
        search = self._last = self._unfinished.pop(question, None) or Search(
            Packing(self._usage, self._empty, options), admitted, local, rng, self._lessons
        )
        try:
            return search.run(budget)
        except OutOfWork:
            if budget.spent > WORTH_KEEPING:
                self._unfinished[question] = search
            raise

    def close_slots(self, refused: int, closed: ClosedSlots, budget: Budget) -> None:
        """After a refusal: what its proof says of any one request added to the others."""
        if not (search := self._last) or not (root := search.bound):
            return
        others = np.array(search.packing.requests) != refused
        with suppress(OutOfWork):
            for s, closure in _closures(root.for_only(others, budget)).items():
                closed.note_bounds(s, [closure])
            # Every table of the others lies in some leaf, if only its culprits are looked at.
            leaves = (search.tree and search.tree.leaves) or ()
            each = [_closures(leaf.for_only(leaf.culprits & others, budget)) for leaf in leaves]
            for s in each[0] if each else ():
                closed.note_bounds(s, [closures[s] for closures in each])


def _closures(bound: Bound) -> dict[int, Closure]:
    """By slot."""
    leeway, packing = bound.leeway(), bound.packing
    least = (leeway[0] < 0).sum(axis=0)  # room that a case must leave
    minutes = packing.minutes[bound.shape]
    longest = np.where(least <= bound.room, minutes - least * packing.unit, -1).tolist()
    modes = defaultdict(list)
    for mode, kind in enumerate(bound.kind.tolist()):
        if longest[mode] >= 0:
            modes[kind].append(mode)
    duals = dict(zip(packing.rows.tolist(), bound.duals.tolist(), strict=True))
    closures = {}
    for kind, alike in enumerate(packing.slots_of):
        most = max([longest[m] for m in modes[kind]], default=-1)
        usable = [
            (minutes.item(m), bound.lacks(m), leeway[:, : bound.room[m] + 1, m])
            for m in modes[kind]
        ]
        for s in alike:
            exclusive = (packing.exclusive_field[s].bit_length() - 1) // FIELD
            rules_out = partial(_exceeds_the_gap, packing.unit, exclusive, duals, usable)
            closures[s] = Closure(most, rules_out)
    return closures


def _exceeds_the_gap(
    unit: int,
    exclusive_limit: int,
    duals: Mapping[int, int],
    modes: list[tuple[int, int, Ints]],
    minutes: int,
    demand: Demand,
) -> bool:
    """Whether every pattern of a slot does, that has one more such case."""
    cost = exclusive = 0
    for limit, amount in demand.amounts:
        cost += amount * duals.get(limit, 0)
        exclusive |= limit == exclusive_limit and amount > 0
    for room, lacking, leeway in modes:
        if (
            minutes <= room
            and leeway.item(exclusive, min((room - minutes) // unit, leeway.shape[1] - 1)) >= cost
            and all((assets & ~lacking).bit_count() >= least for assets, least in demand.needs)
        ):
            return False
    return True
