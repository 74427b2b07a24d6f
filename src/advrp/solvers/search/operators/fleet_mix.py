"""The steps of the annealing that change the mix of the fleet.

No greedy insertion would trade a large vehicle for two small ones, or the reverse. So now and then
a route is given another type by force, and so many stops are taken out that the rest can follow.
"""

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import Graph, is_depot
from advrp.solvers.search.operators.journal import Journal, refit
from advrp.solvers.search.operators.refit import best_free_vehicle, driver_of, swap_pays
from advrp.solvers.search.operators.ruin import remove
from advrp.solvers.search.rng import Rng, below
from advrp.solvers.search.solution.tours import (
    NO_ROUTE,
    Tours,
    depot_of,
    is_free,
    last_of,
    retime_stale,
)

FORCED = 8  # one step in so many
MOST_REMOVED = 30  # stops in such a step: more can merge longer routes, and seldom pay


@routine
def force_vehicle(graph: Graph, tours: Tours, journal: Journal, rng: Rng, count: int) -> int:
    """After a ruin of so many stops. Gives their new number."""
    route, vehicle = tours.nodes[journal.was_after[0]].route, below(rng, len(graph.vehicles))
    if route < 0 or tours.routes[route].stops == 0 or tours.routes[route].vehicle == vehicle:
        return count
    partner = NO_ROUTE if is_free(graph, tours, vehicle) else driver_of(tours, rng, vehicle)
    if partner != NO_ROUTE:
        refit(graph, tours, journal, partner, tours.routes[route].vehicle)
    refit(graph, tours, journal, route, vehicle)
    for turn in range(1 if partner == NO_ROUTE else 2):
        overfull = partner if turn else route
        from_the_front = below(rng, 2)
        while tours.routes[overfull].broken and count < MOST_REMOVED:
            first = tours.nodes[depot_of(graph, overfull)].next
            stop = first if from_the_front else last_of(graph, tours, overfull)
            count = remove(graph, tours, journal, stop, count)
            retime_stale(graph, tours)
    other = tours.nodes[journal.was_after[below(rng, count)]].route
    if other >= 0 and other != route and tours.routes[other].stops + count <= MOST_REMOVED:
        while below(rng, 2 * MOST_REMOVED) and not is_depot(graph, last_of(graph, tours, other)):
            count = remove(graph, tours, journal, last_of(graph, tours, other), count)
    retime_stale(graph, tours)
    return count


@routine
def settle_vehicles(graph: Graph, tours: Tours, journal: Journal, rng: Rng, count: int) -> None:
    """Once the stops are back, the routes that changed get the vehicles that now suit them."""
    last = NO_ROUTE
    for place in range(2 * count):
        node = journal.was_after[place] if place < count else journal.order[place - count]
        route = tours.nodes[node].route
        if route >= 0 and route != last and not _was_settled(journal, route):
            refit(graph, tours, journal, route, best_free_vehicle(graph, tours, rng, route))
            if last != NO_ROUTE and swap_pays(graph, tours, route, last):
                vehicle = tours.routes[route].vehicle
                refit(graph, tours, journal, route, tours.routes[last].vehicle)
                refit(graph, tours, journal, last, vehicle)
            last = route


@inner
def _was_settled(journal: Journal, route: int) -> bool:
    for place in range(journal.refits[0]):  # noqa: SIM110 (numba compiles no generator)
        if journal.refitted[place] == route:
            return True
    return False
