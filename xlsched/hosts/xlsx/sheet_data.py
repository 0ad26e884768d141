"""The rows of pages as a sheet's XML.

XlsxWriter is much slower over a long list, and recasts some of users' formulas as dynamic
arrays, which need a part that their workbook may lack.
"""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from xlsched.hosts.cells import Writable, to_serial, writable
from xlsched.hosts.formulas import link_formula
from xlsched.hosts.xlsx.edits import stored_text
from xlsched.hosts.xlsx.render import GENERAL, CellFormat, date_format, edges_of, height_of
from xlsched.report.page import PLAIN, Link, Page
from xlsched.sheets.grid import Formula, address, column_letters

# Braces too, as they mark where the formats' numbers go.
_ESCAPED = re.compile("[&<>\r{}]")


class SheetData:
    """The `formats` that the pages use are known first, and their numbers in the workbook later."""

    def __init__(self, pages: Iterable[Page], epoch: dt.datetime) -> None:
        self._epoch = epoch
        self.formats: dict[CellFormat, int] = {}
        self._rows = {page.name: "".join(self._rows_of(page)) for page in pages}

    def numbered(self, numbers: Sequence[int]) -> dict[str, bytes]:
        """By sheet. `numbers` has one for each of the formats."""
        return {name: rows.format(*numbers).encode() for name, rows in self._rows.items()}

    def _rows_of(self, page: Page) -> Iterator[str]:
        edges, starts = (
            edges_of(page),
            [f'<c r="{column_letters(c + 1)}' for c in range(page.width)],
        )
        places: dict[object, str] = {}  # Hashing a style takes longer than the rest of its cell.
        outlined = {row for row, _ in edges}
        for row, (values, styles) in enumerate(zip(page.rows, page.styles, strict=True), 1):
            height, number = height_of(page, row), str(row)
            cells = [f'<row r="{row}"', f' ht="{height:g}" customHeight="1">' if height else ">"]
            for column, (value, style) in enumerate(zip(values, styles, strict=True)):
                sides = edges.get((row, column + 1), ()) if row in outlined else ()
                if value is None:  # Nearly all cells are blank, text or a whole number.
                    if style is PLAIN and not sides:
                        continue
                    rest, number_format = "/>", GENERAL
                elif type(value) is str:
                    rest, number_format = _text_cell(value), GENERAL
                elif type(value) is int:
                    rest, number_format = f"><v>{value}</v></c>", GENERAL
                else:
                    rest, number_format = self._contents(value, address(row, column + 1))
                if not (place := places.get(key := (id(style), number_format, sides))):
                    own = CellFormat(style, number_format, sides)
                    place = places[key] = (
                        f'" s="{{{self.formats.setdefault(own, len(self.formats))}}}"'
                    )
                cells += starts[column], number, place, rest
            yield "".join(cells) + "</row>"

    def _contents(self, value: object, cell: str) -> tuple[str, str]:
        """A cell from its format on, and the number format that it needs."""
        if isinstance(value, Link) and (link := link_formula(value)):
            return f' t="str"><f>{_xml(link[1:])}</f><v>{_xml(writable(value))}</v></c>', GENERAL
        match kept := writable(value):
            case None:
                return "/>", GENERAL
            case bool():
                return f' t="b"><v>{kept:d}</v></c>', GENERAL
            case str():
                return _text_cell(kept), GENERAL
            case Formula(text, is_array):
                array = f' t="array" ref="{cell}"' if is_array else ""
                return f"><f{array}>{_xml(text[1:])}</f><v/></c>", GENERAL
            case dt.datetime():
                return f"><v>{to_serial(kept, self._epoch):.16G}</v></c>", date_format(kept)
        return f"><v>{kept:.16G}</v></c>", GENERAL


@lru_cache(maxsize=1 << 14)
def _text_cell(text: str) -> str:
    stored = stored_text(str(writable(text)))
    spaces = ' xml:space="preserve"' if stored != stored.strip() else ""
    return f' t="inlineStr"><is><t{spaces}>{_xml(stored)}</t></is></c>'


def _xml(text: Writable) -> str:
    return _ESCAPED.sub(lambda sign: f"&#{ord(sign[0])};", str(text))
