import random
from dataclasses import replace

import pytest

from tests.planning import whole_weeks as brute
from tests.weeks import patient, random_week, real_week, session, small_week
from xlsched.domain.week import Block, PatientStatus
from xlsched.planning.control import Control
from xlsched.planning.explanation.suggestions import find_changes
from xlsched.planning.planner import plan_week


def inside(week):
    return {case.patient for case in plan_week(week, Control(), explain=False).cases}


def apply_each(week):
    """Returns the changes, having seen each bring its patient in and keep all those above."""
    plan = plan_week(week, Control(), explain=False)
    week = brute.following(week, plan)
    found = {p: change for p, change in find_changes(week, plan, Control()).items() if change}
    for id, change in found.items():
        above = {c.patient for c in plan.cases if week.rank[c.patient] < week.rank[id]}
        assert inside(change.applied_to(week)) >= above | {id}
    return found


def suggestions(*week, **more):
    return [x.suggestion for x in plan_week(small_week(*week, **more), Control()).left_out]


@pytest.mark.parametrize("overtime", [0, 30])
def test_the_real_weeks_suggestions_work(overtime):
    week = real_week(overtime=overtime)
    assert len(apply_each(replace(week, patients=week.patients[:50]))) >= 4


def test_the_suggestions_of_random_weeks_and_replans_work():
    kinds = set()
    for seed in range(30):
        rng = random.Random(seed)
        week = random_week(rng, sessions=3, patients=9)
        if seed % 2:
            week = brute.days_later(rng, week, plan_week(week, Control(), explain=False).cases)
        kinds |= {" ".join(change.text.split()[:3]) for change in apply_each(week).values()}
    assert {"Entra si puede", "Entra si lo", "Entra con 30", "Entra si a"} <= kinds


def test_overtime_is_the_least_that_does_even_in_another_session():
    rooms = [session(1, minutes=100), session(2, day=1, minutes=90)]
    only_monday = frozenset("2")
    listed = [patient(1, 100), patient(2, 100, barred_sessions=only_monday)]
    assert suggestions(listed, rooms) == [
        "Entra con 10 min de sobrepaso en la jornada 2 (martes mañana, Pabellón 1)."
    ]


def test_overtime_must_also_cover_whoever_above_would_take_it_first():
    said = suggestions([patient(1, 300), patient(2, 20), patient(3, 30)], [session(1)])
    assert [text.split()[2] for text in said] == ["20", "50"]


def test_overtime_never_runs_into_the_next_use_of_the_room_or_the_anaesthetist():
    listed = [patient(1, 300), patient(2, 70)]
    for later in ({"room": "1"}, {"room": "2", "anaesthetist": "PAZ"}):
        idle = session(2, block=Block.AFTERNOON, doctors="", **later)
        [said] = suggestions(listed, [session(1, anaesthetist="Paz"), idle])
        assert said.startswith("No se encontró")


@pytest.mark.parametrize(
    ("data", "room", "text"),
    [
        (
            {"unavailable": frozenset({(0, Block.MORNING)})},
            {},
            "puede venir el lunes en la mañana.",
        ),
        ({"barred_sessions": frozenset("1")}, {}, "puede venir a la jornada 1"),
        ({"surgeon": "f"}, {}, "lo opera a en vez de f."),
        ({"surgeon": "f"}, {"doctors": "a"}, "f se suma al turno de la jornada 1"),
        ({"minutes": 310}, {"overtime": 30}, "el máximo de jornadas con sobrepaso sube a 1."),
    ],
)
def test_each_kind_of_change(data, room, text):
    [said] = suggestions([patient(1, **data)], [session(1, **room)], overtime_cap=0)
    assert said.startswith(f"Entra si {text}")


def test_ten_waiting_patients_get_an_answer():
    listed = [patient(0, status=PatientStatus.PAUSED), *(patient(n, 900) for n in range(1, 13))]
    assert list(map(bool, suggestions(listed, [session(1)]))) == [False] + [True] * 10 + [False] * 2
