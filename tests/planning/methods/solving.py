"""Runs a method on a bare problem, or on a week."""

from dataclasses import replace

from tests.weeks import patient, small_week
from xlsched.domain.week import METHODS
from xlsched.planning.control import Control
from xlsched.planning.methods import solve
from xlsched.planning.planner import plan_week

THESIS_METHODS = METHODS[1:]


def week_of(problem, method):
    patients = [patient(r, request.minutes) for r, request in enumerate(problem.requests)]
    return small_week(patients, [], method=method)


def solved(problem, method, control=None, forced=0):
    week = week_of(problem, method)
    return solve(week, problem, list(week.patient), control or Control(), forced=forced)


def planned(week, method, control=None):
    week = replace(week, settings=replace(week.settings, method=method))
    return plan_week(week, control or Control(), explain=False)


def sessions_of(plan):
    return {case.patient: case.session for case in plan.cases}
