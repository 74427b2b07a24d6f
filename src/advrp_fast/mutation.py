"""Algorithm 4 for all the chosen slots at once."""

import numpy as np

from advrp_fast import rng
from advrp_fast.chromosome import excess_holds
from advrp_fast.network import Genes, Network


def mutate(
    network: Network, population: Genes, probability: float, dice: rng.Dice, generation: int
) -> Genes:
    bits = dice.throw(rng.MUTATE, generation)
    slots = np.flatnonzero(rng.uniform(bits[:, 0]) < probability)
    customers = network.cities - 1
    if customers < 2 or slots.size == 0:
        return population

    u = rng.below(bits[slots, 1], customers)
    v = rng.below(bits[slots, 2], customers - 1)
    v += v >= u
    chosen, rows = population[slots], np.arange(slots.size)
    places = np.nonzero(~network.is_depot[chosen])[1].reshape(-1, customers)
    mutated = population.copy()
    mutated[slots] = exchange(network, chosen, places[rows, u], places[rows, v])
    return mutated


def exchange(network: Network, population: Genes, i: Genes, j: Genes) -> Genes:
    """In each row exchange the genes at its places i and j, unless that raises the excess."""
    rows = np.arange(len(population))
    mutants = population.copy()
    mutants[rows, i], mutants[rows, j] = population[rows, j], population[rows, i]
    return np.where(excess_holds(network, population, mutants)[:, None], mutants, population)
