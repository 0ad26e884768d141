import threading

from xlsched.planning.control import Control
from xlsched.planning.methods import solver
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.table import Table
from xlsched.planning.problem import Problem, Request, Slot


def knapsack():
    requests = tuple(Request(minutes, (0,), 3) for minutes in (6, 5, 5))
    model = Model(Table(Problem((Slot(10, 10, 3),), requests)), dict.fromkeys(range(3), (0,)))
    model.lp += model.priority_3_15({0: 3, 1: 2, 2: 2})
    return model


def test_an_optimum_and_an_impossible_model_are_both_final():
    assert solver.run(knapsack(), Control()) == solver.Answer({1: 0, 2: 0}, final=True)
    model = knapsack()
    model.lp += model.operated(0) + model.operated(1) == 2
    assert solver.run(model, Control()) == solver.Answer(None, final=True)


def test_a_search_that_will_not_end_is_left_behind_with_its_best_table(monkeypatch):
    control, released = Control(), threading.Event()
    real_run = solver.highspy.Highs.run

    def run_and_hang(highs):
        real_run(highs)
        control.stop.set()
        released.wait(30)

    monkeypatch.setattr(solver.highspy.Highs, "run", run_and_hang)
    answer = solver.run(knapsack(), control)
    released.set()
    assert answer == solver.Answer({1: 0, 2: 0}, final=False, cut_short=True)
