"""What past refusals prove about the requests further down the list.

The admitted only grow in number, so a case too long for them now stays too long.
"""

from copy import copy

import numpy as np

from xlsched.planning.problem import Request
from xlsched.planning.selection.layout import Ints
from xlsched.planning.selection.parts import Part
from xlsched.planning.selection.prices import Appraisal


class Ceilings:
    """The longest case, ordinary or special, that each mode could still take."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._longest: Ints | None = None  # in the layout's units; row 1 is for special cases
        self._known: dict[object, int] = {}

    def copy(self) -> "Ceilings":
        return copy(self)

    def rule_out(self, request: Request) -> bool:
        if self._longest is None:
            return False
        kind = (request.slots, request.leads, request.special)
        if kind not in self._known:
            layout = self._part.layout
            longest = self._longest[int(request.special)][layout.modes_for(request)]
            self._known[kind] = int(longest.max(initial=0)) * layout.unit
        return request.minutes > self._known[kind]

    def lower(self, appraisal: Appraisal) -> None:
        """The appraisal must be of the admitted requests."""
        self._lower_to(appraisal.longest_newcomer())

    def note_refusal(self, request: Request) -> None:
        """Wherever a case as long and as special could go, the refused one could have gone."""
        layout = self._part.layout
        modes = layout.modes_for(request) & ((layout.room * layout.unit) >= request.minutes)
        modes &= ~layout.lumped
        longest = np.array([layout.room, layout.room])
        longest[int(request.special) :, modes] = request.minutes // layout.unit - 1
        self._lower_to(longest)

    def _lower_to(self, longest: Ints) -> None:
        self._longest = longest if self._longest is None else np.minimum(self._longest, longest)
        self._known = {}
