"""A simulated week's patients, beside those of a real click."""

import gc
import threading
import weakref

import pytest

from tests.benchmarks.scenarios import scenarios, with_resources
from xlsched.management.choosing import CAREFUL, choose, shortages
from xlsched.planning.control import Control
from xlsched.planning.planner import operated


@pytest.mark.parametrize(("seed", "name"), [(1, "n200-d30-j10-o2.5"), (6, "n100-d60-j10-o3.5")])
def test_a_patient_who_is_hard_to_fit_keeps_their_week(seed, name):
    """In these weeks, making room for one patient takes about half of the work."""
    week = next(week for own, week in scenarios(seed) if own == name)
    assert choose(week, CAREFUL, threading.Event()).keys() == operated(week, Control()).keys()


def test_a_simulated_week_is_freed_without_a_collection():
    """The command seldom collects garbage, and a report ranks the list for hundreds of weeks."""
    _, week = next(with_resources(1))
    kept = weakref.ref(week)
    gc.disable()
    try:
        assert list(shortages(week, choose(week, CAREFUL, threading.Event())))
        del week
        assert kept() is None
    finally:
        gc.enable()
