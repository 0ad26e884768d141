"""Programación as users left it: the last table, with their edits and what they typed."""

import datetime as dt
from dataclasses import dataclass

from xlsched.domain.week import Case, CaseStatus
from xlsched.sheets import schema
from xlsched.sheets.directory import Directory
from xlsched.sheets.findings import Findings
from xlsched.sheets.grid import Source
from xlsched.sheets.headings import find_sheet
from xlsched.sheets.hospital import Hospital
from xlsched.sheets.table import Record, Table
from xlsched.sheets.waiting_list import WaitingList


@dataclass(frozen=True)
class Booking:
    record: Record
    patient: str
    date: dt.date | None
    status: CaseStatus
    real_minutes: int | None
    case: Case | None  # None when its patient or its session is gone

    @property
    def annotated(self) -> bool:
        return bool(self.status or self.real_minutes)


class Bookings:
    def __init__(
        self,
        source: Source,
        hospital: Hospital,
        waiting: WaitingList,
        monday: dt.date,
        findings: Findings,
    ) -> None:
        self._hospital, self._waiting = hospital, waiting
        grid = find_sheet(source, schema.SCHEDULE, findings)
        self.table = Table.on(grid, schema.SCHEDULE, findings)
        # A row with neither is a note, not a case.
        records = (r for r in self.table.records() if r.raw("ID") or r.raw("Jornada"))
        rows = [self._read(record) for record in records]
        rows = [row for row in rows if row.patient]

        def in_week(date: dt.date) -> bool:
            return 0 <= (date - monday).days < 7

        dates = [row.date for row in rows if row.date]
        # A row added by hand has no date, and belongs with the rest of its table.
        undated_count = not dates or any(map(in_week, dates))
        self.current = [r for r in rows if (in_week(r.date) if r.date else undated_count)]
        current = {booking.record.row for booking in self.current}
        self.other_weeks = [row for row in rows if row.record.row not in current]

    def _read(self, record: Record) -> Booking:
        typed = record.get("ID") or ""
        patient = self._waiting.names.find(typed)
        session = self._hospital.sessions.get(
            self._hospital.session_names.find(record.get("Jornada")) or ""
        )
        status, start = record.get("Estado") or CaseStatus.PLANNED, record.get("Inicio")
        lead, assistant = (
            self._hospital.doctor_names.find(record.get(role)) or ""
            for role in ("Cirujano", "Ayudante")
        )
        case = None
        if patient and session:
            start = session.start if start is None else start
            case = Case(patient, session.id, start, lead, assistant, status)
        date, real = record.get("Fecha"), record.get("Duración real")
        return Booking(record, patient or typed, date, status, real, case)

    def insist_on_names(self) -> None:
        """For a table that is taken as it stands, an unknown name is an error."""
        directories: dict[str, Directory] = {
            "ID": self._waiting.names,
            "Jornada": self._hospital.session_names,
            "Cirujano": self._hospital.doctor_names,
            "Ayudante": self._hospital.doctor_names,
        }
        for booking in self.current:
            if booking.status is not CaseStatus.SUSPENDED:
                for column, names in directories.items():
                    booking.record.get(column, names.parser)

    def insist_on_one_row_each(self) -> None:
        """Two rows of one patient may say different things, and nobody can tell which holds."""
        first: dict[str, Booking] = {}
        for booking in self.current:
            other = first.setdefault(booking.patient, booking)
            if other is not booking and (other.annotated or booking.annotated):
                message = f"Este paciente también está en la fila {other.record.row}."
                booking.record.error("ID", message, "Deje una sola fila, con todo lo anotado.")

    def insist_on_operated_sessions(self) -> None:
        """Without its session a case is forgotten, and its patient would be booked again."""
        for booking in self.current:
            if booking.status is CaseStatus.OPERATED and booking.patient in self._waiting.patients:
                booking.record.get("Jornada", self._hospital.session_names.parser)
