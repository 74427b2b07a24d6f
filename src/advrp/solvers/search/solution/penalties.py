"""The penalty on a unit of excess. It rises while solutions break a limit, and falls when not.

The goal's penalty stays as it is: the goal is always in excess of its aim.
"""

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import RESOURCES, Graph, resources
from advrp.solvers.search.solution.tours import Tours

Penalties = NDArray[np.float64]

LOWEST, FIRST, HIGHEST = 0.02, 2.0, 1e12  # in the graph's units
FEASIBLE_SHARE = 0.5  # of the solutions, for each limit


def first_penalties(graph: Graph) -> Penalties:
    return FIRST * graph.units


def scaled(graph: Graph, penalties: Penalties, factors: Penalties | float) -> Penalties:
    wanted = penalties * np.where(np.arange(RESOURCES) == graph.minimised, 1, factors)
    return wanted.clip(LOWEST * graph.units, HIGHEST * graph.units)


@inner
def adapt(graph: Graph, tours: Tours, pace: float, highest: float) -> None:
    for resource in resources(graph):
        if resource != graph.minimised:
            factor = 1 + pace * (FEASIBLE_SHARE - (tours.totals[0].excess[resource] == 0))
            penalty, unit = tours.penalties[resource] * factor, graph.units[resource]
            tours.penalties[resource] = min(max(penalty, LOWEST * unit), highest * unit)
