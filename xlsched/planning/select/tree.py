"""Branch-and-price below the root: diving, which only finds tables, and branching, which proves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from random import Random
from statistics import median  # NumPy's takes long to load

import numpy as np

from xlsched.planning.problem import Table
from xlsched.planning.select.budget import Budget
from xlsched.planning.select.cover import Cover
from xlsched.planning.select.linear import Basis
from xlsched.planning.select.local_search import LocalSearch
from xlsched.planning.select.master import Master, Relaxation
from xlsched.planning.select.packing import Flags, Floats, Node, Pattern
from xlsched.planning.select.pricing import Bound

TRIES_A_LEVEL, NOISE = 3, 0.3
SURE_SHARE = 0.55  # the patterns used more than this are first tried all at once
MEMORY = 0.97  # what is left of the blame after each new dead end
DEAR = 1.01  # times the usual price of a minute
REPAIR_STEPS = 22_500
FIRST_PATIENCE, PATIENCE_GROWTH = 20.0, 1.3  # in nodes, before branching starts anew
NEGLIGIBLE = 1e-4
MOST_LEAVES = 16  # whose bounds are kept

# The bounds that refute every leaf of a subtree. None if they are too many, or one has no bound.
Leaves = tuple[Bound, ...] | None


@dataclass
class _Branch:
    case: int
    halves: list[Flags]  # the kinds of each half not yet refuted; the first is being tried
    basis: Basis  # of the node that was split
    reasons: set[int] = field(default_factory=set)  # the earlier branches that the other failed for
    leaves: Leaves = ()  # of that failure


class Tree:
    def __init__(self, root: Relaxation, rng: Random, blame: Sequence[float]) -> None:
        """The cases with most `blame` for dead ends are dealt with first."""
        self.root, self._packing, self._rng = root, root.node.packing, rng
        self.blame = np.array(blame)
        self._path: list[tuple[Relaxation, list[list[Pattern]]]] = []  # untried moves, best last
        self._plain: Master | None = None
        self._branches: list[_Branch] = []
        self._nodes, self._patience = 0, FIRST_PATIENCE
        self.dead_ends = 0  # that branching has met
        self.leaves: Leaves = None  # once branching has proven that there is no table

    def dive(self, budget: Budget) -> Table:
        """Places the patterns that the fractions favour, and backs off a random way from a dead
        end. It goes on from where it was cut short.
        """
        path = self._path
        while True:
            budget.spend(300)
            if not path:
                self._descend(self.root)
                with budget.attempt(REPAIR_STEPS):
                    return self._repaired(budget)
            parent, moves = path[-1]
            if not moves:
                del path[self._rng.randrange(len(path)) :]
                continue
            if (table := self._try(parent, moves[-1], budget)) is not None:
                return table
            moves.pop()

    def _repaired(self, budget: Budget) -> Table:
        """Local search from the rounded fractions."""
        packing = self._packing
        budget.spend(2500)
        start = packing.table(self.root.rounded().placed)
        local = LocalSearch(packing.usage, packing.empty, packing.options, start, self._rng)
        return local.run(budget)

    def _try(self, parent: Relaxation, move: list[Pattern], budget: Budget) -> Table | None:
        """Finishes the table, or else adds a node to the path unless it is a dead end."""
        node = parent.node.after(move)
        if len(node.placed) == len(parent.node.placed) or not node.valid:
            return None
        if not node.waiting.any():
            return self._packing.table(node.placed)
        relaxation = self._relax(parent.master.for_node(node, parent.shares, budget), node, budget)
        if not relaxation.impossible:
            self._descend(relaxation)
        return None

    def _descend(self, relaxation: Relaxation) -> None:
        shares = relaxation.shares

        def appeal(pattern: Pattern) -> float:
            blame: float = self.blame[list(pattern.cases)].sum()
            return shares[pattern] * (1 + NOISE * self._rng.random()) * (1 + blame)

        options = sorted(shares, key=appeal, reverse=True)
        sure = [pattern for pattern in options[1:] if shares[pattern] > SURE_SHARE]
        moves = [[options[0], *sure]] if sure else []
        moves += [[pattern] for pattern in options[:TRIES_A_LEVEL]]
        self._path.append((relaxation, moves[::-1]))

    def _relax(self, master: Master, node: Node, budget: Budget) -> Relaxation:
        relaxation = master.relax(Bound.by_minutes(node, budget), budget)
        if relaxation.impossible and (excess := _excess(relaxation)).any():
            self.blame = MEMORY * self.blame + excess / np.sqrt(excess.max() * excess.sum())
        return relaxation

    def branch(self, budget: Budget) -> Table | None:
        """Puts a case in one kind of slot, or in the others, until each half is settled.
        None proves that there is no table. It starts anew from the cases most blamed, ever less
        often.
        """
        # If the program is not thrifty, a proof prices only the cases at fault.
        self._plain = self._plain or Master(self._packing, self.root.shares, thrifty=False)
        path = self._branches
        while True:
            self._nodes += 1
            if self._nodes > self._patience:
                # A branch at the top whose other half is refuted holds for every table.
                path[:] = takewhile(lambda branch: len(branch.halves) == 1, path)
                self._nodes, self._patience = 0, self._patience * PATIENCE_GROWTH
            node = self.root.node
            for branch in path:
                node = node.narrowed(branch.case, branch.halves[0])
            relaxation, proof = self._relax(self._plain, node, budget), None
            if relaxation.impossible:
                proof = relaxation.bounds[-1]
            elif isinstance(outcome := self._settle(relaxation, budget), _Branch):
                path.append(outcome)
                continue
            elif outcome is not None:
                return outcome
            self.dead_ends += 1
            if not self._backjump(path, proof):
                return None
            # The other half is far fewer pivots from its parent than from a dead end.
            self._plain.lp.start_from(path[-1].basis)

    def _settle(self, relaxation: Relaxation, budget: Budget) -> Table | _Branch | None:
        rounded = relaxation.rounded()
        if not rounded.waiting.any() and rounded.valid:
            return self._packing.table(rounded.placed)
        return self._choose_branch(relaxation) or Cover(relaxation.bounds, budget).search(budget)

    def _choose_branch(self, relaxation: Relaxation) -> _Branch | None:
        """Prefers a long, blamed case with few options that the fractions leave in two places."""
        eligible = relaxation.node.eligible
        share = np.zeros(eligible.shape)
        for pattern, amount in relaxation.shares.items():
            share[list(pattern.cases), pattern.kind] += amount
        share /= share.sum(axis=1, keepdims=True) + NEGLIGIBLE**2
        doubt = np.minimum(share, 1 - share)
        score = np.where(doubt > NEGLIGIBLE, 0.3 + doubt, 0.001 * (share + 0.01))
        options = eligible.sum(axis=1, keepdims=True)
        score *= (eligible & (options > 1)) / np.maximum(options, 1)
        score *= ((self.blame + 0.1) * (self._packing.size + 1))[:, None]
        case, kind = divmod(int(score.argmax()), score.shape[1])
        there = np.arange(score.shape[1]) == kind
        halves = [there, ~there] if share[case, kind] > 0.3 else [~there, there]
        return _Branch(case, halves, relaxation.master.lp.basis()) if score[case, kind] else None

    def _backjump(self, path: list[_Branch], proof: Bound | None) -> bool:
        """Goes back to the last branch on a culprit: the later ones had no part in the failure."""
        culprits = proof.culprits if proof else self.root.node.waiting
        leaves: Leaves = (proof,) if proof else None
        reasons = {depth for depth, branch in enumerate(path) if culprits[branch.case]}
        while reasons:
            del path[max(reasons) + 1 :]
            branch = path[-1]
            self.blame[branch.case] += 1
            reasons = branch.reasons = branch.reasons | reasons - {len(path) - 1}
            leaves = branch.leaves = _joined(branch.leaves, leaves)
            del branch.halves[0]
            if branch.halves:
                return True
        self.leaves = leaves
        return False


def _joined(some: Leaves, others: Leaves) -> Leaves:
    if some is None or others is None or len(some) + len(others) > MOST_LEAVES:
        return None
    return some + others


def _excess(relaxation: Relaxation) -> Floats:
    """How far each case's price is above what its length would explain."""
    prices, size = relaxation.bounds[-1].prices, relaxation.node.packing.size
    usual = median((prices / np.maximum(size, 1))[relaxation.node.waiting].tolist())
    excess: Floats = np.maximum(0, prices - DEAR * usual * size)
    return excess
