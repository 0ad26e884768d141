"""Changes to a user's table, made where the table is and overwriting nothing else."""

from collections.abc import Mapping

from xlsched.sheets.grid import Edit
from xlsched.sheets.links import LINK_HEADING
from xlsched.sheets.table import Table


class TableEditor:
    def __init__(self, table: Table) -> None:
        self.edits: list[Edit] = []
        self._table = table
        self._columns = dict(table.columns)
        self._last_column = table.grid.width
        # The template numbers its empty rows ahead of time.
        titles = table.grid.rows.get(table.header, {})
        numbered = {at for at, title in titles.items() if title == LINK_HEADING}
        used = (row for row, cells in table.grid.rows.items() if cells.keys() - numbered)
        self._last_row = max(used, default=table.header)

    def set(self, row: int, name: str, value: object) -> None:
        if value is not None or name in self._columns:
            self.edits.append(Edit(self._table.grid.name, row, self._column(name), value))

    def append(self, values: Mapping[str, object]) -> int:
        if not self._columns:
            for column in self._table.sheet.columns:
                self._column(column.name)
        self._last_row += 1
        for name, value in values.items():
            if value not in (None, ""):
                self.set(self._last_row, name, value)
        return self._last_row

    def _column(self, name: str) -> int:
        if name not in self._columns:
            self._last_column += 1
            self._columns[name] = self._last_column
            heading = Edit(self._table.grid.name, self._table.header, self._last_column, name)
            self.edits.append(heading)
        return self._columns[name]
