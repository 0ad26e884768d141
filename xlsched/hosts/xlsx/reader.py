"""The cells of an .xlsx or .xlsm, through openpyxl's streaming parser.

openpyxl's public read-only mode trusts a stored dimension that may be wrong, and shows neither
merges nor formulas that were never calculated; its parser, used directly, has all three.
"""

import re
import warnings
from functools import cached_property
from typing import IO, Any

from lxml import etree
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS

from xlsched.hosts import limits
from xlsched.hosts.cells import is_minutes
from xlsched.hosts.xlsx.package import Element, tag
from xlsched.sheets.grid import Formula, Grid, Uncalculated, is_blank
from xlsched.sheets.headings import input_sheet
from xlsched.sheets.links import is_link
from xlsched.sheets.table import refuse_too_many_rows

_EMPTY_CELL = re.compile(rb'<c r="[A-Z]+\d+"[^<>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="\d+"[^<>]*(?:/>|></row>)')
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_CHUNK = 1 << 20
_TEXT, _RUBY = tag("t"), tag("rPh")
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


def _text(element: Element) -> str:
    """Its runs joined. openpyxl's way, through its model of rich text, is ten times slower."""
    pieces = (
        part if part.tag == _TEXT else part.find(_TEXT) for part in element if part.tag != _RUBY
    )
    text = "".join(piece.text or "" for piece in pieces if piece is not None)
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x0" in text else text


class _Parser(WorkSheetParser):
    zero_is_unsaved = False
    found_formulas: dict[tuple[int, int], Formula]

    def parse_cell(self, element: Element) -> dict[str, Any]:
        if (inline := element.find(INLINE_STRING)) is not None:
            element.remove(inline)
        cell: dict[str, Any] = super().parse_cell(element)
        if inline is not None:
            cell["value"] = _text(inline)
        saved = element.findtext(VALUE_TAG)
        if (formula := element.findtext(FORMULA_TAG)) is not None:
            whole = self.parse_formula(element)  # A shared formula is stored in one cell only.
            text = whole if isinstance(whole, str) else f"={formula}"
            self.found_formulas[cell["row"], cell["column"]] = Formula(text)
            unsaved = not saved and inline is None and (saved is None or element.get("t") != "str")
            if unsaved or (self.zero_is_unsaved and saved == "0") or is_link(formula):
                cell["value"] = Uncalculated(text[1:])
                return cell
        # Minutes typed into a cell formatted as a date or time are still minutes.
        serial = (
            float(saved) if saved and cell["data_type"] == "d" and element.get("t") != "d" else 0
        )
        if is_minutes(serial):
            cell["value"] = serial
        return cell


class XlsxReader:
    def __init__(self, file: IO[bytes]) -> None:
        self._reader = reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
        with warnings.catch_warnings(action="ignore"):
            reader.read_manifest()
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
        self.formulas: dict[str, dict[tuple[int, int], Formula]] = {}  # of the sheets read
        for name in self.names:
            self._refuse_too_many_rows(name)

    @cached_property
    def _strings(self) -> list[str]:
        strings, entry = [], self._reader.package.find(SHARED_STRINGS)
        if entry is not None:
            with self._reader.archive.open(entry.PartName[1:]) as stream:
                for _, element in etree.iterparse(stream, tag=tag("si"), resolve_entities=False):
                    strings.append(_text(element))
                    element.clear()
        return strings

    def grid(self, name: str) -> Grid:
        book, grid, cells_read = self._reader.wb, Grid(name), 0
        with self._reader.archive.open(self._parts[name]) as stream:
            parser = _Parser(
                _WithoutEmptyCells(stream),
                self._strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            parser.zero_is_unsaved = self._zero_is_unsaved
            parser.found_formulas = self.formulas[name] = {}
            with warnings.catch_warnings(action="ignore"):
                for row, cells in parser.parse():
                    if kept := {c["column"]: c["value"] for c in cells if not is_blank(c["value"])}:
                        grid.rows[row] = kept
                        cells_read += len(kept)
                        limits.check_extent(name, cells_read, 1)
        merges = parser.merged_cells.mergeCell if parser.merged_cells else ()
        grid.spread((m.min_row, m.min_col, m.max_row, m.max_col) for m in merges)
        return grid

    def _refuse_too_many_rows(self, name: str) -> None:
        """Counted on the raw bytes, since parsing them all would take far longer."""
        archive, sheet, rows = self._reader.archive, input_sheet(name), 0
        if sheet is None or archive.getinfo(self._parts[name]).file_size < 20 * sheet.most_rows:
            return
        with archive.open(self._parts[name]) as stream:
            rest = b""
            while chunk := stream.read(_CHUNK):
                *whole, rest = (rest[-_CHUNK:] + chunk).split(b"</row>")
                rows += sum(b"</v>" in row or b"</t>" in row for row in whole)
                refuse_too_many_rows(sheet, name, rows)
