"""Paints a page on an open sheet, in few calls: cells that share a format get it together."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from operator import attrgetter
from typing import Any

from xlsched.hosts.cells import writable
from xlsched.report.page import CHART_PREFIX, FONT, PLAIN, Chart, Page, Style
from xlsched.sheets.grid import Area, Formula, address, area_address

LONGEST_ADDRESS = 250  # Excel's limit is 255
CELLS_A_WRITE = 100_000
FEW_CELLS = 12
SPARE_ROWS = 40  # a chart's empty rows, and heights, reach past the last value

# How xlwings spells each field of a Style.
_SETTERS: dict[str, Callable[[Any, Any], None]] = {
    "fill": lambda cells, value: setattr(cells, "color", value),
    "colour": lambda cells, value: setattr(cells.font, "color", value),
    "size": lambda cells, value: setattr(cells.font, "size", value),
    "bold": lambda cells, value: setattr(cells.font, "bold", value),
    "italic": lambda cells, value: setattr(cells.font, "italic", value),
    "align": lambda cells, value: setattr(cells, "horizontal_alignment", value),
    "valign": lambda cells, value: setattr(cells, "vertical_alignment", value),
    # Last: from then on, every change makes the program fit the rows to their text again.
    "wrap": lambda cells, value: setattr(cells, "wrap_text", value),
}


def write_block(sheet: Any, top: int, left: int, rows: Sequence[Sequence[object]]) -> None:
    """`Range.value` would ask Excel some eighty questions before each write."""
    prepare, width = sheet.book.app.engine.impl.prepare_xl_data_element, len(rows[0])
    step = max(1, CELLS_A_WRITE // width)
    for first in range(0, len(rows), step):
        block = [[prepare(_to_cell(v), {}) for v in row] for row in rows[first : first + step]]
        area = (top + first, left, top + first + len(block) - 1, left + width - 1)
        sheet.range(area_address(area)).raw_value = block


def _to_cell(value: object) -> object:
    """The apostrophe stops Excel from reading text as a formula, a number or a date."""
    value = writable(value)
    if isinstance(value, Formula):
        return value.text
    return f"'{value}" if isinstance(value, str) and value else value


class Painter:
    def __init__(self) -> None:
        self._separator: str | None = None

    def paint(self, sheet: Any, page: Page, old_height: int, old_width: int) -> None:
        height, width = max(page.height, old_height), max(page.width, old_width)
        everything = sheet.range(area_address((1, 1, height + SPARE_ROWS, width + 1)))
        everything.rows.hidden = False  # Excel skips filtered rows when it writes a block.
        everything.clear_formats()  # Before the values, so that dates get their format from Excel.
        rows = [[*row, *[None] * (width - page.width)] for row in page.rows]
        write_block(sheet, 1, 1, rows + [[None] * width] * (height - page.height))
        if page.hidden:
            sheet.visible = False
            return
        for size, columns in _runs(page.widths).items():
            for cells in self._ranges(sheet, ((1, a, 1, b) for a, b in columns)):
                cells.column_width = size
        self._format(sheet, page)
        everything.rows.autofit()
        for points, spans in _runs([page.heights.get(r + 1) for r in range(page.height)]).items():
            for cells in self._ranges(sheet, ((a, 1, b, 1) for a, b in spans if points)):
                cells.row_height = points
        # The table is whole without these, and they depend on a printer or on Excel's version.
        with suppress(Exception):
            areas = self._join(sheet, [area_address(a, absolute=True) for a in page.printed_areas])
            # Were Excel to refuse these, the last table's areas would cut this one short.
            usable = page.breaks and len(areas) <= LONGEST_ADDRESS
            sheet.page_setup.print_area = areas if usable else None
        with suppress(Exception):
            for column, choices in page.dropdowns.items():
                cells = sheet.range(
                    area_address((page.heading_rows + 1, column, height + 1, column))
                )
                if cells.data_validation.type == "none":
                    cells.data_validation.set_list(list(choices))
        _draw_charts(sheet, page.charts)

    def _format(self, sheet: Any, page: Page) -> None:
        """The commonest value of each field goes on the whole page, and the others over it."""
        whole = sheet.range(area_address((1, 1, page.height, page.width)))
        whole.font.name = FONT
        for field, setter in _SETTERS.items():
            areas = _areas(page.styles, attrgetter(field))
            commonest, _ = max(areas.items(), key=lambda entry: len(entry[1]))
            if commonest != getattr(PLAIN, field) or field == "size":
                setter(whole, commonest)
            for value in areas.keys() - {commonest}:
                for cells in self._ranges(sheet, areas[value]):
                    setter(cells, value)
        for colour, bordered in _areas(page.styles, attrgetter("border")).items():
            for top, left, bottom, right in bordered if colour else ():
                # Excel may refuse an inside border where there is no inside.
                sides = ["edge_left", "edge_top", "edge_bottom", "edge_right"]
                sides += ["inside_vertical"] * (right > left)
                sides += ["inside_horizontal"] * (bottom > top)
                cells = sheet.range(area_address((top, left, bottom, right)))
                cells.borders.set(sides, line_style="continuous", color=colour)

    def _ranges(self, sheet: Any, areas: Iterable[Area]) -> Iterator[Any]:
        """Small areas are listed cell by cell: on a Mac, xlwings misreads a second colon."""
        batch: list[str] = []
        for top, left, bottom, right in areas:
            if (bottom - top + 1) * (right - left + 1) > FEW_CELLS:
                yield sheet.range(area_address((top, left, bottom, right)))
                continue
            for row in range(top, bottom + 1):
                batch += (address(row, column) for column in range(left, right + 1))
            if sum(map(len, batch)) + len(batch) > LONGEST_ADDRESS - 10 * FEW_CELLS:
                yield sheet.range(self._join(sheet, batch))
                batch = []
        if batch:
            yield sheet.range(self._join(sheet, batch))

    def _join(self, sheet: Any, addresses: Sequence[str]) -> str:
        """Excel may want the locale's list separator here, which in Chile is a semicolon."""
        if self._separator is None:
            try:
                self._separator = "," if "C" in sheet.range("A1,C1").address else ";"
            except Exception:
                self._separator = ";"
        return self._separator.join(addresses)


