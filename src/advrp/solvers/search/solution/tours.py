"""A solution being worked on: each route is a ring of linked nodes through its own depot.

Routes may break the limits. Each unit of excess then has a penalty, which the search adapts.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import entry, inner, record_type, routine
from advrp.model.references import by_reference
from advrp.solvers.search.graph.graph import (
    LENGTH,
    LOAD,
    LOST,
    PENALTIES,
    REQUIRED,
    RESOURCES,
    Graph,
    Records,
    arc,
    drive,
    has_optional,
    has_windows,
    is_depot,
    is_general,
    leg,
    resources,
)
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.segments import (
    Cost,
    Segment,
    join,
    route_cost,
    visit,
    with_times,
)
from advrp.solvers.search.solution.storage import SEGMENT, keep, keep_times, plain_segment, stored
from advrp.solvers.search.solution.times import NO_TIMES, then

# In place of a node's route: it has yet to be put in, its prize is given up, or a crossover has
# taken its route apart, or is splicing its subtour.
ABSENT, LEFT_OUT, UNLINKED, SPLICING = -1, -2, -3, -4
NO_ROUTE = -1

# All but the links and `arc` are running totals, which only `refresh` keeps up.
NODE = record_type(
    [
        ("next", np.uint32),
        ("previous", np.uint32),
        ("route", np.int32),
        ("position", np.int32),
        ("arc", np.int64),  # the length to `next`
        ("length", np.int64),  # from the depot to here
        ("reverse", np.int64),  # from here back to the first stop, against the route
        ("load", np.int64),  # this stop's demand included
    ],
)
# The arc after a node, under windows: when the vehicle is ready there, when it is due at the next
# node, how long the arc takes, and so how late it is.
GAP = record_type([(name, np.int64) for name in ("ready", "due", "drive", "late")])
ROUTE = record_type(
    [(name, np.int64) for name in ("vehicle", "stops", "length", "load", "cost", "span")]
    + [("broken", np.bool_), ("stale", np.bool_)]  # whether it has any excess; and see `retime`
    + [(name, np.float64) for name in ("unit_cost", "length_left", "load_left")]
    + [("excess", np.int64, RESOURCES)]
)
TOTALS = record_type(
    [
        ("cost", np.int64),
        ("lost", np.int64),
        ("routes", np.int64),  # that have a stop
        ("slots_used", np.int64),  # no route from this one on has a stop
        ("highest_penalty", np.float64),  # in the graph's units
        ("excess", np.int64, PENALTIES),
        ("penalties", np.float64, PENALTIES),
    ],
)


@by_reference
class Tours(NamedTuple):
    nodes: Records
    routes: Records
    totals: Records  # a single record
    # Only for a general problem:
    up_to: Records  # the segment of a route from its first stop to each node
    beyond: Records  # and of the stops after each node. A depot's is its whole route
    gaps: Records
    driving: Records  # the number of vehicles of each type that have a stop


def new_tours(graph: Graph, slots: int) -> Tours:
    nodes = len(graph.lengths) + slots
    return Tours(
        np.zeros(nodes, NODE),
        np.zeros(slots, ROUTE),
        np.zeros(1, TOTALS),
        np.zeros(nodes, SEGMENT),
        np.zeros(nodes, SEGMENT),
        np.zeros(nodes, GAP),
        np.zeros(len(graph.vehicles), np.int64),
    )


@inner
def depot_of(graph: Graph, route: int) -> int:
    return np.uint32(len(graph.lengths) + route)  # type: ignore[return-value]


@inner
def last_of(graph: Graph, tours: Tours, route: int) -> int:
    """Its last stop, or its depot if it has none."""
    return tours.nodes[depot_of(graph, route)].previous


@inner
def vehicle_of(graph: Graph, tours: Tours, route: int) -> int:
    return tours.routes[route].vehicle if is_general(graph) else 0


@inner
def whole(graph: Graph, tours: Tours, route: int) -> Segment:
    if is_general(graph):
        return stored(tours.beyond[depot_of(graph, route)])
    own, depot = tours.routes[np.uint32(route)], tours.nodes[depot_of(graph, route)]
    return plain_segment(depot.next, depot.previous, own.stops, own.length, own.load)


@inner
def piece(graph: Graph, tours: Tours, cut: int, end: int) -> Segment:
    """The stops after one node, as far as a later one of its route. None if they are the same."""
    one, two = tours.nodes[np.uint32(cut)], tours.nodes[np.uint32(end)]
    if not is_general(graph) or cut == end:
        length = two.length - one.length - one.arc
        return plain_segment(
            one.next, end, two.position - one.position, length, two.load - one.load
        )
    if is_depot(graph, cut) or is_depot(graph, two.next):
        return stored(tours.up_to[end] if is_depot(graph, cut) else tours.beyond[cut])
    return _walked(graph, tours, one.next, end, False)


@inner
def turned(graph: Graph, tours: Tours, cut: int, end: int) -> Segment:
    """The same stops, of which there must be some, driven backwards."""
    one, two = tours.nodes[np.uint32(cut)], tours.nodes[np.uint32(end)]
    if is_general(graph):
        return _walked(graph, tours, end, one.next, True)
    length = two.reverse - tours.nodes[one.next].reverse
    return plain_segment(end, one.next, two.position - one.position, length, two.load - one.load)


@routine
def _walked(graph: Graph, tours: Tours, first: int, last: int, backwards: bool) -> Segment:
    segment = visit(graph, first)
    while segment.last != last:
        node = tours.nodes[segment.last]
        segment = join(graph, segment, visit(graph, node.previous if backwards else node.next))
    return segment


@inner
def penalty_of(graph: Graph, tours: Tours, cost: Cost) -> float:
    total = 0.0
    for resource in range(resources(graph)):
        total += tours.totals[0].penalties[resource] * cost.excess[resource]
    return total


@inner
def route_penalty(graph: Graph, tours: Tours, route: int) -> float:
    own, total = tours.routes[np.uint32(route)], 0.0
    if own.broken:
        for resource in range(resources(graph)):
            total += tours.totals[0].penalties[resource] * own.excess[resource]
    return total


@inner
def change(graph: Graph, tours: Tours, route: int, vehicle: int, segment: Segment) -> float:
    """In the value, if this route had that vehicle and those stops."""
    cost = route_cost(graph, vehicle, segment)
    penalty = penalty_of(graph, tours, cost) - route_penalty(graph, tours, route)
    return cost.cost - tours.routes[np.uint32(route)].cost + penalty


@inner
def value(graph: Graph, tours: Tours) -> float:
    """What the search minimises: the cost, and the penalty on all excess."""
    totals = tours.totals[0]
    total = float(totals.cost)
    for penalised in range(LOST + 1 if is_general(graph) else resources(graph)):
        total += totals.penalties[penalised] * totals.excess[penalised]
    return total


@inner
def is_free(graph: Graph, tours: Tours, vehicle: int) -> bool:
    """Whether one of that type is still at home."""
    return tours.driving[vehicle] < graph.vehicles[vehicle].count


@inner
def is_overbooked(graph: Graph, tours: Tours) -> bool:
    overbooked = False
    for vehicle in range(len(graph.vehicles)):
        overbooked |= tours.driving[vehicle] > graph.vehicles[vehicle].count
    return overbooked


@inner
def spare_route(graph: Graph, tours: Tours) -> int:
    """The first with no stop, or NO_ROUTE."""
    for route in range(len(tours.routes) if tours.totals[0].routes < graph.most else 0):
        if tours.routes[route].stops == 0:
            return route
    return NO_ROUTE


@inner
def set_route(graph: Graph, tours: Tours, route: int, vehicle: int, segment: Segment) -> None:
    totals, own = tours.totals[0], tours.routes[np.uint32(route)]
    cost, broken = route_cost(graph, vehicle, segment), 0
    for resource in range(resources(graph)):
        totals.excess[resource] += cost.excess[resource] - own.excess[resource]
        own.excess[resource] = cost.excess[resource]
        broken |= cost.excess[resource]
    totals.cost += cost.cost - own.cost
    totals.routes += int(segment.stops > 0) - int(own.stops > 0)
    totals.slots_used = max(totals.slots_used, route + 1 if segment.stops else 0)
    if is_general(graph):
        tours.driving[own.vehicle] -= own.stops > 0
        tours.driving[vehicle] += segment.stops > 0
        keep(tours.beyond[depot_of(graph, route)], segment)
    own.vehicle, own.cost, own.span, own.broken = vehicle, cost.cost, cost.span, broken != 0
    limits, own.unit_cost = graph.vehicles[vehicle].limits, graph.vehicles[vehicle].unit_cost
    own.length_left, own.load_left = limits[LENGTH] - cost.driven, limits[LOAD] - segment.load
    own.stops, own.length, own.load = segment.stops, segment.length, segment.load


@inner
def set_left_out(graph: Graph, tours: Tours, stop: int, left_out: bool) -> None:
    """Give up an absent stop's prize, or take that back."""
    totals = tours.totals[0]
    tours.nodes[stop].route = LEFT_OUT if left_out else ABSENT
    totals.lost += graph.prizes[stop] if left_out else -graph.prizes[stop]
    totals.excess[LOST] = max(0, totals.lost - graph.most_lost)


