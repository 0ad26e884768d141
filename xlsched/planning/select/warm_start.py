"""Starts column generation and bounds from what earlier questions found."""

from collections.abc import Iterable, Iterator

import numpy as np

from xlsched.planning.schedule import Schedule
from xlsched.planning.select.budget import Budget
from xlsched.planning.select.lessons import Column, Lessons
from xlsched.planning.select.packing import Node, Packing, Pattern
from xlsched.planning.select.pricing import Bound


class WarmStart:
    """Translates between the lessons and one packing. Prices and duals are kept in minutes."""

    def __init__(self, packing: Packing, lessons: Lessons) -> None:
        self._packing, self._lessons = packing, lessons
        self.names = [lessons.names[r] for r in packing.requests]

    def keep_prices(self, bound: Bound) -> None:
        packing, lessons = self._packing, self._lessons
        scale = packing.unit * packing.size.sum() / max(1, bound.prices.sum())
        lessons.prices |= zip(self.names, (bound.prices * scale).tolist(), strict=True)
        lessons.duals |= zip(packing.rows.tolist(), (bound.duals * scale).tolist(), strict=True)

    def bound(self, root: Node, budget: Budget) -> Bound | None:
        """If most cases have a price. The others get that of the cases nearest in length."""
        size, lessons = self._packing.size, self._lessons
        prices = np.array([lessons.prices.get(name, -1.0) for name in self.names])
        known = np.flatnonzero(prices >= 0)
        if 2 * len(known) < len(size) or not prices[known].any():
            return None
        known = known[np.argsort(size[known], kind="stable")]
        prices = np.where(prices >= 0, prices, np.interp(size, size[known], prices[known]))
        duals = np.array([lessons.duals.get(row, 0.0) for row in self._packing.rows.tolist()])
        return Bound.near(root, prices, duals, np.zeros(len(root.free)), budget)[0]

    def keep_columns(self, patterns: Iterable[Pattern]) -> None:
        slots_of, columns = self._packing.slots_of, self._lessons.columns
        replaced = {s for alike in slots_of for s in alike}
        columns[:] = [column for column in columns if column.slot not in replaced]
        for kind, cases, _, named in patterns:
            columns.append(Column(slots_of[kind][0], [self.names[case] for case in cases], named))

    def patterns(self, admitted: Schedule) -> Iterator[Pattern]:
        """Those of a table and the columns kept, without the cases that do not belong there."""
        packing, names, held = self._packing, self._lessons.names, admitted.holdings() or []
        booked = (
            Column(s, [names[r] for r in cases], held[admitted.problem.slots[s].session])
            for s, cases in enumerate(admitted.cases)
        )
        kind_of = {s: kind for kind, alike in enumerate(packing.slots_of) for s in alike}
        known = dict(zip(self.names, enumerate(packing.options.values()), strict=True))
        size = packing.size.tolist()
        for s, listed, assets in (*booked, *self._lessons.columns):
            cases = [case for case, mask in filter(None, map(known.get, listed)) if mask >> s & 1]
            if cases and sum([size[case] for case in cases]) <= packing.most_room[kind_of[s]]:
                yield packing.pattern(kind_of[s], cases, assets)
