"""What selection claims when it is cut short, misled, or given weeks of real size."""

from dataclasses import replace
from functools import cache
from itertools import count
from random import Random

import numpy as np

import xlsched.planning.select as engine
from tests.benchmarks.scenarios import mixed, scenarios, services
from tests.planning.invented import can_fit, is_table, optimum, random_problem
from tests.weeks import REAL_OPTIMUM, patient, real_week, session, small_week
from xlsched.planning import milp
from xlsched.planning.control import Control
from xlsched.planning.rules import formulate
from xlsched.planning.schedule import Schedule
from xlsched.planning.select import admission, branch_and_price, fit, search, select
from xlsched.planning.select.budget import OutOfWork
from xlsched.planning.select.linear import LinearProgram


@cache
def solved():
    problems = [random_problem(Random(f"select {seed}")) for seed in range(150)]
    return [(problem, optimum(problem)) for problem in problems]


def assert_true_claims(problem, best, selection):
    inside, proven = set(selection.slot_of), set(range(selection.proven))
    assert is_table(problem, selection.slot_of)
    assert inside & proven == best & proven
    assert not inside & selection.undecided
    for r in set(range(len(problem.requests))) - inside:
        assert r in selection.undecided or not can_fit(problem, [r, *(q for q in inside if q < r)])


def stopping_at(report):
    calls = count()
    control = Control(report=lambda *_: next(calls) == report and control.stop.set())
    return control


def test_no_hint_changes_who_is_admitted():
    rng = Random(1)
    for problem, best in solved():
        hint = {r: rng.randrange(6) for r in range(10)}
        assert set(select(problem, Control(), hint).slot_of) == best


def test_going_back_to_the_undecided_ends_at_the_optimum(monkeypatch):
    monkeypatch.setattr(engine, "FIRST_EFFORT", 0.1)
    monkeypatch.setattr(admission, "COMPLETION_STEPS", 0)
    monkeypatch.setattr(branch_and_price, "WORTH_KEEPING", 0)
    titles = set()
    for problem, best in solved():
        selection = select(problem, Control(report=lambda title, *_: titles.add(title)))
        assert (set(selection.slot_of), selection.proven) == (best, len(problem.requests))
    assert titles == {engine.CHOOSING, engine.GOING_BACK}


def test_a_stop_or_a_lack_of_work_leaves_a_table_and_true_claims():
    cut_short = [0, 0, 0]
    for number, (problem, best) in enumerate(solved()):
        ways = (
            select(problem, stopping_at(number % 8)),
            select(problem, Control(), effort=number % 3 / 4),
            select(problem, Control(), budget=number % 4),
        )
        for way, selection in enumerate(ways):
            assert_true_claims(problem, best, selection)
            cut_short[way] += bool(selection.undecided)
    assert all(cut_short)


def test_one_hard_patient_does_not_keep_the_rest_from_being_decided(monkeypatch):
    admit = admission.Admission.admit

    def never_settling_the_third(self, newcomers, *rest):
        if newcomers == [2]:
            raise OutOfWork
        return admit(self, newcomers, *rest)

    monkeypatch.setattr(admission.Admission, "admit", never_settling_the_third)
    listed = [patient(n, minutes) for n, minutes in enumerate((60, 60, 60, 70, 10, 40))]
    week = small_week(listed, [session(day, day, minutes=100) for day in (0, 1)])
    selection = select(formulate(week).problem, stopping_at(30))
    assert (set(selection.slot_of), selection.undecided, selection.proven) == ({0, 1, 4, 5}, {2}, 2)


def test_wrong_answers_of_the_linear_program_refuse_nobody_who_fits(monkeypatch):
    solve, rng, garbled_answers = LinearProgram.solve, np.random.default_rng(1), count()

    def garbled(self, budget):
        true = solve(self, budget)
        next(garbled_answers)
        values = rng.random(len(true.values))
        return true._replace(cost=1, values=values, duals=rng.exponential(50, len(true.duals)))

    monkeypatch.setattr(LinearProgram, "solve", garbled)
    monkeypatch.setattr(admission, "COMPLETION_STEPS", 0)
    monkeypatch.setattr(admission, "QUICK_STEPS", 0)
    monkeypatch.setattr(search, "LOCAL_STEPS", 0)
    monkeypatch.setattr(search, "FEW_PATTERNS", -1)
    for problem, best in solved()[:80]:
        assert_true_claims(problem, best, select(problem, Control(), effort=60))
    assert next(garbled_answers) > 100


def test_it_agrees_with_the_pulp_model_on_problems_too_large_for_brute_force():
    answers = set()
    for seed in range(12):
        problem = random_problem(Random(seed), sessions=6, requests=16)
        inside = select(problem, Control()).slot_of
        assert is_table(problem, inside)
        for r in range(8, 16, 2):
            some = [problem.requests[q] for q in (*(q for q in inside if q < r), r)]
            assert milp.place(problem.with_requests(some), Control()).impossible != (r in inside)
            answers.add(r in inside)
    assert answers == {True, False}


def test_five_surgeons_make_two_teams_and_that_is_proven_with_little_work():
    sessions = [session(room, doctors="abcde", room=str(room)) for room in range(4)]
    week = small_week([patient(n, 20 + 5 * (n % 7)) for n in range(24)], sessions)
    selection = select(formulate(week).problem, Control(), effort=100)
    assert selection.proven == 24
    assert len(set(selection.slot_of.values())) == 2


def test_the_real_week():
    form = formulate(real_week())
    selection = select(form.problem, Control())
    assert {form.patient_ids[r] for r in selection.slot_of} == REAL_OPTIMUM
    assert selection.proven == 100


def test_weeks_with_shared_surgeons_are_proven_and_always_get_the_same_table():
    for _, week in (next(services(seed=3)), next(mixed(seed=3))):
        problem = formulate(week).problem
        selection = select(problem, Control())
        assert Schedule(problem, selection.slot_of).valid
        assert selection.proven == len(problem.requests)
        assert select(problem, Control()) == selection


def test_progress_reaches_the_end_of_the_list():
    reports = []
    select(solved()[0][0], Control(report=lambda *report: reports.append(report)))
    assert reports == [("Eligiendo pacientes", done, 8) for done in range(9)]


def test_a_week_with_no_patients_or_no_sessions():
    week = small_week([patient(1)], [session(1)])
    assert select(formulate(replace(week, patients=())).problem, Control()).proven == 0
    problem = formulate(replace(week, sessions=())).problem
    assert select(problem, Control()).proven == 1
    assert fit(problem, Control()).impossible


def test_a_hint_shows_where_to_make_room_among_many_short_cases():
    """Only the first session's cases can move to the last, which is the only one with time."""
    sessions = [session(day, day, minutes=600) for day in range(7)]
    movable, others = frozenset("12345"), frozenset("06")
    listed = [patient(n, 12, barred_sessions=others if n >= 50 else movable) for n in range(300)]
    listed.append(patient(300, 120, barred_sessions=frozenset("6")))
    problem = formulate(small_week(listed, sessions)).problem
    answer = fit(problem, Control(), {r: r // 50 % 6 for r in range(301)}, effort=10)
    assert answer.slot_of[300] == 0 and Schedule(problem, answer.slot_of).valid


def test_a_refusal_that_bounds_miss_is_soon_left_to_the_pulp_model():
    problem = formulate(dict(scenarios(25))["n200-d30-j10-o2.5"]).problem
    assert not select(problem, Control(), budget=1500).undecided
