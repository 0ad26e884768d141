"""The order of the waiting list."""

import datetime as dt
import re
from collections.abc import Iterable
from dataclasses import replace
from enum import IntEnum
from functools import lru_cache

from xlsched.domain.week import Intervention, Patient, PatientStatus, Settings, Week, days_waited

# Thesis eq. 2.1 and table 2-1.
NAWD_FACTOR = {"A": 48, "B": 12, "C": 4, "D": 2, "E": 1}
MAXIMUM_WAIT_DAYS = {"A": 7, "B": 30, "C": 90, "D": 180, "E": 365}


class Basis(IntEnum):
    """What gives a patient their place, strongest first."""

    TYPED = 0
    DEADLINE = 1
    NAWD = 2
    NONE = 3


def classified(patient: Patient, intervention: Intervention, settings: Settings) -> Patient:
    """A patient as typed, given the category and the deadline by which they are ranked."""
    if not patient.category and intervention.category:
        patient = replace(patient, category=intervention.category)
    if patient.entered is None:
        return patient
    waiting_since = patient.entered
    if not patient.category and settings.default_category:
        patient = replace(patient, category=settings.default_category, category_assumed=True)
    if patient.category in settings.deadline_categories:
        limit = waiting_since + dt.timedelta(days=MAXIMUM_WAIT_DAYS[patient.category])
        if patient.deadline is None or limit < patient.deadline:
            patient = replace(patient, deadline=limit, deadline_by_category=True)
    return patient


def deadline_is_near(patient: Patient, settings: Settings) -> bool:
    if patient.deadline is None:
        return False
    return (patient.deadline - settings.monday).days <= 6 + settings.deadline_lookahead


def basis(patient: Patient, settings: Settings) -> Basis:
    if patient.priority is not None:
        return Basis.TYPED
    if deadline_is_near(patient, settings):
        return Basis.DEADLINE
    if patient.category and patient.entered is not None:
        return Basis.NAWD
    return Basis.NONE


def uncategorised(week: Week) -> list[Patient]:
    """Those waiting whose place owes nothing to a clinical judgement of their urgency."""
    return [
        p
        for p in week.patients
        if p.status is PatientStatus.WAITING and p.priority is None
        if p.category_assumed or not p.category
    ]


def in_priority_order(patients: Iterable[Patient], settings: Settings) -> tuple[Patient, ...]:
    def key(patient: Patient) -> tuple[object, ...]:
        tier, waited = basis(patient, settings), days_waited(patient, settings.monday)
        if tier is Basis.NONE:
            # Without a date only the row order is left, which a stable sort keeps.
            return (tier, 1) if waited is None else (tier, 0, -waited, natural_key(patient.id))
        return (
            tier,
            patient.priority or 0,
            patient.deadline if deadline_is_near(patient, settings) else dt.date.max,
            -(waited or 0) * NAWD_FACTOR.get(patient.category, 0),
            -(waited or 0),
            natural_key(patient.id),
        )

    return tuple(sorted(patients, key=key))


@lru_cache(maxsize=1 << 16)  # a projection ranks the same list hundreds of times
def natural_key(text: str) -> tuple[tuple[int, str], ...]:
    """Sorts 9 before 10, and P9 before P10."""
    if len(text) <= 30 and text.isascii() and text.isdigit():
        return ((int(text), ""),)
    return tuple(
        (int(digits), "") if digits else (-1, letters)
        for digits, letters in re.findall(r"([0-9]{1,30})|([^0-9]+)", text.casefold())
    )
