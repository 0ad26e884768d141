"""What one question passes on to the next. It is only advice, so no answer can depend on it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self


class Column(NamedTuple):
    """A pattern as it is kept from one packing to the next."""

    slot: int
    cases: Sequence[Hashable]
    held: int


@dataclass
class Lessons:
    """They are kept by the cases' names, so that they serve problems that list them otherwise."""

    names: Sequence[Hashable] = ()  # of the requests of the problem in hand
    columns: list[Column] = field(default_factory=list)
    prices: dict[Hashable, float] = field(default_factory=dict)  # of a minute of each case
    blame: dict[Hashable, float] = field(default_factory=dict)
    favourite: str = ""  # the tactic that last refused, which gets more than its share

    def about(self, names: Sequence[Hashable]) -> Self:
        """What is learnt through it reaches these lessons too, but for the favourite."""
        return replace(self, names=names)
