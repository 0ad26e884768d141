"""Who came in, went out or moved since the last table: whom to phone."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlsched.domain.spanish import clock, day_and_month
from xlsched.domain.week import DAYS, Case, CaseStatus, room_label
from xlsched.report.board import Board
from xlsched.sheets.bookings import Booking
from xlsched.sheets.text import shown

IN, OUT = "Entra", "Sale"
DAY, HOUR, ROOM, TEAM = (f"Cambia de {what}" for what in ("día", "hora", "pabellón", "cirujanos"))


@dataclass(frozen=True)
class Change:
    patient: str
    kind: str
    before: str
    after: str
    confirmed: bool = False


@dataclass(frozen=True)
class _Appointment:
    date: dt.date
    start: int | None
    room: str
    team: str

    def __str__(self) -> str:
        when = f"{DAYS[self.date.weekday()]} {day_and_month(self.date)}"
        hour = "" if self.start is None else f", {clock(self.start)}"
        return f"{when}{hour}, {self.room}\n{self.team}"


def changes(board: Board, bookings: Sequence[Booking]) -> Iterator[Change]:
    """Against the date, hour and room as printed, which is what the patient was told."""
    before = {b.patient: b for b in bookings if b.date and b.status is not CaseStatus.SUSPENDED}
    if not bookings:
        return
    for case in board.plan.cases:
        now, booking = _planned(board, case), before.pop(case.patient, None)
        if booking is None:
            yield Change(case.patient, IN, "", str(now))
        elif (then := _printed(board, booking)) != now:
            differs = (then.date != now.date, then.start != now.start, then.room != now.room, True)
            kind = (DAY, HOUR, ROOM, TEAM)[differs.index(True)]
            yield Change(case.patient, kind, str(then), str(now), _confirmed(booking))
    for booking in before.values():
        yield Change(booking.patient, OUT, str(_printed(board, booking)), "", _confirmed(booking))


def _confirmed(booking: Booking) -> bool:
    return booking.status is CaseStatus.CONFIRMED


def _planned(board: Board, case: Case) -> _Appointment:
    session = board.week.session[case.session]
    date, room = board.week.date(session.day), room_label(session.room)
    return _Appointment(date, case.start, room, board.team(case))


def _printed(board: Board, booking: Booking) -> _Appointment:
    record, case = booking.record, booking.case
    team = " / ".join(shown(record.raw(role)) for role in ("Cirujano", "Ayudante"))
    if case and case.lead and case.assistant:
        team = board.team(case)
    room = room_label(shown(record.raw("Pabellón")))
    return _Appointment(booking.date or dt.date.min, record.get("Inicio"), room, team)
