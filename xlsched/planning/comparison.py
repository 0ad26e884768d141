"""The same week under every method, and under other policies (thesis 4.3 and 4.5)."""

import time
from dataclasses import dataclass, replace
from statistics import fmean

from xlsched.domain.durations import overrun_chances
from xlsched.domain.indicators import Indicators, measure
from xlsched.domain.notices import UserError
from xlsched.domain.plan import LeftOut, Plan, Reason
from xlsched.domain.spanish import count, listing, number, percent
from xlsched.domain.week import Week
from xlsched.planning.control import Control
from xlsched.planning.methods import FALLBACK, OUT_OF_TIME
from xlsched.planning.methods.variants import Variant, methods, policies
from xlsched.planning.planner import plan_week

REFERENCE_SHARE = 0.3  # of the time: every sentence leans on the reference
EVEN_SHARES = 2  # most runs end early, so each may take this many even shares of what is left
NO_TIME = "No se calculó porque se acabó el tiempo."
STOPPED = "No se calculó porque se detuvo la comparación."
IMPOSSIBLE = "No es posible, porque no cabrían todos los pacientes fijados."


@dataclass(frozen=True)
class Outcome:
    name: str
    week: Week  # as this method or policy saw it
    plan: Plan
    indicators: Indicators
    seconds: float
    overrun_risk: float | None  # the mean chance over the sessions in use; None without history
    sentence: str  # what it gains and whom it leaves out, against estricto as entered
    has_table: bool = True  # False: the plan is empty, and only the sentence is worth showing


@dataclass(frozen=True)
class Comparison:
    """Both tuples start with estricto on the week as entered."""

    methods: tuple[Outcome, ...]
    policies: tuple[Outcome, ...]


def compare(week: Week, control: Control) -> Comparison:
    """Raises UserError only if the week as entered cannot be planned."""
    strict, *other_methods = methods(week)
    as_entered, *other_policies = policies(strict.week)
    # Policies go first: if time runs short, they are what a chief of surgery can act on.
    variants = [strict, *other_policies, *other_methods]
    outcomes: list[Outcome] = []
    for done, variant in enumerate(variants):
        share = min(1, EVEN_SHARES / (len(variants) - done + 1)) if done else REFERENCE_SHARE
        step = _step(control, share, f"Comparando: {variant.name}", done, len(variants))
        outcomes.append(_against(outcomes[0], variant, step) if done else _run(variant, step))
    control.report("Comparando", len(variants), len(variants))
    reference = replace(outcomes[0], sentence=_reference_sentence(outcomes[0]))
    split = 1 + len(other_policies)
    return Comparison(
        methods=(reference, *outcomes[split:]),
        policies=(replace(reference, name=as_entered.name), *outcomes[1:split]),
    )


def _step(control: Control, share: float, stage: str, done: int, total: int) -> Control:
    control.report(stage, done, total)
    step = control.within(control.seconds_left * share)
    return replace(step, report=lambda *_: control.report(stage, done, total))


def _run(variant: Variant, control: Control) -> Outcome:
    week, began = variant.week, time.perf_counter()
    plan = plan_week(week, control, explain=False)
    seconds = time.perf_counter() - began
    chances = overrun_chances(week, plan.cases)
    risk = fmean(chances.values()) if chances else None
    return Outcome(variant.name, week, plan, measure(week, plan.cases), seconds, risk, "")


def _against(reference: Outcome, variant: Variant, control: Control) -> Outcome:
    if variant.week == reference.week:
        return replace(reference, name=variant.name, sentence=variant.if_no_change)
    if not control.expired:
        try:
            outcome = _run(variant, control)
        except UserError as error:
            if not any(n.subject and n.subject.key == "Límite de tiempo" for n in error.notices):
                return _without_table(variant, Reason.FULL, IMPOSSIBLE)
        else:
            return replace(outcome, sentence=_sentence(reference, outcome))
    why = STOPPED if control.stop.is_set() else NO_TIME
    return _without_table(variant, Reason.UNDECIDED, why)


def _without_table(variant: Variant, reason: Reason, why: str) -> Outcome:
    week = variant.week
    left_out = tuple(LeftOut(patient.id, reason, why) for patient in week.patients)
    plan = Plan(week.settings.method, (), left_out, proven=0)
    return Outcome(variant.name, week, plan, measure(week, ()), 0, None, why, has_table=False)


def _reference_sentence(reference: Outcome) -> str:
    patients = count(reference.indicators.patients, "paciente")
    doubt = "" if reference.plan.optimal else ", aunque faltó tiempo para demostrarlo"
    return f"Es la referencia: opera a {patients} en orden estricto de prioridad{doubt}."


def _sentence(reference: Outcome, outcome: Outcome) -> str:
    before, after = ({case.patient for case in o.plan.cases} for o in (reference, outcome))
    gained, lost = (
        sorted(ids, key=reference.week.rank.__getitem__) for ids in (after - before, before - after)
    )
    if gained or lost:
        text = f"{_amounts(reference.indicators, outcome.indicators)}: {_who(gained, lost)}"
    else:
        text = "Opera a los mismos pacientes"
    if outcome.week.settings.method == reference.week.settings.method:
        text += _risk(reference.overrun_risk, outcome.overrun_risk)
    if _cut_short(reference.plan) or _cut_short(outcome.plan):
        text += " (con más tiempo de cálculo podría cambiar)"
    return f"{text}."


def _cut_short(plan: Plan) -> bool:
    if plan.method == "estricto":
        return not plan.optimal
    return any(notice.message in (OUT_OF_TIME, FALLBACK) for notice in plan.notices)


def _amounts(before: Indicators, after: Indicators) -> str:
    def change(difference: int, unit: str) -> str:
        return f"{count(abs(difference), unit)} {'más' if difference > 0 else 'menos'}"

    patients, minutes = after.patients - before.patients, after.minutes - before.minutes
    who = change(patients, "paciente") if patients else "igual número de pacientes"
    return f"Opera a {who}" + (f" y ocupa {change(minutes, 'minuto')}" if minutes else "")


def _who(gained: list[str], lost: list[str]) -> str:
    def named(ids: list[str]) -> str:
        return f"{'al paciente' if len(ids) == 1 else 'a los pacientes'} {listing(ids)}"

    adds = f"suma {named(gained)}" if gained else "no suma a nadie"
    return f"{adds}, y {f'deja fuera {named(lost)}' if lost else 'no deja fuera a nadie'}"


def _risk(before: float | None, after: float | None) -> str:
    if before is None or after is None or percent(before) == percent(after):
        return ""
    verb = "baja" if after < before else "sube"
    change = f"{verb} de {number(100 * before)} a {percent(after)}"
    return f"; el riesgo de que una jornada termine tarde {change}"
