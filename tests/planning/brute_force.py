"""Answers found by trying everything, for problems of a few patients. No solver code is used."""

from functools import lru_cache
from itertools import combinations

from xlsched.planning.problem import Problem, Request, Slot


def can_staff(slots, leads):
    """Tries every team for every slot in use. `leads` has the masks of each slot's cases."""
    return _can_staff(tuple(slots), frozenset((s, frozenset(leads[s])) for s in leads))


@lru_cache(maxsize=10_000)
def _can_staff(slots, needs):
    able = {
        s: [team for team in range(slots[s].surgeons + 1) if _is_team(slots, s, team, leads, {})]
        for s, leads in needs
    }

    def extend(teams, left):
        if not left:
            return True
        s = left[0]
        return any(
            extend(teams | {s: team}, left[1:])
            for team in able[s]
            if not any(team & teams.get(rival, 0) for rival in slots[s].rivals)
        )

    return extend({}, sorted(able))


def _is_team(slots, s, team, leads, others):
    return (
        not team & ~slots[s].surgeons
        and team.bit_count() >= 2
        and all(team & mask for mask in leads)
        and not any(team & others.get(rival, 0) for rival in slots[s].rivals)
    )


def are_teams(slots, leads, teams):
    return set(teams) == set(leads) and all(
        _is_team(slots, s, teams[s], leads[s], teams) for s in leads
    )


def leads_by_slot(problem, slot_of):
    return {
        s: [problem.requests[r].leads for r in slot_of if slot_of[r] == s]
        for s in set(slot_of.values())
    }


def obeys_all_but_teams(problem, slot_of):
    people = [problem.requests[r].person for r in slot_of]
    people = [person for person in people if person is not None]
    late = 0
    for s in set(slot_of.values()):
        cases = [problem.requests[r] for r in slot_of if slot_of[r] == s]
        minutes = sum(case.minutes for case in cases)
        late += minutes > problem.slots[s].regular
        if minutes > problem.slots[s].limit or sum(case.special for case in cases) > 1:
            return False
    return (
        all(s in problem.requests[r].slots for r, s in slot_of.items())
        and len(set(people)) == len(people)
        and (problem.overtime_cap is None or late <= problem.overtime_cap)
    )


def is_table(problem, slot_of):
    return obeys_all_but_teams(problem, slot_of) and can_staff(
        problem.slots, leads_by_slot(problem, slot_of)
    )


def is_valid(problem, selection):
    leads = leads_by_slot(problem, selection.slot_of)
    return obeys_all_but_teams(problem, selection.slot_of) and are_teams(
        problem.slots, leads, selection.teams
    )


def tables(problem, wanted, placed=None):
    """Every valid table of exactly the wanted requests."""
    placed = placed or {}
    if len(placed) == len(wanted):
        yield placed
        return
    r = wanted[len(placed)]
    for s in problem.requests[r].slots:
        if is_table(problem, placed | {r: s}):
            yield from tables(problem, wanted, placed | {r: s})


def can_fit(problem, wanted):
    hardest_first = sorted(wanted, key=lambda r: len(problem.requests[r].slots))
    return next(tables(problem, hardest_first), None) is not None


def optimum(problem):
    """The requests that strict priority admits."""
    admitted = []
    for r in range(len(problem.requests)):
        if can_fit(problem, [r, *admitted]):
            admitted.append(r)
    return set(admitted)


def random_slots(rng, count, surgeons=5):
    """Some alike, some with overtime, and many that overlap."""
    drawn = []
    for _ in range(count):
        start, regular = rng.randrange(4), rng.randint(6, 12)
        roster = sum(1 << d for d in rng.sample(range(surgeons), rng.randint(2, surgeons)))
        fresh = (start, start + rng.randint(1, 2), regular, regular + rng.choice((0, 0, 3)), roster)
        drawn.append(rng.choice(drawn) if drawn and rng.random() < 0.3 else fresh)
    drawn.sort()
    rivals = [set() for _ in drawn]
    for (s, one), (t, other) in combinations(enumerate(drawn), 2):
        if other[0] < one[1]:
            rivals[s].add(t)
            rivals[t].add(s)
    return tuple(Slot(*d[2:], frozenset(rivals[s])) for s, d in enumerate(drawn))


def random_problem(rng, slots=4, requests=9, people=True):
    """A small week in which every rule has a fair chance of mattering."""
    sessions = random_slots(rng, rng.randint(1, slots))
    openness, scale = rng.choice((0.6, 1)), rng.choice((1, 1, 2))
    listed = []
    for _ in range(requests):
        minutes = scale * rng.randint(1, 8 // scale)
        leads = rng.choice((31, 1 << rng.randrange(5), rng.randint(1, 31)))
        options = tuple(
            s
            for s, slot in enumerate(sessions)
            if slot.surgeons & leads and minutes <= slot.limit and rng.random() < openness
        )
        person = rng.randrange(2) if people and rng.random() < 0.2 else None
        listed.append(Request(minutes, options, leads, rng.random() < 0.2, person))
    return Problem(sessions, tuple(listed), rng.choice((None, None, 0, 1)))


def random_departments(rng, count=3, requests=9):
    """Departments that share nothing but the overtime cap and a few people."""
    slots = tuple(Slot(rng.randint(4, 7), 9, 0b11) for _ in range(2 * count))
    listed = []
    for _ in range(requests):
        first = 2 * rng.randrange(count)
        options = rng.choice(((first, first + 1), (first, first + 1), (first,)))
        person = 0 if rng.random() < 0.15 else None
        listed.append(Request(rng.randint(2, 7), options, 0b11, rng.random() < 0.1, person))
    return Problem(slots, tuple(listed), rng.randint(1, 3))
