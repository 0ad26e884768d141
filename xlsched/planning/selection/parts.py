"""Splits a week into parts that share no patient and no surgeon."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from xlsched.planning.problem import Problem
from xlsched.planning.selection.layout import Layout
from xlsched.planning.selection.table import Staffing, Table
from xlsched.planning.selection.teams import overlap_groups


@dataclass(frozen=True, eq=False)
class Part:
    problem: Problem
    slots: tuple[int, ...]
    listed: list[int]  # the requests for these slots
    patterns: list = field(default_factory=list)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.problem, self.slots, self.listed)

    def empty_table(self) -> Table:
        return Table(Staffing(self.problem, self.slots), self.slots)


def split(problem: Problem) -> list[Part]:
    """A slot that no request can use is in no part, and nor is a request with no slot."""
    options = {request.slots for request in problem.requests} - {()}
    usable = set().union(*options)
    links = [*options, *overlap_groups(problem.slots, usable)]
    if problem.overtime_cap:
        links.append([s for s in usable if problem.slots[s].limit > problem.slots[s].regular])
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
    return sorted(tuple(sorted(group)) for group in groups if group)
