"""Splits the question in two, again and again, until prices or exact cover settle each half.

A split narrows one case: to a kind of slot or to the others, to one lead or to the others.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from xlsched.planning.problem import Request
from xlsched.planning.selection.budget import Budget
from xlsched.planning.selection.exact.blame import Blame
from xlsched.planning.selection.exact.cover import CanStaff, Cover
from xlsched.planning.selection.exact.crews import ANYONE
from xlsched.planning.selection.exact.layout import Flags, Pattern
from xlsched.planning.selection.exact.master import Floats, Master
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.patterns import MOST_PATTERNS, list_patterns
from xlsched.planning.selection.exact.prices import Appraisal
from xlsched.planning.selection.exact.relaxation import Advice, advise
from xlsched.planning.selection.table import Bookings

FEW_PATTERNS, FEW_STEPS = 3000, 10_000  # for the try at finishing by exact cover
NEGLIGIBLE = 1e-4


@dataclass
class _Split:
    case: int
    halves: list[Request]  # those not yet refuted; the first is being tried
    reasons: set[int] = field(default_factory=set)  # the earlier splits that the other failed for


class Branching:
    def __init__(
        self, whole: Packing, start: list[Pattern], blame: Blame, can_staff: CanStaff
    ) -> None:
        self._whole, self._start, self._blame, self._can_staff = whole, start, blame, can_staff
        self._master: Master | None = None

    def run(self, budget: Budget) -> Bookings | None:
        """None proves that there is no table. Each call starts anew, from the cases most blamed."""
        # With no rents, a proof prices only the cases at fault.
        master = self._master = self._master or Master(self._whole, self._start, rents=False)
        path: list[_Split] = []
        while True:
            advice = advise(master, Appraisal.by_minutes(self._narrowed(path), budget), budget)
            culprits = self._whole.waiting
            if advice.impossible:
                self._blame.note(advice.appraisals[-1])
                culprits = advice.appraisals[-1].culprits()
            else:
                outcome = self._settle(advice, budget)
                if isinstance(outcome, _Split):
                    path.append(outcome)
                    continue
                if outcome is not None:
                    return outcome
            if not self._back_off(path, culprits):
                return None

    def _narrowed(self, path: list[_Split]) -> Packing:
        cases = list(self._whole.cases)
        for split in path:
            cases[split.case] = split.halves[0]
        return Packing.of(self._whole.layout, self._whole.requests, cases)

    def _settle(self, advice: Advice, budget: Budget) -> Bookings | _Split | None:
        packing = advice.packing
        rounded = packing.compatible(sorted(advice.amounts, key=lambda p: -advice.amounts[p]))
        if sum(len(pattern.cases) for pattern in rounded) == len(packing.size):
            bookings = packing.bookings(rounded)
            if self._can_staff(bookings):
                return bookings
        split = _choose_split(advice, (self._blame.of + 0.1) * (packing.size + 1))
        if split is None:
            catalogue = list_patterns(advice.appraisals, MOST_PATTERNS, budget)
            return Cover(catalogue, self._can_staff).search(budget)
        with budget.attempt(FEW_STEPS):
            catalogue = list_patterns(advice.appraisals, FEW_PATTERNS, budget)
            return Cover(catalogue, self._can_staff).search(budget)
        return split

    def _back_off(self, path: list[_Split], culprits: Flags) -> bool:
        """Goes back to the last split of a culprit: the later ones had no part in the failure."""
        reasons = {depth for depth, split in enumerate(path) if culprits[split.case]}
        while reasons:
            del path[max(reasons) + 1 :]
            split = path[-1]
            self._blame.of[split.case] += 1
            reasons = split.reasons = split.reasons | reasons - {len(path) - 1}
            del split.halves[0]
            if split.halves:
                return True
        return False


def _choose_split(advice: Advice, weight: Floats) -> _Split | None:
    """Prefers a weighty case that the fractions leave without a lead, or else in two places."""
    packing, layout = advice.packing, advice.packing.layout
    share, unled = _shares(advice)
    doubt = np.minimum(share, 1 - share)
    options = np.logical_or.reduceat(packing.allowed, layout.firsts, axis=1)
    splits = options & (options.sum(axis=1, keepdims=True) > 1)
    urgency = splits * np.where(doubt > NEGLIGIBLE, 0.3 + doubt, 0.001 * (share + 0.01))
    score = np.where(unled, 3, urgency) * weight[:, None]
    case, kind = divmod(int(score.argmax()), len(layout.twins))
    if not score[case, kind]:
        return None
    request, twins = packing.cases[case], tuple(layout.twins[kind])
    if unled[case, kind]:
        able = request.leads & layout.problem.slots[twins[0]].surgeons
        lead = able & -able
        return _Split(case, [replace(request, leads=mask) for mask in (lead, request.leads ^ lead)])
    others = tuple(s for s in request.slots if s not in twins)
    halves = [replace(request, slots=twins), replace(request, slots=others)]
    return _Split(case, halves if share[case, kind] > 0.3 else halves[::-1])


def _shares(advice: Advice) -> tuple[Floats, Flags]:
    """By case and kind: how much of the case is there, and whether some is with no lead hired."""
    packing, layout = advice.packing, advice.packing.layout
    share = np.zeros((len(packing.size), len(layout.twins)))
    unled = np.zeros(share.shape, bool)
    for (mode, cases, hired), amount in advice.amounts.items():
        kind, team = layout.kind[mode], layout.named[mode] | hired | ANYONE
        share[list(cases), kind] += amount
        for case in cases if layout.open[mode] else ():
            unled[case, kind] |= not team & layout.rosters[kind].own_mask(packing.cases[case].leads)
    return share / (share.sum(axis=1, keepdims=True) + NEGLIGIBLE**2), unled
