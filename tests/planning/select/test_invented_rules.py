"""Rules that nobody wrote code for, against brute force."""

from random import Random

import pytest

from tests.planning.invented import can_fit, is_table, optimum, random_problem
from xlsched.planning.control import Control
from xlsched.planning.schedule import Schedule
from xlsched.planning.select import admission, fit, search, select, tree
from xlsched.planning.select.lessons import Lessons


def assert_optimal(seeds, **size):
    for seed in seeds:
        problem = random_problem(Random(seed), **size)
        selection = select(problem, Control())
        assert is_table(problem, selection.slot_of), seed
        assert set(selection.slot_of) == optimum(problem), seed
        assert selection.proven == len(problem.requests), seed


def test_strict_priority_is_found_and_proven():
    assert_optimal(range(2000))


@pytest.mark.parametrize("few_patterns", [search.FEW_PATTERNS, -1])
def test_so_it_is_where_too_many_cases_are_open_for_bin_completion(few_patterns, monkeypatch):
    monkeypatch.setattr(admission, "COMPLETION_STEPS", 0)
    monkeypatch.setattr(search, "FEW_PATTERNS", few_patterns)
    assert_optimal(range(400))


@pytest.mark.parametrize("tactics", [["cover"], ["branching"], ["diving", "branching"], ["milp"]])
def test_the_exact_tactics_are_right_without_the_quick_ones(tactics, monkeypatch):
    monkeypatch.setattr(admission, "COMPLETION_STEPS", 0)
    monkeypatch.setattr(admission, "QUICK_STEPS", 0)
    monkeypatch.setattr(search, "LOCAL_STEPS", 0)
    monkeypatch.setattr(search, "FEW_PATTERNS", -1)
    monkeypatch.setattr(tree, "FIRST_PATIENCE", 1)
    monkeypatch.setattr(search, "SHARES", {name: search.SHARES[name] for name in tactics})
    assert_optimal(range(2000, 2150), sessions=5, requests=9)


def test_fit_is_right_from_any_hint():
    answers = set()
    for seed in range(500):
        rng = Random(seed)
        problem = random_problem(rng, requests=rng.randint(2, 6))
        everyone = range(len(problem.requests))
        answer = fit(problem, Control(), {r: rng.randrange(len(problem.slots)) for r in everyone})
        assert answer.impossible != can_fit(problem, everyone), seed
        if not answer.impossible:
            assert set(answer.slot_of) == set(everyone) and is_table(problem, answer.slot_of), seed
        answers.add(answer.impossible)
    assert answers == {True, False}


def test_lessons_from_unrelated_problems_change_no_answer(monkeypatch):
    monkeypatch.setattr(admission, "COMPLETION_STEPS", 0)
    monkeypatch.setattr(admission, "QUICK_STEPS", 0)
    monkeypatch.setattr(search, "LOCAL_STEPS", 0)
    lessons = Lessons()
    for seed in range(300):
        monkeypatch.setattr(search, "FEW_PATTERNS", 1000 if seed % 2 else -1)
        rng = Random(seed)
        problem = random_problem(rng)
        names = rng.sample(range(len(problem.requests)), len(problem.requests))
        selection = select(problem, Control(), lessons=lessons.about(names))
        assert is_table(problem, selection.slot_of), seed
        assert set(selection.slot_of) == optimum(problem), seed
    assert lessons.columns and lessons.prices and any(lessons.duals.values())


def test_the_schedule_allows_exactly_the_changes_that_leave_a_table():
    for seed in range(300):
        rng = Random(seed)
        problem = random_problem(rng)
        schedule = Schedule(problem)
        for _ in range(25):
            some = rng.sample(range(len(problem.requests)), rng.randint(1, 3))
            moves = {r: rng.choice((None, *problem.requests[r].slots)) for r in some}
            after = {r: s for r, s in (schedule.slot_of | moves).items() if s is not None}
            allowed = schedule.allows(moves)
            assert allowed == is_table(problem, after) == Schedule(problem, after).valid, seed
            if allowed:
                schedule.apply(moves)
