"""The three moves: what each does to a chromosome, and what that does to its cost.

Here c is the closed chromosome and `arcs[k]` = d(c[k], c[k+1]). A block of deltas has a row
for each i in top..bottom-1 and a column for each j in top+1..L-1. Cells with j <= i mean nothing.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from advrp_fast.network import Genes, Network, Numbers

Place = Genes | int  # one place, or a column of them for as many candidates


class Move(NamedTuple):
    deltas: Callable[[Network, Genes, Numbers, int, int], Numbers]
    sources: Callable[[Genes, Place, Place], Genes]  # the old place of each new place's gene


def _block(weights: Numbers, rows: Genes, columns: Genes) -> Numbers:
    # Nothing wraps, but this mode's bounds check takes half the time of the default's.
    return weights.take(rows, axis=0).take(columns, axis=1, mode="wrap")


def insertion_deltas(network: Network, c: Genes, arcs: Numbers, top: int, bottom: int) -> Numbers:
    """d(c[j], c[i]) + d(c[i], c[j+1]) - arcs[j], less what taking c[i] out saves."""
    moved = c[top:bottom]
    shortcut = network.arcs(c[top - 1 : bottom - 1], c[top + 1 : bottom + 1])
    saved = arcs[top - 1 : bottom - 1] + arcs[top:bottom] - shortcut
    deltas = _block(network.inward, moved, c[top + 1 : -1])
    deltas += _block(network.outward, moved, c[top + 2 :])
    deltas -= arcs[top + 1 :]
    deltas -= saved[:, None]
    return deltas


def insertion_sources(places: Genes, i: Place, j: Place) -> Genes:
    return np.where(places == j, i, places + ((i <= places) & (places < j)))


def turning_costs(network: Network, c: Genes, arcs: Numbers) -> Numbers:
    """Entry k is the extra cost of driving arcs 0..k-1 backwards, which one-way distances have."""
    extra = network.arcs(c[..., 1:-1], c[..., :-2]) - arcs[..., :-1]
    turning = np.zeros(arcs.shape, dtype=arcs.dtype)
    extra.cumsum(axis=-1, dtype=arcs.dtype, out=turning[..., 1:])
    return turning


def inversion_deltas(network: Network, c: Genes, arcs: Numbers, top: int, bottom: int) -> Numbers:
    """d(c[i-1], c[j]) + d(c[i], c[j+1]) - arcs[i-1] - arcs[j] + turning[j] - turning[i]."""
    turning = turning_costs(network, c, arcs)
    outward = _block(network.outward, c[top - 1 : bottom], c[top + 1 :])
    deltas = outward[:-1, :-1] + outward[1:, 1:]
    deltas += turning[top + 1 :] - arcs[top + 1 :]
    deltas -= (turning[top:bottom] + arcs[top - 1 : bottom - 1])[:, None]
    return deltas


def inversion_sources(places: Genes, i: Place, j: Place) -> Genes:
    return np.where((i <= places) & (places <= j), i + j - places, places)


def swap_deltas(network: Network, c: Genes, arcs: Numbers, top: int, bottom: int) -> Numbers:
    """The four new arcs around places i and j, less the four old ones."""
    outward = _block(network.outward, c[top - 1 : bottom], c[top + 1 :])
    inward = _block(network.inward, c[top : bottom + 1], c[top:-1])
    around = arcs[top - 1 : -1] + arcs[top:]
    deltas = outward[:-1, :-1] + outward[1:, 1:]  # d(c[i-1], c[j]) + d(c[i], c[j+1])
    deltas += inward[1:, 1:]  # d(c[j], c[i+1])
    deltas += inward[:-1, :-1]  # d(c[j-1], c[i])
    deltas -= around[1:]
    deltas -= around[: bottom - top, None]

    # For j = i + 1 the sum above took their shared arc off twice, and put in two
    # (forbidden) loops where that arc's reverse belongs.
    neighbours = deltas.ravel()[:: deltas.shape[1] + 1]
    neighbours += arcs[top:bottom] + inward.diagonal(1)[: bottom - top] - 2 * network.forbidden
    return deltas


def swap_sources(places: Genes, i: Place, j: Place) -> Genes:
    return np.where((places == i) | (places == j), i + j - places, places)


INSERTION = Move(insertion_deltas, insertion_sources)
INVERSION = Move(inversion_deltas, inversion_sources)
SWAP = Move(swap_deltas, swap_sources)
