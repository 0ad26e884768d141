from random import Random

from tests.planning.brute_force import are_teams, can_staff, random_slots
from xlsched.planning.problem import Slot
from xlsched.planning.selection import find_teams, overlap_groups


def test_teams_are_found_exactly_when_there_are_any():
    answers = []
    for seed in range(1500):
        rng = Random(seed)
        slots = random_slots(rng, rng.randint(1, 5), surgeons=6)
        leads = {
            s: [rng.choice((1 << rng.randrange(6), rng.randint(1, 63))) for _ in range(1 + s % 3)]
            for s in range(len(slots))
            if rng.random() < 0.8
        }
        teams = find_teams(slots, leads)
        assert (teams is not None) == can_staff(slots, leads), seed
        assert teams is None or are_teams(slots, leads, teams), seed
        answers.append(teams is None)
    assert 300 < sum(answers) < 1200


def test_slots_are_grouped_only_if_they_overlap_and_share_a_surgeon():
    slots = [
        Slot(60, 60, 0b00011, frozenset({1, 2})),
        Slot(60, 60, 0b00110, frozenset({0, 2})),
        Slot(60, 60, 0b11000, frozenset({0, 1})),
        Slot(60, 60, 0b00011),
    ]
    assert overlap_groups(slots, range(4)) == [[0, 1], [2], [3]]
