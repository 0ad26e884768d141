"""Can all the requests be in together?"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.exact.search import Search
from xlsched.planning.selection.parts import Part, split
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Table, join

STEPS_AN_EFFORT = 1000
QUICK_ROUNDS = 12  # for each request that finds no place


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
    try:
        tables = _fit_parts(problem, hint or {}, Budget(control, effort * STEPS_AN_EFFORT))
    except OutOfWork:
        return Fit()
    return Fit(impossible=True) if tables is None else Fit(join(problem, tables))


def _fit_parts(problem: Problem, hint: Mapping[int, int], budget: Budget) -> list[Table] | None:
    """Each part may first use the whole cap, and then gives up overruns until the sum fits."""
    tables = {}
    for part in split(problem):
        if not (table := _fit_part(part, hint, budget)):
            return None
        tables[part] = table
    cap = problem.overtime_cap
    excess = 0 if cap is None else sum(table.overruns for table in tables.values()) - cap
    for part, table in tables.items():
        while excess > 0 and table.overruns:
            slot_of = {r: s for s, cases in table.cases.items() for r in cases}
            if not (better := _fit_part(part.capped(table.overruns - 1), slot_of, budget)):
                break
            excess -= table.overruns - better.overruns
            tables[part] = table = better
    return None if excess > 0 else list(tables.values())


def _fit_part(part: Part, hint: Mapping[int, int], budget: Budget) -> Table | None:
    requests, table = part.problem.requests, part.table({})
    if sum(requests[r].minutes for r in part.listed) > table.spare_minutes:
        return None
    loose, missing = [], []
    for r in part.listed:
        if r in hint and table.place_for(r, hint[r]) == hint[r]:
            table.add(r, hint[r])
        else:
            loose.append(r)
    for r in sorted(loose, key=lambda r: (len(requests[r].slots) > 1, -requests[r].minutes)):
        if (s := table.place_for(r)) is None:
            missing.append(r)
        else:
            table.add(r, s)
    if not missing:
        return table
    rng = Random(0)
    found = make_room(table, missing, QUICK_ROUNDS * len(missing), rng, budget)
    return found or Search(part, table, missing, rng).run(budget)
