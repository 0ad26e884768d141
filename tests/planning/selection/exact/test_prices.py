"""The knapsacks, the margin and the catalogue, against a list of every pattern."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

from tests.planning.selection.questions import packings, unlimited
from xlsched.planning.selection.budget import OutOfWork
from xlsched.planning.selection.exact.knapsacks import MOST_WORTH
from xlsched.planning.selection.exact.patterns import list_patterns
from xlsched.planning.selection.exact.prices import Appraisal


def appraisals(every):
    rng = Random(1)
    for _, packing, fits in packings(every):
        scale = rng.choice((3, MOST_WORTH // 200))
        prices = np.array([scale * size + rng.randrange(4 * scale) for size in packing.size])
        tolls = np.array([rng.choice((0, rng.randrange(5 * scale))) for _ in packing.supply])
        yield Appraisal(packing, prices, tolls, unlimited()), fits


def every_pattern(packing, mode):
    able = np.flatnonzero(packing.allowed[:, mode]).tolist()
    for cases in (list(c) for size in range(len(able) + 1) for c in combinations(able, size)):
        within = packing.size[cases].sum() <= packing.layout.room[mode]
        if within and packing.special[cases].sum() <= 1:
            yield packing.pattern(mode, cases)


def loss(appraisal, pattern):
    cost = appraisal.packing.layout.use_of(pattern) @ appraisal.tolls
    return cost - appraisal.prices[list(pattern.cases)].sum()


def needs_all_its_crew(packing, pattern):
    sole_leads = np.bitwise_or.reduce(packing.sole_lead[list(pattern.cases), pattern.mode])
    layout = packing.layout
    return not layout.lean[pattern.mode] or not layout.named[pattern.mode] & ~sole_leads


def test_the_knapsacks_find_the_pattern_of_least_loss_and_no_loss_is_negative(any_roster_size):
    for appraisal, _ in appraisals(every=2):
        for row, mode in enumerate(appraisal.packing.stack.modes.tolist()):
            losses = {p: loss(appraisal, p) for p in every_pattern(appraisal.packing, mode)}
            least = appraisal.cost[row] - appraisal.knapsacks.worth[row]
            assert losses[appraisal.knapsacks.best_pattern(row)] == min(losses.values()) == least
            assert least >= 0


def test_no_prices_refuse_cases_that_fit(any_roster_size):
    refused = [fits for appraisal, fits in appraisals(every=1) if appraisal.margin < 0]
    assert len(refused) > 30
    assert not any(refused)


def test_the_catalogue_has_every_pattern_within_the_margins(any_roster_size):
    for appraisal, _ in appraisals(every=2):
        packing = appraisal.packing
        both = [Appraisal.by_minutes(packing, unlimited()), appraisal]
        catalogue = list_patterns(both, 10**6, unlimited())
        listed = [
            (catalogue.pattern(index), catalogue.losses[:, index].tolist())
            for index in range(len(catalogue.modes))
        ]
        assert sorted(listed) == sorted(
            (pattern, [loss(a, pattern) for a in both])
            for mode in packing.stack.modes.tolist()
            for pattern in every_pattern(packing, mode)
            if all(loss(a, pattern) <= a.margin for a in both)
            and needs_all_its_crew(packing, pattern)
        )


def test_a_catalogue_is_never_cut_to_size():
    packing = next(packing for _, packing, fits in packings() if fits and len(packing.size) > 5)
    with pytest.raises(OutOfWork):
        list_patterns([Appraisal.by_minutes(packing, unlimited())], 1, unlimited())


@pytest.mark.parametrize("price", [-1, 4 * MOST_WORTH])
def test_prices_that_would_spoil_the_proof_are_rejected(price):
    _, packing, _ = next(packings())
    with pytest.raises(ValueError, match="out of range"):
        Appraisal(packing, np.full(len(packing.size), price), 0 * packing.supply, unlimited())
