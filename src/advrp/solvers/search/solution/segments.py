"""Segments of routes, after Vidal, Crainic, Gendreau and Prins (2014), for the local search.

They come from the running totals in constant time, and know only the length, the duration and
the first load. That is all of a plain problem. For any other their price is a lower bound.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import LOAD, Graph, depot_of
from advrp.solvers.search.solution.costs import Sums, change, excess
from advrp.solvers.search.solution.tours import Tours, last_of, vehicle_of


class Segment(NamedTuple):
    """What a run of stops adds up to, with no depot in it. With no stops, nothing else counts."""

    first: int
    last: int
    stops: int
    length: int
    duration: int
    load: int


@inner
def segment(graph: Graph, tours: Tours, cut: int, end: int) -> Segment:
    """The stops after one node, as far as a later one of its route. None if they are the same."""
    one, two = tours.nodes[np.uint32(cut)], tours.nodes[np.uint32(end)]
    duration = two.duration - one.duration - one.drive if graph.general else 0
    stops, length = two.position - one.position, two.length - one.length - one.arc
    return Segment(np.int64(one.next), end, stops, length, duration, two.load - one.load)  # type: ignore[arg-type]


@inner
def up_to(graph: Graph, tours: Tours, node: int) -> Segment:
    return segment(graph, tours, depot_of(graph, tours.nodes[np.uint32(node)].route), node)


@inner
def beyond(graph: Graph, tours: Tours, node: int) -> Segment:
    return segment(graph, tours, node, last_of(graph, tours, tours.nodes[np.uint32(node)].route))


@inner
def turned(tours: Tours, forwards: Segment) -> Segment:
    """The same stops, of which there must be some, driven backwards. Its duration is unknown."""
    length = tours.nodes[forwards.last].reverse - tours.nodes[forwards.first].reverse
    return Segment(forwards.last, forwards.first, forwards.stops, length, 0, forwards.load)


@inner
def concatenate(graph: Graph, a: Segment, b: Segment) -> Segment:
    if a.stops == 0 or b.stops == 0:
        return a if a.stops else b
    link, duration = (np.uint32(a.last), np.uint32(b.first)), 0
    if graph.general and graph.timed:
        duration = a.duration + graph.durations[link] + b.duration
    length = a.length + graph.lengths[link] + b.length
    return Segment(a.first, b.last, a.stops + b.stops, length, duration, a.load + b.load)


@inner
def least_change(graph: Graph, tours: Tours, route: int, stops: Segment) -> float:
    """In the value, if the route had these stops instead."""
    vehicle, sums, load = vehicle_of(graph, tours, route), Sums(0, 0, 0, 0, 0), 0
    if stops.stops:
        ends, duration = graph.ends[np.uint32(vehicle)], 0
        first, last = ends[np.uint32(stops.first)], ends[np.uint32(stops.last)]
        if graph.general and graph.timed:
            duration = first.duration_out + stops.duration + last.duration_home
        length = first.length_out + stops.length + last.length_home
        sums, load = Sums(stops.stops, length, duration, 0, 0), stops.load
    loads = tours.penalties[LOAD] * excess(graph, vehicle, LOAD, load)
    return change(graph, tours, route, vehicle, sums, loads)
