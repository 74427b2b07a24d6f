"""The three moves: what each does to a chromosome, and what that does to its cost.

Here c is the closed chromosome and `arcs[k]` = d(c[k], c[k+1]). A block of deltas has a row
for each i in top..bottom-1 and a column for each j in top+1..L-1. Cells with j <= i mean nothing.
"""

from collections.abc import Callable
from typing import NamedTuple

from advrp_fast.network import Genes, Network, Numbers


class Move(NamedTuple):
    deltas: Callable[[Network, Genes, Numbers, int, int], Numbers]
    make: Callable[[Genes], None]  # in place, on the stretch from place i to place j


def _block(weights: Numbers, rows: Genes, columns: Genes) -> Numbers:
    # Nothing wraps, but this mode's bounds check takes half the time of the default's.
    return weights.take(rows, axis=0).take(columns, axis=1, mode="wrap")


def insertion_deltas(network: Network, c: Genes, arcs: Numbers, top: int, bottom: int) -> Numbers:
    """d(c[j], c[i]) + d(c[i], c[j+1]) - arcs[j], less what taking c[i] out saves."""
    moved = c[top:bottom]
    shortcut = network.outward[c[top - 1 : bottom - 1], c[top + 1 : bottom + 1]]
    saved = arcs[top - 1 : bottom - 1] + arcs[top:bottom] - shortcut
    deltas = _block(network.inward, moved, c[top + 1 : -1])
    deltas += _block(network.outward, moved, c[top + 2 :])
    deltas -= arcs[top + 1 :]
    deltas -= saved[:, None]
    return deltas


def insert(stretch: Genes) -> None:
    stretch[:-1], stretch[-1] = stretch[1:], stretch[0]


def inversion_deltas(network: Network, c: Genes, arcs: Numbers, top: int, bottom: int) -> Numbers:
    """d(c[i-1], c[j]) + d(c[i], c[j+1]) - arcs[i-1] - arcs[j] + turning[j] - turning[i]."""
    # For each place from `top` on, the running sum of what driving its arc backwards would add.
    turning = network.turned[c[top - 1 : -2], c[top:-1]].cumsum(dtype=arcs.dtype)
    outward = _block(network.outward, c[top - 1 : bottom], c[top + 1 :])
    deltas = outward[:-1, :-1] + outward[1:, 1:]
    deltas += turning[1:] - arcs[top + 1 :]
    deltas -= (turning[: bottom - top] + arcs[top - 1 : bottom - 1])[:, None]
    return deltas


def invert(stretch: Genes) -> None:
    stretch[:] = stretch[::-1]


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


def swap(stretch: Genes) -> None:
    stretch[0], stretch[-1] = stretch[-1], stretch[0]


INSERTION = Move(insertion_deltas, insert)
INVERSION = Move(inversion_deltas, invert)
SWAP = Move(swap_deltas, swap)
