"""Finds a table for some requests, or proves that there is none."""

from collections.abc import Sequence
from random import Random

from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.cover import Cover, TooLong
from xlsched.planning.selection.packing import Packing, Pattern
from xlsched.planning.selection.parts import Part
from xlsched.planning.selection.patterns import list_patterns
from xlsched.planning.selection.prices import Appraisal
from xlsched.planning.selection.relaxation import Relaxation
from xlsched.planning.selection.shuffle import make_room
from xlsched.planning.selection.table import Table


class Search:
    def __init__(self, part: Part, requests: Sequence[int], rng: Random, budget: Budget) -> None:
        self._part, self._rng, self._budget = part, rng, budget
        self._whole = Packing.of(part.layout, requests)
        self._empty = part.empty_table()
        self.tightest: Appraisal | None = None

    def run(self, start: Table) -> Table | None:
        whole, budget = self._whole, self._budget
        self.tightest = minutes = Appraisal.by_minutes(whole, budget)
        if minutes.margin < 0:
            return None
        try:
            return self._cover([minutes], 1500, 150)
        except TooLong:
            pass
        self._lp = Relaxation(whole, self._known_patterns(start))
        advice = self._lp.solve(whole, minutes, budget, True)
        self._part.patterns[:] = [
            (m, [whole.requests[c] for c in cases]) for m, cases in advice.basis
        ]
        self.tightest = advice.appraisal
        if advice.appraisal.margin < 0:
            return None
        scale = 1
        while True:
            try:
                return self._cover(
                    [minutes, advice.appraisal], min(300000, 5000 * scale), 500 * scale
                )
            except TooLong:
                pass
            if table := make_room(
                start,
                sorted(set(whole.requests) - set(start.slot_of)),
                50 * len(start.cases) * scale,
                self._rng,
                budget,
            ):
                return table
            for _ in range(scale):
                if table := self._dive(whole, advice):
                    return table
            scale *= 2

    def _dive(self, packing, advice):
        budget = self._budget
        while True:
            options = sorted(
                advice.amounts, key=lambda p: -advice.amounts[p] * (1 + 0.3 * self._rng.random())
            )
            for pattern in options[:3]:
                rest = packing.after(pattern)
                if not self._can_staff(rest, ()):
                    continue
                if not rest.waiting.any():
                    return self._table(rest, ())
                minutes = Appraisal.by_minutes(rest, budget)
                if minutes.margin < 0:
                    continue
                found = self._lp.solve(rest, minutes, budget, True)
                if found.appraisal.margin < 0:
                    continue
                try:
                    if table := self._cover([minutes, found.appraisal], 3000, 300):
                        return table
                except TooLong:
                    packing, advice = rest, found
                    break
            else:
                return None

    def _known_patterns(self, start):
        place = {r: c for c, r in enumerate(self._whole.requests)}
        for mode, requests in self._part.patterns:
            yield Pattern(mode, tuple(place[r] for r in requests if r in place))

    def _cover(self, appraisals: list[Appraisal], most: int, nodes: int) -> Table | None:
        packing = appraisals[0].packing
        catalogue = list_patterns(appraisals, most, self._budget)
        if catalogue is None:
            raise TooLong
        cover = Cover(catalogue, lambda more: self._can_staff(packing, more), self._budget)
        patterns = cover.search(nodes)
        return None if patterns is None else self._table(packing, patterns)

    def _can_staff(self, packing: Packing, more: Sequence[Pattern]) -> bool:
        return self._empty.can_staff(packing.bookings(more))

    def _table(self, packing: Packing, more: Sequence[Pattern]) -> Table:
        table = self._empty.copy()
        for s, cases in packing.bookings(more).items():
            table.book(s, cases)
        return table
