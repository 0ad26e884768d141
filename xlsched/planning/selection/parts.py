"""Splits a week into parts that share no patient and no surgeon."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from xlsched.planning.problem import Problem
from xlsched.planning.selection.exact.layout import Layout
from xlsched.planning.selection.table import Bookings, Staffing, Table
from xlsched.planning.selection.teams import overlap_groups


@dataclass(frozen=True, eq=False)
class Part:
    problem: Problem  # its overtime cap is this part's own
    slots: tuple[int, ...]
    listed: list[int]  # the requests for these slots
    # Modes with their requests: the patterns that served the last search give the next a start.
    patterns: list[tuple[int, list[int]]] = field(default_factory=list)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.problem, self.slots, self.listed)

    @cached_property
    def staffing(self) -> Staffing:
        return Staffing(self.problem, self.slots)

    @cached_property
    def most_overruns(self) -> int:
        return sum(self.problem.slots[s].limit > self.problem.slots[s].regular for s in self.slots)

    def capped(self, overruns: int) -> "Part":
        return Part(replace(self.problem, overtime_cap=overruns), self.slots, self.listed)

    def table(self, bookings: Bookings) -> Table:
        table = Table(self.problem, self.staffing, self.slots)
        for s, cases in bookings.items():
            table.book(s, cases)
        return table

    def can_staff(self, bookings: Bookings) -> bool:
        return self.staffing.teams(bookings, bookings) is not None


def split(problem: Problem) -> list[Part]:
    """A slot that no request can use is in no part, and nor is a request with no slot.

    The parts still share the overtime cap and the people: the caller sees to both.
    """
    options = {request.slots for request in problem.requests} - {()}
    links = [*options, *overlap_groups(problem.slots, set().union(*options))]
    parts = [Part(problem, slots, []) for slots in _joined(links)]
    part_of = {s: part for part in parts for s in part.slots}
    for r, request in enumerate(problem.requests):
        if request.slots:
            part_of[request.slots[0]].listed.append(r)
    return parts


def _joined(links: Iterable[Iterable[int]]) -> list[tuple[int, ...]]:
    groups: list[set[int]] = []
    for link in map(set, links):
        touched = [group for group in groups if group & link]
        groups = [group for group in groups if not group & link] + [link.union(*touched)]
    return sorted(tuple(sorted(group)) for group in groups)
