"""A waiting list exported by another system: SIGTE's layout, or any table with known headings.

Only the columns named here are read, so addresses and phones never enter a workbook.
"""

import re
from dataclasses import dataclass, replace

from xlsched.domain.notices import UserError
from xlsched.sheets import schema, times, values
from xlsched.sheets.directory import fonasa_code
from xlsched.sheets.findings import Findings
from xlsched.sheets.grid import Source
from xlsched.sheets.headings import find_header
from xlsched.sheets.kept import Cells
from xlsched.sheets.schema import Column, Sheet
from xlsched.sheets.table import Record, Table
from xlsched.sheets.text import fold, shown

SURGERY = 4  # SIGTE's TIPO_PREST
_SIGTE_SYNONYMS = {
    "Intervención": "PRESTA_MIN",
    "Fecha de nacimiento": "FECHA_NAC",
    "Fecha de ingreso": "F_ENTRADA",
    "Diagnóstico": "CONFIR_DIAG",
}
_SURNAMES = ("Primer apellido", "Segundo apellido", "Apellidos")
_SITES = ("Plano", "Extremidad")
_EXTRA = (
    Column("SIGTE_ID", "", values.identifier, "ID SIGTE"),
    Column("ID_LOCAL", "", values.identifier),
    Column("DV", "", synonyms="Dígito verificador"),
    Column(_SURNAMES[0], "", synonyms="Apellido paterno, Apellido 1, Paterno"),
    Column(_SURNAMES[1], "", synonyms="Apellido materno, Apellido 2, Materno"),
    Column(_SURNAMES[2], "", synonyms="Apellido"),
    Column("TIPO_PREST", "", values.whole(0, 99)),
    Column("PRESTA_EST", ""),
    Column("SOSPECHA_DIAG", ""),
    Column("F_SALIDA", "", times.date, "Fecha de salida, Fecha de egreso"),
    *(Column(site, "") for site in _SITES),
)
# A bare «N°» is a row number, which names someone else in next week's export.
_ID = Column("ID", "", values.identifier, "ID paciente, Ficha, N° ficha, Identificador, Folio")
_COPIED = [
    replace(column, required=False, synonyms=f"{column.synonyms}, {_SIGTE_SYNONYMS.get(name, '')}")
    for name, column in schema.PATIENTS.column.items()
    if name not in ("ID", "Fijar")
]
EXPORT = Sheet("Lista", "", (_ID, *_COPIED, *_EXTRA), required=True)


@dataclass(frozen=True)
class Entry:
    record: Record
    ids: tuple[str, ...]  # the best first; none if the export has no such column
    cells: Cells  # by the columns of Pacientes
    description: str  # the procedure's name in some hospitals, and its specialty in others
    has_left: bool


class Export:
    def __init__(self, source: Source, name: str, findings: Findings) -> None:
        grid = max(
            map(source.grid, source.names), key=lambda g: len(find_header(g, EXPORT.columns)[1])
        )
        if len(source.names) == 1:
            grid.name = name
        columns = find_header(grid, EXPORT.columns)[1].keys()
        if "Intervención" not in columns or not columns & {
            "ID",
            "SIGTE_ID",
            "ID_LOCAL",
            "RUT",
            "Nombre",
        }:
            remedy = (
                "Debe tener los títulos Intervención (o PRESTA_MIN) y al menos ID, RUT o Nombre."
            )
            raise UserError.saying(f"En «{name}» no se encontró una lista de espera.", remedy)
        records = list(Table.on(grid, EXPORT, findings).records())
        surgical = [record for record in records if record.get("TIPO_PREST") in (None, SURGERY)]
        self.not_surgery = len(records) - len(surgical)
        self.entries = [_entry(record) for record in surgical]


def _entry(record: Record) -> Entry:
    ids = tuple(filter(None, map(record.get, ("ID", "SIGTE_ID", "ID_LOCAL"))))
    cells = {column.name: record.get(column.name) for column in _COPIED if column.name != "RUT"}
    cells["RUT"] = record.get("RUT", lambda run: _rut(run, record))
    cells["Nombre"] = " ".join(filter(None, map(record.get, ("Nombre", *_SURNAMES))))
    sites = (f"{site.lower()}: {record.get(site)}" for site in _SITES if record.get(site))
    diagnosis = cells["Diagnóstico"] or record.get("SOSPECHA_DIAG")
    cells["Diagnóstico"] = "; ".join(filter(None, (shown(diagnosis), *sites)))
    cells["Especial"] = None if cells["Especial"] is None else shown(cells["Especial"])
    if isinstance(age := cells["Edad"], float) and age != int(age):
        cells["Edad"] = round(age, 3)
    has_left = record.get("F_SALIDA") is not None or cells["Estado"] in ("Operado", "Egresado")
    if code := cells["Intervención"]:
        cells["Intervención"] = fonasa_code(str(code)) or code
    elif record.raw("Intervención") is None and not has_left:
        record.error("Intervención", "Falta la intervención.", "Complétela, o borre la fila.")
    if not (ids or record.raw("RUT") or cells["Nombre"]):
        record.error("ID", "Esta fila no dice quién es el paciente.", "Complétela, o bórrela.")
    filled = {title: value for title, value in cells.items() if value not in (None, "")}
    return Entry(record, ids, filled, record.get("PRESTA_EST") or "", has_left)


def _rut(run: object, record: Record) -> str:
    """SIGTE keeps the check digit in a column of its own."""
    digit = fold(record.raw("DV"))
    whole = not digit or re.search(r"-[0-9kK]$", shown(run))
    return values.rut(run if whole else f"{shown(run)}-{digit}")
