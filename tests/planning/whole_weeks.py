"""Tables found by trying everything and asking the checker. No planning code is used."""

import datetime as dt
from dataclasses import replace
from itertools import permutations

from tests.weeks import MONDAY
from xlsched.domain.rules import check
from xlsched.domain.week import Case, CaseStatus, PatientStatus


def broken(week, cases):
    return {b.rule for b in check(week, cases) if not b.minor}


def _broken_so_far(week, cases):
    """A pinned patient who is missing may still be added."""
    return {b.rule for b in check(week, cases) if not b.minor and b.column != "Fijar"}


def crews(week, case):
    """The case with each pair of surgeons that could operate it."""
    pairs = permutations(week.session[case.session].doctors, 2)
    options = (replace(case, lead=lead, assistant=assistant) for lead, assistant in pairs)
    return [option for option in options if "lead" not in _broken_so_far(week, [option])]


def staffed(week, fixed, cases):
    """The cases with any surgeons that break no rule, or None."""
    options = [{frozenset((c.lead, c.assistant)): c for c in crews(week, case)} for case in cases]

    def extend(table, rest):
        if not rest:
            return table
        longer = ([*table, option] for option in rest[0].values())
        found = (extend(t, rest[1:]) for t in longer if not _broken_so_far(week, t))
        return next((table for table in found if table is not None), None)

    return extend(fixed, sorted(options, key=len))


def tables(week, wanted, fixed=(), homes=None):
    """Each valid way of giving the wanted patients sessions and hours around the fixed cases.

    `homes` has the only session of some of them; the rest go on days still to come.
    """
    wanted = sorted(wanted, key=lambda patient: not week.patient[patient].special)

    def extend(placed):
        if len(placed) == len(wanted):
            if (table := staffed(week, list(fixed), placed)) is not None:
                yield table
            return
        patient, booked = wanted[len(placed)], [*fixed, *placed]
        for session in week.sessions:
            home = (homes or {}).get(patient)
            if session.id != home and (home or week.has_passed(session.day)):
                continue
            ends = (week.end(case) for case in booked if case.session == session.id)
            for start in sorted({session.start, *ends}):
                for case in crews(week, Case(patient, session.id, start, "", ""))[:1]:
                    if _broken_so_far(week, [*booked, case]) <= {"two rooms"}:
                        yield from extend([*placed, case])

    return iter(()) if _broken_so_far(week, list(fixed)) else extend([])


def can_fit(week, wanted, fixed=(), homes=None):
    return next(tables(week, wanted, fixed, homes), None) is not None


def marked(week, status):
    return [case for case in week.previous if case.status is status]


def listed(week):
    closed = {
        c.patient for s in (CaseStatus.SUSPENDED, CaseStatus.OPERATED) for c in marked(week, s)
    }
    return [p.id for p in week.patients if p.status is PatientStatus.WAITING and p.id not in closed]


def pinned(week, fixed=()):
    taken = {case.patient for case in fixed}
    return [p for p in listed(week) if week.patient[p].pin and p not in taken]


def optimum(week, fixed=()):
    """The fixed, the pinned, and then each patient who fits with those already in."""
    admitted, taken = pinned(week, fixed), {case.patient for case in fixed}
    for patient in listed(week):
        if patient not in (*admitted, *taken) and can_fit(week, [patient, *admitted], fixed):
            admitted.append(patient)
    return taken.union(admitted)


def days_later(rng, week, cases, statuses=tuple(CaseStatus)):
    """The week after people have marked its table, and perhaps changed its data."""
    previous = [replace(case, status=rng.choice((CaseStatus.PLANNED, *statuses))) for case in cases]
    patients, sessions = list(week.patients), list(week.sessions)
    for _ in range(rng.randint(0, 2)):
        p, s = rng.randrange(len(patients)), rng.randrange(len(sessions))
        match rng.randrange(6):
            case 0:
                doctors = sessions[s].doctors
                kept = sorted(rng.sample(doctors, max(0, len(doctors) - 1)))
                sessions[s] = replace(sessions[s], doctors=tuple(kept))
            case 1:
                sessions[s] = replace(sessions[s], minutes=sessions[s].minutes - 30)
            case 2:
                patients[p] = replace(patients[p], minutes=(patients[p].minutes or 0) + 20)
            case 3:
                patients[p] = replace(patients[p], barred_sessions=frozenset({sessions[s].id}))
            case 4:
                patients[p] = replace(patients[p], special=not patients[p].special)
            case _:
                patients.insert(0, patients.pop())
    today = rng.choice((None, None, MONDAY + dt.timedelta(days=1)))
    changes = {"patients": tuple(patients), "sessions": tuple(sessions)}
    return replace(week, **changes, previous=tuple(previous), today=today)


def following(week, plan):
    """The week that the next run reads."""
    return replace(week, previous=(*plan.cases, *marked(week, CaseStatus.SUSPENDED)))
