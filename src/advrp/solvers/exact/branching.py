"""How to split a node of the tree, which is only a mask of the arcs that it still allows."""

import numpy as np

from advrp.model.model import Mask
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.relaxation import Relaxation

FRACTIONAL = 1e-4
NEW_TRIALS, REPEATED_TRIALS, TRIAL_PIVOTS = 12, 4, 60


class Brancher:
    """Tries out the arcs that it has not seen, and those that gained most when it last did."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.arcs = relaxation, relaxation.arcs
        # With the arc and without it, for each unit by which its value moved.
        self.gains = np.full((len(self.arcs.tails), 2), np.nan)

    def children(
        self, allowed: Mask, x: Floats | None, bound: float, cutoff: float
    ) -> tuple[Mask, Mask] | None:
        """Two nodes that hold all of this one's plans, or None if every stop has one way on."""
        ways_on = np.bincount(self.arcs.tails, allowed)
        choices = np.flatnonzero(allowed & (self.arcs.tails > 0) & (ways_on[self.arcs.tails] > 1))
        if choices.size == 0:
            return None
        if x is None:
            return self._split(allowed, choices[0])
        fractional = choices[np.abs(x[choices] - 0.5) < 0.5 - FRACTIONAL]
        if fractional.size == 0:  # the solution is whole, yet invalid or not quite proved
            return self._split(allowed, choices[x[choices].argmax()])

        moves = np.column_stack((1 - x, x))
        unseen = np.isnan(self.gains[fractional, 0])
        new, seen = fractional[unseen], fractional[~unseen]
        new = new[np.argsort(np.abs(x[new] - 0.5), kind="stable")[:NEW_TRIALS]]
        seen = seen[
            np.argsort(-_merit(self.gains[seen] * moves[seen]), kind="stable")[:REPEATED_TRIALS]
        ]
        best, best_merit = fractional[0], 0.0
        for arc in (*seen, *new):
            if self.relaxation.budget.exhausted():
                break
            values = np.array([self._trial(child, cutoff) for child in self._split(allowed, arc)])
            self.gains[arc] = np.maximum(values - bound, 0) / moves[arc]
            if values.max() >= cutoff:  # one side is gone, which nothing can better
                return self._split(allowed, arc)
            if (merit := float(_merit(values - bound))) > best_merit:
                best, best_merit = arc, merit
        return self._split(allowed, best)

    def _trial(self, allowed: Mask, cutoff: float) -> float:
        self.relaxation.allow(allowed)
        return self.relaxation.estimate(cutoff, TRIAL_PIVOTS)

    def _split(self, allowed: Mask, arc: int | np.integer) -> tuple[Mask, Mask]:
        """The node that drives the arc, and the node that does not."""
        tails, heads = self.arcs
        rivals = (tails == tails[arc]) | ((heads == heads[arc]) & (heads > 0))
        driven, avoided = allowed & ~rivals, allowed.copy()
        driven[arc], avoided[arc] = True, False
        return driven, avoided


def _merit(rises: Floats) -> Floats:
    return np.asarray(np.maximum(rises, 1e-6).prod(axis=-1))
