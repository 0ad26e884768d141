"""The files of one sharing, by name."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from xlsched.domain.plan import Standby
from xlsched.domain.week import Doctor
from xlsched.hosts.xlsx.render import workbook_of
from xlsched.report.board import Board
from xlsched.report.days import day_pages
from xlsched.report.indicators import indicators_page
from xlsched.report.lists import case_cells, schedule_page
from xlsched.report.page import Page
from xlsched.report.timetable import timetable_page
from xlsched.share.calendars import calendar_of
from xlsched.share.mail import draft
from xlsched.share.pdf import pdf_of
from xlsched.share.privacy import Mask
from xlsched.sheets import schema
from xlsched.sheets.kept import KeptList
from xlsched.sheets.text import fold

_NEVER_SHARED = ("Duración real", "Observaciones", "Origen del tiempo")
_PERSONAL = ("RUT", "Edad", "Diagnóstico")


def files_to_share(board: Board, folder: Path, *, with_names: bool) -> dict[str, bytes]:
    """The draft comes last. `folder` is only read, for the calendars that were sent before."""
    mask = Mask(board.week)
    if not with_names:
        board = _anonymous(board, mask)
    stem = f"tabla-{board.week.settings.monday.isoformat()}"
    timetable = timetable_page(board)
    files = {
        f"{stem}.pdf": pdf_of([timetable, *day_pages(board)], board.week_name),
        f"{stem}.xlsx": workbook_of(
            [timetable, _schedule(board, with_names), indicators_page(board)]
        ),
    }
    emails: list[str] = []
    for doctor, name, data in _calendars(board, folder, mask.id if with_names else str):
        files[name] = data
        emails += filter(None, doctor.email.split(", "))
    return files | {f"{stem}.eml": draft(board, list(dict.fromkeys(emails)), files)}


def _anonymous(board: Board, mask: Mask) -> Board:
    """Reasons, notices and breaches are sentences that may quote an ID, so they stay behind."""
    standbys = tuple(Standby(mask.id(s.patient), s.session) for s in board.plan.standbys)
    plan = replace(
        board.plan, cases=mask.cases(board.plan.cases), standbys=standbys, left_out=(), notices=()
    )
    breaches = [replace(b, patient=mask.id(b.patient), message="") for b in board.breaches]
    return replace(board, week=mask.week(board.week), plan=plan, breaches=breaches)


def _schedule(board: Board, with_names: bool) -> Page:
    omitted = _NEVER_SHARED if with_names else (*_NEVER_SHARED, *_PERSONAL)
    titles = [title for title in schema.SCHEDULE.column if title not in omitted]
    cases = (case for session in board.sessions for case in board.cases_in[session.id])
    rows = [{t: v for t, v in case_cells(board, c).items() if t in titles} for c in cases]
    return schedule_page(KeptList(schema.SCHEDULE, titles), rows)


def _calendars(
    board: Board, folder: Path, key: Callable[[str], str]
) -> Iterator[tuple[Doctor, str, bytes]]:
    now, taken = dt.datetime.now(dt.UTC).replace(microsecond=0), set[str]()
    for doctor in board.week.doctors.values():
        slug = "-".join(re.findall(r"[a-z0-9]+", fold(doctor.label)))[:40] or "medico"
        while slug in taken:
            slug += "-2"
        taken.add(slug)
        name, before = f"calendario-{board.week.settings.monday.isoformat()}-{slug}.ics", b""
        with suppress(OSError):
            before = (folder / name).read_bytes()
        if data := calendar_of(board, doctor.id, key, before, now):
            yield doctor, name, data
