import pytest

from xlsched.planning.control import Control
from xlsched.planning.selection.budget import Budget, OutOfWork


def test_an_attempt_that_runs_out_leaves_the_rest_of_the_budget():
    budget, done = Budget(Control(), 100), []
    with budget.attempt(10):
        for step in range(50):
            budget.spend(4)
            done.append(step)
    budget.spend(80)
    assert (done, budget.spent) == ([0, 1], 92)


def test_an_attempt_does_not_hide_the_end_of_the_budget():
    budget = Budget(Control(), 100)
    with pytest.raises(OutOfWork), budget.attempt(1000):
        budget.spend(101)


def test_an_attempt_does_not_hide_a_stop():
    control = Control()
    budget = Budget(control, 10**9)
    with pytest.raises(OutOfWork), budget.attempt(10**6):
        control.stop.set()
        budget.spend(1000)
