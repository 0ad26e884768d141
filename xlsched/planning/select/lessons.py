"""What one question passes on to the next. It is only advice: no answer rests on it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self


class Column(NamedTuple):
    """A pattern as it is kept from one packing to the next."""

    slot: int
    cases: Sequence[Hashable]
    held: int


@dataclass
class Lessons:
    """They are kept by the cases' names, so they also serve a problem that lists other cases."""

    names: Sequence[Hashable] = ()  # of the requests of the problem in hand
    columns: list[Column] = field(default_factory=list)
    prices: dict[Hashable, float] = field(default_factory=dict)
    duals: dict[int, float] = field(default_factory=dict)  # by row
    blame: dict[Hashable, float] = field(default_factory=dict)
    too_wide: set[int] = field(default_factory=set)  # sets of slots, for bin completion
    favourite: str = ""  # the tactic that last refused, which gets more than its share

    def about(self, names: Sequence[Hashable]) -> Self:
        """Turns to another problem, which adds to them."""
        self.names = names
        return self
