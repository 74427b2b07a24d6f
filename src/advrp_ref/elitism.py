"""Elitism, which the paper does not print. It is off unless `Parameters` asks for it."""

from advrp_ref.chromosome import score
from advrp_ref.instance import Instance
from advrp_ref.result import Chromosome, Population


def keep(instance: Instance, population: Population, best: Chromosome) -> Population:
    """The best so far replaces the worst chromosome; of equals, the one in the lowest slot."""
    scores = [score(instance, chromosome) for chromosome in population]
    worst = scores.index(max(scores))
    return [*population[:worst], best, *population[worst + 1 :]]
