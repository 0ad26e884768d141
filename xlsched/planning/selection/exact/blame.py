"""Which cases have been at the root of dead ends. The searches deal with those first."""

import numpy as np

from xlsched.planning.selection.exact.packing import Packing
from xlsched.planning.selection.exact.prices import Appraisal

MEMORY = 0.97  # what is left of the blame after each new dead end


class Blame:
    def __init__(self, whole: Packing) -> None:
        self.of = np.zeros(len(whole.size))

    def note(self, proof: Appraisal) -> None:
        """Blames the cases that a proof prices above what their length would explain."""
        packing, prices = proof.packing, proof.prices[:-1]
        usual = np.median((prices / np.maximum(packing.size, 1))[packing.waiting])
        excess = np.maximum(0, prices - 1.01 * usual * packing.size)
        if excess.any():
            self.of = MEMORY * self.of + excess / np.sqrt(excess.max() * excess.sum())
