"""2-opt for many chromosomes in lock-step.

A random chromosome accepts a move or two for each i, too many to jump between one by one.
So a whole batch works on the same i, and each round gives every member its next move.
"""

import numpy as np

from advrp_fast.chromosome import closed, excess_holds
from advrp_fast.local_search import inversion_search
from advrp_fast.moves import inversion_sources, turning_costs
from advrp_fast.network import Genes, Mask, Network

SMALLEST_BATCH = 24  # fewer than this are quicker one at a time


def two_opt_all(network: Network, population: Genes) -> Genes:
    population = population.copy()
    unsettled = np.arange(len(population))
    while unsettled.size:
        before = population[unsettled]
        if unsettled.size >= SMALLEST_BATCH:
            after = _Batch(network, before).sweep()
        else:
            after = np.array([inversion_search(network, chromosome) for chromosome in before])
        population[unsettled] = after
        unsettled = unsettled[(after != before).any(axis=1)]
    return population


class _Batch:
    """Closed chromosomes, with what their inversion deltas need (see `moves`)."""

    def __init__(self, network: Network, population: Genes) -> None:
        self.network = network
        self.c = closed(population)
        self.arcs = network.arcs(population, self.c[:, 1:])
        self.turning = turning_costs(network, self.c, self.arcs)
        self.may_exceed = network.may_exceed(int(self.arcs.sum(axis=1).max()))

    def sweep(self) -> Genes:
        everyone = np.arange(len(self.c))
        for i in range(1, self.network.genes - 1):
            members, cheaper = everyone, self._cheaper(slice(None), i)
            while (found := cheaper.any(axis=1)).any():
                members, j = members[found], i + 1 + cheaper[found].argmax(axis=1)[:, None]
                allowed = self._allowed(members, i, j) if self.may_exceed else slice(None)
                self._invert(members[allowed], i, j[allowed])
                cheaper = self._cheaper(members, i) & (self.network.places[i + 1 :] > j)
        return self.c[:, :-1]

    def _cheaper(self, members: Genes | slice, i: int) -> Mask:
        """For each member, the j > i for which inverting i..j lowers the cost."""
        c, arcs = self.c[members, i - 1 :], self.arcs[members, i - 1 :]
        turning = self.turning[members, i:]
        gained = self.network.arcs(c[:, :1], c[:, 2:-1])
        gained += self.network.arcs(c[:, 1:2], c[:, 3:])
        gained += turning[:, 1:]
        gained -= arcs[:, 2:]
        return gained < turning[:, :1] + arcs[:, :1]

    def _invert(self, members: Genes, i: int, j: Genes) -> None:
        """Invert i..j in each member. Later moves look no further back than place i - 1."""
        width = self.c.shape[1]
        sources = inversion_sources(np.arange(i - 1, width), i, j)
        c = self.c.take(sources + width * members[:, None], mode="wrap")
        arcs = self.network.arcs(c[:, :-1], c[:, 1:])
        self.c[members, i - 1 :], self.arcs[members, i - 1 :] = c, arcs
        self.turning[members, i - 1 :] = turning_costs(self.network, c, arcs)

    def _allowed(self, members: Genes, i: int, j: Genes) -> Mask:
        """Which inversions keep the excess from rising. One inside a route only shortens it."""
        network = self.network
        dummies = self.c[members, i:-1] >= network.cities
        allowed = ~np.asarray((dummies & (network.places[i:] <= j)).any(axis=1))
        doubtful = (~allowed).nonzero()[0]
        if doubtful.size:
            old = self.c[members[doubtful], :-1]
            sources = inversion_sources(network.places, i, j[doubtful])
            new = old.take(sources + network.genes * np.arange(len(old))[:, None])
            allowed[doubtful] = excess_holds(network, old, new)
        return allowed
