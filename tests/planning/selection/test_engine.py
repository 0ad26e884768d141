from itertools import count
from random import Random

import pytest

from tests.benchmarks.scenarios import services
from tests.planning.brute_force import can_fit, is_table, is_valid, optimum, random_departments
from tests.planning.selection.questions import solved_weeks
from tests.weeks import REAL_OPTIMUM, real_week
from xlsched.planning.control import Control
from xlsched.planning.formulate import formulate
from xlsched.planning.problem import Problem, Request, Slot
from xlsched.planning.selection import select, stage
from xlsched.planning.selection.budget import OutOfWork


@pytest.fixture(scope="module")
def departments():
    weeks = [random_departments(Random(seed)) for seed in range(120)]
    return [(problem, optimum(problem)) for problem in weeks]


def check_optimal(problem, admitted, hint=None):
    selection = select(problem, Control(), hint)
    assert is_valid(problem, selection)
    assert set(selection.slot_of) == admitted
    assert (selection.proven, selection.undecided) == (len(problem.requests), frozenset())


def test_it_admits_whom_brute_force_does(any_roster_size):
    for problem, admitted in solved_weeks():
        check_optimal(problem, admitted)


def test_no_hint_changes_who_is_admitted():
    rng = Random(1)
    for problem, admitted in solved_weeks():
        check_optimal(problem, admitted, {r: rng.randrange(6) for r in range(10)})


def test_departments_share_the_overtime_cap_and_the_people(departments):
    for problem, admitted in departments:
        check_optimal(problem, admitted)


def test_going_back_to_the_undecided_ends_at_the_optimum(monkeypatch, departments):
    monkeypatch.setattr(stage, "FIRST_STEPS", 100)
    monkeypatch.setattr(stage, "WORTH_KEEPING", 0)
    for problem, admitted in solved_weeks()[:120] + departments:
        check_optimal(problem, admitted)


def stopping_at(report):
    calls = count()
    control = Control(report=lambda *_: next(calls) == report and control.stop.set())
    return control


def test_a_stop_at_any_point_leaves_a_full_table_and_true_claims(monkeypatch, departments):
    monkeypatch.setattr(stage, "FIRST_STEPS", 300)
    cut_short = 0
    for number, (problem, admitted) in enumerate(solved_weeks() + departments):
        selection = select(problem, stopping_at(number % 20))
        inside, proven = set(selection.slot_of), set(range(selection.proven))
        assert is_valid(problem, selection)
        assert inside & proven == admitted & proven
        assert not inside & selection.undecided
        for r in set(range(len(problem.requests))) - inside:
            above = [other for other in inside if other < r]
            assert r in selection.undecided or not can_fit(problem, [r, *above])
            options = problem.requests[r].slots
            assert not any(is_table(problem, {**selection.slot_of, r: s}) for s in options)
        cut_short += bool(selection.undecided)
    assert cut_short > 50


def test_one_hard_patient_does_not_keep_the_rest_from_being_decided(monkeypatch):
    rearrange, control = stage.Stage._rearrange, stopping_at(30)

    def never_settling_the_third(self, r, budget):
        if r == 2:
            raise OutOfWork
        return rearrange(self, r, budget)

    monkeypatch.setattr(stage.Stage, "_rearrange", never_settling_the_third)
    requests = [Request(minutes, (0, 1), 0b11) for minutes in (60, 60, 60, 70)]
    requests += [Request(10, (0, 1), 0b11), Request(40, (0,), 0b11)]
    selection = select(Problem((Slot(100, 100, 0b11),) * 2, tuple(requests)), control)
    assert (set(selection.slot_of), selection.undecided) == ({0, 1, 4, 5}, {2})
    assert selection.proven == 2


def test_the_real_week():
    form = formulate(real_week())
    selection = select(form.problem, Control())
    assert {form.patient_ids[r] for r in selection.slot_of} == REAL_OPTIMUM
    assert selection.proven == 100


def test_a_service_with_shared_surgeons_is_proven_and_always_gets_the_same_table():
    problem = formulate(next(services(seed=3))[1]).problem
    selection = select(problem, Control())
    assert is_valid(problem, selection)
    assert selection.proven == len(problem.requests)
    assert select(problem, Control()) == selection


def test_progress_reaches_the_end_of_the_list():
    problem, reports = solved_weeks()[0][0], []
    select(problem, Control(report=lambda *report: reports.append(report)))
    assert reports == [("Eligiendo pacientes", done, 8) for done in range(9)]


def test_an_empty_week():
    assert select(Problem((), ()), Control()).proven == 0
    assert select(Problem((), (Request(60, (), 1),)), Control()).proven == 1
