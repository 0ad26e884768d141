"""A quick proof that requests cannot all be in: not even if cases could be split among slots."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence

from xlsched.planning.problem import Problem, Request, Rule

Item = tuple[int, Sequence[int], int | None]  # its size, its bins, and the bin to try first
Step = tuple[int, int | None]  # an item, and the bin that it leaves


def overflows(problem: Problem, hint: Mapping[int, int]) -> bool:
    """Whether the minutes find no room, or the amounts of some rule."""
    return any(_left_over(_minutes(problem, hint), _fullest(problem))) or _short_of_amounts(problem)


def least_limits(problem: Problem, hint: Mapping[int, int]) -> list[float]:
    """For each slot, a limit below which the requests overflow, if only that slot is lengthened."""
    if _short_of_amounts(problem):
        return [math.inf] * len(problem.slots)
    fullest = _fullest(problem)
    left_over = list(_left_over(_minutes(problem, hint), fullest.copy()))
    missing = sum([size for size, _ in left_over])
    return [
        missing and (most + missing if all(s in bins for _, bins in left_over) else math.inf)
        for s, most in enumerate(fullest)
    ]


def _minutes(problem: Problem, hint: Mapping[int, int]) -> list[Item]:
    return [(one.minutes, one.slots, hint.get(r)) for r, one in enumerate(problem.requests)]


def _short_of_amounts(problem: Problem) -> bool:
    by_rule: dict[Rule, list[Item]] = defaultdict(list)
    for request in problem.requests:
        if not request.slots:
            return True
        if request.demands[request.slots[0]].amounts:
            for rule, limits in _sure_to_take(problem, request).items():
                by_rule[rule].append((1, limits, None))
    capacities = [limit.capacity for limit in problem.limits] if by_rule else []
    return any(any(_left_over(items, capacities.copy())) for items in by_rule.values())


def _fullest(problem: Problem) -> list[int]:
    """For each slot, the most minutes within its limit that some of its cases add up to."""
    sums = [1] * len(problem.slots)  # bit n is set if some add up to n
    full = [1 << slot.limit for slot in problem.slots]
    short = set(range(len(sums)))
    for request in problem.requests:
        for s in short.intersection(request.slots):
            sums[s] = (sums[s] | sums[s] << request.minutes) & 2 * full[s] - 1
            if sums[s] >= full[s]:
                short.remove(s)
    return [most.bit_length() - 1 for most in sums]


def _sure_to_take(problem: Problem, request: Request) -> dict[Rule, list[int]]:
    """For each rule, limits of which the request takes at least one, wherever it goes."""
    ways = {request.demands[s].amounts for s in request.slots}
    firsts = [{problem.limits[m].rule: m for m, _ in reversed(amounts)} for amounts in ways]
    rules = [rule for rule in firsts[0] if all(rule in first for first in firsts)]
    return {rule: [first[rule] for first in firsts] for rule in rules}


def _left_over(items: Sequence[Item], spare: list[int]) -> Iterator[tuple[int, Container[int]]]:
    """What finds no room of each item, with the full bins in which more room would help it."""
    held: dict[int, dict[int, int]] = defaultdict(dict)
    out = []
    for i, (size, bins, start) in enumerate(items):
        if start is not None and size <= spare[start] and start in bins:
            held[start][i] = size
            spare[start] -= size
        else:
            out.append(i)
    for i in out:
        left = items[i][0]
        while left:
            path, reached = _path_to_room(items, held, spare, i)
            if not path:
                yield left, reached
                break
            movable = (held[source][j] for j, source, _ in path if source is not None)
            amount = min(left, spare[path[0][2]], *movable)
            for j, source, target in path:
                held[target][j] = held[target].get(j, 0) + amount
                if source is not None:
                    held[source][j] -= amount
            spare[path[0][2]] -= amount
            left -= amount


def _path_to_room(
    items: Sequence[Item], held: Mapping[int, Mapping[int, int]], spare: list[int], newcomer: int
) -> tuple[list[tuple[int, int | None, int]], Container[int]]:
    """The shortest chain of items that make way, each with its old and new bin, the last first; and
    the bins that were reached.
    """
    reached_by: dict[int, Step] = dict.fromkeys(items[newcomer][1], (newcomer, None))
    queue, tried = list(reached_by), set[int]()
    end = next((bin for bin in queue if spare[bin] > 0), None)
    for here in queue:
        if end is not None:
            break
        for item, amount in held[here].items():
            if amount and id(bins := items[item][1]) not in tried:  # Many share their bins.
                tried.add(id(bins))
                for other in bins:
                    if other not in reached_by:
                        reached_by[other] = item, here
                        queue.append(other)
                        if end is None and spare[other] > 0:
                            end = other
    path = []
    while end is not None:
        item, source = reached_by[end]
        path.append((item, source, end))
        end = source
    return path, reached_by
