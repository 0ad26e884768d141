"""The requests admitted so far in one part of the week, and the test for one more."""

from collections import Counter
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from random import Random

from xlsched.planning.control import Control
from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.ceilings import Ceilings
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.exact.search import Search
from xlsched.planning.selection.parts import Part
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Table

FIRST_STEPS = 1_500_000
GROWTH = 3  # of the steps, each time that a question is asked again
QUICK_ROUNDS = 12
WORTH_KEEPING = 200_000  # steps; an unfinished search takes memory


class Out(Enum):
    REFUSED = auto()  # proven not to fit
    UNDECIDED = auto()


class Stage:
    """Its table never changes: admitting a request leads to another stage."""

    def __init__(self, part: Part, table: Table, ceilings: Ceilings | None = None) -> None:
        self.part, self.table = part, table
        self._ceilings = ceilings or Ceilings(part)
        self._answers: dict[int, Stage | Out] = {}
        self._tries: Counter[int] = Counter()
        self._searches: dict[int, Search] = {}
        self._appraised = False

    @cached_property
    def with_another_overrun(self) -> "Stage":
        part = self.part.capped((self.part.problem.overtime_cap or 0) + 1)
        return Stage(part, part.table(self.table.cases))

    def ask(self, r: int, preferred: int | None, control: Control, share: float) -> "Stage | Out":
        """Can the request join? A sure answer is remembered. `share` scales the effort."""
        if r in self._answers:
            return self._answers[r]
        if (s := self.table.place_for(r, preferred)) is not None:
            table = self.table.copy()
            table.add(r, s)
            return self._admit(r, table)
        if not share:
            return Out.UNDECIDED
        try:
            found = self._rearrange(
                r, Budget(control, share * FIRST_STEPS * GROWTH ** self._tries[r])
            )
        except OutOfWork:
            self._tries[r] += 1
            return Out.UNDECIDED
        if found:
            return self._admit(r, found)
        self._answers[r] = Out.REFUSED
        return Out.REFUSED

    def _admit(self, r: int, table: Table) -> "Stage":
        """Whatever was worked out for later requests, with this one left out, is of no more use."""
        self._answers = {q: answer for q, answer in self._answers.items() if q < r}
        self._searches = {q: search for q, search in self._searches.items() if q < r}
        stage = self._answers[r] = Stage(self.part, table, self._ceilings.copy())
        return stage

    def _rearrange(self, r: int, budget: Budget) -> Table | None:
        """Cheapest test first."""
        request = self.part.problem.requests[r]
        if request.minutes > self._spare_minutes or self._ceilings.rule_out(request):
            return None
        if r in self._searches:
            return self._search(r, self._searches.pop(r), budget)
        rng = Random(r + self._tries[r])
        if table := make_room(self.table, [r], QUICK_ROUNDS, rng, budget):
            return table
        if not self._appraised:
            admitted = Packing.of(self.part.layout, self.table.requests)
            self._ceilings.note_prices(Appraisal.by_minutes(admitted, budget))
            self._appraised = True
            if self._ceilings.rule_out(request):
                return None
        return self._search(r, Search(self.part, self.table, [r], rng), budget)

    @cached_property
    def _spare_minutes(self) -> int:
        return self.table.spare_minutes

    def _search(self, r: int, search: Search, budget: Budget) -> Table | None:
        try:
            table = search.run(budget)
        except OutOfWork:
            if budget.spent > WORTH_KEEPING:
                self._searches[r] = search
            raise
        if table is None:
            self._ceilings.note_refusal(self.part.problem.requests[r])
            if search.prices:
                with suppress(OutOfWork):
                    self._ceilings.note_prices(search.prices.without_last(budget))
        return table
