"""The order of the waiting list."""

import datetime as dt
import re
from collections.abc import Iterable
from enum import IntEnum

from xlsched.domain.week import Patient, days_waited

# Thesis eq. 2.1 and table 2-1.
NAWD_FACTOR = {"A": 48, "B": 12, "C": 4, "D": 2, "E": 1}
MAXIMUM_WAIT_DAYS = {"A": 7, "B": 30, "C": 90, "D": 180, "E": 365}


class Basis(IntEnum):
    """What gives a patient their place, strongest first."""

    TYPED = 0
    DEADLINE = 1
    NAWD = 2
    NONE = 3


def basis(patient: Patient, monday: dt.date) -> Basis:
    if patient.priority is not None:
        return Basis.TYPED
    if patient.deadline is not None and patient.deadline < monday + dt.timedelta(weeks=2):
        return Basis.DEADLINE
    if patient.category and patient.entered is not None:
        return Basis.NAWD
    return Basis.NONE


def in_priority_order(patients: Iterable[Patient], monday: dt.date) -> tuple[Patient, ...]:
    def key(patient: Patient) -> tuple[object, ...]:
        tier, waited = basis(patient, monday), days_waited(patient, monday)
        if tier is Basis.NONE:
            # Without a date only the row order is left, which a stable sort keeps.
            return (tier, 1) if waited is None else (tier, 0, -waited, natural_key(patient.id))
        urgent = patient.deadline is not None and patient.deadline < monday + dt.timedelta(weeks=2)
        return (
            tier,
            patient.priority or 0,
            patient.deadline if urgent else dt.date.max,
            -(waited or 0) * NAWD_FACTOR.get(patient.category, 0),
            -(waited or 0),
            natural_key(patient.id),
        )

    return tuple(sorted(patients, key=key))


def natural_key(text: str) -> tuple[tuple[int, str], ...]:
    """Sorts 9 before 10, and P9 before P10."""
    return tuple(
        (int(digits), "") if digits else (-1, letters)
        for digits, letters in re.findall(r"([0-9]{1,30})|([^0-9]+)", text.casefold())
    )
