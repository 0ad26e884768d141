"""The measures of a table."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from xlsched.domain.week import Case, PatientStatus, Week


@dataclass(frozen=True)
class Indicators:
    patients: int
    minutes: int
    available: int  # in the sessions with two surgeons on duty, without overtime
    session_minutes: Mapping[str, int]
    session_overtime: Mapping[str, int]  # only the sessions that end late
    doctor_minutes: Mapping[str, int]  # leading or assisting
    doctor_targets: Mapping[str, float]
    first_left_out: str | None
    priority_index: float | None  # IC_A; an empty table has none

    @property
    def utilisation(self) -> float:
        """Thesis eq. 1.1."""
        return self.minutes / self.available if self.available else 0

    @property
    def overtime(self) -> int:
        return sum(self.session_overtime.values())


def measure(week: Week, cases: Sequence[Case]) -> Indicators:
    by_session: Counter[str] = Counter()
    by_doctor: Counter[str] = Counter()
    late: dict[str, int] = {}
    for case in cases:
        minutes = week.end(case) - case.start
        by_session[case.session] += minutes
        by_doctor.update({doctor: minutes for doctor in (case.lead, case.assistant) if doctor})
        if (past_end := week.end(case) - week.session[case.session].end) > 0:
            late[case.session] = max(past_end, late.get(case.session, 0))
    booked = {case.patient for case in cases}
    listed = [p.id for p in week.patients if p.status is PatientStatus.WAITING or p.id in booked]
    places = [place for place, patient in enumerate(listed, 1) if patient in booked]
    return Indicators(
        patients=len(cases),
        minutes=by_session.total(),
        available=sum(session.minutes for session in week.sessions if session.staffed),
        session_minutes=by_session,
        session_overtime=late,
        doctor_minutes=by_doctor,
        doctor_targets=fair_minutes(week, by_session.total()),
        first_left_out=next((patient for patient in listed if patient not in booked), None),
        priority_index=priority_index(places, len(listed)),
    )


def fair_minutes(week: Week, booked_minutes: int) -> dict[str, float]:
    """The minutes due to each surgeon on duty (eq. 3.36). Every case takes two of them."""
    on_duty = {doctor for session in week.sessions if session.staffed for doctor in session.doctors}
    shares = {doctor.id: doctor.share for doctor in week.doctors.values() if doctor.id in on_duty}
    total = sum(shares.values()) or 1
    return {doctor: 2 * booked_minutes * share / total for doctor, share in shares.items()}


def priority_index(places: Iterable[int], listed: int) -> float | None:
    """IC_A, eq. 1.2. Python's integers hold 2^(N-p) exactly for a list of any length."""
    total = sum(1 << (listed - place) for place in places)
    return math.log10(total) if total else None
