import random
import threading
from dataclasses import replace

import pytest

from tests.benchmarks.scenarios import scenarios
from tests.planning import invented
from tests.weeks import patient, session, small_week
from xlsched.planning import highs, milp
from xlsched.planning.control import Control
from xlsched.planning.problem import Limit, Rule
from xlsched.planning.rules import formulate
from xlsched.planning.schedule import Schedule
from xlsched.planning.select import select


def test_the_model_admits_exactly_the_sets_that_brute_force_can_place():
    answers = []
    for seed in range(400):
        rng = random.Random(seed)
        problem = invented.random_problem(rng, requests=rng.randint(2, 5))
        fit = milp.place(problem, Control())
        possible = invented.can_fit(problem, range(len(problem.requests)))
        assert (fit.slot_of is not None, fit.impossible) == (possible, not possible), seed
        assert not possible or invented.is_table(problem, fit.slot_of)
        answers.append(possible)
    assert min(answers.count(True), answers.count(False)) > 50


def test_every_valid_table_is_a_solution_of_the_model():
    for seed in range(150):
        problem = invented.random_problem(random.Random(seed))
        table = next(invented.tables(problem, sorted(invented.optimum(problem))))
        model = milp.Model(problem, (), {r: q.slots for r, q in enumerate(problem.requests)})
        for variable, value in model.values_of(Schedule(problem, table)).items():
            variable.varValue = int(value)
        assert model.lp.valid(), seed


def test_a_rule_that_the_model_does_not_state_is_not_passed_over():
    problem = formulate(small_week([patient(1, special=True)], [session(1)])).problem
    unknown = replace(problem, limits=tuple(Limit(Rule.ROOM, 0) for _ in problem.limits))
    with pytest.raises(NotImplementedError):
        milp.place(unknown, Control())


def knapsack():
    week = small_week(
        [patient(n, m) for n, m in enumerate((60, 50, 50))], [session(1, minutes=100)]
    )
    model = milp.Model(formulate(week).problem, (), dict.fromkeys(range(3), (0,)))
    model.lp += model.priority_3_15({0: 3, 1: 2, 2: 2})
    return model


def test_an_optimum_and_an_impossible_model_are_both_final():
    model = knapsack()
    answer = highs.run(model.lp, Control())
    assert (model.schedule(answer.values).slot_of, answer.final) == ({1: 0, 2: 0}, True)
    model = knapsack()
    model.lp += model.operated(0) + model.operated(1) == 2
    answer = highs.run(model.lp, Control())
    assert (answer.values, answer.final) == (None, True)


def test_a_search_that_will_not_end_is_left_behind_with_its_best_table(monkeypatch):
    control, released = Control(), threading.Event()
    real_run = highs.highspy.Highs.run

    def run_and_hang(solver):
        real_run(solver)
        control.stop.set()
        released.wait(30)

    monkeypatch.setattr(highs.highspy.Highs, "run", run_and_hang)
    model = knapsack()
    answer = highs.run(model.lp, control)
    released.set()
    assert (answer.final, answer.cut_short) == (False, True)
    assert model.schedule(answer.values).slot_of == {1: 0, 2: 0}


def test_a_limit_on_effort_stops_the_model_at_the_same_point_every_time():
    problem = formulate(dict(scenarios(2))["n100-d60-j10-o2.5"]).problem
    above = sorted(select(problem.with_requests(problem.requests[:63]), Control()).slot_of)
    hard = problem.with_requests(problem.requests[r] for r in (*above, 63))
    first, second = (milp.place(hard, Control(), effort=30) for _ in range(2))
    assert first == second and first.slot_of is None and not first.impossible
    assert 30 <= first.work < 60
