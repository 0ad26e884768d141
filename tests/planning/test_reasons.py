import pytest

from tests.weeks import case, patient, session, small_week
from xlsched.domain.plan import Reason
from xlsched.domain.week import Block, CaseStatus, Intervention, PatientStatus
from xlsched.planning.control import Control
from xlsched.planning.planner import describe, plan_week

ANYONE = frozenset("abcdef")
FOUR = [patient(1), patient(2), patient(3), patient(4, 30)]


def why(*week, **more):
    [left] = plan_week(small_week(*week, **more), Control(), explain=False).left_out
    return left.reason, left.detail


@pytest.mark.parametrize(
    ("data", "room", "reason", "words"),
    [
        ({"status": PatientStatus.PAUSED}, {}, Reason.NOT_WAITING, "«En pausa»"),
        ({"minutes": None}, {}, Reason.NO_DURATION, "Tiempo"),
        ({}, {"doctors": "a"}, Reason.NO_SESSION, "dos médicos"),
        ({"surgeon": "f"}, {}, Reason.NO_SURGEON, "su cirujano, f,"),
        ({"intervention": "rare"}, {}, Reason.NO_SURGEON, "nadie que opere rare"),
        ({"specialty": "Plástica"}, {"specialty": "Urología"}, Reason.SPECIALTY, "Plástica"),
        ({"intervention": "laser"}, {}, Reason.NO_ROOM, "no sirven para laser"),
        ({"unavailable": frozenset({(0, Block.MORNING)})}, {}, Reason.UNAVAILABLE, "lunes mañana"),
        ({"barred_sessions": frozenset("1")}, {}, Reason.UNAVAILABLE, "lunes mañana"),
        ({"special": True}, {"block": Block.AFTERNOON}, Reason.SPECIAL, "tarde"),
        ({"minutes": 331}, {"overtime": 30}, Reason.TOO_LONG, "a lo más 330"),
    ],
)
def test_what_keeps_a_patient_out_of_an_empty_week(data, room, reason, words):
    kinds = [Intervention("rare"), Intervention("laser", rooms=frozenset("2"), leads=ANYONE)]
    found, detail = why([patient(1, name="Ana Soto", **data)], [session(1, **room)], kinds)
    assert found is reason and words in detail and "Soto" not in detail


def test_the_time_left_counts_only_those_who_go_before():
    reason, detail = why([patient(1, 200), patient(2, 120), patient(3, 90)], [session(1)])
    assert reason is Reason.FULL
    assert "Necesita 120 min" in detail and "a lo más 100 min" in detail


def test_a_special_patient_is_told_who_has_the_first_hour():
    reason, detail = why([patient(n, special=True) for n in (1, 2)], [session(1)])
    assert reason is Reason.SPECIAL and "(paciente 1)" in detail


def test_the_overtime_cap_is_named():
    rooms = [session(day, day, minutes=50, overtime=10) for day in (0, 1)]
    reason, detail = why(FOUR[:2], rooms, overtime_cap=1)
    assert reason is Reason.OVERTIME_CAP and "es 1" in detail


def test_an_empty_room_whose_surgeons_are_in_another():
    rooms = [session(room, minutes=60, doctors="abc", room=room) for room in "12"]
    assert why(FOUR[:2], rooms)[0] is Reason.SURGEONS_BUSY


def test_the_other_row_of_the_same_person_is_named():
    reason, detail = why([patient(n, rut="1-9") for n in (1, 2)], [session(1)])
    assert reason is Reason.SAME_PERSON and "paciente 1" in detail


def reviewed(cases, computed):
    plan = describe(small_week(FOUR, [session(1, minutes=150)]), cases, computed)
    return {x.patient: x.reason for x in plan.left_out}, [n.message for n in plan.notices]


@pytest.mark.parametrize("computed", [{"1", "2", "4"}, None])
def test_a_patient_replaced_by_hand_is_reported(computed):
    reasons, [notice] = reviewed([case(1, 1), case(3, 1, 540), case(4, 1, 600)], computed)
    assert reasons == {"2": Reason.BY_HAND}
    assert "queda fuera el paciente 2," in notice


def test_deleting_the_last_patient_passes_nobody_over():
    reasons, notices = reviewed([case(1, 1), case(2, 1, 540)], {"1", "2", "4"})
    assert (reasons, notices) == ({"3": Reason.FULL, "4": Reason.BY_HAND}, [])


def test_a_table_that_breaks_every_rule_is_still_described():
    cases = [
        case(1, 1, 0, "  ", CaseStatus.CONFIRMED),
        case(1, 1, 0, "ff", CaseStatus.OPERATED),
        case(2, 1, 1400, "a "),
        case(2, 1, 1400, " e"),
        case(3, 1, status=CaseStatus.SUSPENDED),
    ]
    assert reviewed(cases, None)[0] == {"3": Reason.SUSPENDED, "4": Reason.FULL}
