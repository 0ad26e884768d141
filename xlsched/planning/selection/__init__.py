"""Goal 1: who is operated. docs/exactness.md explains why the answer is exact."""

from xlsched.planning.selection.engine import select
from xlsched.planning.selection.fitting import Fit, fit
from xlsched.planning.selection.teams import find_teams, overlap_groups

__all__ = ["Fit", "find_teams", "fit", "overlap_groups", "select"]
