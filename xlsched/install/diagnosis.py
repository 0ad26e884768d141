"""Checks what the buttons need, by trying it."""

import importlib.metadata
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from xlsched import __version__
from xlsched.install import places
from xlsched.install.setup import applescript

XLWINGS = "0.37.8"  # whose RunPython the workbooks carry
_REINSTALL = "Vuelva a instalar xlsched."
_SET_UP = "Ejecute «xlsched instalar», o haga doble clic en Instalar.bat."
_LIBRARIES = "holidays, icalendar, openpyxl, pandas, reportlab, xlrd, xlsxwriter, xlwings"


@dataclass(frozen=True)
class Check:
    finding: str
    remedy: str = ""  # none when all is well

    def __str__(self) -> str:
        return f"[FALLA] {self.finding} {self.remedy}" if self.remedy else f"[bien]  {self.finding}"


def diagnose() -> Iterator[Check]:
    yield Check(f"xlsched {__version__}, con Python {platform.python_version()}.")
    yield from (check_libraries(), check_solver(), _check_buttons())
    yield from _check_spreadsheet_program()
    yield Check(f"Las fallas internas se anotan en {places.state_folder() / 'fallas.log'}")


def check_libraries() -> Check:
    for name in _LIBRARIES.split(", "):
        try:
            importlib.import_module(name)
        except Exception:
            return Check(f"No se puede cargar la biblioteca {name}.", _REINSTALL)
    if (found := importlib.metadata.version("xlwings")) != XLWINGS:
        return Check(f"Los libros necesitan xlwings {XLWINGS}, y está el {found}.", _REINSTALL)
    return Check(f"Las bibliotecas cargan; xlwings {found}.")


def check_solver() -> Check:
    try:
        import pulp

        model = pulp.LpProblem("diagnosis", pulp.LpMaximize)
        cases = model.add_variable("cases", 0, cat="Integer")
        model += cases
        model += 2 * cases <= 7
        model.solve(pulp.HiGHS(msg=False))
        if round(cases.value()) == 3:
            return Check(f"El optimizador resuelve; HiGHS {importlib.metadata.version('highspy')}.")
    except Exception:
        pass
    return Check("El optimizador (HiGHS) no funciona.", _REINSTALL)


def _check_buttons() -> Check:
    """Starts Python as a button would."""
    pointer = places.pointer()
    if not pointer.is_file():
        return Check("Los botones no saben dónde está xlsched.", _SET_UP)
    python = pointer.read_text("mbcs").strip() if sys.platform == "win32" else str(pointer)
    code = "import xlwings.utils, xlsched.addin; print(xlsched.__version__)"
    try:
        answer = subprocess.run([python, "-c", code], capture_output=True, timeout=120, check=True)
    except (OSError, subprocess.SubprocessError):
        return Check("Los botones apuntan a un xlsched que ya no está o no parte.", _SET_UP)
    if (version := answer.stdout.decode(errors="replace").strip()) != __version__:
        return Check(f"Los botones usan otra instalación, la versión {version}.", _SET_UP)
    return Check("Los botones encuentran xlsched.")


def _check_spreadsheet_program() -> Iterator[Check]:
    if sys.platform == "win32":
        yield from _check_excel_for_windows()
    elif sys.platform == "darwin":
        there = Path("/Applications/Microsoft Excel.app").exists()
        yield Check("Excel está instalado.") if there else _NO_EXCEL
        there = applescript()[1].exists()
        yield (
            Check("Está el script de xlwings.")
            if there
            else Check("Falta el script de xlwings.", _SET_UP)
        )
    else:
        yield _check_libreoffice()


_NO_EXCEL = Check("No se encontró Excel.", "Instálelo. Sin él sirve «xlsched programar».")


def _check_libreoffice() -> Check:
    from xlsched.hosts.libreoffice.bridge import uno

    if not (shutil.which("soffice") or shutil.which("libreoffice")):
        return Check("No se encontró LibreOffice.", "Instale libreoffice-calc y python3-uno.")
    try:
        uno()
    except (ImportError, OSError):
        remedy = "Instale python3-uno, e instale xlsched con el Python del sistema."
        return Check("Este Python no puede hablar con LibreOffice.", remedy)
    return Check("LibreOffice está instalado, y se puede hablar con él.")


def _check_excel_for_windows() -> Iterator[Check]:
    version = _registry("HKEY_CLASSES_ROOT", r"Excel.Application\CurVer", "")
    if version is None:
        yield _NO_EXCEL
        return
    number = f"{str(version).rpartition('.')[2]}.0"
    yield Check(f"Excel {number} está instalado.")
    keys = (
        rf"Software\{policy}Microsoft\Office\{number}\Excel\Security"
        for policy in ("Policies\\", "")
    )
    level = next(
        filter(None, (_registry("HKEY_CURRENT_USER", key, "VBAWarnings") for key in keys)), None
    )
    if level in (3, 4):  # only signed macros, or none
        remedy = "Pida a Informática que las permita, o use el ícono «Programar semana»."
        yield Check("Excel tiene las macros bloqueadas.", remedy)


def _registry(root: str, key: str, name: str) -> object:
    winreg = importlib.import_module("winreg")
    try:
        with winreg.OpenKey(getattr(winreg, root), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except OSError:
        return None
