"""A reason for each patient left out, from what was proven and from what the table shows."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence

from xlsched.domain.plan import LeftOut, Reason
from xlsched.domain.week import Case, CaseStatus, Patient, Session
from xlsched.planning.choice import STRICT_METHODS, Choice
from xlsched.planning.explanation.obstacles import Obstacles, Why
from xlsched.planning.explanation.occupancy import Occupancy, named
from xlsched.planning.formulate import Board, kind_of

# Gives the reason, from a place that those who go before leave open, or from why they leave none.
Verdict = Callable[[Patient, Session | Why], Why]


def left_out(
    board: Board, cases: Sequence[Case], first: Collection[str], verdict: Verdict
) -> Iterator[LeftOut]:
    """Goes down the list. `first` are operated, promised or pinned: before everyone."""
    week, occupancy = board.week, Occupancy(board, bool(first))
    obstacles = Obstacles.in_days_to_come(week)
    rows: dict[str, list[Case]] = {}
    for case in cases:
        rows.setdefault(case.patient, []).append(case)
        if case.patient in first and case.status is not CaseStatus.OPERATED:
            occupancy.add(case)
    holder_of_rut = {week.patient[patient].rut: patient for patient in rows if patient in first}
    places: dict[Hashable, Session | Why] = {}
    for patient in week.patients:
        if patient.id in rows:
            holder_of_rut.setdefault(patient.rut, patient.id)
            for case in rows[patient.id]:
                if patient.id not in first:
                    occupancy.add(case)
            places.clear()
        elif found := obstacles.find(patient):
            yield found
        elif patient.rut and (twin := holder_of_rut.get(patient.rut)):
            detail = f"Tiene el mismo RUT que el paciente {twin}, que ya está en la tabla."
            yield LeftOut(patient.id, Reason.SAME_PERSON, detail)
        else:
            kind = kind_of(patient), patient.minutes
            if kind not in places:
                places[kind] = occupancy.place_for(patient, obstacles.sessions_for(patient))
            yield LeftOut(patient.id, *verdict(patient, places[kind]))


def after_solving(choice: Choice, method: str) -> Verdict:
    """Says that a patient does not fit only where that is proven and the table bears it out."""

    def verdict(patient: Patient, place: Session | Why) -> Why:
        if patient.id in choice.refused and not isinstance(place, Session):
            return place[0], f"{place[1]}. Tampoco entra reordenando la tabla."
        if method in STRICT_METHODS or patient.id in choice.undecided:
            return Reason.UNDECIDED, "No se alcanzó a comprobar si hay lugar para este paciente."
        return Reason.METHOD, (
            f"El método {method}, que no sigue la prioridad estricta, no lo eligió."
        )

    return verdict


def after_editing(computed: Collection[str]) -> Verdict:
    """Nothing is solved, so it speaks only of the table as it stands."""

    def verdict(patient: Patient, place: Session | Why) -> Why:
        if patient.id in computed:
            return Reason.BY_HAND, "Estaba en la tabla calculada, y ya no está."
        if patient.pin:
            return Reason.BY_HAND, "Está fijado, pero no está en la tabla."
        if isinstance(place, Session):
            return Reason.BY_HAND, (
                f"No está en la tabla, aunque cabría en {named(place)} sin sacar a nadie de "
                "mayor prioridad."
            )
        return place[0], f"{place[1]}, tal como está la tabla."

    return verdict
