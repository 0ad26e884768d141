import random
from dataclasses import replace

import pytest

from tests.planning.test_goals import imbalance, table
from tests.weeks import patient, random_week, real_week, session, small_week
from xlsched.domain.week import Case
from xlsched.planning.formulate import Board
from xlsched.planning.staffing.crews import Workload
from xlsched.planning.staffing.greedy import Greedy
from xlsched.planning.table import Table


def greedy_for(week, cases):
    board = Board(week)
    cases = sorted(cases, key=lambda case: week.rank[case.patient])
    patients = [week.patient[case.patient] for case in cases]
    placed = Table(
        board.formulate(patients, {}).problem, dict(enumerate(map(board.slot_at, cases)))
    )
    return board, cases, Greedy(placed, Workload.of(board, patients))


def test_the_greedy_rule_reproduces_tables_3_9_and_3_10():
    week = small_week([patient(1), patient(2)], [session(1, doctors="abc")])
    board, _, greedy = greedy_for(week, table(week))

    def owed():
        return {d: round(greedy.owed[board.bit[d]], 3) for d in "abc"}

    assert owed() == {"a": 0.333, "b": 0.333, "c": 0.333}
    greedy.assign(0)
    assert greedy.crews[0] == board.mask("ab")
    assert owed() == {"a": -0.167, "b": -0.167, "c": 0.333}
    assert list(greedy.owed) == [board.bit[doctor] for doctor in "cab"]
    greedy.assign(1)
    assert greedy.crews[1] == board.mask("ca")
    assert owed() == {"a": -0.667, "b": -0.167, "c": -0.167}


def test_the_greedy_rule_leaves_another_room_the_surgeons_it_needs():
    rooms = [session(1, minutes=60, doctors="abcd"), session(2, doctors="ab", room="2")]
    week = small_week([patient(1, surgeon="d"), patient(2, 90)], rooms)
    board, _, greedy = greedy_for(week, table(week))
    assert greedy.staff() == {0: board.mask("cd"), 1: board.mask("ab")}


def spreads(week):
    ours = table(week)
    board, cases, greedy = greedy_for(week, ours)
    theirs = [
        Case(
            cases[r].patient, cases[r].session, 0, *(d for d in week.doctors if board.bit[d] & crew)
        )
        for r, crew in greedy.staff().items()
    ]
    return imbalance(week, ours), imbalance(week, theirs)


@pytest.mark.parametrize("seed", range(40))
def test_the_balance_is_never_worse_than_the_greedy_rule(seed):
    rng = random.Random(seed)
    week = random_week(rng, sessions=5, patients=12)
    doctors = {d: replace(week.doctors[d], share=rng.choice((0, 30, 100))) for d in week.doctors}
    ours, theirs = spreads(replace(week, doctors=doctors))
    assert ours <= theirs + 1e-3


def test_the_balance_beats_the_greedy_rule_on_the_real_week():
    ours, theirs = spreads(real_week())
    assert ours < theirs


def test_two_who_can_both_lead_take_turns():
    rows = table(small_week([patient(n) for n in range(4)], [session(1)]))
    assert [row.lead for row in rows] == list("abab")
