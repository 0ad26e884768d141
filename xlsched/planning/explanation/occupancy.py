"""What the cases that go before a patient leave of the sessions that suit them."""

from collections.abc import Sequence

from xlsched.domain.plan import Reason
from xlsched.domain.spanish import listing
from xlsched.domain.week import Case, Patient, Session
from xlsched.planning.explanation.obstacles import Why
from xlsched.planning.formulate import Board, able_leads


def named(session: Session) -> str:
    return f"la jornada {session.id} ({session.label})"


class Occupancy:
    """The cases may break any rule. Those already operated are in the board from the start."""

    def __init__(self, board: Board, promised: bool) -> None:
        self.board, self.week = board, board.week
        self._load = [0] * len(board.slots)
        self._team = [0] * len(board.slots)
        self._special: dict[int, str] = {}
        self._promised = promised  # whether some case is there for a reason other than priority

    def add(self, case: Case) -> None:
        if (slot := self.board.slot_at(case)) is not None:
            self._load[slot] += self.week.end(case) - case.start
            self._team[slot] |= self.board.mask([case.lead, case.assistant])
            if self.week.patient[case.patient].special:
                self._special[slot] = case.patient

    def place_for(self, patient: Patient, sessions: Sequence[Session]) -> Session | Why:
        """A session that takes the patient with nobody moved, or the start of a sentence on why
        none does.
        """
        slots = [slot for session in sessions for slot in self.board.free_slots[session.id]]
        minutes = self.week.case_minutes(patient)
        if patient.special:
            mornings = [s for s in slots if self.board.spans[s].takes_special]
            if all(slot in self._special for slot in mornings):
                return Reason.SPECIAL, self._no_first_hour(sessions, mornings)
            slots = [slot for slot in mornings if slot not in self._special]
        free = {slot: self.board.slots[slot].limit - self._load[slot] for slot in slots}
        roomy = [slot for slot in slots if free[slot] >= minutes]
        if not roomy:
            return Reason.FULL, self._no_time(patient, sessions, max([0, *free.values()]))
        in_time = [slot for slot in roomy if self._within_cap(slot, minutes)]
        if not in_time:
            cap, session = self.week.settings.overtime_cap, self.board.spans[roomy[0]].session
            return Reason.OVERTIME_CAP, (
                f"Cabría con sobrepaso en {named(session)}, pero el máximo de jornadas con "
                f"sobrepaso es {cap}"
            )
        leads = self.board.mask(able_leads(self.week, patient))
        for slot in in_time:
            if self._has_crew(slot, leads):
                return self.board.spans[slot].session
        return Reason.SURGEONS_BUSY, (
            f"Hay tiempo en {named(self.board.spans[in_time[0]].session)}, pero los cirujanos "
            "que necesita están a esa hora en otro pabellón"
        )

    def _no_first_hour(self, sessions: Sequence[Session], mornings: Sequence[int]) -> str:
        others = [self._special[slot] for slot in mornings]
        where = (
            named(sessions[0]) if len(sessions) == 1 else f"sus {len(sessions)} mañanas posibles"
        )
        who = "casos confirmados u operados"
        if len(others) == len(sessions):
            who = "otro especial" if len(others) == 1 else "otros especiales"
            who += f" ({'paciente' if len(others) == 1 else 'pacientes'} {listing(others)})"
        elif others:
            who = f"otros especiales o {who}"
        return f"Es especial y debe ir a primera hora, que en {where} ya es para {who}"

    def _no_time(self, patient: Patient, sessions: Sequence[Session], most: int) -> str:
        who = "los pacientes de mayor prioridad"
        if self._promised:
            who += " y los fijados o ya comprometidos"
        where = f"{named(sessions[0])}, la única que le sirve,"
        if len(sessions) > 1:
            where = f"las {len(sessions)} jornadas que le sirven"
        left = f"dejan a lo más {most} min seguidos" if most else "no dejan tiempo"
        if patient.special:
            left += " con la primera hora libre, que requiere por ser especial"
        return f"Necesita {self.week.case_minutes(patient)} min, y en {where} {who} {left}"

    def _within_cap(self, slot: int, minutes: int) -> bool:
        cap, slots, load = self.board.overtime_cap, self.board.slots, self._load
        if cap is None or not load[slot] <= slots[slot].regular < load[slot] + minutes:
            return True
        return sum(booked > room.regular for booked, room in zip(load, slots, strict=True)) < cap

    def _has_crew(self, slot: int, leads: int) -> bool:
        free = self.board.slots[slot].surgeons
        for rival in self.board.slots[slot].rivals:
            free &= ~self._team[rival]
        return free & leads != 0 and free.bit_count() >= 2
