"""Scores of many chromosomes at once."""

from typing import NamedTuple

import numpy as np

from advrp_fast.network import Genes, Mask, Network, Numbers
from advrp_ref.result import Routes, Score


class Scores(NamedTuple):
    excess: Numbers
    cost: Numbers

    def of(self, slot: int) -> Score:
        return Score(int(self.excess[slot]), int(self.cost[slot]))


def closed(genes: Genes) -> Genes:
    """With the depot once more at the end, so that arc k runs from place k to place k + 1."""
    return np.concatenate((genes, genes[..., :1]), axis=-1)


def scores(network: Network, population: Genes) -> Scores:
    arcs = network.arcs(population, closed(population)[:, 1:])
    return Scores(excesses(network, population, arcs), arcs.sum(axis=1, dtype=np.int64))


def excesses(network: Network, population: Genes, arcs: Numbers) -> Numbers:
    """Every row holds m depots and starts with one, so the flat array splits into routes."""
    starts = network.is_depot.take(population).ravel().nonzero()[0]
    over = np.maximum(np.add.reduceat(arcs.ravel(), starts) - network.limit, 0)
    if network.capacity_binds:
        loads = np.add.reduceat(network.demands.take(population).ravel(), starts)
        over = over + np.maximum(loads - network.capacity, 0)
    total: Numbers = over.reshape(-1, network.vehicles).sum(axis=1, dtype=np.int64)
    return total


def excess_holds(network: Network, old: Genes, new: Genes) -> Mask:
    """For each row, whether the change from `old` to `new` "does not violate the constraint"."""
    both = np.concatenate((old, new))
    excess = excesses(network, both, network.arcs(both, closed(both)[:, 1:]))
    return excess[len(old) :] <= excess[: len(old)]


def split(network: Network, chromosome: Genes) -> Routes:
    pieces = np.split(chromosome, np.flatnonzero(network.is_depot[chromosome])[1:])
    return tuple(tuple(piece[1:].tolist()) for piece in pieces)
