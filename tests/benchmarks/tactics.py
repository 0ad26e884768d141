"""What selection takes with each tactic left out in turn: a tactic stays only if it helps.

    python -m tests.benchmarks.tactics [--seeds N] [--only TACTIC] [--large | --suggestions]

The figures are counted work, in units of about a second, so they are the same on any computer. The
typical week is the geometric mean.
"""

import argparse
import re
from contextlib import nullcontext
from dataclasses import replace
from random import Random
from statistics import geometric_mean
from unittest.mock import patch

from tests.benchmarks.markdown import print_row
from tests.benchmarks.scenarios import SERVICES, mixed, scenarios, services, with_resources
from tests.weeks import real_week
from xlsched.planning.control import Control
from xlsched.planning.explain import what_if
from xlsched.planning.planner import plan_week
from xlsched.planning.rules import formulate
from xlsched.planning.select import admission, dominance, search, select, tree, warm_start
from xlsched.planning.select.linear import LinearProgram

MOST_WORK, MOST_IF_LARGE = 4000, 40_000  # for one week


def real_weeks(seed):
    """With its list in other orders, and every other one with overtime."""
    for number in range(12):
        week = real_week(overtime=number % 2 * 30)
        patients = Random(f"{seed} {number}").sample(week.patients, len(week.patients))
        yield number, replace(week, patients=tuple(patients))


FAMILIES = {
    "real": real_weeks,
    "scenarios": lambda seed: ((n, w) for n, w in scenarios(seed) if "00-" in n and "j10" in n),
    "resources": lambda seed: ((n, w) for n, w in with_resources(seed) if "j10" in n),
    "mixed": mixed,
    "services": lambda seed: services(seed, sizes=SERVICES[:3]),
}
LARGE = {"large services": lambda seed: services(seed, sizes=SERVICES[3:])}


def without_turns(name):
    return patch.object(search, "SHARES", {k: v for k, v in search.SHARES.items() if k != name})


WITHOUT = {
    "nothing": nullcontext(),
    "bin completion": patch.object(admission, "COMPLETION_STEPS", 0),
    "first local search": patch.object(admission, "QUICK_STEPS", 0),
    "dominance": patch.object(dominance.ClosedSlots, "note_refusal", lambda *_: None),
    "earlier bounds": patch.object(dominance.ClosedSlots, "note_bounds", lambda *_: None),
    "earlier leaves": patch.object(tree, "MOST_LEAVES", 0),
    "earlier prices": patch.object(warm_start.WarmStart, "bound", lambda *_: None),
    "cover of few patterns": patch.object(search, "FEW_PATTERNS", -1),
    "assignment bound": patch.object(search, "assignment_bound", lambda *_: None),
    "second local search": patch.object(search, "LOCAL_STEPS", 0),
    "repair": patch.object(tree, "REPAIR_STEPS", 0),
    "parent's basis": patch.object(LinearProgram, "start_from", lambda *_: None),
    **{name: without_turns(name) for name in search.SHARES},
}


def suggestions(weeks):
    """How many are found, and the work of their questions."""
    work = []

    def counted(solve):
        def solve_and_count(*arguments, **named):
            answer = solve(*arguments, **named)
            work.append(answer.work)
            return answer

        return solve_and_count

    with patch.multiple(what_if, fit=counted(what_if.fit), select=counted(what_if.select)):
        left_out = [left for week in weeks for left in plan_week(week, Control()).left_out]
    return sum(left.suggestion.startswith("Entra") for left in left_out), sum(work) / 1000


def chosen_tactics(pattern):
    return {name: one for name, one in WITHOUT.items() if re.search(f"nothing|{pattern}", name)}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--only", default="", help="a pattern that the tactic's name must contain")
    parser.add_argument("--large", action="store_true", help="only weeks of 1,000 patients")
    parser.add_argument("--suggestions", action="store_true", help="in place of selection")
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    if options.suggestions:
        families = (FAMILIES[family] for family in ("scenarios", "resources"))
        weeks = [week for family in families for seed in seeds for _, week in family(seed)]
        print_row("left out", f"suggestions in {len(weeks)} weeks", "work", heading=True)
        for name, change in chosen_tactics(options.only).items():
            with change:
                found, work = suggestions(weeks)
            print_row(name, found, f"{work:.1f}")
        return
    families, budget = (LARGE, MOST_IF_LARGE) if options.large else (FAMILIES, MOST_WORK)
    problems = {
        family: [formulate(week).problem for seed in seeds for _, week in weeks(seed)]
        for family, weeks in families.items()
    }
    titles = (f"{len(some)} {family}" for family, some in problems.items())
    print_row("left out", *titles, "in all", "typical week", "weeks not proven", heading=True)
    usual = None
    for name, change in chosen_tactics(options.only).items():
        with change:
            found = [
                [select(problem, Control(), budget=budget) for problem in some]
                for some in problems.values()
            ]
        work = [sum(selection.work for selection in some) / 1000 for some in found]
        everyone = [selection for some in found for selection in some]
        typical = geometric_mean(selection.work + 1 for selection in everyone)
        usual = usual or typical
        figures = (f"{figure:.1f}" for figure in (*work, sum(work)))
        open_weeks = sum(bool(selection.undecided) for selection in everyone)
        print_row(name, *figures, f"{typical / usual - 1:+.0%}", open_weeks)


if __name__ == "__main__":
    main()
