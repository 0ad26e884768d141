from random import Random

import pytest

from tests.weeks import patient, session, small_week
from xlsched.domain.week import Block
from xlsched.planning.control import Control
from xlsched.planning.rules import formulate
from xlsched.planning.schedule import Schedule
from xlsched.planning.select.budget import Budget
from xlsched.planning.select.local_search import LocalSearch
from xlsched.planning.select.usage import Usage


@pytest.mark.parametrize("seed", range(5))
def test_an_overflow_goes_by_the_only_session_that_leads_to_room(seed):
    """Twelve full sessions, of which only the last has a case that may go to the empty one."""
    sessions = [session(n, n // 2, list(Block)[n % 2], minutes=120) for n in range(13)]
    listed = [patient(n, barred_sessions=frozenset({"12"})) for n in range(24)]
    listed.append(patient(24, barred_sessions=frozenset(map(str, range(11)))))
    problem = formulate(small_week(listed, sessions)).problem
    options = {r: sum(1 << s for s in one.slots) for r, one in enumerate(problem.requests)}
    start = {r: r // 2 for r in range(23)} | {23: 0, 24: 11}
    search = LocalSearch(Usage(problem), Schedule(problem), options, start, Random(seed))
    table = search.run(Budget(Control(), 10_000))
    assert Schedule(problem).allows(table)
    assert {table[r] for r in start if table[r] != start[r]} <= {0, 11, 12}
