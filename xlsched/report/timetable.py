"""Tabla: days across, rooms and blocks down, one coloured cell a case."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from xlsched.domain.priority import natural_key
from xlsched.domain.spanish import clock, day_and_month, percent
from xlsched.domain.week import DAYS, Block, Case, Session, room_label
from xlsched.report import look
from xlsched.report.board import Board
from xlsched.report.colouring import CELL, STANDBY, Colouring
from xlsched.report.page import Page, Style
from xlsched.sheets.names import TIMETABLE

LABEL_WIDTH, DAY_WIDTH = 12, 38
HEADING_ROWS = 4
ZOOM = 85  # five days then fit across a screen of 1366 pixels

Cell = tuple[str, Style]

_DAY = replace(look.HEADER, size=12, border=look.WHITE)
_ROOM = Style(look.SLATE, look.WHITE, 12, bold=True, valign="center", border=look.WHITE)
_LABEL = replace(CELL, fill=look.MIST, colour=look.NAVY, size=10, bold=True, align="center")
_SESSION = replace(CELL, fill=look.MIST, colour=look.NAVY, size=9)
_LATE_SESSION = replace(_SESSION, fill=look.ROSE, colour=look.RED, bold=True)
_NOTE = replace(CELL, size=9, colour=look.MUTED, italic=True)
_EMPTY: Cell = ("", CELL)


def timetable_page(board: Board) -> Page:
    days = sorted({*range(5), *(session.day for session in board.sessions)})
    summary = f"{board.week_name} · {board.totals} · {board.proof}"
    page = look.titled(TIMETABLE, [LABEL_WIDTH, *[DAY_WIDTH] * len(days)], board.title, summary)
    # Always there, since the rows that are frozen and printed on every page cannot vary.
    if board.caution:
        page.add([board.caution], look.BANNER, height=20)
    else:
        page.add(height=4)
    dates = (f"{DAYS[day]} {day_and_month(board.week.date(day))}" for day in days)
    page.add(["", *dates], _DAY, height=24)
    page.heading_rows, page.zoom = HEADING_ROWS, ZOOM

    colouring = Colouring(board)
    for room in sorted({session.room for session in board.sessions}, key=natural_key):
        _add_room(page, board, colouring, room, days)
    if not board.sessions:
        page.add(["Ninguna jornada tiene dos médicos de turno."], look.SUBTITLE, height=24)
    top = page.height + 1
    _add_legend(page, colouring.legend())
    page.keep_together(top)
    return page


def _add_room(
    page: Page, board: Board, colouring: Colouring, room: str, days: Sequence[int]
) -> None:
    """On one printed page if it can be; else its afternoons start another, under its name."""
    top = page.add([room_label(room)], _ROOM, height=20)
    own = [session for session in board.sessions if session.room == room]
    for afternoon in (False, True):
        if part := [s for s in own if (s.block is Block.AFTERNOON) == afternoon]:
            last = page.height + 1
            _add_part(page, board, colouring, part, days)
    page.keep_together(top)
    if last > top + 1 and page.keep_together(last):
        label = f"{room_label(room)}\n{Block.AFTERNOON}"
        page.put(last, 1, label)
        page.heights[last] = max(page.heights[last], look.text_height(label, LABEL_WIDTH, _LABEL))


def session_heading(board: Board, session: Session) -> str:
    booked = board.indicators.session_minutes.get(session.id, 0)
    late = board.indicators.session_overtime.get(session.id)
    risk = board.risks.get(session.id)
    lines = (
        f"Jornada {session.id} · {clock(session.start)}–{clock(session.end)} · {session.specialty}",
        f"{booked} de {session.minutes} min"
        + (f" · SOBREPASO {late} min" if late else f" ({percent(booked / session.minutes)})")
        + ("" if risk is None or late else f" · riesgo de atraso {percent(risk)}"),
        f"Anestesia: {session.anaesthetist}" if session.anaesthetist else "",
    )
    return "\n".join(line.rstrip(" ·") for line in lines if line)


def _case_text(board: Board, case: Case, style: Style) -> str:
    """Two parts share a line where they fit on it."""
    when = " · ".join([board.hours(case), *board.marks(case)])
    pairs = ((when, board.who(case.patient)), (board.intervention(case.patient), board.team(case)))
    return "\n".join(
        (" · " if len(look.lines(" · ".join(pair), DAY_WIDTH, style)) == 1 else "\n").join(pair)
        for pair in pairs
    )


def _session_cells(board: Board, colouring: Colouring, session: Session) -> list[Cell]:
    late = session.id in board.indicators.session_overtime
    styled = ((case, colouring.style(case)) for case in board.cases_in[session.id])
    cases = [(_case_text(board, case, style), style) for case, style in styled]
    heading = (session_heading(board, session), _LATE_SESSION if late else _SESSION)
    return [heading, *(cases or [("Sin pacientes", _NOTE)])]


def _standby_cell(board: Board, sessions: Sequence[Session]) -> Cell:
    patients = [patient for session in sessions for patient in board.standbys(session)]
    text = "\n".join(f"{board.who(p)} · {board.intervention(p)}" for p in patients)
    return (text, STANDBY) if text else _EMPTY


def _why_idle(board: Board, like: Session, day: int) -> str:
    place = (like.room, like.block is Block.AFTERNOON, day)
    listed = any((s.room, s.block is Block.AFTERNOON, s.day) == place for s in board.week.sessions)
    return "Sin equipo de turno" if listed else "Sin jornada"


def _add_part(
    page: Page, board: Board, colouring: Colouring, sessions: Sequence[Session], days: Sequence[int]
) -> None:
    """The mornings, or the afternoons, of one room."""
    by_day = [[session for session in sessions if session.day == day] for day in days]
    columns = [
        [cell for session in own for cell in _session_cells(board, colouring, session)]
        or [(_why_idle(board, sessions[0], day), replace(_NOTE, fill=look.MIST))]
        for day, own in zip(days, by_day, strict=True)
    ]
    blocks = {session.block for session in sessions}
    names = ("Todo el día" if b is Block.WHOLE_DAY else b.value for b in Block if b in blocks)
    for cells in zip_longest([(" / ".join(names), _LABEL)], *columns, fillvalue=_EMPTY):
        _add_cells(page, cells)
    standbys = [_standby_cell(board, own) for own in by_day]
    if any(text for text, _ in standbys):
        _add_cells(page, [("Condicional", STANDBY), *standbys])


def _add_legend(page: Page, entries: Sequence[Cell]) -> None:
    page.add(style=CELL, height=8)
    across = page.width - 1
    for start in range(0, len(entries), across):
        label = ("" if start else "Leyenda", replace(_LABEL, fill=None))
        shown = entries[start : start + across]
        _add_cells(page, [label, *shown, *[_EMPTY] * (across - len(shown))])
    note = "En cada caso: horario, paciente, intervención y cirujano / ayudante."
    page.add(["", note], replace(_NOTE, wrap=False, align="left"), height=16)


def _add_cells(page: Page, cells: Sequence[Cell]) -> None:
    texts, styles = [text for text, _ in cells], [style for _, style in cells]
    look.add_fitted(page, texts, styles, 17)
