"""Programación as users left it: the last table, with their edits and what they typed."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass

from xlsched.domain.week import Case, CaseStatus
from xlsched.sheets import schema, values
from xlsched.sheets.directory import Directory
from xlsched.sheets.findings import Findings
from xlsched.sheets.grid import Grid, Source, Uncalculated, column_letters
from xlsched.sheets.headings import find_header, find_sheet, sheet_named
from xlsched.sheets.hospital import Hospital
from xlsched.sheets.table import Record, Table
from xlsched.sheets.text import shown
from xlsched.sheets.waiting_list import WaitingList


@dataclass(frozen=True)
class Booking:
    record: Record
    patient: str
    date: dt.date | None
    status: CaseStatus
    real_minutes: int | None
    case: Case | None  # None when its patient or its session is gone
    own_columns: Mapping[str, object]  # those that the user added

    @property
    def typed(self) -> dict[str, object]:
        """What belongs to the user and follows the patient."""
        cells = {
            "Estado": self.status.value or None,
            "Duración real": self.real_minutes,
            "Observaciones": as_typed(self.record.raw("Observaciones")),
            **self.own_columns,
        }
        return {name: value for name, value in cells.items() if value is not None}


def as_typed(value: object) -> object:
    return str(value) if isinstance(value, Uncalculated) else value


def own_headings(grid: Grid, header: int, ours: Mapping[str, int]) -> dict[int, str]:
    """The columns that a user added to one of our lists, with a title or without."""
    used = {at for row, cells in grid.rows.items() if row >= header for at in cells}
    headings: dict[int, str] = {}
    for at in sorted(used - set(ours.values())):
        title = shown(grid.get(header, at))
        fresh = title and title not in (*headings.values(), *ours)
        headings[at] = title if fresh else f"{title or 'Columna'} {column_letters(at)}"
    return headings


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
        grid = self.table.grid
        self.own_headings = own_headings(grid, self.table.header, self.table.columns)
        rows = [self._read(record) for record in self.table.records()]
        rows = [row for row in rows if row.patient]

        def in_week(date: dt.date) -> bool:
            return 0 <= (date - monday).days < 7

        dates = [row.date for row in rows if row.date]
        # A row added by hand has no date, and belongs with the rest of its table.
        undated_count = not dates or any(map(in_week, dates))
        self.current = [r for r in rows if (in_week(r.date) if r.date else undated_count)]
        current = {booking.record.row for booking in self.current}
        self.other_weeks = [row for row in rows if row.record.row not in current]

        # Text beside or above the table has no patient to follow.
        booked = current | {booking.record.row for booking in self.other_weeks}
        self.loose_text = [
            as_typed(value)
            for row, cells in grid.rows.items()
            if row not in booked and row != self.table.header
            for at, value in cells.items()
            if (row, at) not in grid.covered
        ]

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
        cells = self.table.grid.rows[record.row]
        own = {name: as_typed(cells[at]) for at, name in self.own_headings.items() if at in cells}
        date, real = record.get("Fecha"), record.get("Duración real")
        return Booking(record, patient or typed, date, status, real, case, own)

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
            if other is not booking and (other.typed or booking.typed):
                message = f"Este paciente también está en la fila {other.record.row}."
                booking.record.error("ID", message, "Deje una sola fila, con todo lo anotado.")


def own_cells_by_patient(
    source: Source, sheet: str, ours: tuple[str, ...]
) -> dict[str, dict[str, object]]:
    """What users wrote in columns of their own, on a list that is about to be repainted."""
    name = sheet_named(source, sheet)
    grid = source.grid(name) if name else Grid(sheet)
    header, columns = find_header(grid, [schema.Column(title, "") for title in ours])
    if "ID" not in columns:
        return {}
    headings = own_headings(grid, header, columns)
    own = {
        values.text(cells.get(columns["ID"])): {
            title: as_typed(cells[at]) for at, title in headings.items() if at in cells
        }
        for row, cells in grid.rows.items()
        if row > header and cells.keys() & headings.keys()
    }
    return {patient: cells for patient, cells in own.items() if cells}
