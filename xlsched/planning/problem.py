"""The week reduced to numbers: what every method solves, and what it answers.

Sets of surgeons are bit masks, with bit i for the i-th doctor of the week.
"""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Slot:
    """A session."""

    regular: int  # minutes that can be booked without overtime
    limit: int  # minutes that can be booked at all
    surgeons: int  # on duty
    rivals: frozenset[int] = frozenset()  # the other slots that overlap it in time


@dataclass(frozen=True, slots=True)
class Request:
    """A patient."""

    minutes: int
    slots: tuple[int, ...]  # ascending; each would take this patient if it were empty
    leads: int  # who may lead the case
    special: bool = False  # a slot takes one such case at most
    person: int | None = None  # of the requests that share one, a week takes one at most


@dataclass(frozen=True)
class Problem:
    """A valid table gives each slot in use a team: two or more of its surgeons, a lead for each
    of its cases among them, and none of them in a rival's team.
    """

    slots: tuple[Slot, ...]  # in order of time
    requests: tuple[Request, ...]  # in the order in which they are admitted
    overtime_cap: int | None = None  # most slots booked past their regular minutes


@dataclass(frozen=True)
class Selection:
    """A valid table, and how much of it is proven to be the strict-priority optimum."""

    slot_of: Mapping[int, int]  # for each request that is in
    teams: Mapping[int, int]  # for each slot in use
    proven: int  # the first so many requests are in or out as in the optimum
    undecided: frozenset[int] = frozenset()  # out, without proof that they do not fit
    remarks: tuple[str, ...] = ()  # what users should know about the search, in Spanish
