"""Goals 2 to 5 as one integer, in which each goal outweighs all those after it together."""

from collections.abc import Sequence

from xlsched.domain.week import NOON, Patient
from xlsched.planning.formulate import Board
from xlsched.planning.problem import Problem
from xlsched.planning.table import Moves, Table

INFANT_YEARS = 3


def infancy(patient: Patient) -> int:
    """The days that a child lacks to be three."""
    if patient.age is None or patient.age >= INFANT_YEARS:
        return 0
    return max(1, round((INFANT_YEARS - patient.age) * 365))


class Costs:
    """`patients` are those of the problem's requests, in priority order."""

    def __init__(self, board: Board, problem: Problem, patients: Sequence[Patient]) -> None:
        self.former = board.former_slots([patient.id for patient in patients])
        last_session = {case.patient: case.session for case in board.week.previous}
        starts = [(span.session.day, span.session.start) for span in board.spans]
        times = sorted(set(starts))
        self.when = [times.index(start) for start in starts]

        # Least of all: within a session, the stretch that the patient had, else the first.
        urgency = len(patients) * len(board.spans) + 1
        # Each patient's time is a digit, so the more urgent one always counts for more.
        weights: list[int] = [
            urgency * len(times) ** place for place in reversed(range(len(patients)))
        ]
        afternoon: int = urgency * len(times) ** len(patients)
        moved = afternoon * (sum(map(infancy, patients)) + 1)
        self.late = moved * (len(patients) + 1)

        def cost(r: int, patient: Patient, slot: int) -> int:
            span = board.spans[slot]
            stretches = board.free_slots[span.session.id]
            return (
                moved * (last_session.get(patient.id, span.session.id) != span.session.id)
                + afternoon * (span.start >= NOON) * infancy(patient)
                + weights[r] * self.when[slot]
                + (0 if self.former.get(r) == slot else 1 + sum(s < slot for s in stretches))
            )

        self.of = [
            {slot: cost(r, patient, slot) for slot in problem.requests[r].slots}
            for r, patient in enumerate(patients)
        ]

    def total(self, table: Table) -> int:
        return self.late * table.late + sum(self.of[r][s] for r, s in table.slot_of.items())

    def change(self, table: Table, moves: Moves) -> int | None:
        """What the moves add to the total; None if they overfill a slot."""
        extra = table.extra_late(moves)
        if extra is None:
            return None
        change = self.late * extra
        for r, slot in moves.items():
            change += self.of[r][slot] - (self.of[r][table.slot_of[r]] if r in table.slot_of else 0)
        return change
