"""The cells of an .ods. The libraries at hand read an error as a blank and miss merges."""

import datetime as dt
import re
import zipfile

from lxml import etree

from xlsched.hosts import limits
from xlsched.hosts.cells import from_serial
from xlsched.hosts.xlsx.package import Element
from xlsched.sheets.grid import Area, Grid, Uncalculated, is_blank
from xlsched.sheets.times import EXCEL_EPOCH

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_SHOWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DAY = dt.timedelta(days=1)


def read_ods(archive: zipfile.ZipFile) -> list[Grid]:
    sheets: list[_Sheet] = []
    with archive.open("content.xml") as stream:
        tags = (_TABLE + "table", _TABLE + "table-row")
        for event, element in etree.iterparse(
            stream, ("start", "end"), tag=tags, resolve_entities=False
        ):
            if event == "start" and element.tag == tags[0]:
                sheets.append(_Sheet(element.get(_TABLE + "name")))
            elif event == "end" and element.tag == tags[1]:
                sheets[-1].add(element)
                element.clear()
    for sheet in sheets:
        sheet.grid.spread(sheet.merges)
    return [sheet.grid for sheet in sheets]


class _Sheet:
    def __init__(self, name: str) -> None:
        self.grid, self.merges = Grid(name), list[Area]()
        self._next_row, self._cells_read = 1, 0

    def add(self, row: Element) -> None:
        cells, column, top = dict[int, object](), 1, self._next_row
        self._next_row += _number(row, "rows-repeated")
        for cell in row:
            value, repeats = _value(cell), _number(cell, "columns-repeated")
            if cell.tag == _TABLE + "table-cell" and not is_blank(value):
                self._cells_read += repeats * (self._next_row - top)
                limits.check_extent(self.grid.name, self._cells_read, 1)
                cells.update(dict.fromkeys(range(column, column + repeats), value))
                down, across = _number(cell, "rows-spanned"), _number(cell, "columns-spanned")
                if down * across > 1:
                    self.merges.append((top, column, top + down - 1, column + across - 1))
            column += repeats
        if cells:
            self.grid.rows.update({number: dict(cells) for number in range(top, self._next_row)})


def _number(element: Element, of: str) -> int:
    return int(element.get(f"{_TABLE}number-{of}", 1))


def _value(cell: Element) -> object:
    kind = "string" if cell.get(_SHOWN_TYPE) == "error" else cell.get(_OFFICE + "value-type")
    if kind in ("float", "percentage", "currency"):
        return float(cell.get(_OFFICE + "value"))
    if kind == "boolean":
        return bool(cell.get(_OFFICE + "boolean-value") == "true")
    if kind == "date":
        moment = dt.datetime.fromisoformat(cell.get(_OFFICE + "date-value")).replace(tzinfo=None)
        return from_serial((moment - EXCEL_EPOCH) / _DAY)
    if kind == "time":
        parts = re.findall(r"([\d.]+)([DHMS])", cell.get(_OFFICE + "time-value"))
        a_day = {"D": 1, "H": 24, "M": 1440, "S": 86400}
        return from_serial(sum(float(amount) / a_day[unit] for amount, unit in parts))
    paragraphs = cell.findall(_TEXT + "p")
    if kind is None and not paragraphs and (formula := cell.get(_TABLE + "formula")):
        return Uncalculated(formula.partition("=")[2])
    return "\n".join(map(_text, paragraphs))


def _text(element: Element) -> str:
    if element.tag == _TEXT + "s":
        return " " * min(int(element.get(_TEXT + "c", 1)), 100)
    own = {_TEXT + "tab": "\t", _TEXT + "line-break": "\n"}.get(element.tag, element.text or "")
    return own + "".join(_text(child) + (child.tail or "") for child in element)
