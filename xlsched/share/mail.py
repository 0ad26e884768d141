"""The draft. Its body is one narrow column, since most people read it on a phone."""

from collections.abc import Iterator, Mapping, Sequence
from email.message import EmailMessage
from email.policy import SMTP
from html import escape
from pathlib import PurePath

from xlsched.report import look
from xlsched.report.board import Board
from xlsched.report.colouring import STANDBY, Colouring
from xlsched.report.days import days, session_line
from xlsched.report.page import Style

_MEDIA = {
    ".pdf": ("application", "pdf"),
    ".xlsx": ("application", "vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ".ics": ("text", "calendar"),
}
_DAY = Style(look.NAVY, look.WHITE, 12, bold=True)
_SESSION = Style(look.MIST, look.NAVY, 10, bold=True)
_NOTE = Style(colour=look.MUTED, size=10)


def draft(board: Board, recipients: Sequence[str], attachments: Mapping[str, bytes]) -> bytes:
    message = EmailMessage(SMTP)
    message["X-Unsent"] = "1"  # Outlook then opens it to be sent, not as received.
    if recipients:
        message["To"] = ", ".join(recipients)
    message["Subject"] = " ".join(f"{board.title}: {board.week_name.lower()}".split())
    blocks = list(_blocks(board))
    message.set_content("\n\n".join(text for text, _ in blocks), cte="quoted-printable")
    message.add_alternative(_html(blocks), subtype="html", cte="quoted-printable")
    for name, data in attachments.items():
        kind, subtype = _MEDIA[PurePath(name).suffix]
        charset = {"charset": "utf-8"} if kind == "text" else {}
        message.add_attachment(data, maintype=kind, subtype=subtype, filename=name, params=charset)
    return message.as_bytes()


def _blocks(board: Board) -> Iterator[tuple[str, Style]]:
    colouring = Colouring(board)
    yield board.title, Style(colour=look.NAVY, size=15, bold=True)
    yield f"{board.week_name}: {board.totals}.", _NOTE
    if board.caution:
        yield board.caution, look.BANNER
    for name, sessions in days(board):
        yield name, _DAY
        for session in sessions:
            yield session_line(board, session), _SESSION
            for case in board.cases_in[session.id]:
                when = " · ".join([board.hours(case), *board.marks(case)])
                who = f"{board.who(case.patient)} · {board.intervention(case.patient)}"
                yield f"{when}\n{who}\n{board.team(case)}", colouring.style(case)
            for patient in board.standbys(session):
                yield f"Condicional: {board.who(patient)} · {board.intervention(patient)}", STANDBY
    yield "Se adjunta la tabla en PDF y en Excel, y el calendario de cada médico.", _NOTE


def _html(blocks: Sequence[tuple[str, Style]]) -> str:
    """A table with inline styles, which is all that Outlook keeps."""
    rows = "\n".join(_html_row(text, style) for text, style in blocks)
    return (
        '<!doctype html><html lang="es"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width"></head><body style="margin:0">'
        '<table cellspacing="0" style="width:100%;max-width:560px;'
        f'font-family:Calibri,Carlito,Arial,sans-serif">\n{rows}\n</table></body></html>'
    )


def _html_row(text: str, style: Style) -> str:
    css = (
        f"padding:6px 10px;border-bottom:2px solid {look.WHITE};color:{style.colour};"
        f"background:{style.fill or look.WHITE};font-size:{style.size + 1}pt"
        + ";font-weight:bold" * style.bold
        + ";font-style:italic" * style.italic
    )
    lines = escape(text).replace("\n", "<br>").replace(" %", "&nbsp;%")
    return f'<tr><td style="{css}">{lines}</td></tr>'
