"""A goal other than the cost is a limit that falls: it is kept just below the best plan's amount.

Its excess has a fixed price, its weight, and the cost goes on guiding the search beside it.
"""

from advrp.solvers.search.graph import COST, Graph
from advrp.solvers.search.prices import Prices
from advrp.solvers.search.sums import LOST

# In the goal's natural unit. A heavier goal is followed more closely, and with less guidance.
LONGEST_WEIGHT, PRIZE_WEIGHT = 8.0, 6.0
WEIGHT_SPREAD = 3.0  # which weight suits a problem is not known, so members differ by this factor
LONGEST_HEAT, PRIZE_HEAT = 0.1, 0.3  # the temperature's rise, for each unit of weight


def aimed(graph: Graph, amount: int) -> Graph:
    """With the goal's limit no higher than this. For the prize it is always 0."""
    if graph.goal == COST:
        return graph
    limits = list(graph.limits)
    limits[graph.goal] = 0 if graph.goal == LOST else max(0, min(amount, limits[graph.goal]))
    return graph._replace(limits=tuple(limits))


def weighted(graph: Graph, prices: Prices, draw: float = 0) -> Prices:
    """With the goal's own price. `draw` is between -1 and 1."""
    prices = prices.copy()
    if graph.goal != COST:
        weight = PRIZE_WEIGHT if graph.goal == LOST else LONGEST_WEIGHT
        prices[graph.goal] = graph.units[graph.goal] * weight * WEIGHT_SPREAD**draw
    return prices


def heat(graph: Graph, prices: Prices) -> float:
    """The unit of temperature: a heavier goal makes every step's change larger."""
    if graph.goal == COST:
        return graph.detour
    weight = prices[graph.goal] / graph.units[graph.goal]
    return graph.detour * float(1 + weight * (PRIZE_HEAT if graph.goal == LOST else LONGEST_HEAT))
