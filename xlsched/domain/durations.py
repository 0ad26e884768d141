"""What past operations say about the next ones: how long they take, and how surely."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, median

from xlsched.domain.spanish import count
from xlsched.domain.week import Case, CaseStatus, Operation, Patient, Week

ENOUGH_CASES = 5  # to trust one surgeon's own pace, or to doubt a typed time
ENOUGH_ERRORS = 10  # to say anything about risk
POOLED_WEIGHT = 10  # an intervention's own errors outweigh everyone's from this many on
WORST_RATIO = 4  # a past case further than this from its estimate is more likely a typing slip
STEP = 5  # tables are written in steps of five minutes


@dataclass(frozen=True, slots=True)
class Estimate:
    minutes: int
    source: str  # in users' words


class _Sample:
    """The past durations of one kind of case."""

    def __init__(self, minutes: Sequence[int]) -> None:
        self.minutes = sorted(minutes)
        self.size = len(minutes)
        # Sessions add cases up, which calls for a mean; the clamp keeps one slip from moving it.
        middle = median(minutes)
        self._clamped = [min(max(value, middle / 2), middle * 2) for value in self.minutes]
        self.mean = fmean(self._clamped)
        self.usual = max(STEP, STEP * round(self.mean / STEP))

    def ratios(self) -> list[float]:
        """Each case over what the others would have predicted for it."""
        if self.size < 2:
            return []
        total = self.mean * self.size
        return [
            value * (self.size - 1) / (total - clamped)
            for value, clamped in zip(self.minutes, self._clamped, strict=True)
        ]

    def is_far(self, minutes: int) -> bool:
        tail = self.size // 20
        shortest = min(self.usual / 2, self.usual - 20, self.minutes[tail] / 1.25)
        longest = max(self.usual * 2, self.usual + 30, self.minutes[-1 - tail] * 1.25)
        return self.size >= ENOUGH_CASES and not shortest <= minutes <= longest


class DurationModel:
    def __init__(self, history: Sequence[Operation]) -> None:
        groups: dict[tuple[str, str], list[int]] = defaultdict(list)
        for operation in history:
            if operation.intervention and operation.real_minutes > 0:
                for surgeon in {"", operation.surgeon}:
                    groups[operation.intervention, surgeon].append(operation.real_minutes)
        self._by_intervention: dict[str, _Sample] = {}
        self._by_surgeon: dict[tuple[str, str | None], _Sample] = {}
        for (intervention, surgeon), minutes in groups.items():
            if not surgeon:
                self._by_intervention[intervention] = _Sample(minutes)
            elif len(minutes) >= ENOUGH_CASES:
                self._by_surgeon[intervention, surgeon] = _Sample(minutes)

    def estimate(self, intervention: str, surgeon: str | None) -> Estimate | None:
        if own := self._by_surgeon.get((intervention, surgeon)):
            return Estimate(own.usual, f"historial del médico ({count(own.size, 'caso')})")
        if sample := self._by_intervention.get(intervention):
            cases = count(sample.size, "caso")
            return Estimate(sample.usual, f"historial de la intervención ({cases})")
        return None

    def far_from_history(self, intervention: str, minutes: int) -> int | None:
        """The usual minutes, if these are far both from them and from nearly every past case."""
        sample = self._by_intervention.get(intervention)
        return sample.usual if sample and sample.is_far(minutes) else None


class _Errors:
    """The mean and variance of real over expected minutes, for each intervention."""

    def __init__(self, ratios: dict[str, list[float]]) -> None:
        self._ratios = {
            intervention: [min(max(ratio, 1 / WORST_RATIO), WORST_RATIO) for ratio in own]
            for intervention, own in ratios.items()
        }
        pooled = [ratio for own in self._ratios.values() for ratio in own]
        self.enough = len(pooled) >= ENOUGH_ERRORS
        self._mean = fmean(pooled or [1])
        self._variance = fmean([(ratio - self._mean) ** 2 for ratio in pooled] or [0])

    def moments(self, intervention: str, minutes: float) -> tuple[float, float]:
        own = self._ratios.get(intervention, [])
        weight = len(own) + POOLED_WEIGHT
        mean = (sum(own) + POOLED_WEIGHT * self._mean) / weight
        squares = sum((ratio - mean) ** 2 for ratio in own) + POOLED_WEIGHT * self._variance
        return minutes * mean, minutes**2 * squares / weight


class _Forecast:
    """The mean and variance of a patient's real minutes, judged by whoever set their time."""

    def __init__(self, history: Sequence[Operation]) -> None:
        self._samples = DurationModel(history)._by_intervention
        self._learnt = _Errors({name: sample.ratios() for name, sample in self._samples.items()})
        ratios = defaultdict(list)
        for past in history:
            if past.estimated_minutes and past.real_minutes > 0:
                ratios[past.intervention].append(past.real_minutes / past.estimated_minutes)
        self._typed = _Errors(ratios)
        self.possible = self._learnt.enough or self._typed.enough

    def moments(self, patient: Patient) -> tuple[float, float]:
        minutes: float = patient.minutes or 0
        sample = self._samples.get(patient.intervention)
        learnt = bool(patient.minutes_source and sample)
        if not self._learnt.enough or (self._typed.enough and not learnt):
            return self._typed.moments(patient.intervention, minutes)
        if sample and not learnt:
            # Nothing says how good typed times are, so a long history counts as much as they do.
            minutes += (sample.mean - minutes) * sample.size / (sample.size + ENOUGH_CASES) / 2
        return self._learnt.moments(patient.intervention, minutes)


def overrun_chances(week: Week, cases: Sequence[Case]) -> dict[str, float]:
    """For each session in use, the chance of ending late. Empty with too little history."""
    forecast = _Forecast(week.history)
    if not forecast.possible:
        return {}
    by_session = defaultdict(list)
    for case in sorted(cases, key=lambda case: case.start):
        if case.status is not CaseStatus.SUSPENDED:
            by_session[case.session].append(case)
    return {
        session: _chance_of_ending_late(week, booked, forecast)
        for session, booked in by_session.items()
    }


def _chance_of_ending_late(week: Week, cases: Sequence[Case], forecast: _Forecast) -> float:
    """Each case follows straight on from the last, except after a gap in a hand-edited table."""
    end = week.session[cases[0].session].end
    followed_on = {week.end(case) for case in cases}
    mean = variance = chance = 0.0
    for case in reversed(cases):
        own_mean, own_variance = forecast.moments(week.patient[case.patient])
        mean, variance, end = mean + own_mean, variance + own_variance, end - week.settings.turnover
        if case is cases[0] or case.start not in followed_on:
            chance = max(chance, _chance_above(end - case.start, mean, variance))
    return chance


def _chance_above(minutes: int, mean: float, variance: float) -> float:
    """Takes the sum to be log-normal, as single durations nearly are."""
    if minutes <= 0 or variance < 1e-9:
        return float(mean > minutes + 1e-9)
    spread = math.log1p(variance / mean**2)
    return 1 - NormalDist(math.log(mean) - spread / 2, math.sqrt(spread)).cdf(math.log(minutes))
