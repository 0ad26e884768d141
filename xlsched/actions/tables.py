"""Paints a table on the result sheets, carrying over what users typed on them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from xlsched.actions.revision import Revision
from xlsched.domain.notices import Level, Notice, Subject
from xlsched.domain.spanish import day_and_month
from xlsched.domain.week import CaseStatus, PatientStatus
from xlsched.report import look
from xlsched.report.board import Board
from xlsched.report.indicators import indicators_page
from xlsched.report.lists import left_out_page, schedule_page
from xlsched.report.page import Page
from xlsched.report.timetable import timetable_page
from xlsched.sheets import names, schema
from xlsched.sheets.bookings import Booking
from xlsched.sheets.grid import Source, address
from xlsched.sheets.kept import Cells, KeptList
from xlsched.sheets.notes import REAL_MINUTES, Notes, own_cells
from xlsched.sheets.reader import Reading
from xlsched.sheets.settings import monday_of
from xlsched.sheets.text import fold, shown

# The columns of Programación that only repeat the inputs, so that typing in them is a stray note.
_COPIED = ("Nombre", "RUT", "Edad", "Diagnóstico", "Intervención", "Anestesista")


class Tables:
    def __init__(self, source: Source, reading: Reading) -> None:
        self.reading = reading
        self.revision = Revision(source, reading.week.settings.monday)
        self.notes = Notes(source, reading)
        self._schedule: Page | None = None

    def as_left(self, booking: Booking) -> Cells:
        """Our columns of a row, as they stand."""
        cells = self.notes.schedule.rows.get(booking.record.row, {})
        return {title: value for title, value in cells.items() if title in schema.SCHEDULE.column}

    def with_typed(self, cells: Cells, booking: Booking | None) -> Cells:
        real = {REAL_MINUTES: booking.real_minutes} if booking else {}
        return cells | real | self.notes.of(booking.patient if booking else str(cells["ID"]))

    def paint(self, board: Board, rows: Sequence[Cells]) -> None:
        self.revision.paint_over(timetable_page(board))
        self.paint_lists(rows, left_out_page(board, self.notes.left_out, self.notes.by_patient))
        self.revision.paint_over(indicators_page(board))

    def paint_lists(self, rows: Sequence[Cells], left_out: Page) -> None:
        revision, notes = self.revision, self.notes
        self._schedule = schedule_page(notes.schedule, rows)
        revision.paint(self._schedule)
        revision.paint(left_out)
        overwritten = self._typed_over_copies(rows)
        revision.rescue(names.SCHEDULE, [*notes.schedule.loose, *overwritten])
        revision.rescue(names.LEFT_OUT, notes.left_out.loose)
        revision.stamp.remember(names.SCHEDULE, (c.get(title) for c in rows for title in _COPIED))
        for cells in notes.orphans:
            revision.archive("Ya no está en Pacientes", cells)

    def archive(self, kind: str, booking: Booking) -> None:
        cells = self.notes.schedule.rows.get(booking.record.row, {})
        week = {"Semana": monday_of(booking.date)} if booking.date else {}
        kept = {title: value for title, value in cells.items() if title in schema.ARCHIVE.column}
        self.revision.archive(kind, kept | own_cells(self.notes.schedule, cells) | week)

    def archive_leavers(self, staying: Iterable[str]) -> Iterator[Notice]:
        """Rows that will not be in Programación any more, where they hold something typed."""
        bookings, stay = self.reading.bookings, set(staying)
        for booking in bookings.current:
            gone = booking.patient not in self.reading.week.patient
            if booking.patient not in stay and (booking.annotated or gone):
                self.archive("Salió de la tabla", booking)
        for booking in bookings.other_weeks:
            self.archive("Tabla de otra semana", booking)
        if dates := [booking.date for booking in bookings.other_weeks if booking.date]:
            message = (
                f"Había filas de otra semana (la del {day_and_month(monday_of(dates[0]))}). "
                f"No se usaron, y se guardaron en «{names.ARCHIVE}»."
            )
            remedy = "Para pasar de una semana a otra, use «Cerrar semana»."
            yield Notice(Level.WARNING, message, remedy, sheet=names.SCHEDULE)

    def operated_before(self, board: Board) -> Iterator[Notice]:
        """Booked patients whom the table of a week that was never closed shows as operated."""
        archive = KeptList.read(self.revision.source, schema.ARCHIVE).rows.values()
        bookings = self.reading.bookings.other_weeks
        operated = {b.patient for b in bookings if b.status is CaseStatus.OPERATED} | {
            shown(cells["ID"])
            for cells in archive
            if fold(cells.get("Estado")).startswith("operad")
            and cells.get("Registro") == "Tabla de otra semana"
        }
        for case in board.plan.cases:
            if case.patient in operated and case.status is not CaseStatus.OPERATED:
                message = f"El paciente {case.patient} figuraba como operado en otra semana."
                remedy = (
                    f"Si ya se operó, ponga su Estado en «{PatientStatus.OPERATED}» y programe."
                )
                yield Notice(
                    Level.URGENT, message, remedy, Subject("Pacientes", case.patient, "Estado")
                )

    def located(self, notices: Iterable[Notice]) -> list[Notice]:
        """A notice about Programación names the cell as it is about to be painted."""
        return self.reading.located(map(self._in_schedule, notices))

    def _in_schedule(self, notice: Notice) -> Notice:
        page, subject = self._schedule, notice.subject
        if page is None or subject is None or subject.sheet != names.SCHEDULE:
            return notice
        titles = page.rows[0]
        ids = [cells[titles.index("ID")] for cells in page.rows]
        if subject.key not in ids[1:]:
            return replace(notice, subject=replace(subject, sheet="Pacientes", column="ID"))
        row, column = len(ids) - ids[::-1].index(subject.key), titles.index(subject.column) + 1
        if notice.level is Level.ERROR:
            page.restyle(row, column, look.ALARM)
        cell, value = address(row, column), shown(page.rows[row - 1][column - 1])
        return replace(notice, subject=None, sheet=page.name, cell=cell, value=value)

    def _typed_over_copies(self, rows: Sequence[Cells]) -> list[str]:
        stamp, staying = self.revision.stamp, {shown(v) for cells in rows for v in cells.values()}
        if names.SCHEDULE not in stamp.written:
            return []
        return [
            f"{title} del paciente {shown(cells['ID'])}: {shown(cells[title])}"
            for cells in self.notes.schedule.rows.values()
            for title in _COPIED
            if title in cells
            and shown(cells[title]) not in staying
            and stamp.not_ours(names.SCHEDULE, [cells[title]])
        ]
