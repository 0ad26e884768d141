"""The parts of a week that cannot affect one another, such as two services with their own rooms."""

from collections.abc import Iterable

from xlsched.planning.problem import Problem
from xlsched.planning.selection import overlap_groups


def independent_parts(problem: Problem) -> list[frozenset[int]]:
    """For each slot, the slots tied to it by patients, surgeons or the cap on overtime."""
    slots = range(len(problem.slots))
    part = [frozenset({s}) for s in slots]

    def tie(together: Iterable[int]) -> None:
        parts = {part[s] for s in together}
        if len(parts) > 1:
            joined = frozenset().union(*parts)
            for s in joined:
                part[s] = joined

    people: dict[int, list[int]] = {}
    for request in problem.requests:
        if request.person is not None:
            people.setdefault(request.person, []).extend(request.slots)
    options = {request.slots for request in problem.requests}
    for together in (*options, *people.values(), *overlap_groups(problem.slots, slots)):
        tie(together)
    if problem.overtime_cap is not None:
        tie(s for s, slot in enumerate(problem.slots) if slot.limit > slot.regular)
    return part
