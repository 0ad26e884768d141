"""mpe-pm (thesis 3.1.2): weights that grow by category and not by place, so one model will do."""

from collections.abc import Iterator, Sequence

from xlsched.domain.spanish import count
from xlsched.planning.control import Control
from xlsched.planning.methods.walk import OUT_OF_TIME, STAGE, Walk
from xlsched.planning.methods.weighing import Objective, maximise


def modified_priority(walk: Walk, weights: Sequence[float], control: Control) -> Iterator[str]:
    """Eq. 3.29, for those whom the walk has not yet decided."""
    listed = len(weights)
    control.report(STAGE, walk.position, listed)
    waiting = {r: weights[r] for r in walk.hand_over(listed)}
    lambda_h = max(weights) / 2  # eq. 3.30
    lambda_s = 1 / lambda_h  # eq. 3.31
    weighed = maximise(walk, Objective(waiting, lambda_h, lambda_s), control)
    if weighed.passed_over:
        seen = count(len(waiting) - weighed.passed_over, "paciente")
        yield (
            f"La lista es muy larga: el método eligió entre {seen}, "
            "los de mayor puntaje según su urgencia y su duración."
        )
    if weighed.cut_short:
        yield OUT_OF_TIME
