"""The steps of the annealing that change the mix of the fleet.

No greedy insertion would trade a large vehicle for two small ones, or the reverse. So now and then
a route is given another type by force, and so many stops are taken out that the rest can follow.
"""

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import Graph, depot_of, lacks_skill
from advrp.solvers.search.operators.ruin import remove
from advrp.solvers.search.operators.workspace import Workspace
from advrp.solvers.search.rng import Rng, below
from advrp.solvers.search.solution.costs import change, load_penalty, route_penalty
from advrp.solvers.search.solution.journal import save_node, touch
from advrp.solvers.search.solution.refresh import refresh, set_vehicle
from advrp.solvers.search.solution.sums import counted
from advrp.solvers.search.solution.tours import NO_ROUTE, Tours, is_free, last_of

FORCED, WINDOWED_FORCED = 8, 30  # one step in so many
MOST_REMOVED = 30  # stops in such a step: more can merge longer routes, and seldom pay
TYPES_TRIED = 10  # for one route at a time, since there may be a type for each driver's home


@routine
def force_vehicle(graph: Graph, tours: Tours, space: Workspace, rng: Rng, count: int) -> int:
    """After a ruin of so many stops. Gives their new number."""
    route, vehicle = tours.nodes[space.gaps[0]].route, below(rng, len(graph.vehicles))
    if route < 0 or tours.routes[route].stops == 0 or tours.routes[route].vehicle == vehicle:
        return count
    partner = NO_ROUTE if is_free(graph, tours, vehicle) else _driver_of(tours, rng, vehicle)
    if partner != NO_ROUTE:
        _refit(graph, tours, partner, tours.routes[route].vehicle)
    _refit(graph, tours, route, vehicle)
    for turn in range(1 if partner == NO_ROUTE else 2):
        count = _relieve(graph, tours, space, rng, partner if turn else route, count)
    other = tours.nodes[space.gaps[below(rng, space.gap_count[0])]].route
    if other >= 0 and other != route and tours.routes[other].stops + count <= MOST_REMOVED:
        while below(rng, 2 * MOST_REMOVED) and tours.routes[other].stops:
            count = remove(graph, tours, space, last_of(graph, tours, other), 1, count)
    return count


@inner
def _relieve(graph: Graph, tours: Tours, space: Workspace, rng: Rng, route: int, count: int) -> int:
    """Take out the stops that its vehicle cannot serve, and then from one end until it fits."""
    own, depot, from_the_front = tours.routes[route], depot_of(graph, route), below(rng, 2)
    while own.broken and count < MOST_REMOVED:
        stop = tours.nodes[depot].next if from_the_front else tours.nodes[depot].previous
        node = tours.nodes[depot].next if own.barred else depot
        while node != depot:
            stop = node if lacks_skill(graph, own.vehicle, node) else stop
            node = tours.nodes[node].next
        count = remove(graph, tours, space, stop, 1, count)
    return count


@routine
def refit_touched(graph: Graph, tours: Tours, rng: Rng) -> None:
    """Once the stops are back, the routes that changed get the vehicles that now suit them."""
    last = NO_ROUTE
    for place in range(tours.totals[0].touched_routes):
        route = tours.touched[place] + 0
        own = tours.routes[route]
        if own.stops and own.vehicle == tours.saved_routes[route].vehicle:
            _refit(graph, tours, route, _best_free_vehicle(graph, tours, rng, route))
            theirs = own.vehicle if last == NO_ROUTE else tours.routes[last].vehicle
            if theirs != own.vehicle:
                rise = _rise_with(graph, tours, route, theirs)
                if rise + _rise_with(graph, tours, last, own.vehicle) < -1e-6:
                    _refit(graph, tours, last, own.vehicle)
                    _refit(graph, tours, route, theirs)
            last = route


@routine
def _refit(graph: Graph, tours: Tours, route: int, vehicle: int) -> None:
    if vehicle != tours.routes[route].vehicle:
        touch(tours, route)
        save_node(tours, depot_of(graph, route))
        save_node(tours, last_of(graph, tours, route))
        set_vehicle(tours, route, vehicle)
        refresh(graph, tours, route)


@inner
def _best_free_vehicle(graph: Graph, tours: Tours, rng: Rng, route: int) -> int:
    """Its own, unless another is better."""
    own, first = tours.routes[route], below(rng, len(graph.vehicles))
    best, least, worth = own.vehicle, 0.0, own.cost + route_penalty(graph, tours, route)
    for step in range(min(TYPES_TRIED, len(graph.vehicles))):
        vehicle = (first + step) % len(graph.vehicles)
        if vehicle != own.vehicle and is_free(graph, tours, vehicle):
            floor = graph.vehicles[vehicle].fixed_cost + load_penalty(
                graph, tours, route, vehicle, 0
            )
            rise = _rise_with(graph, tours, route, vehicle) if floor < worth else 0.0
            best, least = (vehicle, rise) if rise < least else (best, least)
    return best


@routine
def _rise_with(graph: Graph, tours: Tours, route: int, vehicle: int) -> float:
    loads = load_penalty(graph, tours, route, vehicle, 0)
    return change(graph, tours, route, vehicle, counted(graph, tours, route, vehicle), loads)


@inner
def _driver_of(tours: Tours, rng: Rng, vehicle: int) -> int:
    """Any route that has this type, or NO_ROUTE."""
    slots = tours.totals[0].slots_used
    first = below(rng, slots)
    for step in range(slots):
        route = (first + step) % slots
        if tours.routes[route].vehicle == vehicle and tours.routes[route].stops:
            return route
    return NO_ROUTE
