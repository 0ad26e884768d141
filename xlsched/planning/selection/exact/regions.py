"""Proof by regions: some slots, taken as one, cannot get a load that leaves the rest enough room.

Prices miss this in a full week of short cases, where fractions of patterns can average out to a
load that no set of cases adds up to.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from xlsched.planning.problem import Request, Slot
from xlsched.planning.selection.budget import Budget

MOST_GROUPS_FOR_ALL_REGIONS = 10  # beyond it, only one group or two


def some_region_fails(slots: Sequence[Slot], cases: Sequence[Request], budget: Budget) -> bool:
    options = [sum(1 << s for s in case.slots) for case in cases]
    everywhere = sorted({s for case in cases for s in case.slots})
    mornings = {s for case in cases if case.special for s in case.slots}
    spare = sum(slots[s].limit for s in everywhere) - sum(case.minutes for case in cases)
    specials = [
        (case.minutes, own) for case, own in zip(cases, options, strict=True) if case.special
    ]
    others = [
        (case.minutes, own) for case, own in zip(cases, options, strict=True) if not case.special
    ]
    for members in _regions(everywhere, sorted(set(options))):
        budget.spend(10 + len(cases) / 4)
        region, room = sum(1 << s for s in members), sum(slots[s].limit for s in members)
        # Each slot takes one special case at most, in the region and outside it.
        most = len(mornings.intersection(members))
        fewest = max(0, len(specials) - (len(mornings) - most))
        loads = 0  # bit n: the region can get n minutes
        for with_so_many in _loads_by_count(specials, region)[fewest : most + 1]:
            loads |= with_so_many
        for minutes, own in others:
            if own & region:
                loads = loads << minutes | (loads if own & ~region else 0)
        if not (loads & (2 << room) - 1) >> max(0, room - spare):
            return True
    return False


def _loads_by_count(cases: Sequence[tuple[int, int]], region: int) -> list[int]:
    loads = [1]
    for minutes, own in cases:
        if own & region:
            without = [*loads, 0] if own & ~region else [0] * (len(loads) + 1)
            loads = [
                out | taken << minutes for out, taken in zip(without, [0, *loads], strict=True)
            ]
    return loads


def _regions(slots: Sequence[int], options: Sequence[int]) -> Iterator[list[int]]:
    """Unions of groups. A group is slots that are open to the same cases."""
    groups = defaultdict(list)
    for s in slots:
        groups[tuple(own >> s & 1 for own in options)].append(s)
    # A region fails exactly when the rest does, so half of them are enough.
    largest = len(groups) // 2 if len(groups) <= MOST_GROUPS_FOR_ALL_REGIONS else 2
    for size in range(1, largest + 1):
        for chosen in combinations(groups.values(), size):
            yield [s for group in chosen for s in group]
