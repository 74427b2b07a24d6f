"""A step saves each record before it changes it, and is undone by copying those back."""

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import Graph, depot_of, dimensions, index, lacks_skill
from advrp.solvers.search.solution.costs import Sums, set_sums, sums_of
from advrp.solvers.search.solution.refresh import set_left_out, set_vehicle
from advrp.solvers.search.solution.sums import retime, retime_route, with_stop
from advrp.solvers.search.solution.times import BEYOND, UP_TO, concatenate, stored_times
from advrp.solvers.search.solution.tours import ABSENT, LEFT_OUT, Tours, set_arc, vehicle_of

NOWHERE = 0  # in place of the node that a stop is behind, if it is left out


@inner
def begin_step(tours: Tours) -> None:
    """Whatever was done before it can no longer be undone."""
    totals = tours.totals[0]
    for place in range(np.uint64(totals.touched_routes)):
        tours.routes[tours.touched[place]].touched = False
    totals.saved_nodes = totals.touched_routes = 0
    tours.totals[1] = totals


@inner
def undo(graph: Graph, tours: Tours) -> None:
    totals = tours.totals[0]
    for place in range(totals.saved_nodes - 1, -1, -1):
        tours.nodes[tours.saved_numbers[np.uint32(place)]] = tours.saved_nodes[np.uint32(place)]
    touched = np.uint64(totals.touched_routes)
    for place in range(touched):
        route = tours.touched[place]
        own, saved = tours.routes[route], tours.saved_routes[route]
        tours.driving[own.vehicle] -= own.stops > 0
        tours.driving[saved.vehicle] += saved.stops > 0
        tours.routes[route] = saved
    tours.totals[0] = tours.totals[1]
    if graph.windowed:
        for place in range(touched):
            retime_route(graph, tours, tours.touched[place])


@inner
def save_node(tours: Tours, node: int) -> None:
    place = np.uint32(tours.totals[0].saved_nodes)
    tours.saved_numbers[place], tours.saved_nodes[place] = node, tours.nodes[np.uint32(node)]
    tours.totals[0].saved_nodes += 1


@inner
def touch(tours: Tours, route: int) -> None:
    own, totals = tours.routes[np.uint32(route)], tours.totals[0]
    if not own.touched:
        tours.saved_routes[np.uint32(route)], tours.touched[totals.touched_routes] = own, route
        own.touched, totals.touched_routes = True, totals.touched_routes + 1


@routine
def save_route(graph: Graph, tours: Tours, route: int) -> None:
    """With all its nodes, so that it may be linked anew and refreshed."""
    touch(tours, route)
    node = depot_of(graph, route)
    for _ in range(tours.routes[route].stops + 1):
        save_node(tours, node)
        node = tours.nodes[node].next


@routine
def take_out(graph: Graph, tours: Tours, first: int, count: int) -> None:
    """So many stops in a row."""
    nodes, stop = tours.nodes, index(first)
    tail, route = nodes[stop].previous, nodes[stop].route
    if graph.general and route == LEFT_OUT:
        save_node(tours, stop)
        set_left_out(graph, tours, stop, False)
        return
    touch(tours, route)
    behind, vehicle = nodes[tail], vehicle_of(graph, tours, route)
    stops, length, duration, warp, barred = sums_of(tours, route)
    length, duration = length - behind.arc, duration - behind.drive
    barred -= behind.arc == graph.forbidden
    for _ in range(count):
        save_node(tours, stop)
        _load(graph, tours, route, stop, -1)
        if graph.general:
            barred -= lacks_skill(graph, vehicle, stop) + (nodes[stop].arc == graph.forbidden)
        length, duration = length - nodes[stop].arc, duration - nodes[stop].drive
        nodes[stop].route, stop = ABSENT, nodes[stop].next
    _link(graph, tours, vehicle, tail, stop)
    length, duration = length + behind.arc, duration + behind.drive
    barred = barred + (behind.arc == graph.forbidden) if graph.general else 0
    if graph.windowed:
        retime(graph, tours, tail, tail)
        up_to, beyond = stored_times(tours, tail, UP_TO), stored_times(tours, tail, BEYOND)
        duration, warp, _, _ = concatenate(up_to, behind.drive, beyond)
    rest = Sums(stops - count, length, duration, warp, barred)
    set_sums(graph, tours, route, rest if rest.stops else Sums(0, 0, 0, 0, 0))


@inner
def put_in(graph: Graph, tours: Tours, stop: int, tail: int, vehicle: int) -> None:
    """Behind that node. Its route takes the vehicle if it had no stop."""
    if graph.general and tail == NOWHERE:
        save_node(tours, stop)
        set_left_out(graph, tours, stop, True)
        return
    behind, sums = tours.nodes[np.uint32(tail)], with_stop(graph, tours, vehicle, tail, stop)
    touch(tours, behind.route)
    if graph.general and behind.next == tail:
        set_vehicle(tours, behind.route, vehicle)
    _load(graph, tours, behind.route, stop, 1)
    set_sums(graph, tours, behind.route, sums)
    _link(graph, tours, vehicle, stop, behind.next)
    save_node(tours, tail)
    set_arc(graph, tours, vehicle, tail, stop)
    tours.nodes[np.uint32(stop)].route = behind.route
    if graph.windowed:
        retime(graph, tours, tail, stop)


@inner
def _link(graph: Graph, tours: Tours, vehicle: int, tail: int, head: int) -> None:
    save_node(tours, tail)
    save_node(tours, head)
    set_arc(graph, tours, vehicle, tail, head)


@inner
def _load(graph: Graph, tours: Tours, route: int, stop: int, sign: int) -> None:
    for dimension in range(dimensions(graph)):
        load = graph.loads[dimension, np.uint32(stop)]
        tours.routes[np.uint32(route)].loads[dimension] += sign * load
