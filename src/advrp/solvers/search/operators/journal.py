"""Taking a stop out and putting it in, each in constant time, and the notes for undoing them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import inner, routine
from advrp.model.references import by_reference
from advrp.solvers.search.graph.graph import (
    SKILLS,
    Graph,
    city,
    has_optional,
    has_windows,
    is_depot,
    is_general,
    is_mixed,
    leg,
)
from advrp.solvers.search.operators.refit import set_vehicle
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.segments import Segment, altered, visit, with_times
from advrp.solvers.search.solution.storage import stored_times
from advrp.solvers.search.solution.times import then
from advrp.solvers.search.solution.tours import (
    ABSENT,
    LEFT_OUT,
    Tours,
    refresh,
    retime_stale,
    set_left_out,
    set_route,
    vehicle_of,
    whole,
)

NOWHERE = 0  # in place of the node that a stop is behind, if it is left out


@by_reference
class Journal(NamedTuple):
    """The stops that are out, and where they were, so that a step can be undone."""

    removed: Nodes
    was_after: Nodes
    refitted: Nodes  # the routes that have been given a vehicle in this step
    had: Nodes  # and the vehicle of each before that
    refits: Nodes  # in its first place: their number
    order: Nodes  # the same stops, as they are put back
    places: Nodes  # those to try for the stop in hand, by the node that it would follow
    hopes: NDArray[np.float64]  # the least that each could cost
    turn: Nodes  # in its first place: a number for the stop in hand
    listed_in: Nodes  # the turn in which each node was last among the places
    long_arcs: Nodes  # their tails, as they were some steps ago
    long_arc_count: Nodes


@inner
def with_stop(graph: Graph, tours: Tours, stop: int, after: int) -> Segment:
    """The segment of that node's route, if the stop were put behind it."""
    segment = _sums_with_stop(graph, tours, stop, after)
    if not has_windows(graph):
        return segment
    at, behind = np.uint32(stop), np.uint32(after)
    ahead, times = tours.nodes[behind].next, visit(graph, stop).times
    if not is_depot(graph, after):
        times = then(stored_times(tours.up_to[behind]), graph.durations[behind, at], times)
    if not is_depot(graph, ahead):
        times = then(times, graph.durations[at, ahead], stored_times(tours.beyond[behind]))
    return with_times(segment, times)


@inner
def _sums_with_stop(graph: Graph, tours: Tours, stop: int, after: int) -> Segment:
    previous = tours.nodes[np.uint32(after)]
    route = whole(graph, tours, previous.route)
    return altered(graph, route, city(graph, after), stop, city(graph, previous.next), 1)


@routine
def take_out(graph: Graph, tours: Tours, stop: int) -> None:
    node = tours.nodes[np.uint32(stop)]
    if has_optional(graph) and node.route == LEFT_OUT:
        set_left_out(graph, tours, stop, False)
        return
    previous, vehicle = tours.nodes[node.previous], vehicle_of(graph, tours, node.route)
    tail, head = city(graph, node.previous), city(graph, node.next)
    rest = altered(graph, whole(graph, tours, node.route), tail, stop, head, -1)
    set_route(graph, tours, node.route, vehicle, rest)
    previous.arc = leg(graph, vehicle, node.previous, node.next) if rest.stops else 0
    previous.next, tours.nodes[node.next].previous, node.route = node.next, node.previous, ABSENT
    tours.routes[np.uint32(previous.route)].stale = True
    if is_general(graph) and tours.routes[previous.route].excess[SKILLS]:
        refresh(graph, tours, previous.route)


@routine
def put_in(graph: Graph, tours: Tours, stop: int, after: int) -> None:
    if has_optional(graph) and after == NOWHERE:
        set_left_out(graph, tours, stop, True)
        return
    node, previous = tours.nodes[np.uint32(stop)], tours.nodes[np.uint32(after)]
    vehicle = vehicle_of(graph, tours, previous.route)
    set_route(graph, tours, previous.route, vehicle, _sums_with_stop(graph, tours, stop, after))
    tours.routes[np.uint32(previous.route)].stale = True
    node.previous, node.next, node.route = after, previous.next, previous.route
    node.arc, previous.arc = leg(graph, vehicle, stop, node.next), leg(graph, vehicle, after, stop)
    previous.next = tours.nodes[node.next].previous = stop


@routine
def refit(graph: Graph, tours: Tours, journal: Journal, route: int, vehicle: int) -> None:
    place, had = journal.refits[0], tours.routes[route].vehicle
    journal.refitted[place], journal.had[place], journal.refits[0] = route, had, place + 1
    if vehicle != had:
        set_vehicle(graph, tours, route, vehicle)


@inner
def undo(graph: Graph, tours: Tours, journal: Journal, count: int, placed: int) -> None:
    for place in range(placed):
        take_out(graph, tours, journal.order[place])
    for place in range(count - 1, -1, -1):
        put_in(graph, tours, journal.removed[place], journal.was_after[place])
    for place in range(int(journal.refits[0]) if is_mixed(graph) else 0, 0, -1):
        route = journal.refitted[place - 1]
        if tours.routes[route].vehicle != journal.had[place - 1]:
            set_vehicle(graph, tours, route, journal.had[place - 1])
        if tours.routes[route].excess[SKILLS]:
            refresh(graph, tours, route)
    retime_stale(graph, tours)
