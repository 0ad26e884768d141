from dataclasses import replace
from random import Random

from tests.planning.brute_force import can_fit, is_valid, random_departments
from tests.planning.selection.questions import only, questions
from xlsched.planning.control import Control
from xlsched.planning.problem import Problem, Request, Slot
from xlsched.planning.selection import Fit, fit

TWO_SLOTS = (Slot(100, 100, 0b11), Slot(100, 100, 0b11))


def needing(*minutes, **more):
    return Problem(TWO_SLOTS, tuple(Request(m, (0, 1), 0b11, **more) for m in minutes))


def check(problem, fits, hint=None):
    answer = fit(problem, Control(), hint)
    assert answer.impossible != fits
    if fits:
        assert is_valid(problem, answer.table)
        assert len(answer.table.slot_of) == len(problem.requests)


def test_it_agrees_with_brute_force_whatever_the_hint():
    rng = Random(1)
    for problem, fits in questions():
        check(problem, fits)
        check(problem, fits, {r: rng.randrange(6) for r in range(len(problem.requests) + 1)})


def test_departments_share_the_overtime_cap():
    bound_by_the_cap = 0
    for seed in range(300):
        problem = only(random_departments(Random(seed)), range(6))
        fits = can_fit(problem, range(6))
        check(problem, fits)
        bound_by_the_cap += not fits and can_fit(replace(problem, overtime_cap=None), range(6))
    assert bound_by_the_cap > 10


def test_a_valid_hint_is_kept():
    hint = {0: 1, 1: 0, 2: 1}
    assert fit(needing(10, 20, 30), Control(), hint).table.slot_of == hint


def test_with_no_effort_a_question_that_needs_search_is_undecided():
    assert fit(needing(60, 60, 60), Control(), effort=0) == Fit()
    assert fit(needing(60, 60, 60), Control(), effort=100) == Fit(impossible=True)


def test_one_person_twice_is_impossible():
    assert fit(needing(10, 10, person=7), Control()).impossible


def test_nobody_always_fits():
    assert fit(needing(), Control()).table.slot_of == {}
