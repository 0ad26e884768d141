from tests.benchmarks.scenarios import scenarios
from tests.planning.selection.questions import questions, unlimited
from xlsched.planning.control import Control
from xlsched.planning.formulate import formulate
from xlsched.planning.problem import Request, Slot
from xlsched.planning.selection import select
from xlsched.planning.selection.exact.regions import some_region_fails


def test_it_refuses_some_that_do_not_fit_and_no_other():
    verdicts = [
        (some_region_fails(problem.slots, problem.requests, unlimited()), fits)
        for problem, fits in questions()
    ]
    assert (True, True) not in verdicts
    assert verdicts.count((True, False)) > 20


def test_special_cases_count_in_the_region_and_outside_it():
    def fails(special):
        cases = [Request(m, (0, 1), 0b11, special and m == 3) for m in (3, 3, 6)]
        return some_region_fails(
            [Slot(6, 6, 0b11)] * 2, [*cases, Request(0, (0,), 0b11)], unlimited()
        )

    assert (fails(special=False), fails(special=True)) == (False, True)


def test_a_full_week_of_short_cases_that_prices_cannot_settle():
    problem = formulate(dict(scenarios(seed=22))["n200-d30-j10-o2.5"]).problem
    selection = select(problem, Control().within(120))
    assert (selection.proven, 126 in selection.slot_of) == (200, False)
