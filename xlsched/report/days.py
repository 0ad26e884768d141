"""One day's cases as a list: for the theatre door, and for a phone."""

from collections.abc import Iterator
from dataclasses import replace

from xlsched.domain.priority import natural_key
from xlsched.domain.spanish import long_date
from xlsched.domain.week import DAYS, Session, room_label
from xlsched.report import look
from xlsched.report.board import Board
from xlsched.report.colouring import STANDBY, Colouring
from xlsched.report.page import Page
from xlsched.report.timetable import session_heading

_TITLES = {
    "Horario": 14,
    "Paciente": 44,
    "Intervención": 34,
    "Cirujano": 20,
    "Ayudante": 20,
    "Nota": 20,
}
_SESSION = replace(look.SECTION, fill=look.STONE, size=11, valign="center")
_TEXT = replace(look.TEXT, size=11)
_MARKS = replace(_TEXT, bold=True, size=10)
_STANDBY = replace(STANDBY, size=10, align="left", border=look.LINE)
_LEAST_HEIGHT = 22


def days(board: Board) -> Iterator[tuple[str, list[Session]]]:
    """The name and the sessions in use of each day that has cases."""
    in_use = [session for session in board.sessions if board.cases_in[session.id]]
    for day in sorted({session.day for session in in_use}):
        own = (session for session in in_use if session.day == day)
        name = f"{DAYS[day]} {long_date(board.week.date(day))}"
        yield name, sorted(own, key=lambda session: (natural_key(session.room), session.start))


def session_line(board: Board, session: Session) -> str:
    return " · ".join([room_label(session.room), *session_heading(board, session).splitlines()])


def day_pages(board: Board) -> Iterator[Page]:
    colouring = Colouring(board)
    for name, sessions in days(board):
        page = look.titled(name, list(_TITLES.values()), name, board.title)
        if board.caution:
            page.add([board.caution], look.BANNER, height=20)
        page.heading_rows = page.add(_TITLES, look.HEADER)
        for session in sessions:
            top = page.add([session_line(board, session)], _SESSION, height=_LEAST_HEIGHT)
            for case in board.cases_in[session.id]:
                patient, style = board.week.patient[case.patient], colouring.style(case)
                who = "\n".join(filter(None, (board.who(patient.id), patient.rut)))
                what = "\n".join(filter(None, (board.intervention(patient.id), patient.diagnosis)))
                team = (board.doctor(case.lead), board.doctor(case.assistant))
                hours = replace(
                    _TEXT, fill=style.fill, colour=style.colour, bold=True, align="center"
                )
                cells = (board.hours(case), who, what, *team, "\n".join(board.marks(case)))
                look.add_fitted(page, cells, [hours, *[_TEXT] * 4, _MARKS], _LEAST_HEIGHT)
            for id in board.standbys(session):
                cells = ("Condicional", board.who(id), board.intervention(id), "", "", "")
                look.add_fitted(page, cells, [_STANDBY] * page.width, _LEAST_HEIGHT)
            page.keep_together(top)
        yield page
