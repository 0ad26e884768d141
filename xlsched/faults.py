"""What is said, and logged, when the fault is ours."""

import datetime as dt
import traceback
from contextlib import suppress
from pathlib import Path

from xlsched import __version__
from xlsched.domain.notices import Level, Notice
from xlsched.install.places import state_folder


def record_fault(error: BaseException) -> Notice:
    """Logs where it happened but not what it said, which could quote a patient's data."""
    log = state_folder() / "fallas.log"
    frames = traceback.extract_tb(error.__traceback__)
    lines = [
        f"{dt.datetime.now():%Y-%m-%d %H:%M:%S} xlsched {__version__} {type(error).__name__}",
        *(f"  {'/'.join(Path(f.filename).parts[-3:])}:{f.lineno} {f.name}" for f in frames),
    ]
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")
    remedy = (
        f"Vuelva a intentarlo. Si se repite, envíe a quien instaló xlsched el archivo {log.name}, "
        "que no tiene datos de pacientes; «xlsched diagnostico» dice dónde está."
    )
    return Notice(Level.ERROR, "xlsched tuvo una falla interna.", remedy)
