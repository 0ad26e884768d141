"""The single changes to a workbook that could bring a patient in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlsched.domain.week import DAYS, Block, Patient, Session, Week
from xlsched.planning.explanation.occupancy import named
from xlsched.planning.formulate import able_leads, suits

MIDNIGHT = 24 * 60
MOST_EXTRA_MINUTES = 120
DOCTORS_TRIED = 2  # for each shift


@dataclass(frozen=True)
class Change:
    """Exactly one of the last three is set, to what it becomes."""

    text: str
    patient: Patient | None = None
    session: Session | None = None
    overtime_cap: int | None = None

    def applied_to(self, week: Week) -> Week:
        if patient := self.patient:
            patients = (patient if p.id == patient.id else p for p in week.patients)
            return replace(week, patients=tuple(patients))
        if session := self.session:
            sessions = (session if s.id == session.id else s for s in week.sessions)
            return replace(week, sessions=tuple(sessions))
        return replace(week, settings=replace(week.settings, overtime_cap=self.overtime_cap))


def more_availability(week: Week, patient: Patient) -> Iterator[Change]:
    for day, half in sorted(patient.unavailable):
        when = f"{DAYS[day].lower()} en la {'mañana' if half is Block.MORNING else 'tarde'}"
        freer = replace(patient, unavailable=patient.unavailable - {(day, half)})
        yield Change(f"Entra si puede venir el {when}.", patient=freer)
    for session in week.sessions_by_time:
        if session.id in patient.barred_sessions:
            freer = replace(patient, barred_sessions=patient.barred_sessions - {session.id})
            yield Change(f"Entra si puede venir a {named(session)}.", patient=freer)


def other_surgeons(week: Week, patient: Patient) -> Iterator[Change]:
    if patient.surgeon is None:
        return
    able = week.interventions[patient.intervention].leads - {patient.surgeon}
    for doctor in week.doctors.values():
        if doctor.id in able:
            text = (
                f"Entra si lo opera {doctor.label} en vez de {week.doctors[patient.surgeon].label}."
            )
            yield Change(text, patient=replace(patient, surgeon=doctor.id))


def higher_cap(week: Week) -> Iterator[Change]:
    if (cap := week.settings.overtime_cap) is not None:
        text = f"Entra si el máximo de jornadas con sobrepaso sube a {cap + 1}."
        yield Change(text, overtime_cap=cap + 1)


def more_overtime(session: Session, minutes: int) -> Change:
    total = session.overtime + minutes
    more = f" más ({total} en total)" if session.overtime else ""
    text = f"Entra con {minutes} min de sobrepaso{more} en {named(session)}."
    return Change(text, session=replace(session, overtime=total))


def room_for_overtime(week: Week, session: Session) -> int:
    """The minutes until its room or its anaesthetist is needed again."""
    anaesthetist = session.anaesthetist.casefold()
    next_starts = [
        other.start
        for other in week.sessions
        if other.day == session.day
        and other.start > session.start
        and (other.room == session.room or anaesthetist == other.anaesthetist.casefold() != "")
    ]
    return min(MOST_EXTRA_MINUTES, min([MIDNIGHT, *next_starts]) - session.latest_end)


def more_surgeons(week: Week, patient: Patient, above: Sequence[Patient]) -> Iterator[Change]:
    """First in the sessions that already run. `above` are left out too, and would go first."""
    for session in sorted(week.sessions_by_time, key=lambda session: not session.staffed):
        if (
            session.doctors
            and not week.has_passed(session.day)
            and suits(week, patient, session)
            and (session.starts_in_morning or not patient.special)
        ):
            for doctor in _reinforcements(week, patient, session, above)[:DOCTORS_TRIED]:
                who = week.doctors[doctor].label
                text = f"Entra si {who} se suma al turno de {named(session)}."
                yield Change(text, session=replace(session, doctors=(*session.doctors, doctor)))


def _reinforcements(
    week: Week, patient: Patient, session: Session, above: Sequence[Patient]
) -> Sequence[str]:
    """Those who could help, the best first: free at that hour, and of no use to those above."""
    leads = able_leads(week, patient)
    rivals = (other for other in week.sessions if other is not session and other.overlaps(session))
    elsewhere = {doctor for other in rivals for doctor in other.doctors}
    lacks_lead = leads.isdisjoint(session.doctors)
    if not lacks_lead and session.staffed and elsewhere.isdisjoint(session.doctors):
        return ()
    wanted = Counter(doctor for other in above for doctor in able_leads(week, other))
    useful = [d for d in week.doctors if d in leads or not lacks_lead]
    useful.sort(key=lambda doctor: (doctor in elsewhere, wanted[doctor], doctor not in leads))
    return [doctor for doctor in useful if doctor not in session.doctors]
