from random import Random

from tests.planning.brute_force import tables
from tests.planning.selection.questions import questions, seats, unlimited, whole_part
from xlsched.planning.selection.shuffle import make_room


def test_it_finds_most_tables_and_never_a_wrong_one():
    found = needed = 0
    for problem, fits in questions():
        part = whole_part(problem)
        *inside, newcomer = part.listed
        start = part.table({})
        for r, s in next(tables(problem, inside)).items():
            start.add(r, s)
        table = make_room(start, [newcomer], 30, Random(1), unlimited())
        assert start.requests == inside
        assert table is None or seats(problem, table.cases, part.listed)
        if fits and start.place_for(newcomer) is None:
            needed += 1
            found += table is not None
    assert found > 0.7 * needed > 20
