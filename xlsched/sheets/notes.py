"""What users typed beside a patient, which follows the patient from one list to the other."""

from collections import defaultdict

from xlsched.sheets import schema
from xlsched.sheets.grid import Source
from xlsched.sheets.kept import Cells, KeptList
from xlsched.sheets.reader import Reading
from xlsched.sheets.text import shown

REMARKS, STATUS, REAL_MINUTES = "Observaciones", "Estado", "Duración real"


class Notes:
    def __init__(self, source: Source, reading: Reading) -> None:
        self.schedule = KeptList.read(source, schema.SCHEDULE)
        self.left_out = KeptList.read(source, schema.LEFT_OUT)
        self.by_patient: dict[str, Cells] = defaultdict(dict)
        self.orphans: list[Cells] = []  # rows of No programados whose patient is gone
        for kept in (self.schedule, self.left_out):
            for cells in kept.rows.values():
                if notes := own_cells(kept, cells):
                    if patient := reading.waiting.names.find(cells["ID"]):
                        self._merge(patient, notes)
                    elif kept is self.left_out:
                        self.orphans.append({"ID": cells["ID"], **notes})

    def of(self, patient: str) -> Cells:
        return self.by_patient.get(patient, {})

    def _merge(self, patient: str, notes: Cells) -> None:
        known = self.by_patient[patient]
        for title, value in notes.items():
            if shown(known.setdefault(title, value)) != shown(value):
                known[title] = f"{shown(known[title])} | {shown(value)}"


def own_cells(kept: KeptList, cells: Cells) -> Cells:
    """A user's column that shares a title with one of ours is renamed, so as not to meet it."""
    own = {}
    for title, value in cells.items():
        if title == REMARKS:
            own[title] = value
        elif title not in kept.sheet.column:
            clashes = title in schema.SCHEDULE.column or title in schema.LEFT_OUT.column
            own[f"Mi {title.lower()}" if clashes else title] = value
    return own
