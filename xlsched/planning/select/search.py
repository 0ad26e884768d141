"""Finds a table for a packing, or proves that there is none.

Bounds settle most questions. For the rest several tactics take turns, as none is best for them all.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from xlsched.planning.assets import components
from xlsched.planning.problem import Table, bits, places
from xlsched.planning.schedule import Schedule
from xlsched.planning.select.assignment import assignment_bound
from xlsched.planning.select.budget import STEPS_AN_EFFORT, Budget, OutOfWork
from xlsched.planning.select.cover import Cover, count_patterns
from xlsched.planning.select.lessons import Lessons
from xlsched.planning.select.local_search import LocalSearch
from xlsched.planning.select.master import Master, Relaxation
from xlsched.planning.select.packing import Packing
from xlsched.planning.select.pricing import Bound
from xlsched.planning.select.tree import Tree
from xlsched.planning.select.warm_start import WarmStart

FEW_PATTERNS, COVER_STEPS = 1000, 8000  # so few are tried before any linear program
THINNING = 3  # so many times more, if earlier prices leave out most of them
LOCAL_STEPS = 60  # for each case, before column generation
COLUMNS_KEPT = 5  # for each case
FIRST_TURN = 15_000  # steps
SHARES = {"cover": 1.0, "diving": 2.5, "branching": 1.0, "milp": 1.0}
FAVOUR = 3
DIVING_PATIENCE, DEAD_END_PATIENCE = 2_000_000, 3  # either halves its share
HANDY_PATTERNS = 15_000  # with more, exact cover gets less than its share
# Exact cover seldom settles more slots than these, nor HiGHS more than `MILP_CHOICES`.
# Beyond them a share falls with a power of the size, but not to nothing: they may be the only way.
HANDY_SLOTS, FALL_OFF, LEAST_SHARE = 10, 4, 1 / 16
# A turn grows by so much of what the tactic has had: by far more, if it must start anew each time.
GROWTH, GROWTH_IF_ANEW = 0.5, 6
MILP_STEPS, MILP_CHOICES = 200, 400  # for each case and slot, where they are up to so many


class Search:
    """`run` and each tactic return a table, or None if they prove that there is none."""

    def __init__(
        self,
        packing: Packing,
        admitted: Schedule,
        local: LocalSearch,
        rng: Random,
        lessons: Lessons,
    ) -> None:
        self.packing, self._admitted, self._local = packing, admitted, local
        self._rng, self._lessons = rng, lessons
        self._warm = WarmStart(packing, lessons)
        self._choices = sum(mask.bit_count() for mask in packing.options.values())
        self.bound: Bound | None = None  # the best found for the whole packing
        self.tree: Tree | None = None
        self._spent = dict.fromkeys(SHARES, 0.0)
        slots = sum(map(len, packing.slots_of))
        self._oversize = {"cover": slots / HANDY_SLOTS, "milp": self._choices / MILP_CHOICES}
        self._cover: Cover | None = None

    def run(self, budget: Budget) -> Table | None:
        """After `OutOfWork`, a new call goes on with it."""
        return self._take_turns(self.tree, budget) if self.tree else self._begin(budget)

    def _begin(self, budget: Budget) -> Table | None:
        packing, root = self.packing, self.packing.root()
        self.bound = minutes = Bound.by_minutes(root, budget)
        if minutes.gap < 0:
            return None
        bounds, few = [minutes], FEW_PATTERNS
        if earlier := self._warm.bound(root, budget):
            if earlier.gap < 0:
                self.bound = earlier
                return None
            bounds, few = [minutes, earlier], few * THINNING
        if not packing.amounts.any() and count_patterns(minutes, budget) <= few:
            with budget.attempt(COVER_STEPS):
                return Cover(bounds, budget).search(budget)
        # If only minutes are short, and very short, the assignment has nothing to add.
        if packing.amounts.any() or minutes.gap > 2 * packing.size.mean():
            bound = assignment_bound(root, budget)
            if bound and bound.gap < 0:
                self.bound = bound
                self._warm.keep_prices(bound)
                return None
        with budget.attempt(LOCAL_STEPS * len(packing.size)):
            return self._local.run(budget)
        relaxation = self._generate_columns(minutes, budget)
        if relaxation.impossible:
            return None
        blame = [self._lessons.blame.get(name, 0.0) for name in self._warm.names]
        self.tree = Tree(relaxation, self._rng, blame)
        return self._take_turns(self.tree, budget)

    def _generate_columns(self, minutes: Bound, budget: Budget) -> Relaxation:
        packing = self.packing
        # Where groups of slots share only limits, saving minutes in them all is beside the point.
        whole = len(components(map(bits, set(packing.options.values())))) == 1
        master = Master(packing, self._warm.patterns(self._admitted), thrifty=whole)
        relaxation = master.relax(minutes, budget)
        self.bound = relaxation.bounds[-1]
        self._warm.keep_prices(self.bound)
        self._warm.keep_columns(master.cheapest(COLUMNS_KEPT * len(packing.size)))
        return relaxation

    def _take_turns(self, tree: Tree, budget: Budget) -> Table | None:
        """Next goes the tactic that will have had least of its share by the end of its turn."""
        spent = self._spent
        tactics: dict[str, Callable[[Budget], Table | None]] = {
            "cover": partial(self._by_cover, tree.root),
            "diving": tree.dive,
            "branching": tree.branch,
            "milp": self._by_milp,
        }
        while True:
            name = min(spent, key=lambda n: (spent[n] + self._turn(n)) / self._share(n, tree))
            with budget.attempt(turn := self._turn(name)):
                table = tactics[name](budget)
                self._lessons.blame |= zip(self._warm.names, tree.blame.tolist(), strict=True)
                self._lessons.favourite = name if table is None else self._lessons.favourite
                return table
            spent[name] += turn

    def _turn(self, name: str) -> float:
        first = FIRST_TURN * SHARES[name]
        if name == "milp":
            first = MILP_STEPS * self._choices * max(1, self._oversize[name])
        anew = name == "milp" or (name == "cover" and not self._cover)
        return first + (GROWTH_IF_ANEW if anew else GROWTH) * self._spent[name]

    def _share(self, name: str, tree: Tree) -> float:
        oversize = max(1.0, self._oversize.get(name, 1))
        share = SHARES[name] * max(LEAST_SHARE, 1 / oversize**FALL_OFF)
        if name == "diving":
            # The longer it fails, and the more dead ends, the less its fractions are to be trusted.
            doubt = self._spent[name] / DIVING_PATIENCE + tree.dead_ends / DEAD_END_PATIENCE
            return share / (1 + doubt)
        if name == "cover" and self._cover:
            return share * min(4, HANDY_PATTERNS / (1 + self._cover.patterns))
        return share * (FAVOUR if name == self._lessons.favourite else 1)

    def _by_cover(self, relaxation: Relaxation, budget: Budget) -> Table | None:
        try:
            self._cover = self._cover or Cover(relaxation.bounds, budget)
        except OutOfWork:
            if budget.left > 0:  # There are too many patterns, however long the turn.
                self._spent["cover"] = float("inf")
            raise
        return self._cover.search(budget)

    def _by_milp(self, budget: Budget) -> Table | None:
        from xlsched.planning import milp

        packing, problem = self.packing, self.packing.usage.problem
        if budget.left < self._turn("milp") / 2:  # HiGHS cannot be stopped before it has begun.
            budget.spend(budget.left + 1)
        requests = (
            replace(problem.requests[r], slots=places(mask)) for r, mask in packing.options.items()
        )
        effort = budget.left / STEPS_AN_EFFORT
        answer = milp.place(problem.with_requests(requests), budget.control, effort)
        budget.spent += answer.work * STEPS_AN_EFFORT
        if answer.slot_of is not None:
            return {packing.requests[case]: s for case, s in answer.slot_of.items()}
        if not answer.impossible:
            raise OutOfWork
        return None
