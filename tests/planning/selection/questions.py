"""Small questions on the edge between fitting and not, each answered by brute force."""

from dataclasses import replace
from functools import cache
from random import Random

from tests.planning.brute_force import is_table, optimum, random_problem
from xlsched.planning.control import Control
from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.parts import Part

WEEKS = 250


@cache
def solved_weeks():
    weeks = [random_problem(Random(seed), slots=5, requests=8) for seed in range(WEEKS)]
    return [(problem, optimum(problem)) for problem in weeks]


def only(problem, wanted):
    return replace(problem, requests=tuple(problem.requests[r] for r in wanted))


@cache
def questions():
    """(problem, whether all its requests fit). All but the last request always do."""
    found = []
    for problem, admitted in solved_weeks():
        if admitted:
            found.append((only(problem, sorted(admitted)), True))
        refused = [
            r
            for r, request in enumerate(problem.requests)
            if r not in admitted and request.slots and request.person is None
        ]
        found += [(only(problem, [*sorted(admitted), r]), False) for r in refused[-1:]]
    return found


def whole_part(problem):
    slots = {s for request in problem.requests for s in request.slots}
    return Part(problem, tuple(sorted(slots)), list(range(len(problem.requests))))


def packings(every=1):
    """(part, the packing of all its requests, whether they fit)."""
    for problem, fits in questions()[::every]:
        part = whole_part(problem)
        yield part, Packing.of(part.layout, part.listed), fits


def unlimited():
    return Budget(Control(), float("inf"))


def seats(problem, bookings, wanted):
    """Whether these bookings are a valid table of exactly the wanted requests."""
    booked = [(r, s) for s, cases in bookings.items() for r in cases]
    return sorted(r for r, _ in booked) == sorted(wanted) and is_table(problem, dict(booked))


def settles(part, bookings, fits):
    return seats(part.problem, bookings, part.listed) if fits else bookings is None
