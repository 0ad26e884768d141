"""The versions of a week that a comparison plans."""

from dataclasses import dataclass, replace
from typing import Any

from xlsched.domain.spanish import percent
from xlsched.domain.week import METHODS, Patient, Session, Week

PRESET_ALPHAS = (2, 5)  # table 4-3, both with β = 1
TRIAL_OVERTIME = 30
TRIAL_SLACK = 0.1
MIDNIGHT = 24 * 60


@dataclass(frozen=True)
class Variant:
    name: str
    week: Week
    if_no_change: str = ""  # what to say when the week already is like this


def methods(week: Week) -> list[Variant]:
    variants = []
    for method in METHODS:
        if method == "mpe-pm":
            variants += [
                Variant(f"{method} (alfa {alpha})", _with(week, method=method, alpha=alpha, beta=1))
                for alpha in PRESET_ALPHAS
            ]
        else:
            variants.append(Variant(method, _with(week, method=method)))
    return variants


def policies(week: Week) -> list[Variant]:
    """Freeing surgeons and allowing overtime only ever add options to the week."""
    slack = 0 if week.settings.slack else TRIAL_SLACK
    return [
        Variant("Tal como está", week),
        Variant(
            "Sin cirujano preasignado",
            replace(week, patients=tuple(_freed(week, patient) for patient in week.patients)),
            "No cambia nada: no hay cirujanos preasignados que se puedan reemplazar.",
        ),
        Variant(
            f"Con {TRIAL_OVERTIME} minutos de sobrepaso",
            replace(week, sessions=tuple(_extended(week, session) for session in week.sessions)),
            "No cambia nada: las jornadas ya tienen ese sobrepaso o no se pueden alargar.",
        ),
        Variant(
            f"Con {percent(slack)} de holgura" if slack else "Sin holgura", _with(week, slack=slack)
        ),
    ]


def _with(week: Week, **settings: Any) -> Week:
    return replace(week, settings=replace(week.settings, **settings))


def _freed(week: Week, patient: Patient) -> Patient:
    """A surgeon who may lead this case only by being pre-assigned stays so."""
    able = patient.surgeon in week.interventions[patient.intervention].leads
    return replace(patient, surgeon=None) if able else patient


def _extended(week: Week, session: Session) -> Session:
    """Overtime stops where a later session needs the room, the anaesthetist or a surgeon."""
    starts = [
        other.start
        for other in week.sessions
        if other.day == session.day
        and other.start >= session.latest_end
        and (
            other.room == session.room
            or (session.anaesthetist and other.anaesthetist == session.anaesthetist)
            or set(other.doctors) & set(session.doctors)
        )
    ]
    free = min(starts, default=MIDNIGHT) - session.end
    return replace(session, overtime=max(session.overtime, min(TRIAL_OVERTIME, free)))
