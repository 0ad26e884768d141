"""Files are written whole or not at all."""

import os
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from xlsched.domain.notices import UserError


def unused_name(path: Path) -> Path:
    """For a name that the user did not choose: a file already there may hold their work."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(name for name in chain([path], numbered) if not name.exists())


def write_whole(path: Path, data: bytes) -> None:
    # Elsewhere than on Windows a file that is open can be replaced, and is then saved over.
    locks = (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    partial = path.with_name(f".xlsched-{os.getpid()}.tmp")
    try:
        if os.name != "nt" and path.exists() and any(path.with_name(n).exists() for n in locks):
            raise _open_elsewhere(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        try:
            partial.replace(path)
        except PermissionError:
            raise _open_elsewhere(path) from None
    except OSError:
        remedy = "Revise que tenga permiso en esa carpeta y espacio en el disco, o elija otra."
        raise UserError.saying(f"No se pudo escribir «{path}».", remedy) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def _open_elsewhere(path: Path) -> UserError:
    message = f"«{path.name}» está abierto en Excel o en otro programa."
    return UserError.saying(message, "Ciérrelo y vuelva a intentarlo, o elija otro nombre.")
