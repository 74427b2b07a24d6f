"""Algorithm 1 for many births in lock-step: first the customers' order, then the cuts in it."""

from collections.abc import Sequence

import numpy as np

from advrp_fast import rng
from advrp_fast.lock_step import two_opt_all
from advrp_fast.network import Genes, Network


def create(network: Network, births: Sequence[int], hybrid: bool, seed: int) -> Genes:
    keys = rng.keys(seed, rng.CREATE, np.array(births, dtype=np.uint64), 0)
    bits = rng.draws(keys, network.genes - 1)
    customers = network.cities - 1
    order = _shuffled(rng.below(bits[:, :customers], np.arange(customers, 0, -1)))
    cuts = _cuts(network, order, bits[:, customers:])

    # Customer number k takes rank 2k + 1, so a dummy of rank 2k comes just before it.
    genes = np.zeros((len(births), network.genes), dtype=np.intp)
    ranks = np.zeros_like(genes)
    genes[:, 1 : network.cities] = order
    ranks[:, 1 : network.cities] = 2 * np.arange(customers) + 1
    genes[:, network.cities :] = network.places[network.cities :]
    ranks[:, network.cities :] = 2 * cuts
    population = np.take_along_axis(genes, ranks.argsort(axis=1), axis=1)
    return two_opt_all(network, population) if hybrid else population


def _shuffled(picks: Genes) -> Genes:
    """The customers in the order picked; each pick's place is filled by the last one left."""
    count, customers = picks.shape
    left = np.tile(np.arange(1, customers + 1), (count, 1))
    order = np.empty_like(left)
    flat_left, flat_picks = left.ravel(), picks + customers * np.arange(count)[:, None]
    for k, pick in enumerate(flat_picks.T):
        order[:, k] = flat_left[pick]
        flat_left[pick] = left[:, customers - 1 - k]
    return order


def _cuts(network: Network, order: Genes, bits: rng.Bits) -> Genes:
    """For each dummy, the number of the customer that it precedes."""
    count, customers = order.shape
    rows, numbers = np.arange(count), np.arange(customers)
    driven = np.zeros(order.shape, dtype=np.int64)
    np.cumsum(network.arcs(order[:, :-1], order[:, 1:]), axis=1, out=driven[:, 1:])
    loaded = network.demands[order].cumsum(axis=1)

    cuts = np.empty((count, network.vehicles - 1), dtype=np.intp)
    uncut = np.tile(numbers > 0, (count, 1))
    start = np.zeros(count, dtype=np.intp)  # of the route being filled
    drawn = np.zeros(count, dtype=np.intp)
    for dummy in range(network.vehicles - 1):
        first = order[rows, start]
        length = driven + (network.outward[0, first] - driven[rows, start])[:, None]
        load = loaded + (network.demands[first] - loaded[rows, start])[:, None]
        over = ((length > network.limit) | (load > network.capacity)) & (numbers > start[:, None])
        overflowed = over.any(axis=1)
        start = np.where(overflowed, over.argmax(axis=1), start)

        gap = rng.below(bits[rows, drawn], customers - 1 - dummy)
        random_cut = (uncut.cumsum(axis=1) > gap[:, None]).argmax(axis=1)
        drawn += ~overflowed
        cuts[:, dummy] = np.where(overflowed, start, random_cut)
        uncut[rows, cuts[:, dummy]] = False
    return cuts
