"""A quick proof that requests cannot all be in: not even if cases could be split among slots."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from xlsched.planning.problem import Problem, Request, Rule

Item = tuple[int, Sequence[int], int | None]  # its size, its bins, and the bin to try first
Step = tuple[int, int | None]  # an item, and the bin that it leaves


def overflows(problem: Problem, hint: Mapping[int, int]) -> bool:
    """Whether the minutes find no room, or the amounts of some rule."""
    requests = problem.requests
    if not all(request.slots for request in requests):
        return True
    minutes = [(one.minutes, one.slots, hint.get(r)) for r, one in enumerate(requests)]
    if not _all_fit(minutes, _fullest(problem)):
        return True
    by_rule: dict[Rule, list[Item]] = defaultdict(list)
    for request in requests:
        if request.demands[request.slots[0]].amounts:
            for rule, limits in _sure_to_take(problem, request).items():
                by_rule[rule].append((1, limits, None))
    capacities = [limit.capacity for limit in problem.limits] if by_rule else []
    return not all(_all_fit(items, capacities.copy()) for items in by_rule.values())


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


def _all_fit(items: Sequence[Item], spare: list[int]) -> bool:
    if sum([size for size, _, _ in items]) > sum(spare):
        return False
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
            path = _path_to_room(items, held, spare, i)
            if not path:
                return False
            movable = (held[source][j] for j, source, _ in path if source is not None)
            amount = min(left, spare[path[0][2]], *movable)
            for j, source, target in path:
                held[target][j] = held[target].get(j, 0) + amount
                if source is not None:
                    held[source][j] -= amount
            spare[path[0][2]] -= amount
            left -= amount
    return True


def _path_to_room(
    items: Sequence[Item], held: Mapping[int, Mapping[int, int]], spare: list[int], newcomer: int
) -> list[tuple[int, int | None, int]]:
    """The shortest chain of items that make way, each with its old and new bin; the last first."""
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
    return path
