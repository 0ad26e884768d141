"""The ways to staff a slot that competes for its surgeons, and the supplies that each uses.

Slots that all overlap form a clique. Its supplies are each surgeon whom they share, once, and as
many seats as there are such surgeons.
"""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from operator import or_

from xlsched.planning.problem import Slot
from xlsched.planning.selection.teams import TEAM_SIZE, bits

Use = dict[Hashable, int]
Cliques = dict[tuple[int, ...], int]  # each with the surgeons on duty in two or more of its slots

MOST_CREWS = 150  # listed for one slot; an open crew stands for all the larger ones
MOST_CHOICES = 62
ANYONE = 1  # in a slot's own masks: a lead is there whichever contested surgeons it gets


@dataclass(frozen=True)
class Crew:
    """An open crew takes any case, and on top of `use` it hires each sole lead of its cases."""

    named: int  # in the slot's own mask
    use: Use
    lean: bool = False  # a smaller crew would do unless each of the named is some case's only lead
    open: bool = False


class Roster:
    """One slot's contested surgeons. Its own masks number them from bit 1, to fit in an array."""

    def __init__(self, slots: Sequence[Slot], s: int, cliques: Cliques) -> None:
        self._on_duty = slots[s].surgeons
        self.cliques = {clique: shared for clique, shared in cliques.items() if s in clique}
        contested = reduce(or_, self.cliques.values(), 0) & self._on_duty
        self.choices = list(bits(contested))[:MOST_CHOICES]
        self._contested = sum(self.choices)
        self.complete = self._contested == contested  # else the rest count as the slot's own
        self._fewest = max(0, TEAM_SIZE - (self._on_duty & ~self._contested).bit_count())
        # Where all the rivals have one roster, whoever is left over can take an unnamed seat.
        rosters = [{slots[t].surgeons for t in clique} for clique in self.cliques]
        self._least_named = 0 if rosters == [{self._on_duty}] else self._fewest

    def own_mask(self, leads: int) -> int:
        leads &= self._on_duty
        if leads == self._on_duty or leads & ~self._contested:
            return ANYONE
        return self.numbered(leads)

    def numbered(self, surgeons: int) -> int:
        return sum(2 << place for place, surgeon in enumerate(self.choices) if surgeon & surgeons)

    def hiring(self, surgeon: int) -> Use:
        return {(clique, surgeon): 1 for clique, shared in self.cliques.items() if shared & surgeon}

    def crews(self, leads: Iterable[int]) -> Iterator[Crew]:
        """Those worth having for cases with these leads, smallest first."""
        wanted = self.numbered(reduce(or_, leads, 0))
        everyone = range(len(self.choices))
        leading = [place for place in everyone if wanted & 2 << place]
        listed = 0
        for size in range(self._least_named, len(self.choices) + 1):
            lean = size > self._least_named
            places = leading if lean else everyone
            listed += math.comb(len(places), size)
            if listed > MOST_CREWS:
                # The sole lead of a special case is named, so that only ordinary cases hire.
                yield self._crew((), size, lean=False, open=True)
                yield from (self._crew((place,), size, lean=True, open=True) for place in leading)
                return
            yield from (self._crew(chosen, size, lean) for chosen in combinations(places, size))

    def _crew(self, places: Sequence[int], size: int, lean: bool, open: bool = False) -> Crew:
        team = sum(self.choices[place] for place in places)
        unnamed = max(size, self._fewest) - len(places)
        use: Use = {}
        for clique, shared in self.cliques.items():
            elsewhere = (self._contested & ~shared & ~team).bit_count()
            use[clique] = (team & shared).bit_count() + max(0, unnamed - elsewhere)
        for surgeon in bits(team):
            use |= self.hiring(surgeon)
        return Crew(sum(2 << place for place in places), use, lean, open)


def supplies(cliques: Cliques) -> Use:
    supply: Use = {clique: shared.bit_count() for clique, shared in cliques.items()}
    return supply | {(c, surgeon): 1 for c, shared in cliques.items() for surgeon in bits(shared)}


def find_cliques(slots: Sequence[Slot], among: Sequence[int]) -> Cliques:
    """Any two slots that compete for a surgeon are in some clique together."""
    cliques: Cliques = {}
    for s, t in combinations(among, 2):
        shared = slots[s].surgeons & slots[t].surgeons if t in slots[s].rivals else 0
        if shared and not any(s in clique and t in clique for clique in cliques):
            members, staff = {s, t}, slots[s].surgeons | slots[t].surgeons
            for other in among:
                if members <= slots[other].rivals and staff & slots[other].surgeons:
                    members.add(other)
                    shared |= staff & slots[other].surgeons
                    staff |= slots[other].surgeons
            cliques[tuple(sorted(members))] = shared
    return cliques
