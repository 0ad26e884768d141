"""Merges an export into Pacientes and Intervenciones. It fills blanks, and replaces nothing."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

from xlsched.domain.week import PatientStatus
from xlsched.sheets import directory, schema, values
from xlsched.sheets.editor import TableEditor
from xlsched.sheets.exports import Entry
from xlsched.sheets.findings import Findings
from xlsched.sheets.grid import Edit, Source
from xlsched.sheets.table import Record, Table
from xlsched.sheets.text import fold, shown

# Worth a warning when the workbook and the export disagree.
_WATCHED = ("Fecha de nacimiento", "Fecha de ingreso", "Plazo", "Categoría", "Intervención")
_SPECIALTY = re.compile(
    r"\w+(logia|iatria)\b.*|(neuro|cardio)cirugia.*|ortopedia.*|maxilofacial"
    r"|(cirugia|cir) (general|infantil|pediatrica|adulto|vascular|plastica|digestiva|abdominal"
    r"|maxilo ?facial|de (torax|mamas?|cabeza y cuello)|cardio\w+|colo ?proctologica).*"
)


class Merge:
    def __init__(self, source: Source, entries: Sequence[Entry], findings: Findings) -> None:
        self.tally = Counter[str]()
        self._patients = Table.find(source, schema.PATIENTS, findings)
        self._records = self._patients.keyed()
        interventions = Table.find(source, schema.INTERVENTIONS, findings)
        sessions = Table.find(source, schema.SESSIONS, findings).records()
        self._specialties = {fold(record.raw("Especialidad")) for record in sessions} - {""}
        self._editor, self._catalogue = TableEditor(self._patients), TableEditor(interventions)
        self._codes, self._ids = directory.intervention_directory(), directory.patient_directory()
        self._timed: set[str] = set()
        for id, record in interventions.keyed().items():
            self._codes.add(id, shown(record.raw("Nombre")))
            self._timed |= {id} if record.raw("Tiempo") is not None else set()
        self._names = _procedure_names(entries)
        self._by_person: dict[tuple[str, str], list[str]] = defaultdict(list)
        for id, record in self._records.items():
            self._ids.add(id)
            self._by_person[
                self._key(record.get("RUT"), record.raw("Nombre"), record.raw("Intervención"))
            ].append(id)
        self._claimed: dict[str, Entry] = {}
        self._fresh_ids = (id for n in count(1) if not self._ids.matches(id := f"L{n:05d}"))
        self._merge(entries)

    @property
    def edits(self) -> list[Edit]:
        return [*self._editor.edits, *self._catalogue.edits]

    @property
    def interventions_listed(self) -> int:
        return len(self._codes.ids)

    def absent(self) -> Iterator[Record]:
        """Waiting here, and not in the export, which may well be a partial one."""
        for id, record in self._records.items():
            if id not in self._claimed and _is_waiting(record):
                yield record

    def _merge(self, entries: Sequence[Entry]) -> None:
        # Matches by ID go first, then open entries: an old closed one must not take their row.
        known = [
            (entry, next(filter(None, map(self._ids.find, entry.ids)), None)) for entry in entries
        ]
        for entry, id in sorted(known, key=lambda pair: (pair[1] is None, pair[0].has_left)):
            id = (
                id
                or next(filter(None, map(self._ids.find, entry.ids[:1])), None)
                or self._same_person(entry)
            )
            if id in self._claimed:
                self._repeated(entry, self._claimed[id])
            elif id:
                self._claimed[id] = entry
                self._update(self._records[id], entry)
            elif not entry.has_left:
                self._add(entry)

    def _key(self, rut: object, name: object, intervention: object) -> tuple[str, str]:
        code = self._codes.find(intervention) or directory.fonasa_code(shown(intervention))
        return shown(rut) or fold(name), fold(code or intervention)

    def _same_person(self, entry: Entry) -> str | None:
        """For the same operation. A name will do only in an export with nothing better."""
        key = self._key(*map(entry.cells.get, ("RUT", "Nombre", "Intervención")))
        if entry.ids and "RUT" not in entry.cells:
            return None
        entered = entry.cells.get("Fecha de ingreso")
        for id in self._by_person[key]:
            record = self._records[id]
            same_entry = None in (entered, own := record.get("Fecha de ingreso")) or own == entered
            if id not in self._claimed and (
                same_entry or (_is_waiting(record) and not entry.has_left)
            ):
                return id
        return None

    def _repeated(self, entry: Entry, first: Entry) -> None:
        if (entry.cells, entry.has_left) != (first.cells, first.has_left):
            message = f"Este ID también está en la fila {first.record.row}, con otros datos."
            column = next(name for name in ("ID", "SIGTE_ID", "ID_LOCAL") if entry.record.raw(name))
            entry.record.error(column, message, "Corrija una de las dos filas en la lista.")

    def _add(self, entry: Entry) -> None:
        id = entry.ids[0] if entry.ids else next(self._fresh_ids)
        self._ids.add(id)
        self._claimed[id] = entry
        cells = self._cells(entry)
        self._editor.append({"ID": id, **cells})
        self.tally["added"] += 1
        self._count_gaps(cells)

    def _update(self, record: Record, entry: Entry) -> None:
        if self._is_someone_else(record, entry):
            message = f"En la lista (fila {entry.record.row}) este ID es de otra persona."
            record.error("ID", message, "Cambie este ID, o corrija su RUT o su nombre.")
        elif entry.has_left and _is_waiting(record):
            self._editor.set(record.row, "Estado", PatientStatus.DISCHARGED.value)
            self.tally["left"] += 1
        elif entry.has_left and record.get("Estado") is PatientStatus.PAUSED:
            record.warn("Estado", "Según la lista, ya egresó.", "Si es así, ponga Egresado.")
        elif not entry.has_left:
            self._fill_blanks(record, self._cells(entry))

    @staticmethod
    def _is_someone_else(record: Record, entry: Entry) -> bool:
        if record.get("RUT") and "RUT" in entry.cells:
            return bool(record.get("RUT") != entry.cells["RUT"])
        ours, theirs = (
            set(fold(name).split()) for name in (record.raw("Nombre"), entry.cells.get("Nombre"))
        )
        return bool(ours and theirs) and len(ours & theirs) < min(2, len(ours), len(theirs))

    def _fill_blanks(self, record: Record, cells: dict[str, object]) -> None:
        blanks = [title for title in cells if record.raw(title) is None and title != "Estado"]
        for title in blanks:
            self._editor.set(record.row, title, cells[title])
        self.tally["completed"] += bool(blanks)
        for title in (title for title in _WATCHED if title in cells and title not in blanks):
            typed = record.get(title)
            if title == "Intervención":
                typed = self._codes.find(typed) or typed
            if typed not in (None, cells[title]):
                message = f"La lista dice «{shown(cells[title])}»; se dejó lo que había."
                record.warn(title, message, "Corríjalo si vale lo de la lista.")
        if _is_waiting(record):
            self._count_gaps(cells | {t: v for t in schema.PATIENTS.column if (v := record.raw(t))})

    def _cells(self, entry: Entry) -> dict[str, object]:
        """With its intervention as Intervenciones names it, added there if it is new."""
        cells, code = dict(entry.cells), entry.cells.get("Intervención")
        if code and not self._codes.matches(code):
            self._codes.add(str(code))
            self._catalogue.append({"ID": code, "Nombre": self._names.get(str(code))})
            self.tally["interventions"] += 1
        cells["Intervención"] = self._codes.find(code) or code
        if fold(entry.description) in self._specialties:
            cells.setdefault("Especialidad", entry.description)
        return cells

    def _count_gaps(self, cells: dict[str, object]) -> None:
        timed = "Tiempo" in cells or self._codes.find(cells["Intervención"]) in self._timed
        self.tally["untimed"] += not timed
        self.tally["unranked"] += not cells.keys() & {"Categoría", "Prioridad"}


def _is_waiting(record: Record) -> bool:
    return record.get("Estado") in (None, PatientStatus.WAITING)


def _procedure_names(entries: Sequence[Entry]) -> dict[str, str]:
    """A description names a procedure only if it goes with one code and is no specialty."""
    pairs = {(shown(e.cells.get("Intervención")), e.description) for e in entries if e.description}
    codes = Counter(text for _, text in pairs)
    descriptions = Counter(code for code, _ in {(code, fold(text)) for code, text in pairs})
    return {
        code: values.text(text)
        for code, text in sorted(pairs)
        if codes[text] == descriptions[code] == 1 and not _SPECIALTY.fullmatch(fold(text))
    }
