"""The formulas by which the template's Turnos and Habilidades follow the other sheets.

A heading looks up a fixed number that travels with its row. Were it to point at a position,
sorting Médicos would hand one surgeon's shifts to another without anyone noticing.
"""

import re
from functools import cache

from xlsched.sheets.grid import Grid, Source, Uncalculated, column_letters

LINK_HEADING = "N.º fijo"
LINK_HELP = "No lo cambie: mantiene cada fila unida a sus marcas aunque ordene la lista."
LINKED_ROWS = {"Médicos": 80, "Jornadas": 150, "Intervenciones": 500}

_COLUMN = r"\$?'?([^'!,]+)'?!\$([A-Z]+)(?:\$1)?:\$[A-Z]+(?:\$\d+)?"
_LINK = re.compile(rf'IFERROR\(INDEX\({_COLUMN},MATCH\((\d+),{_COLUMN},0\)\)&"",""\)')


def link_formula(sheet: str, wanted_column: int, link_column: int, number: int) -> str:
    wanted, link = (
        f"'{sheet}'!${letters}:${letters}"
        for letters in map(column_letters, (wanted_column, link_column))
    )
    return f'=IFERROR(INDEX({wanted},MATCH({number},{link},0))&"","")'


def is_link(formula: str) -> bool:
    return _LINK.fullmatch(formula) is not None


def follow_links(grid: Grid, source: Source) -> None:
    """Work out the links of a file, whose saved results may be missing or out of date."""

    @cache
    def numbered_rows(sheet: str, link: str) -> dict[object, dict[str, object]]:
        rows = reversed(source.grid(sheet).rows.values())  # MATCH takes the first
        lettered = ({column_letters(at): value for at, value in row.items()} for row in rows)
        return {row.get(link): row for row in lettered}

    for row, cells in list(grid.rows.items()):
        for column, value in list(cells.items()):
            parts = isinstance(value, Uncalculated) and _LINK.fullmatch(value.formula)
            if parts and parts[1] in source.names and parts[1] != grid.name:
                cells[column] = (
                    numbered_rows(parts[1], parts[5]).get(int(parts[3]), {}).get(parts[2])
                )
                if cells[column] is None:
                    del cells[column]
        if not cells:
            del grid.rows[row]
