"""2-opt for many chromosomes in lock-step.

A random chromosome accepts a move or two for each i, too many to jump between one by one.
So a whole batch works on the same i, and each round gives every member its next move.
"""

import numpy as np

from advrp_fast.chromosome import closed, excesses
from advrp_fast.local_search import sweep
from advrp_fast.moves import INVERSION
from advrp_fast.network import Genes, Mask, Network, Numbers

SMALLEST_BATCH = 24  # fewer than this are quicker one at a time


def two_opt_all(network: Network, population: Genes) -> Genes:
    population = population.copy()
    unsettled = np.arange(len(population))
    while unsettled.size:
        before = population[unsettled]
        if unsettled.size >= SMALLEST_BATCH:
            after = _Batch(network, before).sweep()
        else:
            after = np.array([sweep(network, chromosome, INVERSION) for chromosome in before])
        population[unsettled] = after
        unsettled = unsettled[(after != before).any(axis=1)]
    return population


class _Batch:
    """Closed chromosomes, with the terms of their inversion deltas (see `moves`).

    A sweep never goes back, so each array is kept true only from place i - 1 on.
    """

    def __init__(self, network: Network, population: Genes) -> None:
        self.network = network
        self.c = closed(population)
        self.arcs, self.turning = self._measure(self.c)
        self.may_exceed = network.may_exceed(int(self.arcs.sum(axis=1).max()))
        self.excess = excesses(network, population, self.arcs)
        # The weights from c[i] to each place after it. For the next i, they are from c[i-1].
        self.leaving = network.arcs(self.c[:, :1], self.c[:, 1:])
        # Row k: where each gene from place i - 1 on comes from, if i to i + k + 1 is inverted.
        places = np.arange(network.genes + 1)
        ends = places[2:, None]
        self.sources = np.where((places >= 1) & (places <= ends), 1 + ends - places, places)

    def sweep(self) -> Genes:
        everyone = np.arange(len(self.c))
        for i in range(1, self.network.genes - 1):
            members, ahead = everyone, np.s_[:, i - 1 :]
            self.entering = self.leaving[:, 1:-1]
            self.leaving = self.network.arcs(self.c[:, i, None], self.c[:, i + 1 :])
            cheaper = _cheaper(self.entering, self.leaving, self.arcs[ahead], self.turning[ahead])
            while (found := np.flatnonzero(cheaper.any(axis=1))).size:
                members, cheaper = members[found], cheaper[found]
                k = cheaper.argmax(axis=1)
                self._invert(members, i, k, cheaper)
                cheaper &= self.network.places[: cheaper.shape[1]] > k[:, None]
        return self.c[:, :-1]

    def _measure(self, c: Genes) -> tuple[Numbers, Numbers]:
        """The arcs, and the running sum of what driving them backwards would add."""
        cells = c[:, :-1] * self.network.genes
        cells += c[:, 1:]
        arcs = self.network.outward.take(cells, mode="wrap")
        return arcs, self.network.turned.take(cells, mode="wrap").cumsum(axis=1, dtype=arcs.dtype)

    def _invert(self, members: Genes, i: int, k: Genes, cheaper: Mask) -> None:
        """Invert i to i + k + 1 where the excess allows it, and renew those rows of `cheaper`."""
        width = self.c.shape[1]
        sources = self.sources[k, : width - i + 1]
        sources += (width * members + i - 1)[:, None]
        c = self.c.take(sources, mode="wrap")
        arcs, turning = self._measure(c)
        kept = self._allowed(members, i, c, arcs) if self.may_exceed else slice(None)
        members, c, arcs, turning = members[kept], c[kept], arcs[kept], turning[kept]
        self.c[members, i - 1 :] = c
        self.arcs[members, i - 1 :], self.turning[members, i - 1 :] = arcs, turning
        self.leaving[members] = leaving = self.network.arcs(c[:, 1:2], c[:, 2:])
        cheaper[kept] = _cheaper(self.entering[members], leaving, arcs, turning)

    def _allowed(self, members: Genes, i: int, c: Genes, arcs: Numbers) -> Genes:
        """Which of these new ends do not raise their member's excess, which is then updated."""
        whole, whole_arcs = self.c[members, :-1], self.arcs[members]
        whole[:, i - 1 :], whole_arcs[:, i - 1 :] = c[:, :-1], arcs
        excess, before = excesses(self.network, whole, whole_arcs), self.excess[members]
        self.excess[members] = np.minimum(excess, before)
        return (excess <= before).nonzero()[0]


def _cheaper(entering: Numbers, leaving: Numbers, arcs: Numbers, turning: Numbers) -> Mask:
    """For each j, whether inverting i to j lowers the cost. `arcs` and `turning` begin at i - 1."""
    gained = entering + leaving[:, 1:]
    gained += turning[:, 1:-1]
    gained -= arcs[:, 2:]
    cheaper: Mask = gained < turning[:, :1] + arcs[:, :1]
    return cheaper
