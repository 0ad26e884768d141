"""Where things are kept for the current user. Workbooks' macros know these places too."""

import os
import sys
from pathlib import Path


def state_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local", "xlsched")
    return Path.home() / ".xlsched"


def pointer() -> Path:
    """What the buttons look for: on Windows a file with Python's path, elsewhere a script."""
    return state_folder() / ("interprete.txt" if sys.platform == "win32" else "bin/python")


def windows_folder(name: str) -> Path:
    """Asked of Windows, since Documents and the desktop are often redirected."""
    from win32com.shell import shell, shellcon

    return Path(shell.SHGetFolderPath(0, getattr(shellcon, f"CSIDL_{name}") | 0x8000, None, 0))


def workbooks_folder() -> Path:
    if sys.platform == "win32":
        return windows_folder("PERSONAL") / "xlsched"
    usual = (Path.home() / name for name in ("Documentos", "Documents"))
    return next((folder for folder in usual if folder.is_dir()), Path.home()) / "xlsched"
