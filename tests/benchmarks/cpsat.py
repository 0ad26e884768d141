"""Strict priority by OR-Tools CP-SAT: the rival that the engine is timed and checked against.

It takes the list in blocks of 20 patients weighted by powers of two, with 8 workers. It runs in a
process of its own, because OR-Tools and highspy each bring a different build of HiGHS.
"""

import time
from collections import defaultdict
from itertools import combinations

BLOCK = 20
WORKERS = 8


def solve(problem, seconds):
    """Returns the requests admitted, how many from the top are proven, and the seconds taken."""
    from ortools.sat.python import cp_model

    started = time.perf_counter()
    table, proven = {}, 0
    while proven < len(problem.requests):
        block = range(proven, min(proven + BLOCK, len(problem.requests)))
        model = cp_model.CpModel()
        booked = _state_rules(model, problem, table, block)
        model.maximize(sum(x * 2 ** (block[-1] - r) for (r, _), x in booked.items() if r in block))
        for (r, s), x in booked.items():
            model.add_hint(x, table.get(r) == s)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = WORKERS
        solver.parameters.max_time_in_seconds = max(0, started + seconds - time.perf_counter())
        status = solver.solve(model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            table = {r: s for (r, s), x in booked.items() if solver.value(x)}
        if status != cp_model.OPTIMAL:
            break
        proven = block.stop
    return set(table), proven, time.perf_counter() - started


def _state_rules(model, problem, admitted, block):
    booked, by_slot, by_person = {}, defaultdict(list), defaultdict(list)
    for r in (*admitted, *block):
        request = problem.requests[r]
        choices = [model.new_bool_var("") for _ in request.slots]
        (model.add_exactly_one if r in admitted else model.add_at_most_one)(choices)
        for s, x in zip(request.slots, choices, strict=True):
            booked[r, s] = x
            by_slot[s].append((request, x))
        if request.person is not None:
            by_person[request.person] += choices
    for choices in by_person.values():
        model.add_at_most_one(choices)
    late = []
    for s, cases in by_slot.items():
        slot, minutes = problem.slots[s], sum(case.minutes * x for case, x in cases)
        model.add(minutes <= slot.limit)
        model.add_at_most_one(x for case, x in cases if case.special)
        if problem.overtime_cap is not None:
            late.append(model.new_bool_var(""))
            model.add(minutes <= slot.regular + (slot.limit - slot.regular) * late[-1])
    if late:
        model.add(sum(late) <= problem.overtime_cap)
    _state_teams(model, problem.slots, by_slot)
    return booked


def _state_teams(model, slots, by_slot):
    """Only slots that compete for a surgeon need a team chosen."""
    teams = {}
    for s, cases in by_slot.items():
        roster = slots[s].surgeons
        if any(roster & slots[rival].surgeons for rival in slots[s].rivals):
            on_duty = [d for d in range(roster.bit_length()) if roster >> d & 1]
            team = teams[s] = {d: model.new_bool_var("") for d in on_duty}
            used = model.new_bool_var("")
            model.add(sum(team.values()) >= 2 * used)
            for case, x in cases:
                model.add_implication(x, used)
                model.add_bool_or([~x, *(team[d] for d in team if case.leads >> d & 1)])
    for s, t in combinations(teams, 2):
        if t in slots[s].rivals:
            for d in teams[s].keys() & teams[t].keys():
                model.add_at_most_one(teams[s][d], teams[t][d])