@routine
def refresh(graph: Graph, tours: Tours, route: int) -> None:
    """Follow `next` from the route's depot to any depot, close the ring there, and recount.

    So a move need only set `next` where it changes, and refresh the routes that it touched.
    """
    nodes, depot, vehicle = tours.nodes, depot_of(graph, route), vehicle_of(graph, tours, route)
    node, segment = depot, plain_segment(0, 0, 0, 0, 0)
    while not is_depot(graph, nodes[node].next):
        behind, following = nodes[node], nodes[node].next
        stop, segment = nodes[following], join(graph, segment, visit(graph, following))
        behind.arc = leg(graph, vehicle, node, following)
        stop.previous, stop.route, stop.position = node, route, segment.stops
        stop.length, stop.load = behind.length + behind.arc, segment.load
        stop.reverse = behind.reverse + arc(graph, following, node) if node != depot else 0
        if is_general(graph):
            keep(tours.up_to[following], segment)
        node = following
    nodes[node].next, nodes[node].arc = depot, leg(graph, vehicle, node, depot) * (node != depot)
    nodes[depot].previous, nodes[depot].route = node, route
    set_route(graph, tours, route, vehicle, segment)
    segment = plain_segment(0, 0, 0, 0, 0)
    while is_general(graph) and node != depot:
        keep(tours.beyond[node], segment)
        node, segment = nodes[node].previous, join(graph, visit(graph, node), segment)
    if has_windows(graph):
        retime(graph, tours, route)


