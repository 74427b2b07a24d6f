"""Algorithm 4: exchange mutation."""

from advrp_ref.chromosome import is_customer, score
from advrp_ref.instance import Instance
from advrp_ref.result import Chromosome, Population
from advrp_ref.rng import MUTATE, Stream


def mutate(
    instance: Instance, population: Population, probability: float, seed: int, generation: int
) -> Population:
    """Algorithm 4: with probability Pmut, exchange two random customers of each chromosome."""
    mutated = []
    for slot, chromosome in enumerate(population):
        stream = Stream(seed, MUTATE, generation, slot)
        if stream.uniform() < probability and instance.cities > 2:
            places = [place for place, gene in enumerate(chromosome) if is_customer(instance, gene)]
            first_place = places.pop(stream.below(len(places)))
            second_place = places.pop(stream.below(len(places)))
            chromosome = exchange(instance, chromosome, first_place, second_place)
        mutated.append(chromosome)
    return mutated


def exchange(instance: Instance, chromosome: Chromosome, i: int, j: int) -> Chromosome:
    """Exchange the cities alpha and beta at places i and j, unless that raises the excess."""
    genes = list(chromosome)
    genes[i], genes[j] = genes[j], genes[i]
    mutant = tuple(genes)
    if score(instance, mutant).excess > score(instance, chromosome).excess:
        return chromosome
    return mutant
