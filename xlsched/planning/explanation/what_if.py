"""Solves the top of the list again after a change, with an effort that is counted in work."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from xlsched.domain.notices import UserError
from xlsched.domain.week import CaseStatus, Week
from xlsched.planning.commitments import Commitments, settle
from xlsched.planning.control import Control
from xlsched.planning.explanation.changes import Change
from xlsched.planning.trial import Trial, attempt

# Work is in the solver's units, each about a millisecond.
EFFORT = 30  # the most for one question
WORK_OF_AN_ANSWER = 8  # a usual one; the solver does not say what it used
WORK_PER_PATIENT_PLACED = 0.03


class WhatIf:
    """`week.previous` is the table, and `left_out` the first waiting patients that it lacks."""

    def __init__(self, week: Week, left_out: Sequence[str], control: Control) -> None:
        known = {*left_out, *(case.patient for case in week.previous)}
        self.week = replace(week, patients=tuple(p for p in week.patients if p.id in known))
        self.base = settle(self.week, control)
        self._work: float = 0
        self._control, self._left_out = control, left_out
        closed = (CaseStatus.OPERATED, CaseStatus.SUSPENDED)
        self._inside = {case.patient for case in week.previous if case.status not in closed}
        self._settled: dict[Change, Commitments | None] = {}
        self._trials: dict[tuple[Change, str, frozenset[str]], Trial] = {}

    @property
    def _spent(self) -> bool:
        return self._work <= 0 or self._control.expired

    def allow(self, work: float) -> None:
        """Adds to what is left."""
        self._work = max(self._work, 0) + work

    def left_out_above(self, patient: str) -> Sequence[str]:
        return self._left_out[: self._left_out.index(patient)]

    def fits(self, change: Change, patient: str, joiners: Collection[str] = ()) -> bool:
        """With everyone who goes before them, and with `joiners`."""
        return self._try(change, patient, frozenset(joiners)).slot_of is not None

    def joiners(self, change: Change, patient: str) -> list[str] | None:
        """Those left out above the patient who would take the change first; None if unknown."""
        joined: list[str] = []
        for other in () if change.patient else self.left_out_above(patient):
            trial = self._try(change, other, frozenset(joined))
            if trial.slot_of is not None:
                joined.append(other)
            elif not trial.impossible:
                return None
        return joined

    def admits(self, change: Change, patient: str) -> bool:
        """Whether strict priority takes the patient and keeps everyone above them."""
        if not self.fits(change, patient):
            return False
        joined = self.joiners(change, patient)
        return joined is not None and self.fits(change, patient, joined)

    def _try(self, change: Change, patient: str, joiners: frozenset[str]) -> Trial:
        key = change, patient, joiners
        if key not in self._trials:
            trial = self._solve(*key)
            if not trial.decided and self._spent:
                return trial  # Another patient's share of the work may yet decide it.
            self._trials[key] = trial
        return self._trials[key]

    def _solve(self, change: Change, patient: str, joiners: frozenset[str]) -> Trial:
        commitments = None if self._spent else self._commitments(change)
        if commitments is None:
            return Trial()
        listed = commitments.board.week.patients[: self.week.rank[patient]]
        wanted = self._inside | joiners | {patient}
        patients = commitments.in_turn(p for p in listed if p.id in wanted)
        trial = attempt(commitments.board, patients, commitments.holds, self._control, EFFORT)
        self._work -= WORK_PER_PATIENT_PLACED * len(patients)
        if trial.searched:
            self._work -= WORK_OF_AN_ANSWER if trial.decided else EFFORT
        return trial

    def _commitments(self, change: Change) -> Commitments | None:
        """None if the change would break a pin or a promise."""
        if change not in self._settled:
            self._work -= WORK_PER_PATIENT_PLACED * (
                len(self.week.sessions) + 5 * len(self.base.holds)
            )
            try:
                changed = settle(change.applied_to(self.week), self._control)
            except UserError:
                changed = None
            keeps = changed is not None and _promises(changed) == _promises(self.base)
            self._settled[change] = changed if keeps else None
        return self._settled[change]


def _promises(commitments: Commitments) -> object:
    board = commitments.board
    return commitments.holds, board.crews, {span.holder for span in board.spans} - {None}
