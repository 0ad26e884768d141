"""From the chosen patients to the rows of the table: sessions, surgeons, order and hours."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlsched.domain.week import Case, CaseStatus, Patient, Week
from xlsched.planning.arrangement.costs import Costs
from xlsched.planning.arrangement.descent import descend
from xlsched.planning.arrangement.search import Search
from xlsched.planning.control import Control
from xlsched.planning.formulate import Board, Holds, with_status
from xlsched.planning.problem import Problem
from xlsched.planning.staffing.balance import LEAST_GAIN, Balance
from xlsched.planning.staffing.crews import Crews, Workload, members
from xlsched.planning.staffing.greedy import Greedy
from xlsched.planning.table import Table


def draw_up(
    board: Board, holds: Holds, slot_of: Mapping[str, int], control: Control
) -> tuple[Case, ...]:
    """`slot_of` is a valid table. Only `estricto` lets its patients change session."""
    week = board.week
    patients = [week.patient[patient] for patient in sorted(slot_of, key=week.rank.__getitem__)]
    requests = [board.request(patient, holds.get(patient.id)) for patient in patients]
    slots = {r: slot_of[patient.id] for r, patient in enumerate(patients)}
    if week.settings.method != "estricto":
        requests = [replace(request, slots=(slots[r],)) for r, request in enumerate(requests)]
    table = Table(Problem(board.slots, tuple(requests), board.overtime_cap), slots)
    table, crews = _pursue_goals(board, patients, table, control)
    rows = [*with_status(week, CaseStatus.OPERATED), *_rows(board, patients, table, crews)]
    return in_week_order(week, rows)


def in_week_order(week: Week, cases: Sequence[Case]) -> tuple[Case, ...]:
    place = {session.id: place for place, session in enumerate(week.sessions_by_time)}
    return tuple(sorted(cases, key=lambda c: (place[c.session], c.start, week.rank[c.patient])))


def _pursue_goals(
    board: Board, patients: Sequence[Patient], table: Table, control: Control
) -> tuple[Table, Crews]:
    """Each round gains on some goal and loses on none before it, so the rounds come to an end."""
    costs, workload = Costs(board, table.problem, patients), Workload.of(board, patients)
    search = Search(costs, control)
    table = search.start(table)
    former = {c.patient: board.mask([c.lead, c.assistant]) for c in board.week.previous}
    crews = {r: former[patient.id] for r, patient in enumerate(patients) if patient.id in former}
    while True:
        descend(table, costs, control)
        balance = Balance(table, workload, Greedy(table, workload).staff(crews), control)
        crews = balance.change_surgeons()
        if balance.move_patients(costs):
            continue
        baseline = Greedy(table, workload).staff()
        if workload.imbalance(table, baseline) < workload.imbalance(table, crews) - LEAST_GAIN:
            crews = baseline
        elif better := search.with_less_overtime(table):
            table = better
        else:
            return table, crews


def _rows(board: Board, patients: Sequence[Patient], table: Table, crews: Crews) -> Iterator[Case]:
    week, led = board.week, Counter[str]()
    doctor = {bit: doctor for doctor, bit in board.bit.items()}
    former = {case.patient: case for case in week.previous}

    def turn(r: int) -> tuple[bool, float, int]:
        age = patients[r].age
        return not patients[r].special, math.inf if age is None else age, r

    for span, booked in zip(board.spans, table.cases, strict=True):
        start = span.start
        for r in sorted(booked, key=turn):
            request, last = table.problem.requests[r], former.get(patients[r].id)
            able = [doctor[one] for one in members(crews[r] & request.leads)]
            # Of two who could lead: the one who was to, else the one who has led less.
            lead = last.lead if last and last.lead in able else min(able, key=led.__getitem__)
            assistant = doctor[crews[r] ^ board.bit[lead]]
            status = last.status if last else CaseStatus.PLANNED
            yield Case(patients[r].id, span.session.id, start, lead, assistant, status)
            start += request.minutes
            led[lead] += request.minutes
