"""Looks for a table by placing the patterns that the fractions favour. It proves nothing."""

from random import Random

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.blame import Blame
from xlsched.planning.selection.exact.cover import CanStaff, Cover
from xlsched.planning.selection.exact.layout import Pattern
from xlsched.planning.selection.exact.master import Master
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.patterns import list_patterns
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.exact.relaxation import Advice, advise
from xlsched.planning.selection.table import Bookings

FEW_PATTERNS, FEW_STEPS = 4000, 15_000  # for the try at finishing by exact cover
TRIES_A_LEVEL = 3
NOISE = 0.3
SURE_AMOUNT = 0.55  # the patterns used more than this are first tried all at once

Move = list[Pattern]


class Dive:
    def __init__(
        self, master: Master, root: Advice, blame: Blame, can_staff: CanStaff, rng: Random
    ) -> None:
        self._master, self._root, self._blame = master, root, blame
        self._can_staff, self._rng = can_staff, rng
        self._path: list[tuple[Packing, list[Move]]] = []  # each with its untried moves, best last

    def run(self, budget: Budget) -> Bookings:
        """Goes on from where it was cut short. From a dead end it backs off a random way."""
        while True:
            budget.spend(100)
            if not self._path:
                self._descend(self._root)
            packing, moves = self._path[-1]
            if not moves:
                del self._path[self._rng.randrange(len(self._path)) :]
                continue
            for pattern in moves[-1]:
                packing = packing.after(pattern)
            if (bookings := self._try(packing, budget)) is not None:
                return bookings
            moves.pop()

    def _try(self, packing: Packing, budget: Budget) -> Bookings | None:
        """Finishes the table, or else adds the packing to the path unless it is a dead end."""
        if not self._can_staff(packing.bookings()):
            return None
        if not packing.waiting.any():
            return packing.bookings()
        advice = advise(self._master, Appraisal.by_minutes(packing, budget), budget)
        if advice.impossible:
            self._blame.note(advice.appraisals[-1])
            return None
        with budget.attempt(FEW_STEPS):
            catalogue = list_patterns(advice.appraisals, FEW_PATTERNS, budget)
            return Cover(catalogue, self._can_staff).search(budget)
        self._descend(advice)
        return None

    def _descend(self, advice: Advice) -> None:
        def appeal(pattern: Pattern) -> float:
            blame: float = self._blame.of[list(pattern.cases)].sum()
            return advice.amounts[pattern] * (1 + NOISE * self._rng.random()) * (1 + blame)

        options = sorted(advice.amounts, key=appeal, reverse=True)
        singles = [advice.packing.compatible([pattern]) for pattern in options[:TRIES_A_LEVEL]]
        sure = [pattern for pattern in options[1:] if advice.amounts[pattern] > SURE_AMOUNT]
        together = [advice.packing.compatible([options[0], *sure])] if sure else []
        self._path.append((advice.packing, [move for move in (together + singles)[::-1] if move]))
