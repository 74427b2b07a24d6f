"""The public operators: tuples in and out as in `advrp_ref`, and arrays in between."""

from collections.abc import Sequence

import numpy as np

from advrp_fast import crossover, immigration, local_search, mutation, selection
from advrp_fast.chromosome import scores, split
from advrp_fast.lock_step import two_opt_all
from advrp_fast.memo import Memo
from advrp_fast.network import Genes, network_of
from advrp_fast.population import create as create_all
from advrp_fast.rng import Dice
from advrp_ref.arguments import checked
from advrp_ref.instance import Instance
from advrp_ref.result import Chromosome, Population, Routes, Score


def _array(genes: Chromosome | Population) -> Genes:
    return np.array(genes, dtype=np.intp)


def _tuple(chromosome: Genes) -> Chromosome:
    return tuple(chromosome.tolist())


def _tuples(population: Genes) -> Population:
    return [tuple(row) for row in population.tolist()]


@checked
def score(instance: Instance, chromosome: Chromosome) -> Score:
    """The total distance, and by how much the routes pass the limit and the capacity."""
    return scores(network_of(instance), _array([chromosome])).of(0)


@checked
def routes(instance: Instance, chromosome: Chromosome) -> Routes:
    """Each vehicle's customers, in order."""
    return split(network_of(instance), _array(chromosome))


@checked
def create(instance: Instance, births: Sequence[int], hybrid: bool, seed: int) -> Population:
    """Algorithm 1: a random chromosome for each birth number, with 2-opt if `hybrid`."""
    return _tuples(create_all(network_of(instance), births, hybrid, seed))


@checked
def select(instance: Instance, population: Population, seed: int, generation: int) -> Population:
    """Algorithm 2: roulette-wheel selection."""
    genes, dice = _array(population), Dice(seed, len(population))
    return _tuples(selection.select(genes, scores(network_of(instance), genes), dice, generation))


@checked
def scx(instance: Instance, first: Chromosome, second: Chromosome) -> Chromosome:
    """Algorithm 3: the offspring of two parents."""
    return _tuple(crossover.scx(network_of(instance), _array(first), _array(second)))


@checked
def cross(
    instance: Instance, population: Population, probability: float, seed: int, generation: int
) -> Population:
    """With that probability cross each chromosome with the next; a better offspring replaces it."""
    network, genes, dice = network_of(instance), _array(population), Dice(seed, len(population))
    return _tuples(crossover.cross(network, genes, probability, dice, generation, Memo(network)))


@checked
def exchange(instance: Instance, chromosome: Chromosome, i: int, j: int) -> Chromosome:
    """Exchange the genes at places i and j, unless that raises the excess."""
    genes = _array([chromosome])
    return _tuple(mutation.exchange(network_of(instance), genes, _array((i,)), _array((j,)))[0])


@checked
def mutate(
    instance: Instance, population: Population, probability: float, seed: int, generation: int
) -> Population:
    """Algorithm 4: with that probability, exchange two random customers of each chromosome."""
    genes, dice = _array(population), Dice(seed, len(population))
    return _tuples(mutation.mutate(network_of(instance), genes, probability, dice, generation))


@checked
def insertion_search(instance: Instance, chromosome: Chromosome) -> Chromosome:
    """Algorithm 5: one sweep of insertions."""
    return _tuple(local_search.insertion_search(network_of(instance), _array(chromosome)))


@checked
def inversion_search(instance: Instance, chromosome: Chromosome) -> Chromosome:
    """Algorithm 6: one sweep of inversions."""
    return _tuple(local_search.inversion_search(network_of(instance), _array(chromosome)))


@checked
def swap_search(instance: Instance, chromosome: Chromosome) -> Chromosome:
    """Algorithm 7: one sweep of swaps."""
    return _tuple(local_search.swap_search(network_of(instance), _array(chromosome)))


@checked
def two_opt(instance: Instance, chromosome: Chromosome) -> Chromosome:
    """Algorithm 6, until a sweep changes nothing."""
    return _tuple(two_opt_all(network_of(instance), _array([chromosome]))[0])


@checked
def improve(
    instance: Instance, population: Population, algorithm: str, seed: int, generation: int
) -> Population:
    """One sweep of the hybrid's search on each chromosome. GA-ADP draws which."""
    memo, dice = Memo(network_of(instance)), Dice(seed, len(population))
    return _tuples(local_search.improve(_array(population), algorithm, dice, generation, memo))


@checked
def immigrate(instance: Instance, population: Population, birth: int, seed: int) -> Population:
    """Replace the worst tenth by chromosomes from Algorithm 1, numbered from `birth` on."""
    network, genes = network_of(instance), _array(population)
    births = range(birth, birth + immigration.immigrant_count(len(population)))
    immigrants = create_all(network, births, True, seed)
    return _tuples(immigration.immigrate(genes, scores(network, genes), immigrants))
