"""From "Programar semana" to the table, in LibreOffice: python -m tests.benchmarks.click [BOOK...]

The real week is timed through its button. Calls are counted for it and for each BOOK.
"""

import compileall
import statistics
import sys
import tempfile
import time
from pathlib import Path

import xlsched
from tests.benchmarks.markdown import print_row
from tests.support.engine_calls import recording
from tests.support.office import Office
from xlsched import addin
from xlsched.template.build import write_template

RUNS = 7


def seconds_of_a_first_click(office, book):
    with office.open(book) as document:
        began = time.perf_counter()
        outcome = document.press("Programar semana")
        seconds = time.perf_counter() - began
        if "31 pacientes" not in outcome or document.showing != "Tabla":
            sys.exit(outcome)
    return seconds


def calls_of_a_click(office, book):
    with office.open(book) as document, recording() as calls:
        if not (result := addin.press(document.book, "programar")).passed:
            sys.exit(result.sentence)
    return calls.total()


def main():
    compileall.compile_dir(Path(xlsched.__file__).parent, quiet=1)  # as installing does
    with tempfile.TemporaryDirectory() as folder:
        write_template(example := Path(folder, "real week.xlsm"), example=True)
        office = Office(folder)
        try:
            seconds = [seconds_of_a_first_click(office, example) for _ in range(RUNS)]
            print(f"Median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s\n")
            print_row("workbook", "calls to the engine", heading=True)
            for book in (example, *(Path(name).resolve() for name in sys.argv[1:])):
                print_row(book.stem, calls_of_a_click(office, book))
        finally:
            office.close()


if __name__ == "__main__":
    main()
