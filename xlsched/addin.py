"""What the buttons call. `click` and the names of its actions are public: workbooks hold them."""

import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from xlsched.actions.result import Result, Run
from xlsched.actions.revision import announce, failure
from xlsched.domain.notices import Level, Notice, UserError
from xlsched.faults import record_fault
from xlsched.hosts.open_book import OpenBook
from xlsched.install.places import state_folder, workbooks_folder
from xlsched.process import collect_seldom

SECONDS_BETWEEN_REPORTS = 0.5
VERBS = {
    "programar": "programar",
    "revisar": "revisar la tabla",
    "comparar": "comparar",
    "importar": "importar la lista",
    "compartir": "compartir",
    "cerrar": "cerrar la semana",
}


def click(action: str, argument: str = "") -> None:
    """Runs a button's action on the workbook that called. `argument` is UTF-16 in hexadecimal."""
    began = time.monotonic()
    collect_seldom()
    try:
        book = _caller()
        with _alone(book.name) as first:
            if first:
                press(book, action, bytes.fromhex(argument).decode("utf-16-be"), began)
    except Exception as error:
        # The workbook could not be told. Excel shows what goes to standard error.
        notices = error.notices if isinstance(error, UserError) else [record_fault(error)]
        raise SystemExit("\n".join(map(str, notices))) from None


def press(book: Any, action: str, argument: str = "", began: float | None = None) -> Result:
    """Any failure ends as a sentence on Inicio and rows in Avisos."""
    host = OpenBook(book)
    try:
        run = Run(began=began or time.monotonic(), report=_reporter(host))
        result = _perform(action, host, run, argument)
        host.apply(result.update)
        if result.to_open:
            open_file(result.to_open)
        return result
    except Exception as error:
        notices = error.notices if isinstance(error, UserError) else [record_fault(error)]
        if host.colours_lost:
            message = (
                "La escritura se cortó a medias. Los datos se repusieron, pero no los colores."
            )
            notices = [
                *notices,
                Notice(Level.URGENT, message, "Use «Revisar tabla» para dibujarla."),
            ]
        host = OpenBook(book)  # afresh, as the sheets may have changed
        result = failure(host, VERBS.get(action, action), notices)
        try:
            host.apply(result.update)
        except UserError:
            host.write_quietly(announce(host, result.sentence).edits)
            raise UserError(notices) from None
        return result
    finally:
        host.say(False)


def _perform(action: str, host: OpenBook, run: Run, argument: str) -> Result:
    from xlsched.actions import close, compare, import_list, review, schedule, share

    def share_in_documents() -> Result:
        folder = workbooks_folder() / "Para enviar" / Path(host.book.name).stem
        return share.share(host, run, folder)

    actions: dict[str, Callable[[], Result]] = {
        "programar": lambda: schedule.schedule(host, run),
        "revisar": lambda: review.review(host, run),
        "comparar": lambda: compare.compare(host, run),
        "importar": lambda: import_list.import_list(host, run, Path(argument)),
        "compartir": share_in_documents,
        "cerrar": lambda: close.close(host, run),
    }
    if action not in actions:
        message = "Este botón es de una versión más nueva de xlsched."
        raise UserError.saying(message, "Instale la versión más reciente.")
    return actions[action]()


def _reporter(host: OpenBook) -> Callable[[str, int, int], None]:
    """In the status bar, and on Inicio where the outcome will be."""
    due = 0.0

    def report(stage: str, done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            text = f"{stage}… {100 * done // total} %" if total > 1 else f"{stage}…"
            host.say(f"xlsched: {text}")
            host.write_quietly(announce(host, text).edits)
            due = time.monotonic() + SECONDS_BETWEEN_REPORTS

    return report


def _caller() -> Any:
    options = dict(
        word[2:].split("=", 1) for word in sys.argv if word.startswith(("--lo=", "--doc="))
    )
    if options:
        from xlsched.hosts.libreoffice.books import caller

        return caller(options["lo"], options["doc"])
    import xlwings

    return xlwings.Book.caller()


@contextmanager
def _alone(name: str) -> Iterator[bool]:
    """False on a second click. On Windows the macro waits for the first, so none can come."""
    if sys.platform == "win32":
        yield True
        return
    import fcntl

    state_folder().mkdir(parents=True, exist_ok=True)
    lock = state_folder() / f"{hashlib.sha256(os.fsencode(name)).hexdigest()[:16]}.lock"
    with lock.open("w") as file:
        first = False
        with suppress(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            first = True
        yield first


def schedule_if_open(path: Path) -> Result | None:
    """In place, unsaved edits included, if Excel has this workbook open."""
    import xlwings

    if sys.platform not in ("win32", "darwin"):
        return None
    for app in xlwings.apps:
        for book in app.books:
            if book.name.casefold() == path.name.casefold() and not _is_elsewhere(book, path):
                return press(book, "programar")
    return None


def _is_elsewhere(book: Any, path: Path) -> bool:
    """A workbook on OneDrive knows only its web address, and then its name has to do."""
    with suppress(Exception):
        return not path.samefile(book.fullname)
    return False


def open_file(path: Path) -> None:
    """With the user's own program, if there is one. The sentence says where the file is anyway."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.startfile(path)
        else:
            opener = "open" if sys.platform == "darwin" else "xdg-open"
            quiet = subprocess.DEVNULL
            subprocess.Popen(
                [opener, path.absolute()], stdout=quiet, stderr=quiet, start_new_session=True
            )
