"""The cells of an .xls, .xlsb or .ods, through calamine."""

import datetime as dt
from typing import IO

from openpyxl.utils.datetime import to_excel
from python_calamine import CalamineWorkbook

from xlsched.hosts import limits
from xlsched.sheets.grid import Grid


class LegacyReader:
    def __init__(self, file: IO[bytes]) -> None:
        self._book = CalamineWorkbook.from_filelike(file)
        self.names = list(self._book.sheet_names)

    def grid(self, name: str, most_rows: int) -> Grid:
        sheet = self._book.get_sheet_by_name(name)
        limits.check_extent(name, sheet.total_height, sheet.total_width)
        rows = sheet.to_python(skip_empty_area=False)
        grid = Grid.of(name, ([_plain(value) for value in row] for row in rows))
        merges = sheet.merged_cell_ranges or ()
        grid.spread((top + 1, left + 1, end[0] + 1, end[1] + 1) for (top, left), end in merges)
        return grid


def _plain(value: object) -> object:
    """Minutes typed into a cell formatted as a time come as a date in 1900."""
    return to_excel(value) if isinstance(value, dt.date) and value.year < 1910 else value
