"""Going back: when selection may have dropped the route that a patient needs, the routes are built
anew for a known set of patients. Knowing who is still to come rules most routes out early.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.methods.routes import Interrupted, Routes
from xlsched.planning.problem import Problem

Nodes = Mapping[int, Sequence[int]]  # the slots open to each request
MOST_SUBSETS = 24


def place_all(routes: Routes, nodes: Nodes, most: int) -> dict[int, int] | None:
    """A table with every request. None is a proof if the routes are still complete."""
    problem = routes.problem
    order = sorted(nodes, key=lambda r: (-problem.requests[r].minutes / len(nodes[r]), r))
    sums = _reachable_sums(problem, nodes, order)
    slots = np.arange(len(problem.slots))
    for done, r in enumerate(order, 1):
        if routes.control.expired:
            raise Interrupted
        if not routes.extend(r, dict.fromkeys(nodes[r], 0)):
            return None
        usable = _usable_minutes(sums[done], int(routes.free.max()))[slots, routes.free]
        if problem.overtime_cap is None:
            # Minutes that nobody can use no longer tell routes apart.
            routes.free = usable
        if not any(problem.requests[later].special for later in order[done:]):
            routes.special[:] = False
        subsets, demand = _demand(problem, nodes, order[done:])
        routes.keep(np.flatnonzero((usable.astype(np.float32) @ subsets >= demand).all(axis=1)))
        if not routes:
            return None
        routes.merge_equals()
        routes.select(most)
    return routes.best()


def _reachable_sums(problem: Problem, nodes: Nodes, order: Sequence[int]) -> list[list[int]]:
    """After each step, for each slot, the totals that those still to come can make, as bits."""
    sums = [[1] * len(problem.slots)]
    for r in reversed(order):
        totals = list(sums[-1])
        for s in nodes[r]:
            totals[s] |= totals[s] << problem.requests[r].minutes
            totals[s] &= (2 << problem.slots[s].limit) - 1
        sums.append(totals)
    return sums[::-1]


def _usable_minutes(sums: Sequence[int], longest: int) -> NDArray[np.int16]:
    """For each slot and each gap, the largest total that fits in it."""
    size, mask = longest // 8 + 1, (2 << longest) - 1
    packed = np.frombuffer(b"".join((s & mask).to_bytes(size, "little") for s in sums), np.uint8)
    reachable = np.unpackbits(packed.reshape(len(sums), size), axis=1, bitorder="little")
    return np.maximum.accumulate(reachable * np.arange(8 * size, dtype=np.int16), axis=1)


def _demand(
    problem: Problem, nodes: Nodes, to_come: Sequence[int]
) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """Sets of slots, as columns, and the minutes of those who can go nowhere else."""
    minutes: dict[frozenset[int], int] = {}
    for r in to_come:
        own = frozenset(nodes[r])
        minutes[own] = minutes.get(own, 0) + problem.requests[r].minutes
    sets = [frozenset(range(len(problem.slots))), *list(minutes)[:MOST_SUBSETS]]
    subsets = np.zeros((len(problem.slots), len(sets)), np.float32)
    for column, slots in enumerate(sets):
        subsets[list(slots), column] = 1
    demand = [sum(total for own, total in minutes.items() if own <= slots) for slots in sets]
    return subsets, np.array(demand, np.float32)
