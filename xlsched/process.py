"""Settings for a process that does one job and ends."""

import atexit
import gc


def collect_seldom() -> None:
    """Nearly all that is built lives to the end, and collecting it took a fifth of a run."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
