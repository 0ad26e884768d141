"""A workbook on disk. It is never changed: results go to a copy."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from xlsched.domain.notices import UserError
from xlsched.hosts import limits
from xlsched.hosts.xlsx_reader import XlsxReader
from xlsched.sheets.grid import Grid
from xlsched.sheets.links import follow_links
from xlsched.sheets.schema import INPUT_SHEETS
from xlsched.sheets.text import fold

_MOST_ROWS = {fold(sheet.name): sheet.most_rows for sheet in INPUT_SHEETS}


class FileBook:
    def __init__(self, path: Path | str) -> None:
        self.path = Path(path)
        self._grids: dict[str, Grid] = {}
        self._data = limits.read_within_limits(self.path)
        with self._explaining_failures():
            self._reader = XlsxReader(io.BytesIO(self._data))
        self.names = self._reader.names

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with self._explaining_failures():
                self._grids[name] = self._reader.grid(name, _MOST_ROWS.get(fold(name), 500_000))
            follow_links(self._grids[name], self)
        return self._grids[name]

    @contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        yield
