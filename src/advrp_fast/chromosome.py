"""Chromosomes as arrays, and their excess."""

import numpy as np

from advrp_fast.network import Genes, Network, Numbers
from advrp_ref.result import Routes


def closed(genes: Genes) -> Genes:
    """With the depot once more at the end, so that arc k runs from place k to place k + 1."""
    return np.concatenate((genes, genes[..., :1]), axis=-1)


def excesses(network: Network, population: Genes, arcs: Numbers) -> Numbers:
    """Every row holds m depots and starts with one, so the flat array splits into routes."""
    depots = population >= network.cities
    depots[..., 0] = True
    starts = depots.ravel().nonzero()[0]
    over = np.maximum(np.add.reduceat(arcs.ravel(), starts) - network.limit, 0)
    if network.capacity_binds:
        loads = np.add.reduceat(network.demands.take(population).ravel(), starts)
        over = over + np.maximum(loads - network.capacity, 0)
    total: Numbers = over.reshape(-1, network.vehicles).sum(axis=1, dtype=np.int64)
    return total


def excess_of(network: Network, chromosome: Genes) -> int:
    return int(excesses(network, chromosome, network.arcs(chromosome, closed(chromosome)[1:]))[0])


def split(network: Network, chromosome: Genes) -> Routes:
    pieces = np.split(chromosome, np.flatnonzero(network.is_depot[chromosome])[1:])
    return tuple(tuple(piece[1:].tolist()) for piece in pieces)
