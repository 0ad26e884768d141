"""From a week to its plan."""

import math
import time
from collections.abc import Collection, Sequence

from xlsched.domain import rules
from xlsched.domain.plan import LeftOut, Plan, Reason
from xlsched.domain.week import Case, CaseStatus, Week
from xlsched.planning.control import Control
from xlsched.planning.formulate import formulate, with_status
from xlsched.planning.selection import select


def plan_week(week: Week, control: Control, *, explain: bool = True) -> Plan:
    form = formulate(week)
    began = time.perf_counter()
    if week.settings.method == "estricto":
        selection = select(form.problem, control, None)
    else:
        from xlsched.planning.methods import solve

        selection = solve(week, form.problem, form.patient_ids, control, forced=form.forced)
    seconds = time.perf_counter() - began
    cases = with_status(week, CaseStatus.OPERATED)
    status = {case.patient: case.status for case in week.previous}
    for slot, team in sorted(selection.teams.items()):
        span, start = form.spans[slot], form.spans[slot].start
        doctors = [d for place, d in enumerate(week.doctors) if team >> place & 1]
        booked = {form.patient_ids[r]: r for r, s in selection.slot_of.items() if s == slot}
        for p in sorted(
            (week.patient[p] for p in booked),
            key=lambda p: (not p.special, math.inf if p.age is None else p.age, week.rank[p.id]),
        ):
            able = team & form.problem.requests[booked[p.id]].leads
            lead = list(week.doctors)[able.bit_length() - 1]
            assistant = next(doctor for doctor in doctors if doctor != lead)
            state = status.get(p.id, CaseStatus.PLANNED)
            cases.append(Case(p.id, span.session.id, start, lead, assistant, state))
            start += week.case_minutes(p)
    if any(not breach.minor for breach in rules.check(week, cases)):
        raise RuntimeError("The table breaks a rule")
    inside = {case.patient for case in cases}
    left_out = tuple(
        LeftOut(p.id, Reason.FULL, "No cabe.") for p in week.patients if p.id not in inside
    )
    open_ranks = (week.rank[p] - 1 for p in form.patient_ids[selection.proven :])
    proven = min(open_ranks, default=len(week.patients))
    return Plan(week.settings.method, tuple(cases), left_out, proven, (), (), seconds)


def describe(week: Week, cases: Sequence[Case], computed: Collection[str] | None = None) -> Plan:
    live = tuple(case for case in cases if case.status is not CaseStatus.SUSPENDED)
    inside = {case.patient for case in live}
    left_out = tuple(
        LeftOut(p.id, Reason.BY_HAND, "No está en la tabla.")
        for p in week.patients
        if p.id not in inside
    )
    return Plan("manual", live, left_out, 0)
