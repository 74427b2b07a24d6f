"""Algorithm 2: roulette-wheel selection."""

from itertools import accumulate

from advrp_ref.chromosome import score
from advrp_ref.instance import Instance
from advrp_ref.result import Population
from advrp_ref.rng import SELECT, Stream


def select(instance: Instance, population: Population, seed: int, generation: int) -> Population:
    """Algorithm 2: Ps spins of a wheel on which chromosome i has the share prob_i.

    `fitness`, `prob` and `cp` are the paper's f_i, prob_i (equation 12) and cp_i.
    """
    scores = [score(instance, chromosome) for chromosome in population]
    fitness = [1.0 / float(max(1, cost + excess)) for excess, cost in scores]
    total = 0.0
    for f in fitness:  # not sum(), which rounds differently from Python 3.12 on
        total += f
    prob = [f / total for f in fitness]
    cp = list(accumulate(prob))

    selected = []
    for slot in range(len(population)):
        r = Stream(seed, SELECT, generation, slot).uniform()
        j = next((j for j in range(len(cp)) if r <= cp[j]), len(cp) - 1)
        selected.append(population[j])
    return selected
