"""Goals 2 to 6, measured here from the rows of the table alone."""

import os
import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from tests.planning import whole_weeks as brute
from tests.weeks import case, patient, random_week, real_week, session, small_week
from xlsched.domain.indicators import measure
from xlsched.domain.week import Block, CaseStatus
from xlsched.planning.control import Control
from xlsched.planning.planner import plan_week

SEEDS = range(int(os.environ.get("XLSCHED_SEEDS", 40)))


def table(week):
    return plan_week(week, Control(), explain=False).cases


def sessions(week):
    return {row.patient: row.session for row in table(week)}


def goals_2_to_5(week, cases):
    last = {row.patient: row.session for row in week.previous}
    rows = [(week.patient[c.patient], week.session[c.session]) for c in cases]
    rows.sort(key=lambda row: week.rank[row[0].id])
    infants = [(p, s) for p, s in rows if p.age is not None and p.age < 3]
    return (
        len(measure(week, cases).session_overtime),
        sum(last.get(p.id, s.id) != s.id for p, s in rows),
        sum(round((3 - p.age) * 365) for p, s in infants if not s.starts_in_morning),
        [(s.day, s.start) for _, s in rows],
    )


def imbalance(week, cases):
    measures = measure(week, cases)
    return sum(
        (measures.doctor_minutes[d] - due) ** 2 for d, due in measures.doctor_targets.items()
    )


def timed(week, cases):
    ends = {s.id: s.start for s in week.sessions}
    rows = []
    for row in sorted(cases, key=lambda row: not week.patient[row.patient].special):
        rows.append(replace(row, start=ends[row.session]))
        ends[row.session] = week.end(rows[-1])
    return rows


def changed(week, cases, *rows):
    new = {row.patient: row for row in rows}
    return timed(week, [new.get(row.patient, row) for row in cases])


def moves_and_swaps(week, cases):
    for row, other in product(cases, week.sessions):
        yield changed(week, cases, replace(row, session=other.id))
    for one, other in combinations(cases, 2):
        swapped = replace(one, session=other.session), replace(other, session=one.session)
        yield changed(week, cases, *swapped)


def changes_of_surgeons(week, cases):
    """One case with any surgeons anywhere; two that exchange places, or a surgeon."""

    def with_surgeon(row, old, new):
        pair = {row.lead, row.assistant} - {old} | {new}
        return [
            option for option in brute.crews(week, row) if {option.lead, option.assistant} == pair
        ]

    for row, other in product(cases, week.sessions):
        for option in brute.crews(week, replace(row, session=other.id)):
            yield changed(week, cases, option)
    for one, other in combinations(cases, 2):
        swapped = replace(one, patient=other.patient), replace(other, patient=one.patient)
        yield changed(week, cases, *swapped)
        for a, b in product((one.lead, one.assistant), (other.lead, other.assistant)):
            for rows in product(with_surgeon(one, a, b), with_surgeon(other, b, a)):
                yield changed(week, cases, *rows)


def assert_no_single_change_improves(week):
    cases = table(week)
    reached, spread = goals_2_to_5(week, cases), imbalance(week, cases)
    for other in moves_and_swaps(week, cases):
        of_surgeons = {"two rooms", "on duty"}
        if goals_2_to_5(week, other) < reached and brute.broken(week, other) <= of_surgeons:
            assert brute.staffed(week, [], other) is None
    for other in changes_of_surgeons(week, cases):
        if imbalance(week, other) < spread - 1e-3 and goals_2_to_5(week, other) <= reached:
            assert brute.broken(week, other)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_single_move_or_swap_improves_a_table_or_a_replan(seed):
    rng = random.Random(seed)
    week = random_week(rng, sessions=4, patients=9)
    if seed % 2:
        week = brute.days_later(rng, week, table(week), [CaseStatus.SUSPENDED])
    assert_no_single_change_improves(replace(week, today=None))


@pytest.mark.parametrize("free_surgeons", [False, True])
def test_no_single_move_or_swap_improves_the_real_week(free_surgeons):
    week = real_week(free_surgeons, overtime=30)
    assert_no_single_change_improves(replace(week, patients=week.patients[:26]))


@pytest.mark.parametrize("seed", SEEDS)
def test_goals_2_to_5_are_the_best_possible_in_a_small_week(seed):
    rng = random.Random(seed)
    week = random_week(rng, sessions=3, patients=6)
    if seed % 2:
        week = replace(brute.days_later(rng, week, table(week), [CaseStatus.SUSPENDED]), today=None)
    cases = table(week)
    every = brute.tables(week, [row.patient for row in cases])
    assert goals_2_to_5(week, cases) == min(goals_2_to_5(week, other) for other in every)


def test_overtime_is_saved_before_anyone_is_brought_forward():
    week = small_week(
        [patient(1, 100), patient(2, 30)],
        [session(1, minutes=100, overtime=30), session(2, day=4)],
    )
    assert sessions(week) == {"1": "1", "2": "2"}


def test_saving_overtime_is_worth_moving_a_patient():
    previous = [case(1, 1), case(2, 1, 580)]
    rooms = [session(1, minutes=100, overtime=30), session(2, day=4)]
    week = small_week([patient(1, 100), patient(2, 30)], rooms, previous=previous)
    assert sessions(week) == {"1": "1", "2": "2"}


def test_nobody_moves_just_to_go_earlier():
    week = small_week([patient(1)], [session(1), session(2, day=4)], previous=[case(1, 2)])
    assert sessions(week) == {"1": "2"}


def test_the_youngest_gets_the_only_morning_however_late_it_is():
    rooms = [session(1, block=Block.AFTERNOON), session(2, day=4, minutes=60)]
    week = small_week([patient(1, age=2), patient(2, age=0.2), patient(3, age=9)], rooms)
    assert sessions(week) == {"1": "1", "2": "2", "3": "1"}


def test_a_short_list_fills_the_first_days_by_time_and_not_by_row():
    rooms = [session(day, day, minutes=120) for day in (4, 2, 0, 1)]
    week = small_week([patient(n) for n in range(1, 4)], rooms)
    assert sessions(week) == {"1": "0", "2": "0", "3": "1"}


def test_a_session_runs_special_then_youngest_then_by_priority():
    ages = {1: None, 2: 8, 3: 8, 4: 1, 5: 60}
    listed = [patient(n, 30, age=age, special=n == 5) for n, age in ages.items()]
    rows = table(small_week(listed, [session(1)], turnover=15))
    assert [row.patient for row in rows] == ["5", "4", "2", "3", "1"]
    assert [row.start for row in rows] == [480, 525, 570, 615, 660]


def test_minutes_follow_the_shares():
    week = small_week([patient(n, 50) for n in range(6)], [session(1, doctors="abcd")])
    doctors = {d: replace(week.doctors[d], share=100 if d in "ab" else 50) for d in week.doctors}
    week = replace(week, doctors=doctors)
    assert measure(week, table(week)).doctor_minutes == {"a": 200, "b": 200, "c": 100, "d": 100}
