"""Revisar tabla: Programación is taken as users left it, and checked against every rule."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.actions import summary
from xlsched.actions.result import Result, Run
from xlsched.actions.tables import Tables
from xlsched.domain import rules
from xlsched.domain.notices import Level, Notice, Subject, UserError
from xlsched.domain.spanish import count, listing
from xlsched.domain.week import Case, CaseStatus, room_label
from xlsched.planning.planner import describe
from xlsched.report.board import Board
from xlsched.report.lists import case_cells
from xlsched.sheets import names
from xlsched.sheets.grid import Source
from xlsched.sheets.kept import Cells
from xlsched.sheets.reader import Reading, read_week
from xlsched.sheets.stamp import Stamp
from xlsched.sheets.text import fold


def review(source: Source, run: Run) -> Result:
    run.report("Revisando la tabla", 0, 1)
    reading = read_week(source, run.today, as_it_stands=True)
    tables = Tables(source, reading)
    board, notices = table_as_it_stands(reading, tables.revision.stamp)
    tables.paint(board, _rows(tables, board))
    notices += [*board.plan.notices, *reading.warnings]
    notices += tables.archive_leavers(booking.patient for booking in reading.bookings.current)
    broken = [breach for breach in board.breaches if not breach.minor]
    verdict = "cumple todas las reglas"
    if broken:
        verdict = f"tiene {count(len(broken), 'problema')}, en rojo; el detalle está en Avisos"
    sentence = f"{board.week_name}: la tabla {verdict}. Lleva {board.totals}."
    result = tables.revision.finish(sentence, tables.located(notices), names.TIMETABLE)
    result.passed = not broken
    result.data = summary.of_table(board) | {"valida": not broken}
    return result


def table_as_it_stands(reading: Reading, stamp: Stamp) -> tuple[Board, list[Notice]]:
    """With a notice for each breach, and for inputs that are newer than the table."""
    week, cases = reading.week, list(standing_cases(reading).values())
    if not reading.bookings.current:
        message = "No hay una tabla de esta semana en Programación."
        raise UserError.saying(message, "Use primero «Programar semana».", names.SCHEDULE)
    breaches = rules.check(week, cases)
    notices = [*map(_notice, breaches), *_misplaced_edits(reading, stamp)]
    cautions = []
    if any(not breach.minor for breach in breaches):
        cautions.append("esta tabla no cumple todas las reglas")
    if changed := stamp.changed_inputs(week):
        cautions.append("los datos cambiaron después de programar")
        message = f"Después de programar la tabla hubo cambios en {listing(changed)}."
        remedy = "Use «Programar semana» para tomarlos en cuenta; lo confirmado se mantiene."
        notices.append(Notice(Level.URGENT, message, remedy, sheet=changed[0]))
    plan = describe(week, cases, stamp.computed.keys() or None)
    return Board(week, plan, breaches, by_hand=True, cautions=cautions), notices


def standing_cases(reading: Reading) -> dict[int, Case]:
    """By row. One with no hour goes after the others of its session."""
    bookings = [booking for booking in reading.bookings.current if booking.case]
    cases: dict[int, Case] = {}
    for booking in sorted(bookings, key=lambda booking: booking.record.raw("Inicio") is None):
        if (case := booking.case) and booking.record.raw("Inicio") is None:
            others = (c for c in cases.values() if c.session == case.session)
            ends = (reading.week.end(c) for c in others if c.status is not CaseStatus.SUSPENDED)
            case = replace(case, start=max(ends, default=case.start))
        if case:
            cases[booking.record.row] = case
    return dict(sorted(cases.items()))


def _notice(breach: rules.Breach) -> Notice:
    sheet = "Pacientes" if breach.column == "Fijar" else names.SCHEDULE
    level = Level.WARNING if breach.minor else Level.ERROR
    return Notice(
        level, breach.message, breach.remedy, Subject(sheet, breach.patient, breach.column)
    )


def _misplaced_edits(reading: Reading, stamp: Stamp) -> Iterator[Notice]:
    """Jornada alone says where a case goes, which someone who changed its date may not know."""
    week = reading.week
    for booking in reading.bookings.current:
        case = booking.case
        if case is None or stamp.computed.get(case.patient) != case.session:
            continue
        session, room = week.session[case.session], booking.record.get("Pabellón")
        differs = {
            "Fecha": booking.date not in (None, week.date(session.day)),
            "Pabellón": room and fold(room_label(room)) != fold(room_label(session.room)),
        }
        for column in filter(differs.get, differs):
            message = (
                f"El paciente {case.patient} sigue en la jornada {session.id} ({session.label}), "
                f"aunque su {column.lower()} decía otra cosa."
            )
            remedy = "Para mover un caso, cambie su Jornada."
            yield Notice(
                Level.URGENT, message, remedy, Subject(names.SCHEDULE, case.patient, column)
            )


def _rows(tables: Tables, board: Board) -> list[Cells]:
    """Each in the row where users left it, with its date, end and names brought up to date."""
    cases, rows = standing_cases(tables.reading), list[Cells]()
    for booking in tables.reading.bookings.current:
        case, cells = cases.get(booking.record.row), tables.as_left(booking)
        if case and case.status is not CaseStatus.SUSPENDED:
            cells = case_cells(board, case)
        rows += [{}] * (booking.record.row - tables.reading.bookings.table.header - 1 - len(rows))
        rows.append(tables.with_typed(cells, booking))
    return rows
