"""The checker that every table passes before it is written. It shares no code with the solvers.

A case already operated is a fact, not a plan: it takes its time and its surgeons, but nothing
that was typed later can make it wrong.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from xlsched.domain.spanish import clock, count
from xlsched.domain.week import Case, CaseStatus, PatientStatus, Session, Week, room_label

CasesBySession = dict[Session, list[Case]]


@dataclass(frozen=True, slots=True)
class Breach:
    rule: str
    patient: str
    column: str  # of Programación; Fijar is in Pacientes
    message: str
    remedy: str
    minor: bool = False  # a custom that surgeons may overrule, such as the order by age


def check(week: Week, cases: Sequence[Case]) -> list[Breach]:
    live = [case for case in cases if case.status is not CaseStatus.SUSPENDED]
    by_session: CasesBySession = defaultdict(list)
    for case in sorted(live, key=lambda case: case.start):
        by_session[week.session[case.session]].append(case)

    breaches = [*_once_each(week, live), *_pins_hold(week, live)]
    for case in live:
        if case.status is not CaseStatus.OPERATED:
            breaches += [*_patient_suits_session(week, case), *_two_able_surgeons(week, case)]
    for session, booked in by_session.items():
        breaches += [
            *_cases_fit(week, session, booked),
            *_special_goes_first(week, session, booked),
            *_youngest_first(week, booked),
        ]
    return [*breaches, *_one_room_at_a_time(week, by_session), *_overtime_cap(week, by_session)]


def _to_come(cases: Sequence[Case]) -> list[Case]:
    return [case for case in cases if case.status is not CaseStatus.OPERATED]


def _once_each(week: Week, cases: Sequence[Case]) -> Iterator[Breach]:
    seen: dict[str, Case] = {}
    for case in sorted(cases, key=lambda case: case.status is not CaseStatus.OPERATED):
        person = week.patient[case.patient].rut or f"ID {case.patient}"
        first = seen.get(person)
        if first is None:
            seen[person] = case
        elif first.patient == case.patient:
            message = f"El paciente {case.patient} está dos veces en la tabla."
            yield Breach("once", case.patient, "ID", message, "Borre una de las dos filas.")
        elif case.status is not CaseStatus.OPERATED:
            message = f"Los pacientes {first.patient} y {case.patient} tienen el mismo RUT."
            yield Breach("once", case.patient, "ID", message, "Deje solo uno en esta semana.")


def _pins_hold(week: Week, cases: Sequence[Case]) -> Iterator[Breach]:
    booked = {case.patient: case for case in cases}
    suspended = {case.patient for case in week.previous if case.status is CaseStatus.SUSPENDED}
    for patient in week.patients:
        if patient.pin is None or patient.status is not PatientStatus.WAITING:
            continue
        case = booked.get(patient.id)
        if case is None and patient.id not in suspended:
            message = f"El paciente {patient.id} está fijado, pero no está en la tabla."
            yield Breach("pin", patient.id, "Fijar", message, "Agréguelo o borre su «Fijar».")
        elif case and _to_come([case]) and not patient.pin.allows(week.session[case.session]):
            message = f"El paciente {patient.id} está fijado en otro momento de la semana."
            yield Breach("pin", patient.id, "Jornada", message, "Muévalo o cambie su «Fijar».")


def _patient_suits_session(week: Week, case: Case) -> Iterator[Breach]:
    patient, session = week.patient[case.patient], week.session[case.session]
    intervention = week.interventions[patient.intervention]
    who, elsewhere = f"El paciente {patient.id}", "Elija otra jornada o corrija la hoja {}."
    if patient.status is not PatientStatus.WAITING:
        message = f"{who} figura como «{patient.status}» en Pacientes."
        yield Breach("waiting", patient.id, "ID", message, "Borre la fila o cambie su Estado.")
    if patient.minutes is None:
        remedy = "Escriba su Tiempo en Pacientes."
        yield Breach("duration", patient.id, "ID", f"{who} no tiene duración.", remedy)
    if patient.unavailable & session.half_days or session.id in patient.barred_sessions:
        message = f"{who} no puede venir a esa jornada ({session.label})."
        remedy = elsewhere.format("Disponibilidad")
        yield Breach("availability", patient.id, "Jornada", message, remedy)
    if intervention.rooms and session.room not in intervention.rooms:
        message = f"{room_label(session.room)} no sirve para {intervention.label}."
        yield Breach("room", patient.id, "Jornada", message, elsewhere.format("Intervenciones"))
    if patient.specialty and session.specialty and patient.specialty != session.specialty:
        message = f"{who} es de {patient.specialty} y la jornada es de {session.specialty}."
        yield Breach("specialty", patient.id, "Jornada", message, elsewhere.format("Jornadas"))


def _two_able_surgeons(week: Week, case: Case) -> Iterator[Breach]:
    patient, session = week.patient[case.patient], week.session[case.session]
    intervention = week.interventions[patient.intervention]
    remedy = "Elija a un médico de turno en esa jornada, o márquelo en Turnos."
    for column, doctor in (("Cirujano", case.lead), ("Ayudante", case.assistant)):
        if not doctor:
            message = f"Al paciente {patient.id} le falta el {column.lower()}."
            yield Breach("two surgeons", patient.id, column, message, remedy)
        elif doctor not in session.doctors:
            message = f"{week.doctors[doctor].label} no está de turno el {session.label}."
            yield Breach("on duty", patient.id, column, message, remedy)
    if not case.lead:
        return
    lead = week.doctors[case.lead].label
    if case.lead == case.assistant:
        message = f"{lead} figura como cirujano y como ayudante del paciente {patient.id}."
        yield Breach("two surgeons", patient.id, "Ayudante", message, "Elija otro ayudante.")
    if patient.surgeon is not None and case.lead != patient.surgeon:
        message = (
            f"El paciente {patient.id} tiene asignado a {week.doctors[patient.surgeon].label}."
        )
        remedy = "Ponga a ese cirujano, o cambie el Médico en Pacientes."
        yield Breach("lead", patient.id, "Cirujano", message, remedy)
    elif patient.surgeon is None and case.lead not in intervention.leads:
        message = f"{lead} no figura entre quienes operan {intervention.label}."
        remedy = "Elija otro cirujano, o márquelo en Habilidades."
        yield Breach("lead", patient.id, "Cirujano", message, remedy)


def _cases_fit(week: Week, session: Session, cases: Sequence[Case]) -> Iterator[Breach]:
    to_come = _to_come(cases)
    if not to_come:
        return
    booked = sum(week.end(case) - case.start for case in cases)
    excess = booked - week.bookable_minutes(session)
    if excess > 0:
        message = f"La jornada {session.id} ({session.label}) se pasa por {excess} min."
        remedy = "Saque un caso, o dé más Minutos o Sobrepaso en Jornadas."
        yield Breach("capacity", to_come[-1].patient, "Jornada", message, remedy)
    for case in to_come:
        if case.start < session.start or (week.end(case) > session.latest_end and excess <= 0):
            message = (
                f"El paciente {case.patient} va de {clock(case.start)} a {clock(week.end(case))}, "
                f"y su jornada, de {clock(session.start)} a {clock(session.latest_end)}."
            )
            yield Breach("hours", case.patient, "Inicio", message, "Cambie la hora de inicio.")
    for first, second in combinations(cases, 2):
        if second.start < week.end(first) and (culprits := _to_come([first, second])):
            message = (
                f"El paciente {second.patient} empieza a las {clock(second.start)}, antes de que "
                f"termine el paciente {first.patient} ({clock(week.end(first))})."
            )
            remedy = "Cambie la hora de inicio de uno de los dos."
            yield Breach("overlap", culprits[-1].patient, "Inicio", message, remedy)


def _special_goes_first(week: Week, session: Session, cases: Sequence[Case]) -> Iterator[Breach]:
    for case in _to_come(cases):
        if not week.patient[case.patient].special:
            continue
        who = f"El paciente {case.patient} es especial"
        if not session.starts_in_morning:
            message = f"{who} y su jornada no empieza en la mañana."
            yield Breach("special", case.patient, "Jornada", message, "Páselo a una mañana.")
        elif case is not cases[0] or any(
            other.status is CaseStatus.OPERATED and week.patient[other.patient].special
            for other in cases
        ):
            message = f"{who} y no es el primero de su jornada, o el único especial."
            remedy = "Póngalo a primera hora, en una mañana sin otro paciente especial."
            yield Breach("special", case.patient, "Inicio", message, remedy)


def _youngest_first(week: Week, cases: Sequence[Case]) -> Iterator[Breach]:
    if any(case.status is not CaseStatus.PLANNED for case in cases):
        return  # An hour already promised outranks the usual order.

    def turn(case: Case) -> tuple[float, int]:
        age = week.patient[case.patient].age
        return (float("inf") if age is None else age, week.rank[case.patient])

    for first, second in pairwise(c for c in cases if not week.patient[c.patient].special):
        if turn(second) < turn(first):
            why = "es menor" if turn(second)[0] < turn(first)[0] else "tiene más prioridad"
            message = f"El paciente {second.patient} {why} que el {first.patient} y va después."
            remedy = "Cambie el orden, salvo que sea a propósito."
            yield Breach("order", second.patient, "Inicio", message, remedy, minor=True)


def _one_room_at_a_time(week: Week, by_session: CasesBySession) -> Iterator[Breach]:
    for one, other in combinations(by_session, 2):
        if not one.overlaps(other):
            continue
        if not _to_come(by_session[other]):
            one, other = other, one
        busy = {doctor for case in by_session[one] for doctor in (case.lead, case.assistant)}
        for case in _to_come(by_session[other]):
            for column, doctor in (("Cirujano", case.lead), ("Ayudante", case.assistant)):
                if doctor and doctor in busy:
                    message = (
                        f"{week.doctors[doctor].label} opera a la vez en dos jornadas: "
                        f"{one.label} y {other.label}."
                    )
                    remedy = "Déjelo en una sola de las dos."
                    yield Breach("two rooms", case.patient, column, message, remedy)


def _overtime_cap(week: Week, by_session: CasesBySession) -> Iterator[Breach]:
    cap = week.settings.overtime_cap
    past_end = ([c for c in cases if week.end(c) > s.end] for s, cases in by_session.items())
    late = [cases for cases in past_end if cases]
    if cap is None or len(late) <= cap:
        return
    for cases in late:
        if _to_come(cases) == cases:
            message = f"Hay {count(len(late), 'jornada')} con sobrepaso y el máximo es {cap}."
            remedy = "Acorte una jornada o suba el máximo en Parámetros."
            yield Breach("overtime cap", cases[-1].patient, "Jornada", message, remedy)
