"""Algorithm 8, on a population held as one array."""

import numpy as np

from advrp_fast.chromosome import scores, split
from advrp_fast.crossover import cross
from advrp_fast.immigration import Nursery, immigrate
from advrp_fast.local_search import improve
from advrp_fast.memo import Memo
from advrp_fast.mutation import mutate
from advrp_fast.network import Genes, network_of
from advrp_fast.population import create
from advrp_fast.rng import Dice
from advrp_fast.selection import select
from advrp_ref.instance import Instance
from advrp_ref.parameters import Parameters
from advrp_ref.result import Generation, Progress, Result, Step, Trace

GENERATIONS_DRAWN_AHEAD = 64


def solve(
    instance: Instance,
    parameters: Parameters,
    seed: int = 0,
    *,
    progress: Progress | None = None,
    trace: Trace | None = None,
) -> Result:
    """Algorithm 8, with the same result as `advrp_ref.solve`.

    `progress` is called after each generation, and ends the run by returning True.
    `trace` is called after each operator.
    """
    network, size, hybrid = network_of(instance), parameters.population_size, parameters.hybrid
    p_c, p_mut = parameters.crossover_probability, parameters.mutation_probability
    dice = Dice(seed, size, GENERATIONS_DRAWN_AHEAD)
    memo, nursery = Memo(network), Nursery(network, seed, size)

    def traced(i: int, operator: str, population: Genes) -> Genes:
        if trace:
            trace(Step(i, operator, [tuple(row) for row in population.tolist()]))
        return population

    population = traced(0, "create", create(network, range(size), hybrid, seed))
    scored = scores(network, population)
    history: list[Generation] = []
    for i in range(parameters.generations + 1):
        if i > 0:
            population = traced(i, "select", select(population, scored, dice, i))
            population = traced(i, "cross", cross(network, population, p_c, dice, i, memo))
            population = traced(i, "mutate", mutate(network, population, p_mut, dice, i))
            if hybrid:
                population = improve(population, parameters.algorithm, dice, i, memo)
                traced(i, "improve", population)
            scored = scores(network, population)

        slot = int(np.lexsort((scored.cost, scored.excess))[0])
        leader, total_cost = scored.of(slot), sum(scored.cost.tolist())
        if i == 0 or leader < history[-1].best:
            best, best_tour, recorded = leader, tuple(population[slot].tolist()), i

        stagnant = hybrid and 10 * (i - recorded) > parameters.generations
        if stagnant:
            immigrants = nursery.take(parameters.generations - i + 1)
            population = traced(i, "immigrate", immigrate(population, scored, immigrants))
            scored = scores(network, population)

        history.append(Generation(i, best_tour, best, leader, total_cost, stagnant))
        if progress and progress(history[-1]):
            break

    plan = split(network, np.array(best_tour))
    return Result(best_tour, plan, best.cost, best.excess, best.excess == 0, tuple(history))
