"""What the product remembers of its last run, as JSON in a hidden sheet.

A workbook works without it: the stamp only lets the product notice what has changed since.
"""

import hashlib
import json
import zlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields

from xlsched.domain.week import Patient, Week
from xlsched.sheets.grid import Source
from xlsched.sheets.headings import sheet_named
from xlsched.sheets.names import STAMP
from xlsched.sheets.text import shown

_HEADING = "xlsched usa esta hoja para notar qué cambió desde la última vez. No la edite."
_CELL_LENGTH = 4000


@dataclass
class Stamp:
    inputs: dict[str, str] = field(default_factory=dict)  # a digest of each part of the week
    computed: dict[str, str] = field(default_factory=dict)  # each booked patient's session
    written: dict[str, str] = field(default_factory=dict)  # marks of each sheet's texts

    @classmethod
    def read(cls, source: Source) -> "Stamp":
        name = sheet_named(source, STAMP)
        rows = list(source.grid(name).rows.values())[1:] if name else []
        try:
            stored = json.loads("".join(str(cells.get(1, ""))[1:-1] for cells in rows))
            names = (part.name for part in fields(cls))
            return cls(*({key: str(value) for key, value in stored[n].items()} for n in names))
        except (ValueError, KeyError, TypeError, AttributeError):
            return cls()

    def lines(self) -> list[str]:
        """Each between bars, since a spreadsheet program may trim a cell."""
        text = json.dumps(asdict(self), sort_keys=True)
        starts = range(0, len(text), _CELL_LENGTH)
        return [_HEADING, *(f"|{text[start : start + _CELL_LENGTH]}|" for start in starts)]

    def remember(self, sheet: str, values: Iterable[object]) -> None:
        self.written[sheet] = " ".join(sorted(set(map(_mark, values))))

    def not_ours(self, sheet: str, values: Iterable[object]) -> list[object]:
        ours = set(self.written.get(sheet, "").split())
        return [value for value in values if _mark(value) not in ours]

    def changed_inputs(self, week: Week) -> list[str]:
        now = digest_inputs(week) if self.inputs else {}
        return [part for part, digest in now.items() if self.inputs.get(part) != digest]


def _mark(value: object) -> str:
    return f"{zlib.crc32(shown(value).encode(errors='replace')):x}"


def _patient_facts(p: Patient) -> tuple[object, ...]:
    pin = p.pin and (p.pin.day, p.pin.half, p.pin.session)
    age = None if p.age is None else f"{p.age:.3f}"
    needs = (p.intervention, p.minutes, p.special, p.surgeon, p.specialty)
    return (p.id, p.name, p.rut, age, p.status, pin, *needs)


def digest_inputs(week: Week) -> dict[str, str]:
    """Fields are named one by one, so that a new one in a later release alarms nobody."""
    settings = week.settings
    parts: dict[str, Iterable[tuple[object, ...]]] = {
        "Pacientes": map(_patient_facts, week.patients),
        "Disponibilidad": sorted(
            (p.id, sorted(p.unavailable), sorted(p.barred_sessions))
            for p in week.patients
            if p.unavailable or p.barred_sessions
        ),
        "Jornadas": sorted(
            (s.id, s.room, s.day, s.block, s.minutes, s.start, s.overtime, s.specialty)
            for s in week.sessions
        ),
        "Turnos": sorted((s.id, *sorted(s.doctors)) for s in week.sessions if s.doctors),
        "Habilidades": sorted(
            (i.id, *sorted(i.leads)) for i in week.interventions.values() if i.leads
        ),
        "Intervenciones": sorted(
            (i.id, *sorted(i.rooms)) for i in week.interventions.values() if i.rooms
        ),
        "Parámetros": [(settings.overtime_cap, settings.turnover, float(settings.slack))],
    }
    return {
        part: hashlib.sha256(json.dumps(list(rows)).encode()).hexdigest()[:16]
        for part, rows in parts.items()
    }
