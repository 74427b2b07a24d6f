"""Section 4.6: immigration."""

from math import ceil

from advrp_ref.chromosome import score
from advrp_ref.instance import Instance
from advrp_ref.population import create
from advrp_ref.result import Population


def immigrant_count(population_size: int) -> int:
    return ceil(population_size / 10)


def immigrate(
    instance: Instance, population: Population, birth: int, seed: int, *, two_opt: bool = True
) -> Population:
    """Replace the worst tenth by chromosomes from Algorithm 1, numbered from `birth` on."""
    count = immigrant_count(len(population))
    scores = [score(instance, chromosome) for chromosome in population]
    # The sort is stable in reverse too, so of equals the lower slot goes first.
    worst = sorted(range(len(population)), key=lambda slot: scores[slot], reverse=True)[:count]
    immigrants = create(instance, range(birth, birth + count), two_opt, seed)

    renewed = list(population)
    for slot, immigrant in zip(worst, immigrants, strict=True):
        renewed[slot] = immigrant
    return renewed
