"""The penalty on a unit of excess. It rises while solutions break a limit, and falls when not.

The goal's penalty stays as it is: the goal is always in excess of its aim.
"""

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import LOST, Graph, is_general, resources
from advrp.solvers.search.solution.tours import Tours

Penalties = NDArray[np.float64]

LOWEST, FIRST, HIGHEST = 0.02, 2.0, 1e12  # in the graph's units
FEASIBLE_SHARE = 0.45  # of the solutions, for each limit


def first_penalties(graph: Graph) -> Penalties:
    return FIRST * graph.units


def scaled(graph: Graph, penalties: Penalties, factors: Penalties | float) -> Penalties:
    wanted = penalties * np.where(graph.minimised, 1, factors)
    return wanted.clip(LOWEST * graph.units, HIGHEST * graph.units)


@inner
def adapt(graph: Graph, tours: Tours, pace: float) -> None:
    totals = tours.totals[0]
    for penalised in range(LOST + 1 if is_general(graph) else resources(graph)):
        if not graph.minimised[penalised]:
            factor = 1 + pace * (FEASIBLE_SHARE - (totals.excess[penalised] == 0))
            penalty, unit = totals.penalties[penalised] * factor, graph.units[penalised]
            totals.penalties[penalised] = min(
                max(penalty, LOWEST * unit), totals.highest_penalty * unit
            )
