"""Runs a model on HiGHS, with what PuLP does not pass on: a start, a node limit and Ctrl-C."""

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.table import Table

# For models that prove nothing about priority. Work, unlike seconds, gives one table every time.
BOUNDED_EFFORT = {"mip_max_nodes": 200, "mip_rel_gap": 1e-4}
Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Answer:
    slot_of: dict[int, int] | None = None
    final: bool = False  # proven optimal or, without a table, proven impossible
    cut_short: bool = False  # by the clock or by the user


def run(
    model: Model, control: Control, start: Table | None = None, bounded: bool = False
) -> Answer:
    if control.expired:
        return Answer(cut_short=True)
    highs = _load(model.lp)
    options = BOUNDED_EFFORT if bounded else {"mip_rel_gap": 0.0, "mip_abs_gap": 0.4}
    for name, value in {**options, "time_limit": float(control.seconds_left)}.items():
        highs.setOptionValue(name, value)
    if start is not None:
        values = model.values_of(start)
        columns = np.array([variable.index for variable in values], np.int32)
        highs.setSolution(len(columns), columns, np.array(list(values.values()), float))

    def interrupt(event: Any) -> None:
        event.data_in.user_interrupt = control.expired

    highs.cbMipInterrupt.subscribe(interrupt)
    if control.expired:
        return Answer(cut_short=True)
    highs.run()
    status = highs.getModelStatus()
    cut_short = status in (Status.kTimeLimit, Status.kInterrupt)
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(None, status == Status.kInfeasible, cut_short)
    found = highs.getSolution().col_value
    slot_of = {r: s for (r, s), t in model.t.items() if found[t.index] > 0.5}
    return Answer(slot_of, status == Status.kOptimal, cut_short)


def _load(lp: pulp.LpProblem) -> Any:
    if lp.objective is None:
        lp.setObjective(pulp.LpAffineExpression())
    # Declared continuous and then made binary all at once: one at a time takes far longer.
    solver = pulp.HiGHS(mip=False, msg=False)
    solver.createAndConfigureSolver(lp)
    solver.buildSolverModel(lp)
    highs = lp.solverModel
    columns = np.arange(highs.getNumCol(), dtype=np.int32)
    highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
    return highs
