"""What each step after the choice of patients costs: python -m tests.benchmarks.planner FOLDER.

The times are CPU seconds. An expected.json in the folder gives reference tables.
"""

import argparse
import json
import time
from dataclasses import replace
from pathlib import Path

from tests.benchmarks.markdown import print_row
from xlsched.domain.indicators import measure
from xlsched.hosts.file import FileBook
from xlsched.planning.control import Control
from xlsched.planning.planner import plan_week
from xlsched.sheets.reader import read_week

COLUMNS = (
    *("workbook", "patients in", "as the reference", "sessions in overtime", "goals 2-6"),
    *("reasons and standbys", "suggestions", "changes found", "same table again"),
)


def timed_plan(week, limit):
    """Reads the clock whenever the planner reports a step."""
    first, last = {}, {}

    def report(stage, done, total):
        last[stage] = time.process_time()
        first.setdefault(stage, last[stage])

    plan = plan_week(week, Control(time.monotonic() + limit, report))
    end = time.process_time()
    ordered, suggesting = last["Ordenando la tabla"], first.get("Buscando sugerencias", end)
    return plan, (ordered - first["Ordenando la tabla"], suggesting - ordered, end - suggesting)


def row(path, reference, limit):
    week = read_week(FileBook(path)).week
    plan, seconds = timed_plan(week, limit)
    again = replace(week, previous=plan.cases)
    again = plan_week(again, Control(time.monotonic() + limit), explain=False)
    agrees = "no reference"
    if reference:
        proven = min(plan.proven, reference["proved"])
        differ = {case.patient for case in plan.cases} ^ set(map(str, reference["patients"]))
        agrees = "NO" if any(week.rank[p] <= proven for p in differ) else f"yes, to {proven}"
    asked = [left.suggestion for left in plan.left_out if left.suggestion]
    return (
        *(path.stem, len(plan.cases), agrees, len(measure(week, plan.cases).session_overtime)),
        *(f"{step:.2f}" for step in seconds),
        f"{sum(text.startswith('Entra') for text in asked)} of {len(asked)}",
        "yes" if again.cases == plan.cases else "NO" if plan.optimal else "no (not proven)",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", help="a pattern of names; **/* takes subfolders")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each plan")
    options = parser.parse_args()
    answers = options.folder / "expected.json"
    references = json.loads(answers.read_text()) if answers.exists() else {}
    print_row(*COLUMNS, heading=True)
    for path in sorted(options.folder.glob(f"{options.only}.xlsx")):
        reference = references.get(path.stem) or references.get(f"{path.parent.name}/{path.stem}")
        print_row(*row(path, reference, options.limit))


if __name__ == "__main__":
    main()
