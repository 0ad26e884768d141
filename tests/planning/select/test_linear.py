"""The linear program that suggests prices."""

import math

import numpy as np
import pytest

from xlsched.planning.control import Control
from xlsched.planning.select.budget import Budget
from xlsched.planning.select.linear import LinearProgram


def cost_and_work(program):
    budget = Budget(Control(), math.inf)
    return program.solve(budget).cost, budget.spent


def test_an_earlier_basis_needs_no_pivot_though_columns_were_added_since():
    rng = np.random.default_rng(1)
    supply = 1 + rng.random(30)
    program = LinearProgram(supply)
    program.add_columns(-1 - rng.random(90), rng.random((90, 30)))
    optimum, _ = cost_and_work(program)
    basis = program.basis()
    program.add_columns(np.ones(5), rng.random((5, 30)))  # They only cost, so the optimum stays.
    _, without_pivots = cost_and_work(program)
    program.set_supply(supply[::-1].copy())
    _, with_pivots = cost_and_work(program)

    program.set_supply(supply)
    program.start_from(basis)

    assert with_pivots > without_pivots
    assert cost_and_work(program) == (pytest.approx(optimum), without_pivots)
