"""The same week under every method, and under other policies (thesis 4.3 and 4.5)."""

from dataclasses import dataclass

from xlsched.domain.indicators import Indicators
from xlsched.domain.plan import Plan
from xlsched.domain.week import Week


@dataclass(frozen=True)
class Outcome:
    name: str
    week: Week  # as this method or policy saw it
    plan: Plan
    indicators: Indicators
    seconds: float
    overrun_risk: float | None  # the mean chance over the sessions in use; None without history
    sentence: str  # what it gains and whom it leaves out, against estricto as entered


@dataclass(frozen=True)
class Comparison:
    """Both tuples start with estricto on the week as entered."""

    methods: tuple[Outcome, ...]
    policies: tuple[Outcome, ...]
