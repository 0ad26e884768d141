"""Finds a table for some requests, or proves that there is none.

Prices settle most questions. For the rest, four tactics take turns, as none is best for them all.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.blame import Blame
from xlsched.planning.selection.exact.branching import Branching
from xlsched.planning.selection.exact.cover import Cover
from xlsched.planning.selection.exact.dive import Dive
from xlsched.planning.selection.exact.layout import Pattern
from xlsched.planning.selection.exact.master import Master
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.patterns import MOST_PATTERNS, list_patterns
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.exact.regions import some_region_fails
from xlsched.planning.selection.exact.relaxation import Advice, advise
from xlsched.planning.selection.parts import Part
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Bookings, Table

FEW_PATTERNS, FEW_STEPS = 1500, 6000  # for the try that needs no linear program
FIRST_TURN = 15_000  # steps
COVER_SHARE, SHUFFLE_SHARE, DIVE_SHARE, BRANCH_SHARE = 1.0, 0.5, 2.0, 0.7
SHUFFLE_ROUNDS = 300
PATTERNS_KEPT = 5  # for each case


@dataclass
class _Tactic:
    run: Callable[[Budget], Bookings | None]  # None proves that there is no table
    share: float  # of the work
    spent: float = 0


class Search:
    def __init__(self, part: Part, start: Table, missing: Sequence[int], rng: Random) -> None:
        """The question is whether the missing requests can join those of a valid table."""
        self._part, self._start, self._missing, self._rng = part, start, missing, rng
        self._whole = Packing.of(part.layout, [*start.requests, *missing])
        self.prices: Appraisal | None = None  # the best that the linear program has found
        self._master: Master | None = None
        self._tactics: list[_Tactic] = []
        self._cover: Cover | None = None

    def run(self, budget: Budget) -> Table | None:
        """None proves that there is no table. After `OutOfWork`, a new call goes on with it."""
        bookings = self._take_turns(budget) if self._tactics else self._begin(budget)
        return None if bookings is None else self._part.table(bookings)

    def _begin(self, budget: Budget) -> Bookings | None:
        minutes = Appraisal.by_minutes(self._whole, budget)
        if minutes.margin < 0:
            return None
        if self._master is None:
            with budget.attempt(FEW_STEPS):
                catalogue = list_patterns([minutes], FEW_PATTERNS, budget)
                return Cover(catalogue, self._part.can_staff).search(budget)
            self._master = Master(self._whole, [*self._own_patterns(), *self._kept_patterns()])
        root = advise(self._master, minutes, budget)
        self._keep_patterns(self._master)
        self.prices = root.appraisals[-1]
        if root.impossible or some_region_fails(
            self._part.problem.slots, self._whole.cases, budget
        ):
            return None
        self._tactics = self._list_tactics(self._master, root)
        return self._take_turns(budget)

    def _list_tactics(self, master: Master, root: Advice) -> list[_Tactic]:
        blame, can_staff = Blame(self._whole), self._part.can_staff
        branching = Branching(self._whole, self._own_patterns(), blame, can_staff)
        return [
            _Tactic(lambda budget: self._try_cover(root, budget), COVER_SHARE),
            _Tactic(self._try_shuffle, SHUFFLE_SHARE),
            _Tactic(Dive(master, root, blame, can_staff, self._rng).run, DIVE_SHARE),
            _Tactic(branching.run, BRANCH_SHARE),
        ]

    def _take_turns(self, budget: Budget) -> Bookings | None:
        while True:
            tactic = min(self._tactics, key=lambda tactic: tactic.spent / tactic.share)
            turn = FIRST_TURN * tactic.share + tactic.spent / 2
            with budget.attempt(turn):
                return tactic.run(budget)
            tactic.spent += turn

    def _try_cover(self, root: Advice, budget: Budget) -> Bookings | None:
        if self._cover is None:
            catalogue = list_patterns(root.appraisals, MOST_PATTERNS, budget)
            self._cover = Cover(catalogue, self._part.can_staff)
        return self._cover.search(budget)

    def _try_shuffle(self, budget: Budget) -> Bookings:
        while True:
            if table := make_room(self._start, self._missing, SHUFFLE_ROUNDS, self._rng, budget):
                return table.cases

    def _own_patterns(self) -> list[Pattern]:
        cases = self._start.cases
        return self._whole.patterns_of(cases, self._part.staffing.teams(cases, cases) or {})

    def _kept_patterns(self) -> list[Pattern]:
        place = {r: case for case, r in enumerate(self._whole.requests)}
        return [
            self._whole.pattern(mode, [place[r] for r in requests if r in place])
            for mode, requests in self._part.patterns
        ]

    def _keep_patterns(self, master: Master) -> None:
        requests = self._whole.requests
        self._part.patterns[:] = [
            (mode, [requests[case] for case in cases])
            for mode, cases, _ in master.cheapest(PATTERNS_KEPT * len(requests))
        ]
