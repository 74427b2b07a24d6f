"""Giving a route another vehicle."""

from advrp.model.compiled import entry, inner, routine
from advrp.solvers.search.graph.graph import Graph, Records, has_windows, leg
from advrp.solvers.search.rng import Rng, below
from advrp.solvers.search.solution.tours import (
    NO_ROUTE,
    Tours,
    change,
    depot_of,
    is_free,
    retime,
    set_route,
    whole,
)

TYPES_TRIED = 10  # for one route at a time, since there may be a type for each driver's home


@routine
def set_vehicle(graph: Graph, tours: Tours, route: int, vehicle: int) -> None:
    set_route(graph, tours, route, vehicle, whole(graph, tours, route))
    depot = depot_of(graph, route)
    for tail in (depot, tours.nodes[depot].previous):
        tours.nodes[tail].arc = leg(graph, vehicle, tail, tours.nodes[tail].next)
    if has_windows(graph):
        retime(graph, tours, route)


@routine
def best_free_vehicle(graph: Graph, tours: Tours, rng: Rng, route: int) -> int:
    """Its own, unless another is better."""
    segment, best, least = whole(graph, tours, route), tours.routes[route].vehicle, 0.0
    first = below(rng, len(graph.vehicles))
    for step in range(min(TYPES_TRIED, len(graph.vehicles))):
        vehicle = (first + step) % len(graph.vehicles)
        if vehicle != best and is_free(graph, tours, vehicle):
            rise = change(graph, tours, route, vehicle, segment)
            best, least = (vehicle, rise) if rise < least else (best, least)
    return best


@routine
def swap_pays(graph: Graph, tours: Tours, one: int, two: int) -> bool:
    first, second = tours.routes[one], tours.routes[two]
    if first.vehicle == second.vehicle or first.stops == 0 or second.stops == 0:
        return False
    rise = change(graph, tours, one, second.vehicle, whole(graph, tours, one))
    return rise + change(graph, tours, two, first.vehicle, whole(graph, tours, two)) < -1e-6


@inner
def driver_of(tours: Tours, rng: Rng, vehicle: int) -> int:
    """Any route that has this type, or NO_ROUTE."""
    slots = tours.totals[0].slots_used
    first = below(rng, slots)
    for step in range(slots):
        route = (first + step) % slots
        if tours.routes[route].vehicle == vehicle and tours.routes[route].stops:
            return route
    return NO_ROUTE


@entry
def price_vehicles(graph: Graph, tours: Tours, routes: Records, rises: Records) -> None:
    """For each of these routes, the change in value with each type."""
    for place in range(len(routes)):
        for vehicle in range(len(graph.vehicles)):
            segment = whole(graph, tours, routes[place])
            rises[place, vehicle] = change(graph, tours, routes[place], vehicle, segment)
