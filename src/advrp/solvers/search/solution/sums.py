"""A route's sums: counted from its stops, or after one stop comes or goes in constant time."""

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import Graph, depot_of, drive, index, lacks_skill, leg
from advrp.solvers.search.solution.costs import Sums, sums_of
from advrp.solvers.search.solution.times import (
    BEYOND,
    UP_TO,
    at_end,
    at_start,
    at_stop,
    concatenate,
    store_times,
    stored_times,
)
from advrp.solvers.search.solution.tours import Tours


@routine
def counted(graph: Graph, tours: Tours, route: int, vehicle: int) -> Sums:
    """As if that vehicle drove the route."""
    node, depot, times = depot_of(graph, route), depot_of(graph, route), at_start(graph, vehicle)
    stops = length = duration = barred = 0
    while tours.nodes[depot].next != depot:
        head = tours.nodes[node].next
        way = leg(graph, vehicle, node, head)
        length, barred = length + way, barred + (way == graph.forbidden)
        if graph.windowed:
            there = at_end(graph, vehicle) if head == depot else at_stop(graph, head)
            times = concatenate(times, drive(graph, vehicle, node, head), there)
        elif graph.timed:
            duration += drive(graph, vehicle, node, head)
        if head == depot:
            break
        node, stops, barred = head, stops + 1, barred + lacks_skill(graph, vehicle, head)
    return Sums(stops, length, duration + times.duration, times.warp, barred)


@inner
def with_stop(graph: Graph, tours: Tours, vehicle: int, tail: int, stop: int) -> Sums:
    """Of the tail's route, if the stop were put in behind it."""
    behind = tours.nodes[np.uint32(tail)]
    head, (stops, length, duration, warp, barred) = behind.next, sums_of(tours, behind.route)
    way_in, way_out = leg(graph, vehicle, tail, stop), leg(graph, vehicle, stop, head)
    length += way_in + way_out - behind.arc
    if graph.general:
        barred += lacks_skill(graph, vehicle, stop) - (behind.arc == graph.forbidden)
        barred += (way_in == graph.forbidden) + (way_out == graph.forbidden)
    if graph.windowed:
        up_to = stored_times(tours, tail, UP_TO) if stops else at_start(graph, vehicle)
        beyond = stored_times(tours, tail, BEYOND) if stops else at_end(graph, vehicle)
        times = concatenate(up_to, drive(graph, vehicle, tail, stop), at_stop(graph, stop))
        duration, warp, _, _ = concatenate(times, drive(graph, vehicle, stop, head), beyond)
    elif graph.general and graph.timed:
        duration += (
            drive(graph, vehicle, tail, stop) + drive(graph, vehicle, stop, head) - behind.drive
        )
    return Sums(stops + 1, length, duration, warp, barred)


@routine
def retime(graph: Graph, tours: Tours, first: int, last: int) -> None:
    """Renew the time segments of a route whose arcs have changed from one node to a later one."""
    nodes, route = tours.nodes, tours.nodes[np.uint32(first)].route
    depot, vehicle = depot_of(graph, route), tours.routes[np.uint32(route)].vehicle
    store_times(tours, depot, UP_TO, at_start(graph, vehicle))
    store_times(tours, nodes[depot].previous, BEYOND, at_end(graph, vehicle))

    node, times = index(first), stored_times(tours, first, UP_TO)
    while nodes[node].next != depot:
        onward, node = nodes[node].drive, nodes[node].next
        times = concatenate(times, onward, at_stop(graph, node))
        store_times(tours, node, UP_TO, times)

    node = index(last) if nodes[last].next == depot else nodes[last].next
    times = stored_times(tours, node, BEYOND)
    while node != depot:
        times = concatenate(at_stop(graph, node), nodes[node].drive, times)
        node = nodes[node].previous
        store_times(tours, node, BEYOND, times)


@inner
def retime_route(graph: Graph, tours: Tours, route: int) -> None:
    depot = depot_of(graph, route)
    retime(graph, tours, depot, tours.nodes[depot].previous)
