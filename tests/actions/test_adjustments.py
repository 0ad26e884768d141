"""Typing a suggestion's «ajuste» in its cell brings the patient in."""

import pytest

from tests.support.books import small, with_column
from xlsched.domain.week import DAYS


def more_overtime():
    sheets = small()
    sheets["Jornadas"] = with_column(sheets["Jornadas"], "Sobrepaso")
    sheets["Jornadas"][2][4] = 190
    return sheets


def another_half_day():
    sheets = small(Disponibilidad=[["Paciente", "Lunes", "Martes mañana"], ["P4", "No", "No"]])
    sheets["Jornadas"][1][4], sheets["Jornadas"][2][4] = 50, 400
    return sheets


def a_second_surgeon():
    sheets = small()
    sheets["Jornadas"].append([3, "Central", "Jueves", "Mañana", 100])
    sheets["Turnos"].append([3, 1, None, None])
    sheets["Parámetros"].append(["Máximo de jornadas con sobrepaso", 0])
    return sheets


def one_more_bed():
    sheets = small(Recursos=[["Nombre", "Tipo", "Cantidad", *DAYS], ["UCI", "Cama", 0]])
    sheets["Jornadas"][2][4] = 200
    sheets["Pacientes"] = with_column(sheets["Pacientes"], "Cama", None, None, None, "UCI")
    return sheets


@pytest.mark.parametrize(
    ("sheets", "sheet"),
    [
        (more_overtime, "Jornadas"),
        (another_half_day, "Disponibilidad"),
        (a_second_surgeon, "Turnos"),
        (one_more_bed, "Recursos"),
    ],
)
def test_the_cell_is_the_one_to_change(blank, sheets, sheet):
    (left,) = blank.start(sheets()).json["no_programados"]
    assert (left["ajuste"]["hoja"], left["desplaza"]) == (sheet, [])
    with blank.book as book:
        book[sheet][left["ajuste"]["celda"]] = left["ajuste"]["valor"]
    assert len(blank.run("programar", "--json").booked) == 4


def test_there_is_none_where_the_workbook_lacks_the_column(blank):
    sheets = small()
    sheets["Jornadas"][2][4] = 190
    (left,) = blank.start(sheets).json["no_programados"]
    assert ("sobrepaso" in left["sugerencia"], left["ajuste"]) == (True, None)


def test_nothing_is_suggested_that_an_absence_rules_out(blank):
    titles = ["Médico", "Pabellón", "Desde", "Hasta", "Hora de inicio"]
    away = [[doctor, None, "13-08-2009"] for doctor in "BC"]
    closed = [
        [None, "Central", "10-08-2009", None, "11:20"],
        [None, "Central", "11-08-2009", None, "09:40"],
    ]
    sheets = a_second_surgeon() | {"Ausencias": [titles, *away, *closed]}
    sheets["Jornadas"] = with_column(sheets["Jornadas"], "Sobrepaso")
    del sheets["Parámetros"][-1]
    (left,) = blank.start(sheets).json["no_programados"]
    assert left["ajuste"] is None


def away(*rows):
    return [["Paciente", "Desde", "Hasta", "Hora de inicio"], *rows]


def test_overtime_is_not_suggested_where_it_would_run_into_the_patients_absence(blank):
    leaving = ([f"P{n}", "11-08-2009", None, "11:10"] for n in range(1, 5))
    (left,) = blank.start(more_overtime() | {"Ausencias": away(*leaving)}).json["no_programados"]
    with blank.book as book:
        book["Jornadas"][left["ajuste"]["celda"]] = left["ajuste"]["valor"]
    assert len(blank.run("programar", "--json").booked) == 4


def test_an_absence_on_another_day_leaves_the_cell_to_change(blank):
    sheets = another_half_day() | {"Ausencias": away(["P4", "14-08-2009"])}
    (left,) = blank.start(sheets).json["no_programados"]
    assert left["ajuste"]["hoja"] == "Disponibilidad"


def test_no_cell_of_disponibilidad_lifts_an_absence(blank):
    sheets = small(
        Disponibilidad=[["Paciente", 1, 2], ["P4", 0, 0]],
        Ausencias=away(["P4", "10-08-2009", "11-08-2009"]),
    )
    sheets["Jornadas"][2][4] = 200
    (left,) = blank.start(sheets).json["no_programados"]
    assert left["sugerencia"].startswith("Entra si puede venir a la jornada 1 ")
    assert left["ajuste"] is None
