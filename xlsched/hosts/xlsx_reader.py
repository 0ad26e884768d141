"""The cells of an .xlsx or .xlsm, through openpyxl's streaming parser.

openpyxl's public read-only mode trusts a stored dimension that may be wrong, and shows neither
merges nor formulas that were never calculated; its parser, used directly, has all three.
"""

import re
import warnings
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from xlsched.domain.notices import UserError
from xlsched.domain.spanish import number
from xlsched.hosts import limits
from xlsched.sheets.grid import Grid, Uncalculated, is_blank
from xlsched.sheets.links import is_link

_EMPTY_CELL = re.compile(rb'<c r="[A-Z]+\d+"[^<>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="\d+"[^<>]*(?:/>|></row>)')
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_CHUNK = 1 << 20
_LAST_SERIAL_OF_1909 = 3653
# XlsxWriter saves 0 for every formula, under this signature.
XLSXWRITER_CALCULATION = 124519


class _WithoutEmptyCells:
    """Formatting down to the last row is a million empty rows, too slow to parse as XML."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def read(self, _size: int = -1) -> bytes:
        while chunk := self._stream.read(_CHUNK):
            if kept := _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", chunk)):
                return kept
        return b""


class _Parser(WorkSheetParser):
    zero_is_unsaved = False

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        saved = element.findtext(VALUE_TAG)
        if (formula := element.findtext(FORMULA_TAG)) is not None:
            unsaved = not saved and (saved is None or element.get("t") != "str")
            if unsaved or (self.zero_is_unsaved and saved == "0") or is_link(formula):
                cell["value"] = Uncalculated(formula)
                return cell
        if cell["data_type"] == "d" and saved and element.get("t") != "d":
            # Minutes typed into a cell formatted as a date or time are still minutes.
            if 1 <= float(saved) <= _LAST_SERIAL_OF_1909 and float(saved).is_integer():
                cell["value"] = float(saved)
        elif isinstance(cell["value"], str) and "_x0" in cell["value"]:
            cell["value"] = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), cell["value"])
        return cell


class XlsxReader:
    def __init__(self, file: IO[bytes]) -> None:
        self._reader = reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
        with warnings.catch_warnings(action="ignore"):
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            self._parts = {
                sheet.name: link.target
                for sheet, link in reader.parser.find_sheets()
                if "chartsheet" not in link.Type
            }
        self.names = list(self._parts)
        stored = reader.archive.read(reader.parser.workbook_part_name)
        signature = rb'calcId="%d" fullCalcOnLoad="1"' % XLSXWRITER_CALCULATION
        self._zero_is_unsaved = signature in stored

    def grid(self, name: str, most_rows: int) -> Grid:
        book, grid, cells_read = self._reader.wb, Grid(name), 0
        self._refuse_too_many_rows(name, most_rows)
        with self._reader.archive.open(self._parts[name]) as stream:
            parser = _Parser(
                _WithoutEmptyCells(stream),
                self._reader.shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            parser.zero_is_unsaved = self._zero_is_unsaved
            with warnings.catch_warnings(action="ignore"):
                for row, cells in parser.parse():
                    if kept := {c["column"]: c["value"] for c in cells if not is_blank(c["value"])}:
                        grid.rows[row] = kept
                        cells_read += len(kept)
                        limits.check_extent(name, cells_read, 1)
        merges = parser.merged_cells.mergeCell if parser.merged_cells else ()
        grid.spread((m.min_row, m.min_col, m.max_row, m.max_col) for m in merges)
        return grid

    def _refuse_too_many_rows(self, name: str, most_rows: int) -> None:
        """Counted on the raw bytes, since parsing them all would take far longer."""
        archive, rows = self._reader.archive, 0
        if archive.getinfo(self._parts[name]).file_size < 20 * most_rows:
            return
        with archive.open(self._parts[name]) as stream:
            while chunk := stream.read(_CHUNK):
                rows += sum(b"</v>" in row or b"</t>" in row for row in chunk.split(b"</row>")[1:])
                if rows > most_rows + 1000:
                    message = f"La hoja tiene más de {number(most_rows)} filas, que es el máximo."
                    raise UserError.saying(message, "Pase las que sobran a otro libro.", name)
