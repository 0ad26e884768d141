"""The requests admitted so far in one part of the week, and the test for one more."""

from enum import Enum
from random import Random

from xlsched.planning.selection.budget import Budget, OutOfWork
from xlsched.planning.selection.ceilings import Ceilings
from xlsched.planning.selection.packing import Packing
from xlsched.planning.selection.parts import Part
from xlsched.planning.selection.prices import Appraisal
from xlsched.planning.selection.search import Search
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Table

QUICK_DEALS = 12  # for each slot


class Out(Enum):
    REFUSED = "proven not to fit"
    UNDECIDED = "the effort ran out"


class Stage:
    """Its table never changes: admitting a request leads to another stage."""

    def __init__(self, part: Part, table: Table, ceilings: Ceilings) -> None:
        self.part, self.table, self._ceilings = part, table, ceilings
        self._answers: dict[int, Stage | Out] = {}
        self._appraised = False

    def ask(self, r: int, budget: Budget) -> "Stage | Out":
        """Can the request join? A sure answer is remembered, and costs nothing the next time."""
        if r not in self._answers:
            try:
                table = self._table_with(r, budget)
            except OutOfWork:
                return Out.UNDECIDED
            self._answers[r] = (
                Stage(self.part, table, self._ceilings.copy()) if table else Out.REFUSED
            )
        return self._answers[r]

    def _table_with(self, r: int, budget: Budget) -> Table | None:
        request = self.part.problem.requests[r]
        if self._ceilings.rule_out(request):
            return None
        table = self.table.copy()
        if table.add(r, request.slots):
            return table
        budget.spend(10)
        rng = Random(f"{r} {budget.left}")
        if self.table.spare_minutes() < request.minutes:
            self._ceilings.note_refusal(request)
            return None
        if table := make_room(self.table, [r], QUICK_DEALS * len(self.part.slots), rng, budget):
            return table
        admitted = sorted(self.table.slot_of)
        if not self._appraised:
            self._ceilings.lower(
                Appraisal.by_minutes(Packing.of(self.part.layout, admitted), budget)
            )
            self._appraised = True
            if self._ceilings.rule_out(request):
                return None
        search = Search(self.part, [*admitted, r], rng, budget)
        table = search.run(self.table)
        if table:
            return table
        self._ceilings.note_refusal(request)
        if search.tightest:
            self._ceilings.lower(search.tightest.without_last(budget))
        return None
