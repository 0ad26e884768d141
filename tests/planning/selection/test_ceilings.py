from tests.planning.brute_force import can_fit
from tests.planning.selection.questions import only, solved_weeks, unlimited, whole_part
from xlsched.planning.selection.ceilings import Ceilings
from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.prices import Appraisal


def half_full_weeks():
    """(part, the first few of the admitted, whether each other request fits with them)."""
    for week, admitted in solved_weeks():
        usable = [r for r, q in enumerate(week.requests) if q.slots and q.person is None]
        if inside := [place for place, r in enumerate(usable) if r in admitted][:3]:
            part = whole_part(only(week, usable))
            others = [r for r in part.listed if r not in inside]
            yield part, inside, {r: can_fit(part.problem, [*inside, r]) for r in others}


def count_ruled_out(part, ceilings, fits):
    ruled_out = [r for r in fits if ceilings.rule_out(part.problem.requests[r])]
    assert not any(fits[r] for r in ruled_out)
    return len(ruled_out)


def test_prices_rule_out_only_those_who_do_not_fit(any_roster_size):
    total = 0
    for part, inside, fits in half_full_weeks():
        ceilings = Ceilings(part)
        ceilings.note_prices(Appraisal.by_minutes(Packing.of(part.layout, inside), unlimited()))
        total += count_ruled_out(part, ceilings, fits)
    assert total > 50


def test_a_refusal_rules_out_only_those_who_do_not_fit():
    total = 0
    for part, _, fits in half_full_weeks():
        for refused in [r for r in fits if not fits[r]]:
            ceilings = Ceilings(part)
            before = ceilings.copy()
            ceilings.note_refusal(part.problem.requests[refused])
            total += count_ruled_out(part, ceilings, fits) - 1
            assert count_ruled_out(part, before, fits) == 0
    assert total > 50
