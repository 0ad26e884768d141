"""The question that the exact search asks, as arrays: can these cases all be placed?

A pattern is what one slot does. Slots that could exchange their cases in any table are of one kind.
Of the slots of a session, only one answers for its assets. That can only admit more tables, so a
refusal stays true, and each table found is put to `Schedule` before it counts.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.problem import Table, places
from xlsched.planning.schedule import Schedule
from xlsched.planning.select.usage import FIELD, FULL, Holder, Usage, rows_of

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Pattern(NamedTuple):
    kind: int
    cases: tuple[int, ...]  # as places in `Packing.requests`
    use: int
    named: int  # the assets that `use` counts one by one


class Assets(NamedTuple):
    """What a kind of slot could hold, with a certain finish."""

    bits: list[int]
    always: Ints  # what those take that the finish leaves no choice of
    takes: Ints  # the others, by rows


class Needs(NamedTuple):
    """What a kind of slot could be asked for, with a certain finish."""

    members: Floats  # needs by assets
    least: Floats  # of each need
    needed: Floats  # the cases, and then the finish itself, by needs


class Packing:
    def __init__(self, usage: Usage, empty: Schedule, options: Mapping[int, int]) -> None:
        """`options` has the requests to place, each with its slots as a mask."""
        self.usage, self.empty, self.options = usage, empty, options
        self.requests = list(options)
        problem = usage.problem
        minutes = [problem.requests[r].minutes for r in options]
        self.unit = math.gcd(*minutes) or 1
        self.size = np.array(minutes, np.int64) // self.unit
        self._lengths = minutes
        self.taken = [usage.taken(r) for r in options]
        takers: dict[int, list[int]] = defaultdict(list)
        for case, (r, mask) in enumerate(options.items()):
            for s in problem.requests[r].slots:
                if mask >> s & 1:
                    takers[s].append(case)
        self._find_rows(takers)
        self._find_kinds(takers)
        self._find_shapes()
        self._needs: dict[int, Needs] = {}

    def _find_rows(self, takers: Mapping[int, list[int]]) -> None:
        """The amounts that these cases could exceed. Each slot may have one exclusive limit: a
        limit of one, which no pattern takes twice. It needs no row if no other slot takes it.
        """
        usage = self.usage
        binding = usage.exceeded(sum([taken.anywhere for taken in self.taken]))
        self.counted = sum(FULL << FIELD * row for row in binding)
        totals = {s: sum([self.taken[c].amounts[s] for c in takers[s]]) for s in takers}
        self.exclusive_field = {}
        for s, total in totals.items():
            ones = [row for row in rows_of(total & self.counted) if usage.capacity[row] == 1]
            fields = [FULL << FIELD * row for row in ones]
            elsewhere = reduce(or_, (totals[t] for t in totals if t != s), 0) if ones else 0
            field = max(
                fields,
                key=lambda f: (not elsewhere & f, (total & f) // (f & -f)),
                default=0,
            )
            self.exclusive_field[s] = field
            if not elsewhere & field:
                self.counted &= ~field

    def _find_kinds(self, takers: Mapping[int, list[int]]) -> None:
        usage, slots, counted = self.usage, self.usage.problem.slots, self.counted
        alike = defaultdict(list)
        for s in sorted(takers):
            field, holder = self.exclusive_field[s], usage.holder_at[s]
            column = tuple(
                (c, self.taken[c].amounts[s] & counted, self.taken[c].amounts[s] & field != 0)
                for c in takers[s]
            )
            needs = tuple(self.taken[c].needs[s] for c in takers[s])
            fellows = [t for t in self.empty.slots_of[slots[s].session] if t in takers]
            minutes = tuple(slots[s].minutes[finish] for finish in holder.finishes)
            terms = holder.contested and (holder, needs, len(fellows) > 1 and s)
            alike[column, minutes, terms].append(s)
        self.slots_of = list(alike.values())  # by kind
        shape = len(self.size), len(alike)
        self.eligible, self.exclusive = np.zeros(shape, bool), np.zeros(shape, bool)
        self.amounts_at = np.zeros(shape, np.int64)  # a line of `amounts`
        lines = {0: 0}
        self.holders: list[Holder | None] = []  # by kind
        for kind, ((column, *_), (s, *_)) in enumerate(alike.items()):
            cases, amounts, exclusive = map(list, zip(*column, strict=True))
            self.eligible[cases, kind], self.exclusive[cases, kind] = True, exclusive
            self.amounts_at[cases, kind] = [lines.setdefault(use, len(lines)) for use in amounts]
            holder, session = usage.holder_at[s], self.empty.slots_of[slots[s].session]
            # The slot that can run late answers for the session, or else the most important.
            first = holder.finishes[0]
            claims = {
                t: (slots[t].minutes[first] < slots[t].limit, len(takers[t]) * slots[t].limit)
                for t in session
                if t in takers
            }
            main = max(claims, key=claims.__getitem__)
            self.holders.append(holder if holder.contested and s == main else None)
        held = {
            row
            for holder in filter(None, self.holders)
            for rows in (*holder.takes[-1].values(), holder.sums[-1])
            for row in rows
        }
        self.rows = np.array(sorted({*rows_of(counted), *held}), np.int64)
        self.amounts = self.vectors(lines)

    def _find_shapes(self) -> None:
        """A shape is a kind with one of its finishes."""
        slots = self.usage.problem.slots
        shapes = [
            (kind, finish, slots[s].minutes[finish])
            for kind, ((s, *_), holder) in enumerate(zip(self.slots_of, self.holders, strict=True))
            for finish in (holder.finishes if holder else [-1])
        ]
        self.kind, self.finish, self.minutes = np.array(shapes, np.int64).T
        self.room = np.minimum(self.minutes // self.unit, self.size.sum())
        self.most_room = np.zeros(len(self.slots_of), np.int64)
        np.maximum.at(self.most_room, self.kind, self.room)

    @cached_property
    def assets(self) -> dict[int, Assets]:
        """By shape, for those that compete for some."""
        shapes = enumerate(zip(self.kind.tolist(), self.finish.tolist(), strict=True))
        return {
            shape: self._assets(holder, finish)
            for shape, (kind, finish) in shapes
            if (holder := self.holders[kind])
        }

    def _assets(self, holder: Holder, finish: int) -> Assets:
        own, uses = holder.taking(finish)
        vectors = self.vectors(uses)
        return Assets(own, vectors[0], vectors[1:])

    def needs(self, shape: int) -> Needs:
        """Of a shape that competes for assets."""
        if shape not in self._needs:
            kind = self.kind.item(shape)
            s, holder = self.slots_of[kind][0], self.usage.holder_at[self.slots_of[kind][0]]
            eligible = self.eligible[:, kind].tolist()
            masks = [t.needs[s] * ok for t, ok in zip(self.taken, eligible, strict=True)]
            masks.append(holder.own[self.finish.item(shape)])
            present = places(reduce(or_, masks))
            needs = [holder.needs[place] for place in present]
            own = [bit.bit_length() - 1 for bit in self.assets[shape].bits]
            held = holder.contested & ~sum(self.assets[shape].bits)
            self._needs[shape] = Needs(
                _incidence([need.assets for need in needs], own),
                np.array([least - (assets & held).bit_count() for assets, least in needs], float),
                _incidence(masks, present),
            )
        return self._needs[shape]

    @cached_property
    def alone(self) -> tuple[Ints, Ints]:
        """What each case's needs use in each kind, at the least: a line of the second."""
        lines, at = {0: 0}, np.zeros(self.eligible.shape, np.int64)
        for kind, holder in enumerate(self.holders):
            if holder:
                uses = (holder.use(0, taken.needs[self.slots_of[kind][0]]) for taken in self.taken)
                at[:, kind] = [lines.setdefault(use, len(lines)) for use in uses]
        return at, self.vectors(lines)

    def finish_use(self, shape: int) -> Ints:
        """What its finish uses, whatever its cases."""
        holder = self.holders[self.kind[shape]]
        use: Ints = self.vectors([holder.use(self.finish.item(shape), 0) if holder else 0])[0]
        return use

    def vectors(self, uses: Iterable[int]) -> Ints:
        rows = len(self.usage.capacity)
        listed = [use.to_bytes(2 * rows, "little") for use in uses]
        fields = np.frombuffer(b"".join(listed), "<u2").reshape(len(listed), rows)
        return fields[:, self.rows].astype(np.int64)

    def state(self, kind: int, cases: Iterable[int]) -> tuple[int, int]:
        """The finish and the needs of a pattern."""
        s, needs, load = self.slots_of[kind][0], 0, 0
        for case in cases:
            needs |= self.taken[case].needs[s]
            load += self._lengths[case]
        return self.usage.finish(s, load), needs

    def pattern(self, kind: int, cases: Iterable[int], offered: int = 0) -> Pattern:
        """Where its needs leave a narrow choice, it names some of the assets offered."""
        cases, s, named = tuple(sorted(cases)), self.slots_of[kind][0], 0
        use = self.counted and sum([self.taken[c].amounts[s] for c in cases]) & self.counted
        if holder := self.holders[kind]:
            held, named = holder.choose(*self.state(kind, cases), offered)
            use += held
        return Pattern(kind, cases, use, named)

    def table(self, patterns: Iterable[Pattern]) -> Table:
        """The slots of a kind are taken in turn."""
        unused = [iter(alike) for alike in self.slots_of]
        slots = [(next(unused[kind]), cases) for kind, cases, *_ in patterns]
        return {self.requests[case]: s for s, cases in slots for case in cases}

    def root(self) -> "Node":
        free = np.array([len(alike) for alike in self.slots_of], np.int64)
        spare = np.array(self.usage.capacity, np.int64)[self.rows]
        return Node(self, np.ones(len(self.size), bool), self.eligible, free, spare)


