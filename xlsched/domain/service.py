"""A surgical service across its weeks. Planning sees one plain `Week` of it at a time."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from xlsched.domain.calendar import Calendar
from xlsched.domain.priority import in_priority_order
from xlsched.domain.record import Booked, ClosedCase
from xlsched.domain.resources import BedNight, Resource, bed_nights
from xlsched.domain.week import (
    Case,
    CaseStatus,
    Doctor,
    HalfDay,
    Intervention,
    Operation,
    Patient,
    PatientStatus,
    Pin,
    Session,
    Settings,
    Week,
)

ONE_WEEK = dt.timedelta(weeks=1)
OFF_THE_LIST = (PatientStatus.OPERATED, PatientStatus.DISCHARGED)


@dataclass(frozen=True, slots=True)
class Unavailable:
    """What Disponibilidad says of a patient in one week."""

    half_days: frozenset[HalfDay] = frozenset()
    sessions: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Service:
    settings: Settings
    patients: tuple[Patient, ...]  # in the order of their rows, with nothing that is of one week
    calendar: Calendar
    doctors: Mapping[str, Doctor]
    interventions: Mapping[str, Intervention]
    resources: Mapping[str, Resource] = field(default_factory=dict)
    pins: Mapping[str, tuple[dt.date, Pin]] = field(default_factory=dict)  # with their Monday
    unavailable: Mapping[dt.date, Mapping[str, Unavailable]] = field(default_factory=dict)
    bookings: tuple[Booked, ...] = ()  # of every open week
    closed: tuple[ClosedCase, ...] = field(default=(), repr=False)
    history: tuple[Operation, ...] = field(default=(), repr=False)
    today: dt.date | None = None

    @cached_property
    def patient(self) -> Mapping[str, Patient]:
        return {patient.id: patient for patient in self.patients}

    @cached_property
    def open_mondays(self) -> list[dt.date]:
        return sorted({booking.monday for booking in self.bookings})

    def week(self, monday: dt.date) -> Week:
        settings = replace(self.settings, monday=monday)
        own = [booking for booking in self.bookings if booking.monday == monday]
        in_use = [booking.case.session for booking in own if booking.case]
        placed = [pin for when, pin in self.pins.values() if when == monday and pin != Pin()]
        in_use += [s.id for s in self.calendar.roster if any(pin.allows(s) for pin in placed)]
        sessions = self.calendar.sessions(monday, keep=in_use)
        patients = in_priority_order(self._patients(monday, own), settings)
        return Week(
            settings=settings,
            patients=patients,
            sessions=sessions,
            doctors=self.doctors,
            interventions=self.interventions,
            previous=_previous(own, {patient.id for patient in patients}, sessions),
            history=self.history,
            today=self.today,
            resources=self.resources,
            inpatients=tuple(self._inpatients(monday)),
        )

    def with_table(self, week: Week, cases: Sequence[Case]) -> "Service":
        """Once that week has these cases. Those whom it takes leave the later weeks."""
        monday, taken = week.settings.monday, {case.patient for case in cases}
        staying = (
            b
            for b in self.bookings
            if b.monday < monday or not b.live or (b.monday > monday and b.patient not in taken)
        )
        new = (Booked(case.patient, week.case_date(case), case.status, case) for case in cases)
        return replace(self, bookings=(*staying, *new))

    def has_ended(self, monday: dt.date) -> bool:
        return self.today is not None and monday + ONE_WEEK <= self.today

    def _patients(self, monday: dt.date, own: Sequence[Booked]) -> Iterator[Patient]:
        operated = {b.patient for b in own if b.status is CaseStatus.OPERATED}
        taken = {p: date for p, date in self._taken(monday).items() if p not in operated}
        pins = {p: pin for p, (when, pin) in self.pins.items() if when == monday and p not in taken}
        unavailable, absent = self.unavailable.get(monday, {}), self.calendar.patients_away(monday)
        affected = {*taken, *pins, *unavailable, *absent}
        for patient in self.patients:
            id = patient.id
            if patient.status in OFF_THE_LIST and id not in operated:
                continue
            if id in affected:
                typed = unavailable.get(id, Unavailable())
                patient = replace(
                    patient,
                    booked_elsewhere=taken.get(id),
                    pin=pins.get(id),
                    unavailable=typed.half_days,
                    barred_sessions=typed.sessions,
                    absences=absent.get(id, frozenset()),
                )
            yield patient

    def _taken(self, monday: dt.date) -> dict[str, dt.date]:
        """Whom another week holds, and on which day.

        A later week holds only those confirmed or pinned there, since nobody should be overtaken
        for having been booked. But a week that is over can take nobody from one that is not.
        """
        day_of = {session.id: session.day for session in self.calendar.roster}
        suspended = {(b.patient, b.monday) for b in self.bookings if not b.live}
        taken = {
            patient: when + dt.timedelta(days=day_of.get(pin.session or "", pin.day or 0))
            for patient, (when, pin) in self.pins.items()
            if when > monday and (patient, when) not in suspended
        }
        for booking in sorted(self.bookings, key=lambda booking: booking.date, reverse=True):
            if booking.monday == monday or not booking.live:
                continue
            pinned = (
                booking.patient in self.pins and self.pins[booking.patient][0] == booking.monday
            )
            firm = pinned or booking.status is not CaseStatus.PLANNED
            too_late = self.has_ended(monday) and not self.has_ended(booking.monday)
            if booking.monday < monday or firm or too_late:
                taken[booking.patient] = booking.date
        return taken

    def _inpatients(self, monday: dt.date) -> Iterator[BedNight]:
        """Pacientes has the last word on a stay, so that one that runs long can be lengthened."""
        stays = {
            (case.patient, case.date): case.stays
            for case in self.closed
            if case.status is CaseStatus.OPERATED
        }
        for booking in self.bookings:
            patient = self.patient.get(booking.patient)
            expected = booking.live and patient and patient.status is not PatientStatus.DISCHARGED
            if expected or booking.status is CaseStatus.OPERATED:
                stays.setdefault((booking.patient, booking.date), ())
        for (id, date), recorded in stays.items():
            if date < monday:
                path = self.patient[id].stays if id in self.patient else recorded
                yield from bed_nights(id, path, (date - monday).days)


def _previous(
    bookings: Sequence[Booked], listed: set[str], sessions: Sequence[Session]
) -> tuple[Case, ...]:
    cases = {}
    for booking in bookings:
        case = booking.case
        if case is None and not booking.live and sessions:
            # A suspension holds for the week even if its session is gone; any other will do.
            case = Case(booking.patient, sessions[0].id, 0, "", "", booking.status)
        if case is not None and case.patient in listed:
            cases[case.patient] = case
    return tuple(cases.values())
