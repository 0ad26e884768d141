import random
from dataclasses import replace

import pytest

from tests.planning import whole_weeks as brute
from tests.planning.test_goals import imbalance, table, waits
from tests.weeks import patient, real_week, session, small_week
from xlsched.planning.arrange.teams import Greedy, Roster
from xlsched.planning.rules import Rules
from xlsched.planning.schedule import Schedule


def greedy_for(week, cases):
    rules = Rules(week)
    cases = sorted(cases, key=lambda case: week.rank[case.patient])
    patients = [week.patient[case.patient] for case in cases]
    problem = rules.formulate(patients, {}).problem
    placed = Schedule(problem, dict(enumerate(map(rules.slot_at, cases))))
    return rules, cases, Greedy(placed, Roster(rules, patients))


def test_the_greedy_rule_reproduces_tables_3_9_and_3_10():
    week = small_week([patient(1), patient(2)], [session(1, doctors="abc")])
    rules, _, greedy = greedy_for(week, table(week))

    def owed():
        return {d: round(greedy.owed[rules.bit[d]], 3) for d in "abc"}

    assert owed() == {"a": 0.333, "b": 0.333, "c": 0.333}
    greedy.assign(0)
    assert greedy.teams[0] == rules.mask("ab")
    assert owed() == {"a": -0.167, "b": -0.167, "c": 0.333}
    assert greedy.order == [rules.bit[doctor] for doctor in "cab"]
    greedy.assign(1)
    assert greedy.teams[1] == rules.mask("ca")
    assert owed() == {"a": -0.667, "b": -0.167, "c": -0.167}


def test_the_greedy_rule_leaves_another_room_the_surgeons_it_needs():
    rooms = [session(1, minutes=60, doctors="abcd"), session(2, doctors="ab", room="2")]
    week = small_week([patient(1, surgeon="d"), patient(2, 90)], rooms)
    rules, _, greedy = greedy_for(week, table(week))
    assert greedy.staff() == {0: rules.mask("cd"), 1: rules.mask("ab")}


def spreads(week):
    ours = table(week)
    rules, cases, greedy = greedy_for(week, ours)
    theirs = [
        brute.with_team(cases[r], [doctor for doctor in week.doctors if rules.bit[doctor] & team])
        for r, team in greedy.staff().items()
    ]
    return [(waits(rows), round(imbalance(week, rows), 2)) for rows in (ours, theirs)]


@pytest.mark.parametrize("seed", range(40))
def test_the_staffing_is_never_worse_than_the_greedy_rule(seed):
    rng = random.Random(seed)
    week = brute.any_week(rng, sessions=5, patients=12)
    doctors = {d: replace(week.doctors[d], share=rng.choice((0, 30, 100))) for d in week.doctors}
    ours, theirs = spreads(replace(week, doctors=doctors))
    assert ours <= theirs


def test_the_staffing_beats_the_greedy_rule_on_the_real_week():
    ours, theirs = spreads(real_week())
    assert ours < theirs


def test_two_who_can_both_lead_take_turns():
    rows = table(small_week([patient(n) for n in range(4)], [session(1)]))
    assert [row.lead for row in rows] == list("abab")