@dataclass(frozen=True, eq=False)
class Node:
    """A packing with some patterns placed, or some cases barred from some kinds."""

    packing: Packing
    waiting: Flags  # the cases still to be placed
    eligible: Flags  # waiting cases by kinds
    free: Ints  # slots of each kind
    spare: Ints  # of each row
    placed: tuple[Pattern, ...] = ()

    @property
    def valid(self) -> bool:
        return self.packing.empty.allows(self.packing.table(self.placed))

    def after(self, patterns: Sequence[Pattern]) -> "Node":
        """With those that there is room for, each without the cases of the earlier."""
        packing, placed = self.packing, list(self.placed)
        waiting, free, spare = self.waiting.copy(), self.free.copy(), self.spare
        for kind, cases, _, named in patterns:
            pattern = packing.pattern(kind, [case for case in cases if waiting[case]], named)
            left = spare - packing.vectors([pattern.use])[0]
            if pattern.cases and free[kind] and left.min(initial=0) >= 0:
                placed.append(pattern)
                waiting[list(pattern.cases)], spare = False, left
                free[kind] -= 1
        eligible = self.eligible & waiting[:, None] & (free > 0)
        for at, uses in ((packing.amounts_at, packing.amounts), packing.alone):
            eligible &= np.count_nonzero(uses > spare, axis=1)[at] == 0
        return Node(packing, waiting, eligible, free, spare, tuple(placed))

    def trimmed(self, pattern: Pattern) -> Pattern:
        """With only the cases that are waiting."""
        cases = [case for case in pattern.cases if self.waiting[case]]
        if len(cases) == len(pattern.cases):
            return pattern
        return self.packing.pattern(pattern.kind, cases, pattern.named)

    def narrowed(self, case: int, kinds: Flags) -> "Node":
        eligible = self.eligible.copy()
        eligible[case] &= kinds
        return replace(self, eligible=eligible)


def _incidence(masks: Sequence[int], columns: Sequence[int]) -> Floats:
    """Masks by the places in `columns`: whether each has that bit."""
    width = max([*columns, *map(int.bit_length, masks)], default=0) // 8 + 1
    packed = np.frombuffer(b"".join([mask.to_bytes(width, "little") for mask in masks]), np.uint8)
    flags = np.unpackbits(packed.reshape(len(masks), width), axis=1, bitorder="little")
    return flags[:, list(columns)].astype(float)
