"""Bring a route, or a whole solution, up to date with its links."""

from advrp.model.compiled import entry, inner, routine
from advrp.solvers.search.graph.graph import LOST, REQUIRED, Graph, arc, depot_of, is_depot
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.costs import Sums, set_sums
from advrp.solvers.search.solution.sums import counted, retime_route
from advrp.solvers.search.solution.tours import ABSENT, LEFT_OUT, Tours, set_arc, vehicle_of


@routine
def refresh(graph: Graph, tours: Tours, route: int) -> None:
    """Follow `next` from the route's depot to any depot, close the ring there, and recount.

    So a move need only set `next` where it changes, and refresh the routes that it touched.
    """
    nodes, depot, vehicle = tours.nodes, depot_of(graph, route), vehicle_of(graph, tours, route)
    node = depot
    while not is_depot(graph, nodes[node].next):
        behind, following = nodes[node], nodes[node].next
        set_arc(graph, tours, vehicle, node, following)
        stop = nodes[following]
        stop.route, stop.position = route, behind.position + 1
        stop.length, stop.load = behind.length + behind.arc, behind.load + graph.loads[0, following]
        if not graph.windowed:  # these serve only the local search
            stop.duration = behind.duration + behind.drive
            stop.reverse = behind.reverse + arc(graph, following, node) if node != depot else 0
        node = following
    set_arc(graph, tours, vehicle, node, depot)
    last, nodes[depot].route = nodes[node], route
    tours.routes[route].loads[0] = last.load
    if graph.general:
        _count_other_loads(graph, tours, route)
        set_sums(graph, tours, route, counted(graph, tours, route, vehicle))
    else:
        set_sums(graph, tours, route, Sums(last.position + 0, last.length + last.arc, 0, 0, 0))
    if graph.windowed:
        retime_route(graph, tours, route)


@inner
def _count_other_loads(graph: Graph, tours: Tours, route: int) -> None:
    for dimension in range(1, len(graph.loads)):
        load, stop = 0, tours.nodes[depot_of(graph, route)].next
        while not is_depot(graph, stop):
            load, stop = load + graph.loads[dimension, stop], tours.nodes[stop].next
        tours.routes[route].loads[dimension] = load


@inner
def refresh_all(graph: Graph, tours: Tours) -> None:
    used, tours.totals[0].slots_used = tours.totals[0].slots_used, 0
    for route in range(used):
        refresh(graph, tours, route)


@inner
def set_vehicle(tours: Tours, route: int, vehicle: int) -> None:
    """The route must then be refreshed, unless it has no stop."""
    own = tours.routes[route]
    tours.driving[own.vehicle] -= own.stops > 0
    tours.driving[vehicle] += own.stops > 0
    own.vehicle = vehicle


@inner
def set_left_out(graph: Graph, tours: Tours, stop: int, left_out: bool) -> None:
    """Give up an absent stop's prize, or take that back."""
    totals = tours.totals[0]
    tours.nodes[stop].route = LEFT_OUT if left_out else ABSENT
    totals.lost += graph.prizes[stop] if left_out else -graph.prizes[stop]
    totals.excess[LOST] = max(0, totals.lost - graph.most_lost)


@entry
def restore(graph: Graph, tours: Tours, links: Nodes) -> None:
    """Become the solution with these links. It lacks the stops that no depot leads to."""
    totals, size = tours.totals[0], len(graph.lengths)
    totals.lost = totals.excess[LOST] = totals.slots_used = 0
    for node in range(len(tours.nodes)):
        tours.nodes[node].next, tours.nodes[node].route = links[node], ABSENT
    for route in range(len(tours.routes)):
        depot = tours.nodes[size + route]
        depot.route, depot.previous = route, size + route
        if graph.general:
            set_vehicle(tours, route, links[len(tours.nodes) + route])
        if tours.routes[route].stops or depot.next != size + route:
            refresh(graph, tours, route)
    if graph.general and graph.optional:
        for stop in range(1, size):
            if tours.nodes[stop].route == ABSENT and graph.prizes[stop] != REQUIRED:
                set_left_out(graph, tours, stop, True)
