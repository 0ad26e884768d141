"""Effort counted in work, so that the same week always gets the same search."""

from collections.abc import Iterator
from contextlib import contextmanager

from xlsched.planning.control import Control

STEPS_AN_EFFORT = 1000
STEPS_BETWEEN_CLOCK_READINGS = 500


class OutOfWork(Exception):
    """The work allowed, or the time, has run out. Nothing is known about the question."""


class Budget:
    """A step is about a microsecond on an ordinary computer, but no clock measures it."""

    def __init__(self, control: Control, steps: float) -> None:
        self.control = control
        self.spent: float = 0
        self._limit = steps
        self._next_reading: float = 0

    @property
    def left(self) -> float:
        return self._limit - self.spent

    def spend(self, steps: float) -> None:
        self.spent += steps
        if self.spent > self._limit:
            raise OutOfWork
        if self.spent >= self._next_reading:
            if self.control.expired:
                raise OutOfWork
            self._next_reading = self.spent + STEPS_BETWEEN_CLOCK_READINGS

    @contextmanager
    def attempt(self, steps: float) -> Iterator[None]:
        """Abandons the block if it takes more steps than these, and goes on after it."""
        outer = self._limit
        self._limit = min(outer, self.spent + steps)
        try:
            yield
        except OutOfWork:
            self._limit = outer
            self.spend(0)
        finally:
            self._limit = outer
