"""Programar semana."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlsched.actions import summary
from xlsched.actions.result import Result, Run
from xlsched.actions.tables import Tables
from xlsched.domain import rules
from xlsched.domain.notices import Level, Notice, Subject, UserError
from xlsched.domain.plan import Plan
from xlsched.domain.spanish import count, number
from xlsched.domain.week import CaseStatus, Week
from xlsched.planning.planner import plan_week
from xlsched.report import changes
from xlsched.report.board import Board
from xlsched.report.changes import Change
from xlsched.report.lists import case_cells, list_page
from xlsched.sheets import advice, names, schema
from xlsched.sheets.grid import Source
from xlsched.sheets.kept import Cells, KeptList
from xlsched.sheets.notes import STATUS, own_cells
from xlsched.sheets.reader import Reading, read_week
from xlsched.sheets.stamp import digest_inputs


def schedule(
    source: Source, run: Run, method: str | None = None, limit: float | None = None
) -> Result:
    """`method` and `limit` stand in for those of Parámetros, for this run only."""
    run.report("Leyendo el libro", 0, 1)
    reading = read_week(source, run.today)
    settings = reading.week.settings
    chosen = replace(
        settings, method=method or settings.method, time_limit=limit or settings.time_limit
    )
    week = replace(reading.week, settings=chosen)
    tables, warnings = Tables(source, reading), reading.warnings
    board = Board(week, _checked_plan(reading, week, run))

    run.report("Dibujando la tabla", 0, 1)
    moves = list(changes.changes(board, reading.bookings.current))
    notices = [*board.plan.notices, *_confirmed_moves(moves, board.plan.notices)]
    notices += tables.operated_before(board)
    if any(notice.level is Level.URGENT for notice in (*notices, *warnings)):
        board = replace(board, cautions=["hay avisos importantes en la hoja Avisos"])
    rows = _rows(tables, board)
    tables.paint(board, rows)
    _log_changes(tables, board, moves)
    notices += tables.archive_leavers(str(cells.get("ID")) for cells in rows)

    revision = tables.revision
    revision.stamp.inputs = digest_inputs(week)
    revision.stamp.computed = {case.patient: case.session for case in board.plan.cases}
    if not reading.parameters.week_typed:
        revision.edit(reading.parameters.set_week(settings.monday))
    notices += [*warnings, *advice.about_those_left_out(week, board.plan)]
    result = revision.finish(_sentence(board, moves), tables.located(notices), names.TIMETABLE)
    result.data = summary.of_table(board) | {"cambios": [summary.of_change(move) for move in moves]}
    return result


def _checked_plan(reading: Reading, week: Week, run: Run) -> Plan:
    try:
        plan = plan_week(week, run.control(week))
    except UserError as error:
        raise UserError(reading.located(error.notices)) from None
    if any(not breach.minor for breach in rules.check(week, plan.cases)):
        raise RuntimeError("The planner's table breaks a rule")
    return plan


def _rows(tables: Tables, board: Board) -> list[Cells]:
    """In the order of the week. A suspended case stays listed as it was."""
    week, bookings = board.week, {b.patient: b for b in tables.reading.bookings.current}
    order = {session.id: place for place, session in enumerate(week.sessions_by_time)}
    placed: list[tuple[tuple[int, int], Cells]] = []
    for case in board.plan.cases:
        booking, cells = bookings.get(case.patient), case_cells(board, case)
        if booking:
            cells[STATUS] = booking.status.value
        placed.append(((order[case.session], case.start), tables.with_typed(cells, booking)))
    for booking in bookings.values():
        if booking.status is CaseStatus.SUSPENDED and booking.patient in week.patient:
            old = booking.case
            place = (order[old.session], old.start) if old else (len(order), 0)
            cells = tables.as_left(booking) | {"ID": booking.patient}
            placed.append((place, tables.with_typed(cells, booking)))
    return [cells for _, cells in sorted(placed, key=lambda entry: entry[0])]


def _confirmed_moves(moves: Sequence[Change], said: Sequence[Notice]) -> Iterator[Notice]:
    """The planner cannot see those whose session was itself moved or deleted."""
    told = {n.subject.key for n in said if n.subject and n.level is Level.URGENT}
    for move in moves:
        if move.confirmed and move.patient not in told and move.kind != changes.TEAM:
            what = "sale de la tabla" if move.kind == changes.OUT else move.kind.lower()
            message = f"El paciente {move.patient} estaba confirmado y {what}."
            remedy = f"Avísele. El detalle está en la hoja {names.CHANGES}."
            yield Notice(Level.URGENT, message, remedy, Subject(names.SCHEDULE, move.patient))


def _log_changes(tables: Tables, board: Board, moves: Sequence[Change]) -> None:
    """The newest go first. The week's earlier ones stay, as someone may not have phoned yet."""
    kept = KeptList.read(tables.revision.source, schema.CHANGES)
    earlier = list(kept.rows.values())
    if tables.reading.bookings.other_weeks and not tables.reading.bookings.current:
        archive_changes(tables, kept)
        earlier = []
    else:
        tables.revision.rescue(names.CHANGES, kept.loose)
    versions = (cells.get("Versión") for cells in earlier)
    version = 1 + max((int(v) for v in versions if isinstance(v, int | float)), default=1)
    patients = board.week.patient
    latest: list[Cells] = [
        {"Versión": version, "ID": move.patient, "Cambio": move.kind}
        | {"Nombre": patients[move.patient].name if move.patient in patients else ""}
        | {"Antes": move.before, "Ahora": move.after}
        for move in moves
    ]
    blank = names.CHANGES in tables.revision.source.names and not (kept.rows or kept.loose)
    if latest or not blank:
        tables.revision.paint(list_page(kept, [*latest, *earlier], lambda cells: cells in earlier))


def archive_changes(tables: Tables, kept: KeptList) -> None:
    tables.revision.rescue(names.CHANGES, kept.loose)
    for cells in kept.rows.values():
        if notes := own_cells(kept, cells):
            change = {"ID": cells["ID"], "Cambio": cells.get("Cambio")}
            tables.revision.archive("Cambio de tabla", change | notes)


def _sentence(board: Board, moves: Sequence[Change]) -> str:
    week = board.week
    booked = {case.patient for case in board.plan.cases}
    outside = sum(patient.id not in booked for patient in advice.waiting(week))
    parts = [f"{board.week_name}: {board.totals}; {board.proof}; en espera: {number(outside)}."]
    if untimed := len(advice.untimed(week)):
        parts.append(f"Hay {count(untimed, 'paciente')} sin duración, fuera de la tabla.")
    if unranked := len(advice.unranked(week)):
        parts.append(f"Hay {count(unranked, 'paciente')} sin categoría, al final de la lista.")
    if moves:
        parts.append(f"Hay {count(len(moves), 'cambio')} por avisar en «{names.CHANGES}».")
    return " ".join(parts)
