"""Shares surgeons out among slots that overlap in time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from xlsched.planning.problem import Slot

TEAM_SIZE = 2
Masks = dict[int, int]  # a set of surgeons for each slot


def find_teams(slots: Sequence[Slot], leads: Mapping[int, Iterable[int]]) -> Masks | None:
    """A team for each slot in `leads`, or None if there is no way to staff them all.

    `leads` has, for each slot in use, the `leads` mask of each of its cases. It may hold one
    overlap group or the whole week. A team has every surgeon whom no rival in use could take.
    """
    needs = {s: sorted({m & slots[s].surgeons for m in masks}) for s, masks in leads.items()}
    teams: Masks = {}
    for group in overlap_groups(slots, needs):
        rivals = {s: [r for r in group if r in slots[s].rivals] for s in group}
        found = _staff(
            needs, rivals, dict.fromkeys(group, 0), {s: slots[s].surgeons for s in group}
        )
        if found is None:
            return None
        teams |= found
    return teams


def overlap_groups(slots: Sequence[Slot], among: Iterable[int]) -> list[list[int]]:
    """Splits slots into groups such that no two groups compete for a surgeon."""
    left = set(among)
    groups = []
    while left:
        group = [min(left)]
        left.remove(group[0])
        for s in group:
            joined = sorted(
                r for r in slots[s].rivals & left if slots[r].surgeons & slots[s].surgeons
            )
            left.difference_update(joined)
            group += joined
        groups.append(sorted(group))
    return groups


def bits(mask: int) -> Iterator[int]:
    """Each set bit of a mask, as a mask of its own."""
    while mask:
        lowest = mask & -mask
        yield lowest
        mask ^= lowest


def _staff(
    needs: Mapping[int, list[int]], rivals: Mapping[int, list[int]], teams: Masks, free: Masks
) -> Masks | None:
    """Fills the vacancy with the fewest candidates first, trying each of them in turn."""
    for s in teams:
        wanted = 0
        for rival in rivals[s]:
            wanted |= free[rival]
        teams[s] |= free[s] & ~wanted
        free[s] &= wanted
    vacancies = {s: _vacancies(needs[s], teams[s], free[s]) for s in teams}
    urgent = [(masks[0].bit_count(), s) for s, masks in vacancies.items() if masks]
    if not urgent:
        return teams
    choices, s = min(urgent)
    if choices > 1 and not _enough_surgeons(vacancies, rivals):
        return None
    for surgeon in bits(vacancies[s][0]):
        free[s] ^= surgeon
        rest = free | {rival: free[rival] & ~surgeon for rival in rivals[s]}
        if found := _staff(needs, rivals, teams | {s: teams[s] | surgeon}, rest):
            return found
    return None


def _vacancies(needs: list[int], team: int, free: int) -> list[int]:
    """The candidates for posts that must go to different surgeons, scarcest first."""
    posts, covered = [], 0
    for mask in sorted((mask & free for mask in needs if not mask & team), key=int.bit_count):
        if not mask & covered:
            posts.append(mask)
            covered |= mask
    return posts + [free] * (TEAM_SIZE - team.bit_count() - len(posts))


def _enough_surgeons(vacancies: Mapping[int, list[int]], rivals: Mapping[int, list[int]]) -> bool:
    """Slots that all overlap need a matching of posts to surgeons. This cuts hopeless branches."""
    seen: set[int] = set()
    for s in vacancies:
        if s in seen:
            continue
        together = [s]
        for rival in rivals[s]:
            if all(other in rivals[rival] for other in together):
                together.append(rival)
        seen.update(together)
        if not _can_match([post for slot in together for post in vacancies[slot]]):
            return False
    return True


def _can_match(posts: list[int]) -> bool:
    holder: dict[int, int] = {}

    def seat(post: int, tried: set[int]) -> bool:
        for surgeon in bits(post):
            if surgeon not in tried:
                tried.add(surgeon)
                if surgeon not in holder or seat(holder[surgeon], tried):
                    holder[surgeon] = post
                    return True
        return False

    return all(seat(post, set()) for post in posts)
