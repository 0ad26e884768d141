"""What cases use of every limit, in a form that is quick to add up.

A use is one big integer with a field of 16 bits for each row. The rows are the problem's limits,
and then sums of limits, which count the assets that a session needs even before they are chosen.
Where needs leave a choice, a use is a lower bound. The last rows round sums down: five surgeons
make two teams of two, not two and a half.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from xlsched.planning.assets import Takes, Want, binding_takes, forced, narrowness, open_posts
from xlsched.planning.problem import (
    Demand,
    Need,
    Problem,
    Rule,
    bits,
    places,
    whatever_the_requests,
)

FIELD, FULL, MOST = 16, 0xFFFF, 0x7FFF
TEAM_SIZES = (2, 3)
FEW_CANDIDATES, MOST_LEFT_OUT = 4, 2


class Taken(NamedTuple):
    """What a request takes in each slot."""

    demands: tuple[Demand, ...]
    amounts: list[int]  # as a use
    needs: list[int]  # as a set of `Holder.needs`
    anywhere: int  # no less than the amounts of any slot


class Holder:
    """A session, or several that hold the same assets on the same terms."""

    def __init__(
        self,
        takes: list[Takes],
        own: list[frozenset[Need]],
        sums: dict[int, set[int]],
        teams: dict[int, Need],
        first: int,
    ) -> None:
        """`teams` has, by row, a need that takes one of it. Each is held as one more asset, with
        bits from the `first` on.
        """
        self._teams = {1 << first + place: need for place, need in enumerate(teams.values())}
        self.takes = [{**some, **dict(zip(self._teams, zip(teams), strict=True))} for some in takes]
        self.contested = sum(self.takes[-1])
        self.needs: list[Need] = []  # a set of them is a mask, with bit i for the i-th
        self._numbers: dict[Need, int] = {}
        self._masks: dict[frozenset[Need], int] = {}
        self.own = [self.mask(needs) for needs in own]  # of each finish
        # A finish is not worth trying if the next costs no more.
        terms = [*zip(takes, self.own, strict=True), None]
        self.finishes = [f for f in range(len(takes)) if terms[f] != terms[f + 1]]
        # By finish: the sums, each with the assets that count in it.
        self.sums = [
            {row: counted for row, limits in sums.items() if (counted := _taking(some, limits))}
            for some in takes
        ]
        self._uses: list[dict[int, int]] = [{} for _ in takes]
        self._wants: dict[tuple[int, int], Want] = {}
        self._taking: dict[int, tuple[list[int], list[int]]] = {}
        self._chosen: dict[tuple[int, int, int], tuple[int, int]] = {}

    def mask(self, needs: frozenset[Need]) -> int:
        """Leaves out what uncontested assets provide."""
        if needs not in self._masks:
            mask = 0
            teams = (
                Need(bit)
                for bit, (assets, least) in self._teams.items()
                if any(need.least >= least for need in _within(needs, assets))
            )
            for need in (*_within(needs, self.contested), *teams):
                if need not in self._numbers:
                    self._numbers[need] = 1 << len(self.needs)
                    self.needs.append(need)
                mask |= self._numbers[need]
            self._masks[needs] = mask
        return self._masks[needs]

    def want(self, finish: int, needs: int) -> Want:
        if (finish, needs) not in self._wants:
            listed = (self.needs[place] for place in places(needs | self.own[finish]))
            self._wants[finish, needs] = Want(finish, frozenset(listed))
        return self._wants[finish, needs]

    def choose(self, finish: int, needs: int, offered: int) -> tuple[int, int]:
        """The use and the assets named, with the narrow needs met from those offered."""
        if (key := (finish, needs, offered)) not in self._chosen:
            self._chosen[key] = self._choose(finish, needs, offered)
        return self._chosen[key]

    def _choose(self, finish: int, needs: int, offered: int) -> tuple[int, int]:
        listed = self.want(finish, needs).needs if offered else ()
        named = fixed = forced(listed)
        for assets, least in sorted(listed, key=narrowness):
            # Naming one of nearly everyone would only multiply the columns.
            wide = least > 1 or (self.contested & ~assets).bit_count() <= MOST_LEFT_OUT
            if not wide or assets.bit_count() <= FEW_CANDIDATES:
                others = assets & offered & ~named
                while others and (assets & named).bit_count() < least:
                    named, others = named | others & -others, others & others - 1
        if named != fixed:
            needs |= self.mask(frozenset(map(Need, bits(named))))
        return self.use(finish, needs), named

    def taking(self, finish: int) -> tuple[list[int], list[int]]:
        """The assets that a finish leaves a choice of. Then what all the others use together, and
        what each of these does.
        """
        if finish not in self._taking:
            uses, held = {}, forced(self.want(finish, 0).needs)
            for bit in bits(self.contested):
                rows = [row for row, counted in self.sums[finish].items() if counted & bit]
                uses[bit] = sum([1 << FIELD * m for m in (*self.takes[finish].get(bit, ()), *rows)])
            always = sum([uses.pop(bit) for bit in bits(held)])
            self._taking[finish] = list(uses), [always, *uses.values()]
        return self._taking[finish]

    def use(self, finish: int, needs: int) -> int:
        use = self._uses[finish].get(needs)
        if use is None:
            listed, takes = self.want(finish, needs).needs, self.takes[finish]
            held = forced(listed)
            use = sum([1 << FIELD * m for bit in bits(held) for m in takes.get(bit, ())])
            for row, counted in self.sums[finish].items():
                posts = open_posts(sorted(_within(listed, counted), key=narrowness), held, ~held)
                use += len(posts) + (held & counted).bit_count() << FIELD * row
            self._uses[finish][needs] = use
        return use


def _taking(takes: Takes, limits: set[int]) -> int:
    return sum(bit for bit, own in takes.items() if not limits.isdisjoint(own))


def _within(needs: Iterable[Need], assets: int) -> Iterator[Need]:
    """What is still needed of these assets if all the others are held."""
    for need in needs:
        if (least := need.least - (need.assets & ~assets).bit_count()) > 0:
            yield Need(need.assets & assets, least)


class Usage:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        sessions = tuple([slot.session for slot in problem.slots])
        rows = _rows(problem, _rules_with_a_choice(problem), sessions)
        self.capacity, self.holders, self.empty, self.top_bits, self._taken = rows
        self.holder_at = [self.holders[session] for session in sessions]

    def taken(self, r: int) -> Taken:
        demands = self.problem.requests[r].demands
        if id(demands) not in self._taken:
            amounts = [_as_use(d) if d.amounts else 0 for d in demands]
            held = zip(self.holder_at, demands, strict=True)
            needs = [holder.contested and holder.mask(d.needs) for holder, d in held]
            self._taken[id(demands)] = Taken(demands, amounts, needs, reduce(or_, amounts, 0))
        return self._taken[id(demands)]

    def finish(self, s: int, load: int) -> int:
        """The earliest worth trying that gives a slot these minutes, else the last."""
        minutes = self.problem.slots[s].minutes
        for finish in self.holder_at[s].finishes:
            if load <= minutes[finish]:
                break
        return finish

    def exceeded(self, use: int) -> list[int]:
        return rows_of((self.empty + use) & self.top_bits)

    def fields(self, use: int) -> int:
        """All the bits of the rows that it takes."""
        ones = self.top_bits >> FIELD - 1
        return ((use + ones * MOST & self.top_bits) >> FIELD - 1) * FULL


def rows_of(use: int) -> list[int]:
    """Those with a field that is not zero."""
    rows = []
    while use:
        rows.append((use.bit_length() - 1) // FIELD)
        use &= (1 << FIELD * rows[-1]) - 1
    return rows


def _as_use(demand: Demand) -> int:
    return sum([amount << FIELD * limit for limit, amount in demand.amounts])


@whatever_the_requests
def _rows(
    problem: Problem, rules: frozenset[Rule], _sessions: tuple[int, ...]
) -> tuple[list[int], list[Holder], int, int, dict[int, Taken]]:
    """Each row's capacity, each session's holder, two masks, and a place for what cases take."""
    capacity = [min(limit.capacity, MOST) for limit in problem.limits]
    takes = binding_takes(problem)
    sums = dict(enumerate(_sums(problem, takes, rules), len(capacity)))
    capacity += [min(sum(capacity[m] for m in ms), MOST) for ms in sums.values()]
    teams: list[dict[int, Need]] = [{} for _ in takes]
    for row, limits in sums.items():
        pools = {s: _taking(own[0], limits) for s, own in enumerate(takes)}
        for size in TEAM_SIZES:
            able = [s for s, pool in pools.items() if pool.bit_count() >= size]
            if capacity[row] % size and len(able) * size > capacity[row]:
                for s in able:
                    teams[s][len(capacity)] = Need(pools[s], size)
                capacity.append(capacity[row] // size)
    alike: dict[object, Holder] = {}
    holders = []
    for own, finishes, rounded in zip(takes, problem.finishes, teams, strict=True):
        needs = [finish.needs for finish in finishes]
        key = (*(tuple(some.items()) for some in own), *needs)
        if key not in alike:
            alike[key] = Holder(own, needs, sums, rounded, len(problem.assets))
        holders.append(alike[key])
    # A field of `empty` plus a use has its top bit set exactly if the row is exceeded.
    empty = sum(MOST - most << FIELD * row for row, most in enumerate(capacity))
    top_bits = sum(MOST + 1 << FIELD * row for row in range(len(capacity)))
    return capacity, holders, empty, top_bits, {}


def _rules_with_a_choice(problem: Problem) -> frozenset[Rule]:
    """Sums only strengthen bounds, so two slots of each request are sample enough."""
    samples = {r.demands[s].needs for r in problem.requests for s in r.slots[:1] + r.slots[-1:]}
    chosen = (assets for assets, least in set().union(*samples) if assets.bit_count() > least)
    return frozenset(problem.assets[assets.bit_length() - 1].rule for assets in chosen)


def _sums(problem: Problem, takes: list[list[Takes]], rules: frozenset[Rule]) -> list[set[int]]:
    """For each session and rule: the first limit of each of its assets, and the last."""
    found: dict[frozenset[int], None] = {}
    for some in (some for own in takes for some in own):
        for which in (0, -1):
            limits = [own[which] for own in some.values()]
            for rule in sorted(rules):
                found[frozenset(m for m in limits if problem.limits[m].rule is rule)] = None
    return [set(limits) for limits in found if len(limits) > 1]
