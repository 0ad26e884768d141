"""Cerrar semana."""

import datetime as dt
from collections.abc import Iterator, Sequence

from xlsched.actions.result import Result, Run
from xlsched.actions.revision import Revision
from xlsched.actions.schedule import archive_changes
from xlsched.actions.tables import Tables
from xlsched.domain.notices import Level, Notice, Subject, UserError
from xlsched.domain.spanish import long_date
from xlsched.domain.week import CaseStatus, PatientStatus
from xlsched.report import look
from xlsched.report.closing import Closing, closing_page
from xlsched.report.lists import list_page
from xlsched.sheets import names, schema
from xlsched.sheets.bookings import Booking
from xlsched.sheets.editor import TableEditor
from xlsched.sheets.grid import Edit, Source, address
from xlsched.sheets.kept import Cells, KeptList
from xlsched.sheets.reader import Reading, read_week
from xlsched.sheets.text import shown

RETURNED = "Sigue en espera. Falta programar la nueva semana."


def close(source: Source, run: Run) -> Result:
    run.report("Cerrando la semana", 0, 1)
    reading = read_week(source, run.today)
    week, bookings = reading.week, reading.bookings.current
    if not bookings and not reading.bookings.other_weeks:
        sentence = "No hay una tabla por cerrar, así que no se cambió nada."
        return Revision(source).finish(sentence, [], names.HOME)
    _refuse_unless_ready(reading, run.today)

    tables, closing = Tables(source, reading), Closing(week, bookings)
    revision, next_monday = tables.revision, week.date(7)
    revision.archive("Resumen de la semana", {"Detalle": closing.summary})
    for booking in bookings:
        tables.archive("Semana cerrada", booking)
    notices = [*tables.archive_leavers(booking.patient for booking in bookings)]
    revision.edit(_record_operations(reading, closing.operated))
    revision.edit(_clear_the_week(reading, revision))
    revision.edit(reading.parameters.set_week(next_monday))

    revision.paint_over(
        look.waiting_page(names.TIMETABLE, "Tabla quirúrgica", "Falta programar la nueva semana.")
    )
    revision.paint_over(closing_page(closing))
    tables.paint_lists([], list_page(tables.notes.left_out, list(_noted(tables, closing))))
    changes = KeptList.read(source, schema.CHANGES)
    archive_changes(tables, changes)
    revision.paint(list_page(changes, []))
    revision.stamp.inputs, revision.stamp.computed = {}, {}

    sentence = f"{closing.summary} Sigue la semana del {long_date(next_monday)}."
    notices += _loose_ends(bookings)
    return revision.finish(sentence, reading.located(notices), names.INDICATORS)


def _refuse_unless_ready(reading: Reading, today: dt.date) -> None:
    bookings = reading.bookings
    if not bookings.current:
        date = next(booking.date for booking in bookings.other_weeks if booking.date)
        remedy = f"Escriba {shown(date)} en Semana, en Parámetros, y vuelva a cerrar."
        raise UserError.saying(
            "La tabla de Programación es de otra semana.", remedy, names.SCHEDULE
        )
    marked = (CaseStatus.OPERATED, CaseStatus.SUSPENDED)
    if today < reading.week.date(0) and not any(b.status in marked for b in bookings.current):
        message = "Esta semana todavía no empieza, y ningún caso figura como operado o suspendido."
        raise UserError.saying(message, "Ciérrela cuando termine.", names.SCHEDULE)
    for booking in bookings.current:
        if booking.real_minutes and booking.status not in marked:
            message = "Tiene duración real, pero no figura como operado."
            booking.record.error("Estado", message, "Ponga Operado, o borre la duración.")
    reading.findings.raise_errors()


def _record_operations(reading: Reading, operated: Sequence[Booking]) -> list[Edit]:
    patients = TableEditor(reading.waiting.table)
    history = TableEditor(reading.waiting.history_table)
    for booking in operated:
        if (case := booking.case) is None:
            continue
        patient = reading.week.patient[case.patient]
        patients.set(
            reading.waiting.records[patient.id].row, "Estado", PatientStatus.OPERATED.value
        )
        if booking.real_minutes:
            history.append(
                {"Paciente": patient.id, "Intervención": patient.intervention, "Médico": case.lead}
                | {"Fecha": reading.week.date(reading.week.session[case.session].day)}
                | {"Tiempo": patient.minutes, "Duración real": booking.real_minutes}
            )
    return [*patients.edits, *history.edits]


def _clear_the_week(reading: Reading, revision: Revision) -> list[Edit]:
    """Pins and absences hold for one week. The archive keeps what they said."""
    patients, absences = TableEditor(reading.waiting.table), []
    for id, record in reading.waiting.records.items():
        if record.raw("Fijar") is not None:
            revision.archive("Fijar, borrado al cerrar", {"ID": id, "Detalle": record.raw("Fijar")})
            patients.set(record.row, "Fijar", None)
    for id, sheet, row, column in reading.waiting.absence_cells:
        grid = revision.source.grid(sheet)
        row, column = grid.covered.get((row, column), (row, column))
        said = f"{address(row, column)} decía «{shown(grid.get(row, column))}»"
        revision.archive("Disponibilidad, borrada al cerrar", {"ID": id, "Detalle": said})
        absences.append(Edit(sheet, row, column, None))
    return [*patients.edits, *dict.fromkeys(absences)]


def _noted(tables: Tables, closing: Closing) -> Iterator[Cells]:
    """Notes wait in No programados for their patient's next table."""
    operated = {booking.patient for booking in closing.operated}
    for patient in closing.week.patients:
        if patient.id not in operated and (notes := tables.notes.of(patient.id)):
            reason = RETURNED if patient.status is PatientStatus.WAITING else patient.status.value
            yield {"ID": patient.id, "Nombre": patient.name, "Motivo": reason, **notes}


def _loose_ends(bookings: Sequence[Booking]) -> Iterator[Notice]:
    for booking in bookings:
        patient = Subject("Pacientes", booking.patient, "Estado")
        if booking.status is CaseStatus.OPERATED and not booking.real_minutes:
            message = f"El paciente {booking.patient} se operó, pero no se anotó cuánto duró."
            yield Notice(Level.WARNING, message, "Si lo sabe, agréguelo en Duraciones.", patient)
        elif booking.status in (CaseStatus.PLANNED, CaseStatus.CONFIRMED):
            message = f"El paciente {booking.patient} no figuraba como operado: vuelve a la lista."
            yield Notice(
                Level.WARNING, message, "Si se operó, ponga su Estado en Operado.", patient
            )
