"""Can all the requests be in together?"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.parts import Part, split
from xlsched.planning.selection.search import Search
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Table, join

STEPS_AN_EFFORT = 1000


@dataclass(frozen=True)
class Fit:
    """Whether all the requests can be in together. With neither field set, it is undecided."""

    table: Selection | None = None
    impossible: bool = False  # proven


def fit(
    problem: Problem,
    control: Control,
    hint: Mapping[int, int] | None = None,
    effort: float = math.inf,
) -> Fit:
    """`effort` is counted work: a unit is about 1 ms. The search starts from the `hint`."""
    people = [request.person for request in problem.requests if request.person is not None]
    if len(set(people)) < len(people) or not all(request.slots for request in problem.requests):
        return Fit(impossible=True)
    budget = Budget(control, effort * STEPS_AN_EFFORT)
    tables = []
    for part in split(problem):
        try:
            table = _fit_part(part, hint or {}, budget)
        except OutOfWork:
            return Fit()
        if table is None:
            return Fit(impossible=True)
        tables.append(table)
    return Fit(join(problem, tables, ()))


def _fit_part(part: Part, hint: Mapping[int, int], budget: Budget) -> Table | None:
    requests, table = part.problem.requests, part.empty_table()
    if sum(requests[r].minutes for r in part.listed) > table.spare_minutes():
        return None
    loose = [
        r for r in part.listed if not (hint.get(r) in requests[r].slots and table.add(r, [hint[r]]))
    ]
    loose.sort(key=lambda r: (len(requests[r].slots) > 1, -requests[r].minutes))
    missing = [r for r in loose if not table.add(r, requests[r].slots)]
    if not missing:
        return table
    rng = Random(0)
    found = make_room(table, missing, 12 * len(part.slots), rng, budget)
    return found or Search(part, [*table.slot_of, *missing], rng, budget).run(table)
