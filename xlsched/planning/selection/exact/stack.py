"""Lays out a packing so that one array operation advances the knapsacks of all its modes."""

import numpy as np
from numpy.typing import NDArray

from xlsched.planning.selection.exact.layout import Flags, Ints, Layout

NO_CASE = -1


class Stack:
    """Each mode is a row, and layer k has the k-th ordinary case that each row may take.

    A special case is in no layer: it opens a slot, so that no slot gets two.
    """

    def __init__(
        self, layout: Layout, modes: Ints, size: Ints, special: Flags, allowed: Flags, sole: Ints
    ) -> None:
        """`allowed` and `sole`, the only lead, are by case and mode."""
        ordinary = np.flatnonzero(~special & allowed.any(axis=1))
        ordinary = ordinary[np.argsort(size[ordinary], kind="stable")]
        counts = allowed[ordinary][:, modes].sum(axis=0)
        order = np.lexsort((-counts, ~layout.open[modes]))
        self.modes = modes[order]
        self.opened = int(layout.open[modes].sum())  # so many rows, the first, have open crews
        self.size = np.append(size, 0)  # the last is for NO_CASE
        takes, leads = allowed[ordinary].T[self.modes], sole[ordinary].T[self.modes]
        self._fill_layers(ordinary, takes, leads * takes, counts[order])

        # The ways to open a slot: its row, its special case or none, and the room left.
        specials = np.flatnonzero(special)
        starts = np.vstack([np.ones(len(modes), bool), allowed[specials][:, self.modes]])
        self.opening_row, choice = np.nonzero(starts.T)
        self.opening_case = np.append(NO_CASE, specials)[choice]
        self.opening_room = layout.room[self.modes[self.opening_row]] - self.size[self.opening_case]
        self.first_opening = np.flatnonzero(choice == 0)

    def _fill_layers(self, ordinary: Ints, takes: Flags, leads: Ints, counts: Ints) -> None:
        """Within a row, the cases of one sole lead come together."""
        rank = np.where(takes, bit_number(leads), 255)
        places = np.argsort(rank, axis=1, kind="stable")[:, : counts.max(initial=0)]
        rows = np.arange(len(self.modes))[:, None]
        self.cases = np.where(takes[rows, places], ordinary[places], NO_CASE).T.copy()
        self.sole_lead = leads[rows, places].T.copy()
        # By layer: the rows from this one on have no more cases.
        rising = np.maximum.accumulate(counts[::-1])
        self.heights = len(counts) - np.searchsorted(rising, np.arange(len(self.cases)), "right")


def bit_number(masks: Ints) -> NDArray[np.uint8]:
    """Of masks with one bit at most."""
    return np.bitwise_count(np.maximum(masks - 1, 0))
