"""The column reference: python -m xlsched.template.reference > docs/columnas.md"""

import sys
from collections.abc import Iterator, Sequence

from xlsched.sheets import schema
from xlsched.sheets.schema import Column

_OPENING = """# Hojas y columnas

Las columnas en **negrita** son obligatorias. Pueden ir en cualquier orden, y usted puede agregar
hojas y columnas propias: no se leen y no se pierden. Donde va un médico, una intervención o un
pabellón sirve su ID o su nombre. La [guía](guia.md) explica cómo usar el libro.
"""


def reference() -> str:
    parts = [_OPENING]
    for sheet in schema.INPUT_SHEETS:
        parts.append(f"## {sheet.name}{'' if sheet.required else ' (opcional)'}\n")
        parts.append(f"{sheet.help}\n")
        if sheet is schema.PARAMETERS:
            parts.append("".join(_table("parámetro", schema.SETTINGS)))
        elif sheet is schema.AVAILABILITY:
            half_days = Column(
                f"{schema.HALF_DAYS[0]} … {schema.HALF_DAYS[-1]}", sheet.columns[1].help
            )
            parts.append("".join(_table("columna", (sheet.columns[0], half_days))))
        else:
            parts.append("".join(_table("columna", sheet.columns)))
    return "\n".join(parts)


def _table(kind: str, columns: Sequence[Column]) -> Iterator[str]:
    yield f"| {kind} | qué va | también se lee con el título |\n| --- | --- | --- |\n"
    for column in columns:
        name = f"**{column.name}**" if column.required else column.name
        listed = 2 < len(column.choices) < 7
        choices = f" Opciones: {', '.join(column.choices)}." if listed else ""
        yield f"| {name} | {column.help}{choices} | {column.synonyms} |\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
