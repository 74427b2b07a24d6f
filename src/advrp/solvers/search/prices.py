"""The price of a unit of excess. It rises while solutions break a limit, and falls when not."""

from typing import NamedTuple

from advrp.model.compiled import inner
from advrp.solvers.search.graph import Graph
from advrp.solvers.search.tours import Tours

# In each price's natural unit: 1 for length, and a detour for a mean demand.
LOWEST, FIRST, HIGHEST = 0.02, 2.0, 1e12
FEASIBLE_SHARE = 0.35  # of an annealing's steps, for each of the two limits


class Prices(NamedTuple):
    length: float
    load: float


def first_prices(graph: Graph) -> Prices:
    return Prices(FIRST, FIRST * graph.load_unit)


def scaled(graph: Graph, prices: Prices, length_factor: float, load_factor: float) -> Prices:
    units = 1.0, graph.load_unit
    wanted = prices.length * length_factor, prices.load * load_factor
    return Prices(
        *(min(max(p, LOWEST * unit), HIGHEST * unit) for p, unit in zip(wanted, units, strict=True))
    )


@inner
def adapt(graph: Graph, tours: Tours, pace: float) -> None:
    totals = tours.totals[0]
    totals.length_price = _nudged(totals.length_price, 1.0, totals.over_length, pace)
    totals.load_price = _nudged(totals.load_price, graph.load_unit, totals.over_load, pace)


@inner
def _nudged(price: float, unit: float, excess: int, pace: float) -> float:
    price *= 1 + pace * (FEASIBLE_SHARE if excess else FEASIBLE_SHARE - 1)
    return min(max(price, LOWEST * unit), HIGHEST * unit)
