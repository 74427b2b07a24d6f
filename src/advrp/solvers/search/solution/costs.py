"""What a route costs, and the penalty on its excess. No operator has a price of its own."""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import DURATION, LENGTH, LOAD, Graph, dimensions, resources
from advrp.solvers.search.solution.tours import Tours


class Sums(NamedTuple):
    """What a route adds up to from its start to its end, apart from its loads."""

    stops: int
    length: int
    duration: int
    warp: int
    barred: int  # the forbidden arcs, and the stops that need a skill which the vehicle lacks


@inner
def sums_of(tours: Tours, route: int) -> Sums:
    own = tours.routes[np.uint32(route)]
    return Sums(own.stops, own.length, own.duration, own.warp, own.barred)


@inner
def route_cost(graph: Graph, vehicle: int, sums: Sums) -> int:
    """A vehicle that stays at home costs nothing."""
    own = graph.vehicles[np.uint32(vehicle)]
    paid = min(sums.length, own.longest_paid)  # so that forbidden arcs cannot overflow
    return own.fixed_cost + own.unit_cost * paid if sums.stops else 0


@inner
def _amounts(graph: Graph, sums: Sums) -> tuple[int, ...]:
    """Of each resource before the loads, in their order."""
    span = sums.duration if graph.minimised == DURATION else sums.length
    return 0, span, sums.stops, sums.barred, sums.warp, sums.duration, sums.length


@inner
def excess(graph: Graph, vehicle: int, resource: int, amount: int) -> int:
    over = amount - graph.vehicles[np.uint32(vehicle)].limits[np.uint32(resource)]
    return over + graph.penalty_offsets[np.uint32(resource)] if over > 0 else 0


@inner
def sums_penalty(graph: Graph, tours: Tours, vehicle: int, sums: Sums) -> float:
    amounts, total = _amounts(graph, sums), 0.0
    for resource in range(1 if graph.general else LENGTH, LOAD):
        total += tours.penalties[resource] * excess(graph, vehicle, resource, amounts[resource])
    return total


@inner
def load_penalty(graph: Graph, tours: Tours, route: int, vehicle: int, stop: int) -> float:
    """If that vehicle had this route's loads, and those of the stop. Stop 0 has none."""
    total = 0.0
    for dimension in range(dimensions(graph)):
        load = tours.routes[np.uint32(route)].loads[dimension]
        load += graph.loads[dimension, np.uint32(stop)]
        total += tours.penalties[LOAD + dimension] * excess(graph, vehicle, LOAD + dimension, load)
    return total


@inner
def route_penalty(graph: Graph, tours: Tours, route: int) -> float:
    own, total = tours.routes[np.uint32(route)], 0.0
    if own.broken:
        for resource in resources(graph):
            total += tours.penalties[resource] * own.excess[resource]
    return total


@inner
def change(graph: Graph, tours: Tours, route: int, vehicle: int, sums: Sums, loads: float) -> float:
    """In the value, if the route had that vehicle, those sums and that penalty on its loads."""
    penalty = sums_penalty(graph, tours, vehicle, sums) + loads - route_penalty(graph, tours, route)
    return route_cost(graph, vehicle, sums) - tours.routes[np.uint32(route)].cost + penalty


@inner
def rise(graph: Graph, tours: Tours) -> float:
    """In the value since the step began. The value is the cost and the penalty on all excess."""
    now, before = tours.totals[0], tours.totals[1]
    total = float(now.cost - before.cost)
    for resource in resources(graph):
        total += tours.penalties[resource] * (now.excess[resource] - before.excess[resource])
    return total


@inner
def value(graph: Graph, tours: Tours) -> float:
    total = float(tours.totals[0].cost)
    for resource in resources(graph):
        total += tours.penalties[resource] * tours.totals[0].excess[resource]
    return total


@inner
def set_sums(graph: Graph, tours: Tours, route: int, sums: Sums) -> None:
    """Bring the route's cost and excess up to date, and the totals. Its loads must already be."""
    totals, own = tours.totals[0], tours.routes[np.uint32(route)]
    vehicle, amounts, broken = own.vehicle if graph.general else 0, _amounts(graph, sums), 0
    for resource in range(1 if graph.general else LENGTH, LOAD):
        broken |= _set_excess(graph, tours, route, vehicle, resource, amounts[resource])
    for dimension in range(dimensions(graph)):
        broken |= _set_excess(graph, tours, route, vehicle, LOAD + dimension, own.loads[dimension])
    cost, opened = route_cost(graph, vehicle, sums), int(sums.stops > 0) - int(own.stops > 0)
    totals.cost, totals.routes = totals.cost + cost - own.cost, totals.routes + opened
    totals.slots_used = max(totals.slots_used, route + 1 if sums.stops else 0)
    tours.driving[np.uint32(vehicle)] += opened
    own.cost, own.broken = cost, broken != 0
    own.stops, own.length, own.duration, own.warp, own.barred = sums
    kind = graph.vehicles[np.uint32(vehicle)]
    own.unit_cost, own.length_left = kind.unit_cost, kind.limits[LENGTH] - sums.length
    own.load_left = kind.limits[LOAD] - own.loads[0]


@inner
def _set_excess(
    graph: Graph, tours: Tours, route: int, vehicle: int, resource: int, amount: int
) -> int:
    own, over = tours.routes[np.uint32(route)], excess(graph, vehicle, resource, amount)
    tours.totals[0].excess[resource] += over - own.excess[resource]
    own.excess[resource] = over
    return over


@inner
def positive(amount: float) -> float:
    """Unlike `max`, it needs no branch."""
    return amount if amount > 0.0 else 0.0
