"""Each tactic on its own, and then all together, against brute force."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from random import Random

import numpy as np
import pytest

from tests.planning.selection.questions import packings, seats, settles, unlimited
from xlsched.planning.control import Control
from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.exact import branching, crews, dive, search
from xlsched.planning.selection.exact.blame import Blame
from xlsched.planning.selection.exact.cover import Cover
from xlsched.planning.selection.exact.master import Master
from xlsched.planning.selection.exact.patterns import list_patterns
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.exact.relaxation import advise


def in_instalments(run, steps):
    for calls in count(1):
        with suppress(OutOfWork):
            return run(Budget(Control(), steps * calls))
    return None


def advice_on(packing, rents=True):
    master = Master(packing, [], rents)
    return master, advise(master, Appraisal.by_minutes(packing, unlimited()), unlimited())


def test_exact_cover_even_if_cut_short_again_and_again(any_roster_size):
    for part, packing, fits in packings():
        minutes = Appraisal.by_minutes(packing, unlimited())
        if minutes.margin >= 0:
            cover = Cover(list_patterns([minutes], 10**6, unlimited()), part.can_staff)
            assert settles(part, in_instalments(cover.search, 60), fits)
        else:
            assert not fits


@pytest.mark.parametrize("rents", [True, False])
def test_the_linear_program_refuses_most_that_do_not_fit_and_no_other(rents):
    refused = []
    for _, packing, fits in packings():
        _, advice = advice_on(packing, rents)
        assert not (fits and advice.impossible)
        refused += [] if fits else [advice.impossible]
        if not advice.impossible:
            placed = np.zeros(len(packing.size))
            for pattern, amount in advice.amounts.items():
                placed[list(pattern.cases)] += amount
            assert placed.min() > 0.999
    assert sum(refused) > 0.8 * len(refused)


def test_wrong_answers_of_the_linear_program_refuse_nobody_who_fits(monkeypatch):
    solve, rng = Master.solve, np.random.default_rng(1)

    def garbled(self, budget):
        true = solve(self, budget)
        prices, tolls = (rng.exponential(50, len(x)) for x in (true.prices, true.tolls))
        return replace(true, left_out=1, spare=-1, prices=prices, tolls=tolls)

    monkeypatch.setattr(Master, "solve", garbled)
    for _, packing, fits in packings(every=5):
        assert not (fits and advice_on(packing)[1].impossible)


def test_branching(any_roster_size, monkeypatch):
    monkeypatch.setattr(branching, "FEW_STEPS", 0)
    unsettled = 0
    for part, packing, fits in packings():
        tree = branching.Branching(packing, [], Blame(packing), part.can_staff)
        try:
            assert settles(part, tree.run(Budget(Control(), 50_000)), fits)
        except OutOfWork:
            unsettled += 1
    # It is one tactic of four, and the weakest where the masks leave surgeons out.
    assert unsettled < (30 if crews.MOST_CHOICES == 2 else 15)


def test_diving(monkeypatch):
    monkeypatch.setattr(dive, "FEW_STEPS", 0)
    found = []
    for part, packing, fits in packings(every=2):
        if fits:
            diver = dive.Dive(*advice_on(packing), Blame(packing), part.can_staff, Random(1))
            found.append(False)
            with suppress(OutOfWork):
                assert seats(part.problem, diver.run(Budget(Control(), 50_000)), part.listed)
                found[-1] = True
    assert sum(found) > 0.95 * len(found)


def test_the_whole_search_even_if_cut_short_again_and_again(any_roster_size, monkeypatch):
    monkeypatch.setattr(search, "FEW_STEPS", 0)
    monkeypatch.setattr(search, "FIRST_TURN", 300)
    for part, _, fits in packings(every=3):
        table = in_instalments(search.Search(part, part.table({}), part.listed, Random(1)).run, 900)
        assert settles(part, table and table.cases, fits)
