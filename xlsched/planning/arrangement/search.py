"""The bounded effort that goes into goals 2 to 5."""

from dataclasses import replace

from xlsched.planning.arrangement.costs import Costs
from xlsched.planning.arrangement.descent import descend
from xlsched.planning.arrangement.repack import Repacker
from xlsched.planning.control import Control
from xlsched.planning.selection import fit
from xlsched.planning.table import Table

STEPS_PER_PATIENT = 6_000
MOST_STEPS = 1_000_000
OVERTIME_EFFORT = 150


class Search:
    def __init__(self, costs: Costs, control: Control) -> None:
        self.costs, self.control = costs, control
        self._steps = min(MOST_STEPS, STEPS_PER_PATIENT * max(len(costs.of), 20))
        self._fewest_late = 0  # proven

    def start(self, chosen: Table) -> Table:
        """The last table, if it still holds exactly these patients; else the best one found."""
        kept = Table(chosen.problem)
        kept.keep(self.costs.former)
        if kept.complete:
            return kept
        if kept.slot_of and self._complete(kept):
            chosen = min(kept, chosen, key=self.costs.total)
        return self._improved(chosen)

    def with_less_overtime(self, table: Table) -> Table | None:
        """Whether it finds one depends on the table alone, so a second run ends where this did."""
        best = table
        while best.late > self._fewest_late and not self.control.expired:
            capped = replace(table.problem, overtime_cap=best.late - 1)
            answer = fit(capped, self.control, dict(sorted(best.slot_of.items())), OVERTIME_EFFORT)
            if answer.table is None:
                self._fewest_late = best.late if answer.impossible else self._fewest_late
                break
            best = Table(table.problem, answer.table.slot_of)
            descend(best, self.costs, self.control)
        if best is table:
            return None
        # Starting from the table itself may save as much while moving fewer patients.
        rivals = [best, table] if self.costs.former else [best]
        return min(map(self._improved, rivals), key=self.costs.total)

    def _improved(self, table: Table) -> Table:
        descend(table, self.costs, self.control)
        Repacker(table, self.costs, self.control, self._steps).improve()
        return table

    def _complete(self, table: Table) -> bool:
        requests = table.problem.requests
        missing = [r for r in range(len(requests)) if r not in table.slot_of]
        missing.sort(key=lambda r: (not requests[r].special, -requests[r].minutes))
        return all(map(Repacker(table, self.costs, self.control, self._steps).insert, missing))
