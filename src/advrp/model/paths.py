"""Shortest paths from and to the depot. Direct arcs prove nothing, for a detour may be shorter."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from advrp.model.model import Integers, Model

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Paths:
    model: Model
    out: Integers  # from the depot to each node; `forbidden` where there is no way
    back: Integers

    @classmethod
    def of(cls, model: Model) -> "Paths":
        return cls(
            model,
            _dijkstra(model.lengths, model.forbidden),
            _dijkstra(model.lengths.T, model.forbidden),
        )

    def usable(self, rows: slice = slice(None)) -> Mask:
        """The arcs from these tails that some route within the limits could drive."""
        model, tails = self.model, np.arange(self.model.size)[rows]
        usable: Mask = self.out[rows, None] + model.lengths[rows] + self.back <= model.limit
        if model.capacity:
            usable &= model.demands[rows, None] + model.demands <= model.capacity
        usable[np.arange(len(tails)), tails] = False
        return usable


def _dijkstra(lengths: Integers, unreachable: int) -> Integers:
    """In whole numbers: scipy's works in floats, and takes an arc of length 0 for no arc."""
    distance: Integers = np.minimum(lengths[0], unreachable)
    distance[0] = 0
    settled = np.zeros(len(lengths), dtype=np.int64)
    settled[0] = unreachable
    for _ in range(len(lengths) - 2):
        nearest = (distance + settled).argmin()
        settled[nearest] = unreachable + 1
        np.minimum(distance, distance[nearest] + lengths[nearest], out=distance)
    return distance
