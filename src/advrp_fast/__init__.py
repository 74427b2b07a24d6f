"""The algorithms of `advrp_ref` on numpy arrays: the same names and, bit for bit, the same results.

Only the data types and the argument checks come from the reference.
"""

from advrp_fast import genetic
from advrp_fast.operators import (
    create,
    cross,
    exchange,
    immigrate,
    improve,
    insertion_search,
    inversion_search,
    mutate,
    routes,
    score,
    scx,
    select,
    swap_search,
    two_opt,
)
from advrp_fast.rng import Stream
from advrp_ref.arguments import checked as _checked
from advrp_ref.instance import Instance
from advrp_ref.parameters import Parameters
from advrp_ref.result import Generation, Result, Score, Step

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
