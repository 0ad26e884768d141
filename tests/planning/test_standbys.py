import random
from dataclasses import replace

import pytest

from tests.planning import whole_weeks as brute
from tests.weeks import case, patient, random_week, session, small_week
from xlsched.domain.week import Block, CaseStatus
from xlsched.planning.control import Control
from xlsched.planning.explanation.standbys import standbys
from xlsched.planning.planner import plan_week


def could_step_in(week, cases, patient, place):
    """Whether the session's own team can take the patient instead of one of its cases."""
    here = [case for case in cases if case.session == place.id]
    team = tuple({doctor for case in here for doctor in (case.lead, case.assistant)})
    rooms = tuple(replace(s, doctors=team) if s is place else s for s in week.sessions)
    elsewhere = [case for case in cases if case.session != place.id]
    ruts = {week.patient[case.patient].rut for case in cases} - {""}
    for dropped in here if week.patient[patient].rut not in ruts else ():
        wanted = [patient, *(case.patient for case in here if case is not dropped)]
        homes = dict.fromkeys(wanted, place.id)
        if brute.can_fit(replace(week, sessions=rooms), wanted, elsewhere, homes):
            return True
    return False


@pytest.mark.parametrize("seed", range(25))
def test_each_session_names_the_first_who_could_step_in(seed):
    week = random_week(random.Random(seed), sessions=3, patients=12)
    week = replace(week, settings=replace(week.settings, standbys=1 + seed % 2))
    plan = plan_week(week, Control(), explain=False)
    expected, called = [], set()
    for place in week.sessions_by_time:
        named = 0
        for left in plan.left_out:
            person = place.day, week.patient[left.patient].rut or left.patient
            vacant = named < week.settings.standbys and person not in called
            if vacant and could_step_in(week, plan.cases, left.patient, place):
                expected.append((left.patient, place.id))
                called.add(person)
                named += 1
    assert [(s.patient, s.session) for s in standbys(week, plan.cases)] == expected


def test_a_standby_fits_between_promised_hours_and_needs_a_case_still_to_come():
    listed = [patient(1), patient(2), patient(3), patient(4, 150), patient(5, 120), patient(6)]
    rooms = [session(1, minutes=240), session(2, block=Block.AFTERNOON)]
    cases = [
        case(1, 1, 480),
        case(2, 1, 600, status=CaseStatus.CONFIRMED),
        case(3, 2, 840, status=CaseStatus.OPERATED),
    ]
    # Without patient 2, the hours after patient 1 are free: 180 minutes.
    assert [s.patient for s in standbys(small_week(listed, rooms), cases)] == ["4"]
    cases[0] = case(1, 1, 540, status=CaseStatus.CONFIRMED)
    assert [s.patient for s in standbys(small_week(listed, rooms), cases)] == ["5"]
