"""Runs a model on HiGHS, with what PuLP does not pass on: a start, a node limit and Ctrl-C."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
import pulp

from xlsched.planning.control import Control
from xlsched.planning.methods.model import Model
from xlsched.planning.methods.table import Table

# With one thread the table does not depend on the computer's cores. The jump heuristic has a fixed
# cost that most of these small models never repay.
ALWAYS = {"threads": 1, "mip_heuristic_run_feasibility_jump": False}
EXACT = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.4}  # for objectives in whole numbers
# For models that prove nothing about priority. Work, unlike seconds, gives one table every time.
BOUNDED_EFFORT = {"mip_max_nodes": 200, "mip_rel_gap": 1e-4}
POLL_SECONDS = 0.02
Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Answer:
    slot_of: dict[int, int] | None = None
    final: bool = False  # proven optimal or, without a table, proven impossible
    cut_short: bool = False  # by the clock or by the user


def run(
    model: Model, control: Control, start: Table | None = None, bounded: bool = False
) -> Answer:
    """HiGHS can go seconds without reading the clock, so it gets a thread that can be left behind.
    That thread ends by itself at its next reading.
    """
    if control.expired:
        return Answer(cut_short=True)
    highs = _load(model, start)
    options = BOUNDED_EFFORT if bounded else EXACT
    for name, value in {**ALWAYS, **options, "time_limit": float(control.seconds_left)}.items():
        highs.setOptionValue(name, value)
    best: list[Any] = [None]
    left_behind = threading.Event()

    def interrupt(event: Any) -> None:
        event.data_in.user_interrupt = left_behind.is_set()

    def improved(event: Any) -> None:
        best[0] = np.array(event.data_out.mip_solution)

    highs.cbMipInterrupt.subscribe(interrupt)
    highs.cbMipImprovingSolution.subscribe(improved)
    search = _in_own_thread(highs)
    try:
        while not wait([search], POLL_SECONDS).done:
            if control.expired:
                return Answer(None if best[0] is None else model.table_in(best[0]), cut_short=True)
    finally:
        left_behind.set()
    search.result()
    return _answer(model, highs)


def _answer(model: Model, highs: Any) -> Answer:
    status = highs.getModelStatus()
    cut_short = status == Status.kTimeLimit
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer(None, status == Status.kInfeasible, cut_short)
    slot_of = model.table_in(highs.getSolution().col_value)
    return Answer(slot_of, status == Status.kOptimal, cut_short)


def _in_own_thread(highs: Any) -> Future[None]:
    def search() -> None:
        try:
            highs.run()
        finally:
            highs.resetGlobalScheduler(False)  # HiGHS keeps one for each thread that calls it

    pool = ThreadPoolExecutor(1)
    future = pool.submit(search)
    pool.shutdown(wait=False)
    return future


def _load(model: Model, start: Table | None) -> Any:
    lp = model.lp
    if lp.objective is None:
        lp.setObjective(pulp.LpAffineExpression())
    # Declared continuous and then made binary all at once: one at a time takes far longer.
    solver = pulp.HiGHS(mip=False, msg=False)
    solver.createAndConfigureSolver(lp)
    solver.buildSolverModel(lp)
    highs = lp.solverModel
    columns = np.arange(highs.getNumCol(), dtype=np.int32)
    highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
    if start is not None:
        values = model.values_of(start)
        # A surgeon whom no constraint names has a value but no column.
        in_order = np.array([values[variable] for variable in lp.variables()], float)
        highs.setSolution(len(columns), columns, in_order)
    return highs
