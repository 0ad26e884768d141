"""Effort counted in work, so that the same week always gets the same search."""

from xlsched.planning.control import Control

STEPS_BETWEEN_CLOCK_READINGS = 500


class OutOfWork(Exception):
    """The work allowed, or the time, has run out. Nothing is known about the question."""


class Budget:
    """A step is about a microsecond on an ordinary computer, but no clock measures it."""

    def __init__(self, control: Control, steps: float) -> None:
        self.control = control
        self.left = steps
        self._unclocked: float = STEPS_BETWEEN_CLOCK_READINGS

    def spend(self, steps: float) -> None:
        self.left -= steps
        self._unclocked += steps
        if self._unclocked >= STEPS_BETWEEN_CLOCK_READINGS:
            self._unclocked = 0
            if self.control.expired:
                self.left = -1
        if self.left < 0:
            raise OutOfWork
