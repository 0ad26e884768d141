"""A simulated week's patients, beside those of a real click."""

import threading

import pytest

from tests.benchmarks.scenarios import scenarios
from xlsched.management.choosing import CAREFUL, choose
from xlsched.planning.control import Control
from xlsched.planning.planner import operated


@pytest.mark.parametrize(("seed", "name"), [(1, "n200-d30-j10-o2.5"), (6, "n100-d60-j10-o3.5")])
def test_a_patient_who_is_hard_to_fit_keeps_their_week(seed, name):
    """In these weeks, making room for one patient takes about half of the work."""
    week = next(week for own, week in scenarios(seed) if own == name)
    assert choose(week, CAREFUL, threading.Event()).keys() == operated(week, Control()).keys()
