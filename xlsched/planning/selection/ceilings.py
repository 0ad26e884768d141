"""What past refusals prove about the requests further down the list.

The admitted only grow in number, so a case too long for them now stays too long.
"""

from copy import copy

import numpy as np

from xlsched.planning.problem import Request
from xlsched.planning.selection.exact.layout import Ints
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.parts import Part


class Ceilings:
    """The longest case of each sort that each slot could still take."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._refused: tuple[Request, ...] = ()
        self._by_mode: Ints | None = None  # as in `Appraisal.longest_newcomer`
        self._by_sort: dict[object, int] = {}

    def copy(self) -> "Ceilings":
        return copy(self)

    def rule_out(self, request: Request) -> bool:
        if not self._refused and self._by_mode is None:
            return False
        sort = (request.slots, request.leads, request.special)
        if sort not in self._by_sort or request.minutes <= self._by_sort[sort]:
            self._by_sort[sort] = self._longest(request)
        return request.minutes > self._by_sort[sort]

    def note_prices(self, appraisal: Appraisal) -> None:
        """The appraisal must be of the admitted requests."""
        longest = appraisal.longest_newcomer()
        self._by_mode = longest if self._by_mode is None else np.minimum(self._by_mode, longest)
        self._by_sort = dict(self._by_sort)

    def note_refusal(self, request: Request) -> None:
        self._refused += (request,)
        self._by_sort = dict(self._by_sort)

    def _longest(self, request: Request) -> int:
        slots = self._part.problem.slots
        longest = {s: slots[s].limit for s in request.slots}
        if self._by_mode is not None:
            layout = self._part.layout
            by_mode = np.where(layout.fit_of(request)[0], self._by_mode[int(request.special)], -1)
            by_kind = (np.maximum.reduceat(by_mode, layout.firsts) * layout.unit).tolist()
            longest = {twins[0]: most for twins, most in zip(layout.twins, by_kind, strict=True)}
        longest = {s: most for s, most in longest.items() if s in request.slots}
        contested = self._part.staffing.group_of
        # Wherever this request could go, one that asks no more of the slot could have gone.
        for refused in self._refused:
            if refused.special <= request.special:
                for s in longest.keys() & refused.slots:
                    if s not in contested or not slots[s].surgeons & request.leads & ~refused.leads:
                        longest[s] = min(longest[s], refused.minutes - 1)
        return max(longest.values())