def _runs(values: Iterable[Hashable]) -> dict[Any, list[tuple[int, int]]]:
    """Where each value runs, first and last place, counting from 1."""
    runs, last = defaultdict(list), 0
    for value, group in groupby(values):
        first, last = last + 1, last + sum(1 for _ in group)
        runs[value].append((first, last))
    return runs


def _areas(
    styles: Sequence[Sequence[Style]], field: Callable[[Style], Hashable]
) -> dict[Any, list[Area]]:
    """The rectangles over which a field has each value."""
    areas: dict[Any, list[Area]] = defaultdict(list)
    above: dict[tuple[Hashable, int, int], int] = {}
    bottom = 0
    for row, same in groupby(styles):
        top, bottom = bottom + 1, bottom + sum(1 for _ in same)
        here = {}
        for value, spans in _runs(map(field, row)).items():
            for left, right in spans:
                at = here[value, left, right] = above.get((value, left, right), len(areas[value]))
                if at == len(areas[value]):
                    areas[value].append((top, left, bottom, right))
                else:
                    areas[value][at] = (areas[value][at][0], left, bottom, right)
        above = here
    return areas


def _draw_charts(sheet: Any, charts: Sequence[Chart]) -> None:
    for old in [chart for chart in sheet.charts if chart.name.startswith(CHART_PREFIX)]:
        old.delete()
    for number, chart in enumerate(charts, 1):
        drawn = sheet.charts.add(
            width=chart.width,
            height=chart.height,
            anchor=sheet.range(address(chart.row, 1)),
            chart_type="column_clustered",
            source=sheet.range(area_address(chart.source)),
            plot_by="columns",
            name=f"{CHART_PREFIX} {number}",
            style=None,
        )
        with suppress(Exception):  # Finishing touches, which differ most between versions of Excel.
            drawn.title = chart.title
            drawn.legend.visible = len(chart.colours) > 1
            for series, colour in zip(drawn.series, chart.colours, strict=True):
                series.fill_color = colour
            drawn.value_axis.minimum_scale = 0
            if len(chart.colours) > 1:
                drawn.legend.position = "bottom"
