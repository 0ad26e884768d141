"""A workbook that is open in a spreadsheet program, through xlwings's portable calls only.

Every call crosses to another process, so cells are read and written in blocks.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from xlsched.domain.notices import UserError
from xlsched.hosts import limits
from xlsched.hosts.cells import from_serial, protected_sheet, protected_structure
from xlsched.hosts.painter import Painter, write_block
from xlsched.report.page import Update
from xlsched.sheets.grid import Area, Edit, Formula, Grid, address, area_address
from xlsched.sheets.names import HOME
from xlsched.sheets.times import EXCEL_EPOCH

CELLS_A_READ = 2_000_000
_PROBE = "xlsched"
_FIRST_ERROR_CODE = -2146828288  # Windows gives an error cell as this plus Excel's own code
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
}


class OpenBook:
    def __init__(self, book: Any) -> None:
        self.book = book
        self._sheets = {sheet.name: sheet for sheet in book.sheets}
        self.names = list(self._sheets)
        self.colours_lost = False  # by a write that failed midway
        self._grids: dict[str, Grid] = {}
        self._formulas: dict[str, dict[tuple[int, int], Formula]] = {}

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            self._grids[name] = _read(name, self._sheets[name])
        return self._grids[name]

    def formulas(self, name: str) -> Mapping[tuple[int, int], Formula]:
        if name not in self._formulas:
            grid, sheet = self.grid(name), self._sheets[name]
            area = (1, 1, grid.height + 1, grid.width + 1)
            typed = Grid.of(name, _rows(sheet.range(area_address(area)).formula, area))
            self._formulas[name] = {
                (row, column): Formula(text)
                for row, cells in typed.rows.items()
                for column, text in cells.items()
                # Text that merely looks like a formula is its own value.
                if isinstance(text, str) and text.startswith("=") and text != grid.get(row, column)
            }
        return self._formulas[name]

    def say(self, text: str | bool) -> None:
        """In the status bar; False gives it back."""
        self.book.app.status_bar = text

    def write_quietly(self, edits: Sequence[Edit]) -> None:
        """For what is not worth failing over."""
        with suppress(Exception):
            self._edit(edits)

    def apply(self, update: Update) -> None:
        """Nothing is written until every sheet is known to take it."""
        for name in update.sheets:
            if name in self._sheets:
                self._insist_unchanged(name)
                self._insist_writable(name)
        for name in update.sheets:
            if name not in self._sheets:
                self._add_sheet(name)
        self.book.app.screen_updating = False
        try:
            self._edit(update.edits)
            painter = Painter()
            for page in update.pages:
                old = self.grid(page.name)
                painter.paint(self._sheets[page.name], page, old.height, old.width)
        except Exception:
            self._undo(update)
            raise
        finally:
            self.book.app.screen_updating = True
        if update.show in self._sheets:
            self._sheets[update.show].visible = True
            # Sheet.activate would first raise Excel's window, which fails with two of them open
            # and on a Mac needs a permission. Every engine has these two.
            self.book.impl.activate()
            self._sheets[update.show].impl.activate()

    def _undo(self, update: Update) -> None:
        """Puts back the values, as far as Excel still answers. Colours cannot be put back."""
        self.colours_lost = True
        self.write_quietly(
            [replace(e, value=self.grid(e.sheet).get(e.row, e.column)) for e in update.edits]
        )
        for page in update.pages:
            old, formulas = self.grid(page.name), self._formulas.get(page.name, {})
            columns = range(1, max(old.width, page.width) + 1)
            rows = [
                [formulas.get((r, c)) or old.get(r, c) for c in columns]
                for r in range(1, max(old.height, page.height) + 1)
            ]
            with suppress(Exception):
                write_block(self._sheets[page.name], 1, 1, rows)

    def _insist_unchanged(self, name: str) -> None:
        """Only on Windows does Excel wait for us: elsewhere users can type while we solve."""
        if name != HOME and self.grid(name).rows != _read(name, self._sheets[name]).rows:
            message = "Esta hoja cambió mientras xlsched trabajaba, y no se quiso escribir encima."
            raise UserError.saying(message, "Vuelva a intentarlo y espere a que termine.", name)

    def _insist_writable(self, name: str) -> None:
        """On a protected sheet Windows raises, and a Mac skips the write without a word."""
        grid = self.grid(name)
        cell = self._sheets[name].range(address(grid.height + 2, grid.width + 2))
        try:
            cell.raw_value = _PROBE
            written = cell.raw_value == _PROBE
            cell.clear_contents()
        except Exception:
            written = False
        if not written:
            raise protected_sheet(name)

    def _add_sheet(self, name: str) -> None:
        try:
            self._sheets[name] = self.book.sheets.add(name, after=list(self._sheets.values())[-1])
        except Exception:
            raise protected_structure(name) from None
        self._grids[name] = Grid(name)

    def _edit(self, edits: Sequence[Edit]) -> None:
        """In runs down a column. Empty cells between two edits join them, written as empty."""
        by_column: dict[tuple[str, int], dict[int, object]] = defaultdict(dict)
        for edit in edits:
            by_column[edit.sheet, edit.column][edit.row] = edit.value
        for (name, column), values in by_column.items():
            grid, formulas = self.grid(name), self.formulas(name)
            runs: list[list[int]] = []
            for row in sorted(values):
                between = range(runs[-1][1] + 1, row) if runs else ()
                taken = (
                    grid.get(r, column) is not None or (r, column) in formulas for r in between
                )
                if runs and not any(taken):
                    runs[-1][1] = row
                else:
                    runs.append([row, row])
            for top, bottom in runs:
                cells = [[values.get(row)] for row in range(top, bottom + 1)]
                write_block(self._sheets[name], top, column, cells)


def _read(name: str, sheet: Any) -> Grid:
    used = sheet.used_range
    height, width = used.shape
    bottom, right = used.row + height - 1, used.column + width - 1
    grid, step = Grid(name), max(1000, CELLS_A_READ // right)
    for top in range(1, bottom + 1, step):
        area = (top, 1, min(bottom, top + step - 1), right)
        # xlwings's own conversion reads an error as a blank, and its err_to_str fails on a Mac.
        rows = _rows(sheet.range(area_address(area)).raw_value, area)
        block = Grid.of(name, rows, top).rows
        if not block:
            break  # Formatting alone can stretch the used range to the sheet's last row.
        grid.rows |= {
            row: {at: _value(v) for at, v in cells.items()} for row, cells in block.items()
        }
        limits.check_extent(name, len(grid.rows), grid.width)
    _restore_times(sheet, grid)
    if grid.rows:
        grid.spread(set(_merges(sheet, (1, 1, grid.height, grid.width), [])))
    return grid


def _rows(raw: Any, area: Area) -> Sequence[Sequence[object]]:
    """One cell comes bare, and on a Mac so does one row."""
    if not isinstance(raw, list | tuple):
        return [[raw]]
    if isinstance(raw[0], list | tuple):
        return raw
    return [raw] if area[0] == area[2] else [[value] for value in raw]


def _value(raw: object) -> object:
    if isinstance(raw, dt.datetime):
        moment = dt.datetime(*raw.timetuple()[:6])
        return from_serial((moment - EXCEL_EPOCH) / dt.timedelta(days=1))
    if isinstance(raw, Decimal):
        return float(raw)
    if isinstance(raw, int) and 0 < raw - _FIRST_ERROR_CODE < 3000:
        return _ERRORS.get(raw - _FIRST_ERROR_CODE, "#N/A")
    # On a Mac an error is AppleScript's «missing value».
    return raw if isinstance(raw, str | int | float) else "#N/A"


def _restore_times(sheet: Any, grid: Grid) -> None:
    """Excel gives 6:00 as 0.25, so only the format tells it from a quarter."""
    fractions = defaultdict(list)
    for row, cells in grid.rows.items():
        for column, value in cells.items():
            if isinstance(value, float) and 0 < value < 1:
                fractions[column].append(row)
    pending = list(fractions.items())
    while pending:
        column, rows = pending.pop()
        code = sheet.range(area_address((rows[0], column, rows[-1], column))).number_format
        if code is None and len(rows) > 1:  # The formats differ.
            pending += [(column, rows[: len(rows) // 2]), (column, rows[len(rows) // 2 :])]
        elif ":" in (code or ""):
            for row in rows:
                grid.rows[row][column] = from_serial(float(str(grid.rows[row][column])))


def _merges(sheet: Any, area: Area, found: list[Area]) -> list[Area]:
    """By halving: an area says only whether none, some or all of its cells are merged."""
    top, left, bottom, right = area
    if any(t <= top and lf <= left and bottom <= b and right <= r for t, lf, b, r in found[-50:]):
        return found
    cells = sheet.range(area_address(area))
    if cells.merge_cells is False:
        return found
    if (top, left) == (bottom, right):
        merge = cells.merge_area
        row, column, (height, width) = merge.row, merge.column, merge.shape
        found.append((row, column, row + height - 1, column + width - 1))
    elif right > left:
        middle = (left + right) // 2
        _merges(sheet, (top, left, bottom, middle), found)
        _merges(sheet, (top, middle + 1, bottom, right), found)
    else:
        middle = (top + bottom) // 2
        _merges(sheet, (top, left, middle, right), found)
        _merges(sheet, (middle + 1, left, bottom, right), found)
    return found
