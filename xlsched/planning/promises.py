"""Tells users what became of the cases that had been promised."""

from collections.abc import Iterator, Sequence

from xlsched.domain.notices import Level, Notice, Subject
from xlsched.domain.spanish import clock, listing
from xlsched.domain.week import DAYS, Case, CaseStatus, Week
from xlsched.planning.commitments import promised
from xlsched.planning.explanation.obstacles import Obstacles
from xlsched.planning.explanation.occupancy import named


def about_promises(week: Week, cases: Sequence[Case]) -> Iterator[Notice]:
    now, unmarked = {case.patient: case for case in cases}, []
    for old in promised(week):
        new = now.get(old.patient)
        if new is None or new.session != old.session:
            yield _lost_session(week, old, new)
            continue
        if week.has_passed(week.session[old.session].day):
            unmarked.append(old.patient)
        if new.start != old.start:
            message = (
                f"{_who(old)} no puede mantener su hora del "
                f"{DAYS[week.session[old.session].day].lower()}: pasa de las {clock(old.start)} "
                f"a las {clock(new.start)}."
            )
            yield Notice(Level.URGENT, message, _remedy(old), _row(old, "Inicio"))
        yield from _changed_surgeons(week, old, new)
    if unmarked:
        message = f"Quedan casos sin cerrar en días que ya pasaron: {listing(unmarked)}."
        remedy = "Márquelos como Operado o Suspendido, o borre su fila para reprogramarlos."
        yield Notice(Level.WARNING, message, remedy, Subject("Programación", unmarked[0], "Estado"))


def _lost_session(week: Week, old: Case, new: Case | None) -> Notice:
    patient, session = week.patient[old.patient], week.session[old.session]
    if found := Obstacles(week, [session], "En esa jornada").find(patient):
        why = found.detail
    elif patient.pin and not patient.pin.allows(session):
        why = "Está fijado en otro momento de la semana."
    else:
        why = "No es compatible con los demás casos confirmados u operados, o con el sobrepaso."
    fate, subject = "sale de la tabla", Subject("Pacientes", patient.id)
    if new is not None:
        fate = f"pasa a {named(week.session[new.session])}, a las {clock(new.start)}"
        subject = _row(old, "Jornada")
    message = f"{_who(old)} no puede seguir en {named(session)} y {fate}. {why}"
    return Notice(Level.URGENT, message, _remedy(old), subject)


def _changed_surgeons(week: Week, old: Case, new: Case) -> Iterator[Notice]:
    posts = ("Cirujano", old.lead, new.lead), ("Ayudante", old.assistant, new.assistant)
    for column, before, after in posts:
        if before and before != after:
            message = (
                f"{_who(old)} no puede mantener a {week.doctors[before].label} como "
                f"{column.lower()}: ahora es {week.doctors[after].label}."
            )
            level = Level.URGENT if column == "Cirujano" else Level.WARNING
            yield Notice(level, message, "Avise al equipo.", _row(old, column))


def _who(case: Case) -> str:
    state = "confirmado" if case.status is CaseStatus.CONFIRMED else "de un día que ya pasó"
    return f"El paciente {case.patient}, {state},"


def _remedy(case: Case) -> str:
    if case.status is CaseStatus.CONFIRMED:
        return "Llame al paciente para avisarle."
    return "Si ya se operó, márquelo como Operado."


def _row(case: Case, column: str) -> Subject:
    return Subject("Programación", case.patient, column)
