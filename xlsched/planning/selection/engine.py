"""Goes down the list, admitting each request that fits with those already in."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Selection
from xlsched.planning.selection.teams import bits, find_teams


@dataclass(frozen=True)
class Fit:
    """Whether all the requests can be in together. With neither field set, it is undecided."""

    table: Selection | None = None
    impossible: bool = False  # proven


def select(problem: Problem, control: Control, hint: Mapping[int, int] | None = None) -> Selection:
    """The strict-priority table. `hint` is a former table, valid or not."""
    table: dict[int, int] = {}
    undecided = set()
    for r, request in enumerate(problem.requests):
        control.report("Eligiendo pacientes", r, len(problem.requests))
        tables = (table | {r: s} for s in request.slots)
        found = next((t for t in tables if _teams(problem, t) is not None), None)
        if found is None and request.slots:
            answer = _solve(problem, [*table, r], control.within(3))
            found = dict(answer.table.slot_of) if answer.table else None
            if found is None and not answer.impossible:
                undecided.add(r)
        table = found or table
    proven = min(undecided, default=len(problem.requests))
    return Selection(table, _teams(problem, table) or {}, proven, frozenset(undecided))


def fit(
    problem: Problem,
    control: Control,
    hint: Mapping[int, int] | None = None,
    effort: float = math.inf,
) -> Fit:
    """Can all the requests be in together? `effort` is counted work: a unit is about 1 ms."""
    table: dict[int, int] = {}
    for r, request in enumerate(problem.requests):
        slots = sorted(request.slots, key=lambda s: s != (hint or {}).get(r))
        tables = (table | {r: s} for s in slots)
        table = next((t for t in tables if _teams(problem, t) is not None), table)
    if len(table) == len(problem.requests):
        return Fit(Selection(table, _teams(problem, table) or {}, len(table)))
    return _solve(problem, range(len(problem.requests)), control.within(3))


def _teams(problem: Problem, table: Mapping[int, int]) -> dict[int, int] | None:
    cases = defaultdict(list)
    for r, s in table.items():
        cases[s].append(problem.requests[r])
    people = [p for r in table if (p := problem.requests[r].person) is not None]
    late = 0
    for s, booked in cases.items():
        minutes = sum(case.minutes for case in booked)
        late += minutes > problem.slots[s].regular
        if minutes > problem.slots[s].limit or sum(case.special for case in booked) > 1:
            return None
    cap = problem.overtime_cap
    if len(set(people)) < len(people) or (cap is not None and late > cap):
        return None
    return find_teams(problem.slots, {s: [c.leads for c in booked] for s, booked in cases.items()})


def _solve(problem: Problem, wanted: Sequence[int], control: Control) -> Fit:
    import pulp

    requests, slots = problem.requests, problem.slots
    people = [p for r in wanted if (p := requests[r].person) is not None]
    if len(set(people)) < len(people) or not all(requests[r].slots for r in wanted):
        return Fit(impossible=True)
    if control.expired:
        return Fit()
    model = pulp.LpProblem("fit")
    x = {
        (r, s): model.add_variable(f"x{r}_{s}", cat="Binary")
        for r in wanted
        for s in requests[r].slots
    }
    y = {
        (s, d): model.add_variable(f"y{s}_{d}", cat="Binary")
        for s, slot in enumerate(slots)
        for d in bits(slot.surgeons)
    }
    late = [model.add_variable(f"late{s}", cat="Binary") for s in range(len(slots))]
    for r in wanted:
        model += pulp.lpSum(x[r, s] for s in requests[r].slots) == 1
    for s, slot in enumerate(slots):
        here = [r for r in wanted if (r, s) in x]
        model += (
            pulp.lpSum(requests[r].minutes * x[r, s] for r in here)
            <= slot.regular + (slot.limit - slot.regular) * late[s]
        )
        model += pulp.lpSum(x[r, s] for r in here if requests[r].special) <= 1
        for r in here:
            model += pulp.lpSum(y[s, d] for d in bits(slot.surgeons)) >= 2 * x[r, s]
            model += pulp.lpSum(y[s, d] for d in bits(slot.surgeons & requests[r].leads)) >= x[r, s]
        for rival in slot.rivals:
            for d in bits(slot.surgeons & slots[rival].surgeons):
                model += y[s, d] + y[rival, d] <= 1
    if problem.overtime_cap is not None:
        model += pulp.lpSum(late) <= problem.overtime_cap
    model.solve(pulp.HiGHS(msg=False, timeLimit=control.seconds_left))
    table = {r: s for (r, s), v in x.items() if (v.value() or 0) > 0.5}
    if len(table) == len(wanted) and (teams := _teams(problem, table)) is not None:
        return Fit(Selection(table, teams, len(table)))
    return Fit(impossible=model.status == pulp.LpStatusInfeasible)
