"""The algorithms of Ahmed, Hameed and Mutar (2022), transcribed to be read beside the paper.

This package is the oracle: standard library only, and clarity before speed.
`advrp_fast` has the same names and gives the same results.
"""

from advrp_ref import (
    chromosome,
    crossover,
    genetic,
    immigration,
    local_search,
    mutation,
    population,
    selection,
)
from advrp_ref.arguments import checked as _checked
from advrp_ref.instance import Instance
from advrp_ref.parameters import Parameters
from advrp_ref.result import Generation, Result, Score, Step
from advrp_ref.rng import Stream

score = _checked(chromosome.score)
routes = _checked(chromosome.routes)
create = _checked(population.create)
select = _checked(selection.select)
scx = _checked(crossover.scx)
cross = _checked(crossover.cross)
exchange = _checked(mutation.exchange)
mutate = _checked(mutation.mutate)
insertion_search = _checked(local_search.insertion_search)
inversion_search = _checked(local_search.inversion_search)
swap_search = _checked(local_search.swap_search)
two_opt = _checked(local_search.two_opt)
improve = _checked(local_search.improve)
immigrate = _checked(immigration.immigrate)
solve = _checked(genetic.solve)

__all__ = [
    "Generation",
    "Instance",
    "Parameters",
    "Result",
    "Score",
    "Step",
    "Stream",
    "create",
    "cross",
    "exchange",
    "immigrate",
    "improve",
    "insertion_search",
    "inversion_search",
    "mutate",
    "routes",
    "score",
    "scx",
    "select",
    "solve",
    "swap_search",
    "two_opt",
]
