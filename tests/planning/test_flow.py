import random
from dataclasses import replace

from tests.planning.brute_force import can_fit, random_problem
from xlsched.planning.flow import overflows
from xlsched.planning.table import Table


def test_an_overflow_is_a_proof_and_catches_most_of_what_cannot_fit():
    caught = impossible = 0
    for seed in range(400):
        rng = random.Random(seed)
        problem = random_problem(rng, slots=3, requests=rng.randint(2, 7), people=False)
        problem = replace(problem, requests=tuple(r for r in problem.requests if r.slots))
        everyone, table = range(len(problem.requests)), Table(problem)
        from_nothing = overflows(table)
        table.fill(everyone)
        fits = can_fit(problem, everyone)
        assert overflows(table) == from_nothing and not (fits and from_nothing)
        caught += from_nothing
        impossible += not fits
    assert caught > impossible / 2 > 20
