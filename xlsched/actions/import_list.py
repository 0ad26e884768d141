"""Importar lista."""

from collections.abc import Iterator
from pathlib import Path

from xlsched.actions.result import Result, Run
from xlsched.actions.revision import Revision
from xlsched.domain.notices import Level, Notice
from xlsched.domain.spanish import count
from xlsched.sheets import schema
from xlsched.sheets.exports import Export
from xlsched.sheets.findings import Findings
from xlsched.sheets.grid import Source
from xlsched.sheets.links import LINKED_ROWS
from xlsched.sheets.merge import Merge
from xlsched.sheets.reader import without_floods
from xlsched.sheets.settings import Parameters
from xlsched.sheets.table import Table


def import_list(source: Source, run: Run, path: Path) -> Result:
    """The workbook need not be complete yet: a blank one takes a list too."""
    from xlsched.hosts.file import FileBook  # The other buttons need not wait for openpyxl.

    run.report("Leyendo la lista", 0, 1)
    findings = Findings()
    parameters = Parameters(Table.find(source, schema.PARAMETERS, findings), run.today)
    export = Export(FileBook(path, text=True), path.name, findings)
    merge = Merge(source, export.entries, findings)
    findings.raise_errors()

    absent = list(merge.absent())
    for record in absent:
        remedy = "Si ya no espera, ponga su Estado en Egresado."
        record.warn("ID", "Este paciente no viene en la lista importada; sigue en espera.", remedy)
    revision = Revision(source, parameters.settings.monday)
    revision.edit(merge.edits)
    notices = [*without_floods(findings.notices), *_still_to_do(merge)]
    return revision.finish(_sentence(merge, export, len(absent)), notices, None)


def _sentence(merge: Merge, export: Export, absent: int) -> str:
    tally = merge.tally
    done = [
        count(tally["added"], "paciente nuevo", "pacientes nuevos"),
        count(tally["left"], "egresado"),
        count(tally["completed"], "completado"),
        count(tally["interventions"], "intervención nueva", "intervenciones nuevas"),
    ]
    parts = [f"Lista importada: {', '.join(done)}."]
    if export.not_surgery:
        parts.append(f"Se omitió lo que no es cirugía: {count(export.not_surgery, 'fila')}.")
    if absent:
        parts.append(f"Hay {count(absent, 'paciente')} en espera sin fila en la lista.")
    gaps = {"untimed": "sin duración", "unranked": "sin categoría"}
    if missing := [f"{count(tally[gap], 'paciente')} {gaps[gap]}" for gap in gaps if tally[gap]]:
        parts.append(f"Falta completar: {' y '.join(missing)}.")
    return " ".join(parts)


def _still_to_do(merge: Merge) -> Iterator[Notice]:
    tally, interventions = merge.tally, schema.INTERVENTIONS.name
    if tally["untimed"]:
        message = (
            f"Hay {count(tally['untimed'], 'paciente')} sin Tiempo: sin historial, quedan fuera."
        )
        remedy = "Escriba el Tiempo de cada intervención aquí, o el de cada paciente en Pacientes."
        yield Notice(Level.WARNING, message, remedy, sheet=interventions)
    if tally["unranked"]:
        message = f"Hay {count(tally['unranked'], 'paciente')} sin Categoría: van al final."
        yield Notice(
            Level.WARNING, message, "Escriba su Categoría o su Prioridad.", sheet="Pacientes"
        )
    if tally["interventions"]:
        remedy = "Marque quién puede operar cada una."
        if merge.interventions_listed > (most := LINKED_ROWS[interventions]):
            remedy += f" Las primeras {most} aparecen solas; escriba el ID de las demás debajo."
        yield Notice(Level.WARNING, "Hay intervenciones nuevas.", remedy, sheet="Habilidades")
