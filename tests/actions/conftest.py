import pytest

from tests.support.books import Book, small, write


class Meeting:
    """One workbook, passed from command to command."""

    def __init__(self, xlsched, folder):
        self._xlsched, self._folder, self._step = xlsched, folder, 0

    @property
    def path(self):
        return self._folder / f"{self._step}.xlsx"

    @property
    def book(self):
        return Book(self.path)

    def start(self, sheets):
        write(self.path, sheets)
        return self.run("programar", "--json")

    def run(self, command, *options):
        ran = self._xlsched(command, self.path, "-o", f"{self._step + 1}.xlsx", *options)
        self._step += (self._folder / f"{self._step + 1}.xlsx").exists()
        return ran


@pytest.fixture
def meeting(xlsched, tmp_path):
    """P1 and P2 are on Monday, P3 on Tuesday, and P4 is out."""
    meeting = Meeting(xlsched, tmp_path)
    meeting.start(small())
    return meeting
