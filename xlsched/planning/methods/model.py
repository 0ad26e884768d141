"""The integer model of thesis 3.1.1, which every method but backtracking builds on.

Its t[P, DOC1, DOC2, Pab, i] is reduced to t[r, s], request r in slot s, with no loss:

- A slot is a room at a time, so Pab is part of i (eq. 3.1).
- t[r, s] exists only where the patient can come (3.5), the room suits (3.8), a lead and a second
  surgeon are on duty (3.2, 3.3) and, for a special patient, it is morning (3.12).
- A team of two or more with a lead for each case can always be dealt out as DOC1 and DOC2. So
  y[s, d], surgeon d works in slot s, is enough, and only where another room could take them.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

import pulp

from xlsched.planning.methods.table import Table, contested
from xlsched.planning.methods.weights import delta


class Model:
    """Keeps everyone who is in the table, in any slot, and may add those who are offered.

    Given `part`, an independent part of the week, it leaves the rest of the table as it is.
    """

    def __init__(
        self,
        table: Table,
        offered: Mapping[int, Iterable[int]],
        part: Collection[int] | None = None,
    ) -> None:
        self.problem = table.problem
        self.fixed = {r: s for r, s in table.slot_of.items() if part is not None and s not in part}
        self.requests, self.slots = self.problem.requests, self.problem.slots
        self.offered = offered
        self.lp = pulp.LpProblem("week", pulp.LpMaximize)
        kept = sorted(table.slot_of.keys() - self.fixed.keys())
        self.slots_of = {r: self.requests[r].slots for r in kept}
        self.slots_of |= {r: tuple(slots) for r, slots in offered.items()}
        self.candidates: dict[int, list[int]] = {}
        for r, slots in self.slots_of.items():
            for s in slots:
                self.candidates.setdefault(s, []).append(r)
        self.shared = contested(self.slots)

        self._binary_variables_3_13_and_3_14()
        self._two_different_surgeons_3_4()
        self._once_at_most_3_6()
        self._an_able_lead_3_7()
        self._time_limit_3_9_and_3_10()
        self._one_special_case_3_12()
        self._one_room_at_a_time()
        if self.problem.overtime_cap is not None:
            self._overtime_at_most_3_24(self.problem.overtime_cap)

    def operated(self, r: int) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.t[r, s] for s in self.slots_of[r])

    def priority_3_15(self, weights: Mapping[int, float]) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression(
            (self.t[r, s], weight) for r, weight in weights.items() for s in self.slots_of[r]
        )

    def overtime_3_16(self) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.x.values())

    def urgent_first_3_17(self) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression(
            (t, delta(self.problem, r, s)) for (r, s), t in self.t.items()
        )

    def urgent_first_at_least_3_23(self, gamma: float) -> None:
        self.lp += self.urgent_first_3_17() >= gamma

    def _binary_variables_3_13_and_3_14(self) -> None:
        def binary(name: str) -> pulp.LpVariable:
            return self.lp.add_variable(name, cat=pulp.LpBinary)

        used = [(s, self.slots[s]) for s in self.candidates]
        self.t = {(r, s): binary(f"t{r}_{s}") for r, slots in self.slots_of.items() for s in slots}
        self.x = {s: binary(f"x{s}") for s, slot in used if slot.limit > slot.regular}
        self.y = {(s, d): binary(f"y{s}_{d}") for s, _ in used for d in _members(self.shared[s])}
        self.in_use = {s: binary(f"u{s}") for s, _ in used if self._surgeons_missing(s) > 0}

    def _surgeons_missing(self, s: int) -> int:
        return 2 - (self.slots[s].surgeons & ~self.shared[s]).bit_count()

    def _team(self, s: int, among: int) -> pulp.LpAffineExpression:
        return pulp.lpSum(self.y[s, d] for d in _members(among & self.shared[s]))

    def _two_different_surgeons_3_4(self) -> None:
        for s, in_use in self.in_use.items():
            self.lp += self._team(s, self.shared[s]) >= self._surgeons_missing(s) * in_use
            for r in self.candidates[s]:
                self.lp += self.t[r, s] <= in_use

    def _once_at_most_3_6(self) -> None:
        """Two rows of the list may be one person."""
        rows: dict[int, list[int]] = {}
        for r in self.slots_of:
            self.lp += self.operated(r) <= 1 if r in self.offered else self.operated(r) == 1
            if (person := self.requests[r].person) is not None:
                rows.setdefault(person, []).append(r)
        for same in rows.values():
            if len(same) > 1:
                self.lp += pulp.lpSum(self.operated(r) for r in same) <= 1

    def _an_able_lead_3_7(self) -> None:
        for (r, s), t in self.t.items():
            leads = self.requests[r].leads & self.slots[s].surgeons
            if not leads & ~self.shared[s]:
                self.lp += t <= self._team(s, leads)

    def _time_limit_3_9_and_3_10(self) -> None:
        """Eq. 3.11 is left out: nothing rewards x, and overtime is read from the table."""
        for s, candidates in self.candidates.items():
            slot = self.slots[s]
            booked = pulp.LpAffineExpression(
                (self.t[r, s], self.requests[r].minutes) for r in candidates
            )
            if s in self.x:
                self.lp += booked <= slot.regular + (slot.limit - slot.regular) * self.x[s]
            else:
                self.lp += booked <= slot.limit

    def _one_special_case_3_12(self) -> None:
        for s, candidates in self.candidates.items():
            special = [self.t[r, s] for r in candidates if self.requests[r].special]
            if len(special) > 1:
                self.lp += pulp.lpSum(special) <= 1

    def _one_room_at_a_time(self) -> None:
        """The thesis asks for it (consideration 15) but has no equation for it."""
        for (s, d), y in self.y.items():
            for rival in sorted(self.slots[s].rivals):
                if rival > s and (rival, d) in self.y:
                    self.lp += y + self.y[rival, d] <= 1

    def _overtime_at_most_3_24(self, gamma: int) -> None:
        if self.x:
            self.lp += self.overtime_3_16() <= gamma

    def table_in(self, columns: Sequence[float]) -> dict[int, int]:
        return self.fixed | {r: s for (r, s), t in self.t.items() if columns[t.index] > 0.5}

    def values_of(self, table: Table) -> dict[pulp.LpVariable, bool]:
        teams = table.teams()
        return {
            **{t: table.slot_of.get(r) == s for (r, s), t in self.t.items()},
            **{x: s in table.late for s, x in self.x.items()},
            **{y: bool(teams.get(s, 0) >> d & 1) for (s, d), y in self.y.items()},
            **{in_use: s in teams for s, in_use in self.in_use.items()},
        }


def _members(mask: int) -> list[int]:
    return [d for d in range(mask.bit_length()) if mask >> d & 1]
