"""Algorithm 3. Each parent is a ring from which placed genes drop out, so nothing is searched."""

import numpy as np

from advrp_fast import rng
from advrp_fast.chromosome import closed, scores
from advrp_fast.memo import Memo
from advrp_fast.network import Genes, Network


def cross(
    network: Network,
    population: Genes,
    probability: float,
    dice: rng.Dice,
    generation: int,
    memo: Memo,
) -> Genes:
    crossed = rng.uniform(dice.throw(rng.CROSSOVER, generation)[:, 0]) < probability
    parents, size = list(population), len(population)
    offspring = population.copy()
    for slot in np.flatnonzero(crossed).tolist():
        offspring[slot] = memo.apply(scx, parents[slot], parents[(slot + 1) % size])

    old, new = scores(network, population), scores(network, offspring)
    better = np.where(new.excess == old.excess, new.cost < old.cost, new.excess < old.excess)
    return np.where(better[:, None], offspring, population)


def scx(network: Network, first: Genes, second: Genes) -> Genes:
    """Each step depends on the one before, so this runs on lists: they beat arrays one by one."""
    after_first, before_first = _ring(first)
    after_second, before_second = _ring(second)
    weights, demands = network.weight_lists, network.demands.tolist()
    cities, limit, capacity = network.cities, network.limit, network.capacity
    dummies = list(range(cities, network.genes))

    offspring = [0]
    present = length = load = 0
    for _ in range(network.genes - 1):
        alpha, behind = after_first[present], before_first[present]
        after_first[behind], before_first[alpha] = alpha, behind
        beta, behind = after_second[present], before_second[present]
        after_second[behind], before_second[beta] = beta, behind

        arcs = weights[present]
        chosen = alpha if arcs[alpha] < arcs[beta] else beta
        length += arcs[chosen]
        load += demands[chosen]
        if chosen >= cities:
            dummies.remove(chosen)
            length = load = 0
        elif dummies and (length > limit or load > capacity) and 0 < present < cities:
            chosen = dummies.pop(0)
            length = load = 0
        offspring.append(chosen)
        present = chosen
    return np.array(offspring, dtype=np.intp)


def _ring(parent: Genes) -> tuple[list[int], list[int]]:
    """The gene after each gene, and the gene before it."""
    following = closed(parent)[1:]
    after, before = np.empty_like(parent), np.empty_like(parent)
    after[parent], before[following] = following, parent
    return after.tolist(), before.tolist()
