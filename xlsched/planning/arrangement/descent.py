"""Moves and swaps patients until no single move or swap improves the table."""

from collections.abc import Iterator

from xlsched.planning.arrangement.costs import Costs
from xlsched.planning.control import Control
from xlsched.planning.table import Moves, Table


def descend(table: Table, costs: Costs, control: Control) -> None:
    improved = True
    while improved:
        improved = False
        for r in range(len(costs.of)):
            if control.expired:
                return
            improved |= _improve(table, costs, r)


def moves_and_swaps(table: Table, costs: Costs, r: int, target: int) -> Iterator[Moves]:
    """The ways of taking a request to another slot that overfill neither."""
    requests, slots, here = table.problem.requests, table.problem.slots, table.slot_of[r]
    least = table.load[target] + requests[r].minutes - slots[target].limit
    most = slots[here].limit - table.load[here] + requests[r].minutes
    if least <= 0:
        yield {r: target}
    for other in table.cases[target]:
        if least <= requests[other].minutes <= most and here in costs.of[other]:
            yield {r: target, other: here}


def _improve(table: Table, costs: Costs, r: int) -> bool:
    here, own = table.slot_of[r], costs.of[r]
    # Whatever improves the table either suits one of its patients or takes one out of overtime.
    gains = [
        (change, moves)
        for target in own
        if target != here and (own[target] < own[here] or table.is_late(here))
        for moves in moves_and_swaps(table, costs, r, target)
        if (change := costs.change(table, moves) or 0) < 0
    ]
    for _, moves in sorted(gains, key=lambda gain: gain[0]):
        if table.allows(moves):
            table.apply(moves)
            return True
    return False
