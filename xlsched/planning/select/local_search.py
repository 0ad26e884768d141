"""Looks for a table by exchanging cases between slots. It proves nothing when it fails.

Limits may be exceeded on the way, at a penalty. Each step relieves one that is, by the cheapest
exchange of up to two cases for up to two. A limit that stays exceeded weighs more and more.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations
from random import Random
from typing import NamedTuple

from xlsched.planning.schedule import Schedule
from xlsched.planning.select.budget import Budget
from xlsched.planning.select.usage import FIELD, FULL, MOST, Usage, rows_of

ROW_WEIGHT = 100.0  # at first, a unit over a limit is as bad as so many minutes over
BASE = 10  # minutes added to any overflow, so that fewer slots overflow
GROWTH = 1.3  # of a weight, each time that its limit cannot be relieved
TENURE = 3  # steps for which a case does not go back, unless it gains by it
MOST_FOR_PAIRS, FEW_PAIRED = 7, 5  # of a slot with more cases than the first, so many are paired
PATIENCE = 300  # steps after which the first exchange that helps is good enough


class Group(NamedTuple):
    """Up to two cases of a slot."""

    minutes: int
    options: int  # the slots open to them all
    cases: tuple[int, ...]
    amounts: int
    other_needs: int  # of the rest of the session


class Move(NamedTuple):
    cost: float
    moves: dict[int, int]
    states: dict[int, tuple[int, int]]  # the new finish and needs of some sessions


class LocalSearch:
    def __init__(
        self,
        usage: Usage,
        empty: Schedule,
        options: Mapping[int, int],
        start: Mapping[int, int],
        rng: Random,
    ) -> None:
        """`options` has every case to place, with its slots as a mask; `start` has some of them."""
        self._usage, self._empty, self._options, self._rng = usage, empty, options, rng
        problem = usage.problem
        self._slots, self._requests = problem.slots, problem.requests
        self._taken = {r: usage.taken(r) for r in options}
        self.slot_of = dict(start)
        self._cases: list[list[int]] = [[] for _ in self._slots]
        self._load, self._room = [0] * len(self._slots), [0] * len(self._slots)
        self._groups: list[list[Group] | None] = [None] * len(self._slots)
        self._reach = [0] * len(self._slots)  # the slots open to some case of each, as a mask
        self._used = usage.empty
        for r, s in start.items():
            self._cases[s].append(r)
            self._load[s] += self._requests[r].minutes
            self._used += self._taken[r].amounts[s]
        self._state = [(0, 0)] * len(usage.holders)  # each session's finish and needs
        self._held = [0] * len(usage.holders)  # and what they use
        for session, holder in enumerate(usage.holders):
            self._refresh(session, holder.finishes[-1])
        self._slot_weight = [1.0] * len(self._slots)
        self._row_weight = [ROW_WEIGHT] * len(usage.capacity)
        self._tabu: dict[tuple[int, int], int] = {}
        self._step, self._work = 0, 0.0

    def run(self, budget: Budget) -> dict[int, int]:
        """Goes on, from where it was cut short, until it has a valid table."""
        budget.spend(20 + len(self._options))
        rng = self._rng
        for r in sorted(self._options.keys() - self.slot_of.keys(), key=self._difficulty):
            budget.spend(10 + 3 * self._options[r].bit_count())
            self._insert(r)
        while True:
            self._step += 1
            load, room = self._load, self._room
            slots = [s for s, minutes in enumerate(load) if minutes > room[s]]
            rows = rows_of(self._used & self._usage.top_bits)
            if not slots and not rows:
                if not (stuck := self._unstaffed()):
                    return self.slot_of
                budget.spend(100)
                self._insert(rng.choice(stuck), anywhere=True)
                continue
            pick = rng.randrange(len(slots) + len(rows))
            if pick < len(slots):
                if not self._relieve(slots[pick], 0, budget):
                    self._slot_weight[slots[pick]] *= GROWTH
            else:
                field = FULL << FIELD * (row := rows[pick - len(slots)])
                if not any(self._relieve(s, field, budget) for s in self._users(field)):
                    self._row_weight[row] *= GROWTH

    def _difficulty(self, r: int) -> tuple[bool, int]:
        return self._options[r].bit_count() > 1, -self._requests[r].minutes

    def _users(self, field: int) -> list[int]:
        """Two of the slots that use a row."""
        users = [
            s
            for s, cases in enumerate(self._cases)
            if cases
            and (
                self._held[self._slots[s].session] & field
                or any(self._taken[r].amounts[s] & field for r in cases)
            )
        ]
        return self._rng.sample(users, min(2, len(users)))

    def _penalty(self, used: int) -> float:
        over, penalty = used & self._usage.top_bits, 0.0
        while over:
            shift = over.bit_length() - FIELD
            penalty += self._row_weight[shift // FIELD] * ((used >> shift & FULL) - MOST)
            over &= (1 << shift) - 1
        return penalty

    def _overflow(self, s: int, load: int, room: int) -> float:
        return self._slot_weight[s] * (load - room + BASE) if load > room else 0

    def _insert(self, r: int, anywhere: bool = False) -> None:
        taken, minutes, choices = self._taken[r], self._requests[r].minutes, []
        for s in self._requests[r].slots:
            if self._options[r] >> s & 1:
                session, load, room = self._slots[s].session, self._load[s], self._room[s]
                finish, needs = self._state[session]
                held = self._usage.holders[session].use(finish, needs | taken.needs[s])
                cost = self._penalty(self._used + taken.amounts[s] + held - self._held[session])
                cost += self._overflow(s, load + minutes, room) - self._overflow(s, load, room)
                cost = cost * (not anywhere) + self._rng.random()
                choices.append(Move(cost, {r: s}, {session: (finish, needs | taken.needs[s])}))
        choices.sort(key=lambda move: move.cost)
        self._apply(next(filter(self._can_staff, choices), choices[0]))

    def _relieve(self, s: int, field: int, budget: Budget) -> bool:
        """Makes the best move that takes minutes from the slot, or else some use of the row, unless
        it makes things worse. Says whether it made them better.
        """
        self._work = 30.0
        choices = [*self._other_finishes(s), *self._exchanges(s, field)]
        choices.sort(key=lambda move: move.cost)
        move = next(filter(self._can_staff, choices), None)
        if move:
            self._apply(move)
        budget.spend(self._work)
        return move is not None and move.cost < -0.5

    def _other_finishes(self, s: int) -> Iterator[Move]:
        session = self._slots[s].session
        holder, (now, needs) = self._usage.holders[session], self._state[session]
        for finish in holder.finishes:
            if finish != now:
                cost = self._penalty(self._used + holder.use(finish, needs) - self._held[session])
                for t in self._empty.slots_of[session]:
                    cost += self._overflow(t, self._load[t], self._slots[t].minutes[finish])
                    cost -= self._overflow(t, self._load[t], self._room[t])
                if (cost := cost - self._penalty(self._used)) <= 0:
                    yield Move(cost, {}, {session: (finish, needs)})

    def _exchanges(self, s: int, field: int) -> list[Move]:
        """Those that make nothing worse, with the slots tried until one makes things better."""
        taken, slots, random = self._taken, self._slots, self._rng.random
        session = slots[s].session
        holder, finish = self._usage.holders[session], self._state[session][0]
        mine = self._groups_of(s)[1:]
        if field and not self._held[session] & field:
            mine = [group for group in mine if group.amounts & field]
        penalty, bit = self._penalty(self._used), 1 << s
        exceeded = ((self._used & self._usage.top_bits) >> FIELD - 1) * FULL
        over_s, weight_s = self._load[s] - self._room[s], self._slot_weight[s]
        before_s = self._overflow(s, self._load[s], self._room[s])
        reach = 0
        for group in mine:
            reach |= group.options
        partners = [t for t in range(len(slots)) if reach >> t & 1 and t != s]
        self._rng.shuffle(partners)
        roomy = 0
        if over_s > 0:  # First those with room for all the excess, then those that lead to them.
            roomy = sum(
                [1 << t for t, load in enumerate(self._load) if self._room[t] - load >= over_s]
            )
            partners.sort(key=lambda t: (not roomy >> t & 1, not roomy & self._reach[t]))
        found: list[Move] = []
        best = 0.5
        for t in partners:
            other = slots[t].session
            other_holder, other_finish = self._usage.holders[other], self._state[other][0]
            theirs = [group for group in self._groups_of(t) if group[1] & bit]
            over_t, weight_t = self._load[t] - self._room[t], self._slot_weight[t]
            before = before_s + self._overflow(t, self._load[t], self._room[t])
            held = self._held[session] + self._held[other]
            astray = roomy > 0 and not roomy & self._reach[t]
            for minutes, options, cases, amounts, needs in mine:
                if not options >> t & 1:
                    continue
                self._work += 1 + 0.3 * len(theirs)
                relief = penalty if (held | amounts) & exceeded else 0
                base = -1
                for back in theirs:
                    shift = minutes - back[0]
                    if shift < 0 and not field:
                        continue
                    cost = -before
                    if over_s > shift:
                        cost += weight_s * (over_s - shift + BASE)
                    if over_t > -shift:
                        cost += weight_t * (over_t + shift + BASE)
                    if cost - relief > best:
                        continue
                    self._work += 2
                    if base < 0:
                        base, arriving = self._used - held - amounts, 0
                        for r in cases:
                            base += taken[r].amounts[t]
                            arriving |= taken[r].needs[t]
                    used, needs_s, needs_t = base - back[3], needs, back[4] | arriving
                    for r in back[2]:
                        used += taken[r].amounts[s]
                        needs_s |= taken[r].needs[s]
                    if other == session:
                        used += held
                    else:
                        used += holder.use(finish, needs_s) + other_holder.use(
                            other_finish, needs_t
                        )
                    if field and used & field >= self._used & field:
                        continue
                    cost += self._penalty(used) - penalty + 0.4 * (random() + astray)
                    if cost < best + 0.4:
                        moves = dict.fromkeys(cases, t) | dict.fromkeys(back[2], s)
                        if cost < -0.5 or not any(
                            self._tabu.get(move, 0) > self._step for move in moves.items()
                        ):
                            states = {session: (finish, needs_s), other: (other_finish, needs_t)}
                            found.append(Move(cost, moves, states))
                            best = min(best, cost)
            cured = best <= 0.5 - before_s - penalty * bool(field)
            if best < -0.5 and (cured or self._work > PATIENCE):
                break
        return found

    def _groups_of(self, s: int) -> list[Group]:
        """The empty one comes first."""
        groups = self._groups[s]
        if groups is None:
            taken, cases = self._taken, self._cases[s]
            session = self._slots[s].session
            fellows = [t for t in self._empty.slots_of[session] for _ in self._cases[t]]
            everyone = [r for t in self._empty.slots_of[session] for r in self._cases[t]]
            needs = [(r, taken[r].needs[t]) for r, t in zip(everyone, fellows, strict=True)]
            needs = [pair for pair in needs if pair[1]]
            paired = cases if len(cases) <= MOST_FOR_PAIRS else self._rng.sample(cases, FEW_PAIRED)
            groups = self._groups[s] = []
            for some in ((), *zip(cases), *combinations(paired, 2)):
                minutes, options, amounts, rest = 0, -1, 0, 0
                for r in some:
                    minutes += self._requests[r].minutes
                    options &= self._options[r]
                    amounts += taken[r].amounts[s]
                if options != 1 << s:
                    for r, own in needs:
                        if r not in some:
                            rest |= own
                    groups.append(Group(minutes, options, some, amounts, rest))
            self._work += 5 + 1.5 * len(groups)
        return groups

    def _can_staff(self, move: Move) -> bool:
        """Where needs leave a choice, the rows may miss a conflict. It is then not let in."""
        holders, used = self._usage.holders, self._used
        for session, state in move.states.items():
            used += holders[session].use(*state) - self._held[session]
        exceeded = ((used & self._usage.top_bits) >> FIELD - 1) * FULL
        for session, state in move.states.items():
            if state == self._state[session] or holders[session].use(*state) & exceeded:
                continue
            for contest in self._empty.contests[session]:
                self._work += 15 * len(contest.sessions)
                wants = (
                    contest.own(holders[s].want(*move.states.get(s, self._state[s])))
                    for s in contest.sessions
                )
                seen = any(self._held[s] & exceeded for s in contest.sessions)
                if not seen and contest.allocate(wants) is None:
                    return False
        return True

    def _unstaffed(self) -> list[int]:
        """The cases of some sessions whose needs cannot all be met."""
        holders = self._usage.holders
        for contest in self._empty.all_contests:
            wants = (contest.own(holders[s].want(*self._state[s])) for s in contest.sessions)
            if contest.allocate(wants) is None:
                slots = (t for s in contest.sessions for t in self._empty.slots_of[s])
                return [r for t in slots for r in self._cases[t]]
        return []

    def _apply(self, move: Move) -> None:
        finishes = {session: state[0] for session, state in move.states.items()}
        for r, new in move.moves.items():
            minutes, amounts = self._requests[r].minutes, self._taken[r].amounts
            if (old := self.slot_of.get(r)) is not None:
                self._cases[old].remove(r)
                self._load[old] -= minutes
                self._used -= amounts[old]
                self._tabu[r, old] = self._step + TENURE + self._rng.randrange(TENURE)
                finishes.setdefault(
                    self._slots[old].session, self._state[self._slots[old].session][0]
                )
            self.slot_of[r] = new
            self._cases[new].append(r)
            self._load[new] += minutes
            self._used += amounts[new]
        for session, finish in finishes.items():
            self._refresh(session, finish)
        self._work += 25

    def _refresh(self, session: int, latest: int) -> None:
        """The session gets the earliest finish that holds its cases, up to the latest."""
        holder, own = self._usage.holders[session], self._empty.slots_of[session]
        for finish in holder.finishes:
            if finish == latest or all(
                self._load[s] <= self._slots[s].minutes[finish] for s in own
            ):
                break
        needs = 0
        for s in own:
            self._room[s], self._groups[s] = self._slots[s].minutes[finish], None
            self._reach[s] = 1 << s
            for r in self._cases[s]:
                needs |= self._taken[r].needs[s]
                self._reach[s] |= self._options[r]
        held = holder.use(finish, needs)
        self._used += held - self._held[session]
        self._state[session], self._held[session] = (finish, needs), held
