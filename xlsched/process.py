"""Settings for a process that does one job and ends."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def tune_for_one_job() -> None:
    # Nearly all that is built lives to the end, and collecting it took a fifth of a run.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # Our arrays are too small for threads, which spin on every core while they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@contextmanager
def without_optional_libraries() -> Iterator[None]:
    """xlwings and openpyxl load these if they can, for conversions that we never ask of them."""
    absent = [name for name in ("numpy", "pandas", "matplotlib", "PIL") if name not in sys.modules]
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]
