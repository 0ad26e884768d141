"""Whether some patients can all be in the table together."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsched.domain.notices import Level, Notice, Subject, UserError
from xlsched.domain.week import Patient
from xlsched.planning.control import Control
from xlsched.planning.flow import overflows
from xlsched.planning.formulate import Board, Holds
from xlsched.planning.selection import fit
from xlsched.planning.table import Table


@dataclass(frozen=True)
class Trial:
    """With neither of the first two set, it is undecided."""

    slot_of: Mapping[str, int] | None = None
    impossible: bool = False
    searched: bool = False  # whether it took the solver

    @property
    def decided(self) -> bool:
        return self.slot_of is not None or self.impossible


def attempt(
    board: Board, patients: Sequence[Patient], holds: Holds, control: Control, effort: float
) -> Trial:
    """What needs no search is answered even when the time has run out."""
    form = board.formulate(patients, holds)
    requests = form.problem.requests
    if not all(r.slots for r in requests) or any(p.minutes is None for p in patients):
        return Trial(impossible=True)
    table = Table(form.problem)
    table.keep(board.former_slots(form.patient_ids))
    table.fill(sorted(range(len(requests)), key=lambda r: len(requests[r].slots)))
    slot_of: Mapping[int, int] = table.slot_of
    if not table.complete:
        if overflows(table):
            return Trial(impossible=True)
        answer = fit(form.problem, control, slot_of, effort)
        if answer.table is None:
            return Trial(impossible=answer.impossible, searched=True)
        slot_of = answer.table.slot_of
    return Trial({form.patient_ids[r]: s for r, s in slot_of.items()}, searched=not table.complete)


def place_all(board: Board, holds: Holds, control: Control) -> Mapping[str, int] | None:
    """A table of the held patients, or None if there is none. A promise is never broken on a
    guess, so a question left open is an error.
    """
    trial = attempt(board, [board.week.patient[p] for p in holds], holds, control, math.inf)
    if not trial.decided:
        message = "No alcanzó el tiempo para acomodar a los pacientes fijados y confirmados."
        remedy = "Suba el Límite de tiempo, o fije a menos pacientes."
        subject = Subject("Parámetros", "Límite de tiempo")
        raise UserError([Notice(Level.ERROR, message, remedy, subject)])
    return trial.slot_of
