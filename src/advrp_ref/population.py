"""Algorithm 1: the initial population."""

from collections.abc import Sequence

from advrp_ref.chromosome import Builder, is_customer
from advrp_ref.instance import Instance
from advrp_ref.local_search import two_opt
from advrp_ref.result import Chromosome, Population
from advrp_ref.rng import CREATE, Stream


def create(instance: Instance, births: Sequence[int], hybrid: bool, seed: int) -> Population:
    """Algorithm 1: a random chromosome for each birth number, with 2-opt if `hybrid`.

    The initial population has the birth numbers 0..Ps-1, and immigrants those that follow.
    """
    population = [_random_chromosome(instance, Stream(seed, CREATE, birth, 0)) for birth in births]
    if hybrid:
        population = [two_opt(instance, chromosome) for chromosome in population]
    return population


def _random_chromosome(instance: Instance, stream: Stream) -> Chromosome:
    builder = Builder(instance)
    remaining = list(range(1, instance.cities))
    while remaining:
        k = stream.below(len(remaining))
        q = remaining[k]
        remaining[k] = remaining[-1]
        remaining.pop()
        if builder.needs_dummy_before(q):
            builder.append(builder.unused_dummies[0])
        builder.append(q)

    # The paper leaves out the dummies that Dmax did not call for. Each splits a route in two.
    genes = builder.genes
    for dummy in builder.unused_dummies:
        gaps = [
            place
            for place in range(1, len(genes))
            if is_customer(instance, genes[place - 1]) and is_customer(instance, genes[place])
        ]
        genes.insert(gaps[stream.below(len(gaps))], dummy)
    return tuple(genes)
