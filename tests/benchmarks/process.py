"""Seconds and peak memory of `xlsched programar` as a whole process.

python -m tests.benchmarks.process              the real week, and files past each limit
python -m tests.benchmarks.process BOOK...      these workbooks
"""

import argparse
import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import xlsched
from tests.benchmarks.markdown import print_row

MEGABYTE = 1 << 20
# In another process, so that this one stays small: a child starts with its parent's peak memory.
WRITE_SAMPLES = """
from tests.benchmarks.process import write_samples
write_samples()
"""


def write_samples():
    from tests.support.books import real, small, write
    from xlsched.template.build import write_template

    folder = Path(sys.argv[1])
    write(folder / "1 real week.xlsx", real())
    write_template(folder / "2 real week in the template.xlsm", example=True)
    os.truncate(write(folder / "3 over 50 MB.xlsx", small()), 51 * MEGABYTE)
    bomb = write(folder / "4 over 500 MB unzipped.xlsx", small())
    with zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/big.bin", bytes(501 * MEGABYTE))
    sheets = small()
    sheets["Pacientes"] += ([n, n, None, None, "Hernia", 60] for n in range(100_000))
    write(folder / "5 over 100,000 patients.xlsx", sheets)


def run(book, output, options):
    command = [sys.executable, "-m", "xlsched", "programar", book, "-o", output, "--json", *options]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        printed = process.stdout.read()
        *_, usage = os.wait4(process.pid, 0)
    outcome = "refused"
    if printed:
        data = json.loads(printed)
        outcome = f"{len(data['programados'])} in, {data['probados']:,} proven"
    return time.perf_counter() - began, usage.ru_maxrss / 1024, outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("books", nargs="*", type=Path)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--limit", help="seconds, as in --limite")
    options = parser.parse_args()
    compileall.compile_dir(Path(xlsched.__file__).parent, quiet=1)  # as installing does
    limit = ["--limite", options.limit] if options.limit else []
    print_row("workbook", "outcome", "median, s", "worst, s", "peak MB", heading=True)
    with tempfile.TemporaryDirectory() as folder:
        if not options.books:
            subprocess.run([sys.executable, "-c", WRITE_SAMPLES, folder], check=True)
        for book in options.books or sorted(Path(folder).iterdir()):
            output = Path(folder, f"out{book.suffix}")
            runs = (run(book, output, limit) for _ in range(options.runs))
            seconds, megabytes, outcomes = zip(*runs, strict=True)
            figures = (f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}")
            print_row(book.stem.lstrip("12345 "), outcomes[-1], *figures, round(max(megabytes)))


if __name__ == "__main__":
    main()
