"""The cells of an .xls, through xlrd."""

import io
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from xlsched.hosts import limits
from xlsched.hosts.cells import from_serial
from xlsched.sheets.grid import Grid


def read_xls(data: bytes) -> list[Grid]:
    # xlrd prints its remarks, which would spoil --json.
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    grids = []
    for sheet in book.sheets():
        limits.check_extent(sheet.name, sheet.nrows, sheet.ncols)
        rows = ([_value(cell, book.datemode) for cell in row] for row in sheet.get_rows())
        grids.append(grid := Grid.of(sheet.name, rows))
        grid.spread(
            (top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells
        )
    return grids


def _value(cell: Any, from_1904: bool) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return from_serial(cell.value, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