@routine
def retime(graph: Graph, tours: Tours, route: int) -> None:
    """Times are no sums, so a route is stale from when a stop comes or goes until this is done."""
    nodes, gaps, depot = tours.nodes, tours.gaps, depot_of(graph, route)
    own = tours.routes[np.uint32(route)]
    shift, own.stale = graph.vehicles[np.uint32(own.vehicle)], False
    node, ready, times = depot, shift.earliest_start, NO_TIMES
    while True:
        gap, following = gaps[node], nodes[node].next
        gap.ready, gap.drive = ready, drive(graph, own.vehicle, node, following)
        if following == depot:
            break
        at_stop = visit(graph, following).times
        times = at_stop if node == depot else then(times, gap.drive, at_stop)
        ready = min(max(ready + gap.drive, at_stop.earliest), at_stop.latest)
        keep_times(tours.up_to[following], times)
        node = following
    set_route(graph, tours, route, own.vehicle, with_times(whole(graph, tours, route), times))
    due = shift.latest_finish
    while True:
        gap = gaps[node]
        gap.due, gap.late = due, max(0, gap.ready + gap.drive - due)
        if node == depot:
            break
        at_stop = visit(graph, node).times
        times = at_stop if nodes[node].next == depot else then(at_stop, gap.drive, times)
        due, node = (
            max(min(due - gap.drive, at_stop.latest), at_stop.earliest),
            nodes[node].previous,
        )
        keep_times(tours.beyond[node], times)


@inner
def retime_stale(graph: Graph, tours: Tours) -> None:
    for route in range(tours.totals[0].slots_used if has_windows(graph) else 0):
        if tours.routes[route].stale:
            retime(graph, tours, route)


@inner
def refresh_all(graph: Graph, tours: Tours) -> None:
    used, tours.totals[0].slots_used = tours.totals[0].slots_used, 0
    for route in range(used):
        refresh(graph, tours, route)


@entry
def restore(graph: Graph, tours: Tours, links: Nodes) -> None:
    """Become the solution with these links. It lacks the stops that no depot leads to."""
    totals, size = tours.totals[0], len(graph.lengths)
    totals.lost = totals.excess[LOST] = totals.slots_used = 0
    for node in range(len(tours.nodes)):
        tours.nodes[node].next, tours.nodes[node].route = links[node], ABSENT
    for route in range(len(tours.routes)):
        own, depot = tours.routes[route], tours.nodes[size + route]
        tours.driving[own.vehicle] -= own.stops > 0
        own.vehicle = links[len(tours.nodes) + route]
        tours.driving[own.vehicle] += own.stops > 0
        depot.route, depot.previous = route, size + route
        if own.stops or depot.next != size + route:
            refresh(graph, tours, route)
    for stop in range(1, size if has_optional(graph) else 0):
        if tours.nodes[stop].route == ABSENT and graph.prizes[stop] != REQUIRED:
            set_left_out(graph, tours, stop, True)


@inner
def store(tours: Tours, links: Nodes) -> None:
    for node in range(len(tours.nodes)):
        links[node] = tours.nodes[node].next
    for route in range(len(tours.routes)):
        links[len(tours.nodes) + route] = tours.routes[route].vehicle


@inner
def copy(graph: Graph, source: Tours, target: Tours) -> None:
    slots = max(source.totals[0].slots_used, target.totals[0].slots_used)
    for node in range(len(graph.lengths) + slots):
        target.nodes[node] = source.nodes[node]
        if is_general(graph):
            target.up_to[node], target.beyond[node] = source.up_to[node], source.beyond[node]
            target.gaps[node] = source.gaps[node]
    for route in range(slots):
        target.routes[route] = source.routes[route]
    for vehicle in range(len(source.driving)):
        target.driving[vehicle] = source.driving[vehicle]
    target.totals[0] = source.totals[0]
