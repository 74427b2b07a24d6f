"""A solution being worked on: each route is a ring of linked nodes through its own depot.

Routes may break the limits. Each unit of excess then has a price, which the search adapts.
"""

from typing import Any, NamedTuple

import numpy as np

from advrp.model.compiled import entry, inner
from advrp.model.model import Routes
from advrp.solvers.search.graph import Graph, arc, is_depot
from advrp.solvers.search.rng import Nodes

Records = Any  # a structured array, whose fields compiled code reads as attributes

NO_COST = 2**62
ABSENT = -1  # the route of a stop that is in none


def _record(fields: list[tuple[str, Any]]) -> np.dtype[Any]:
    """As np.record, plain Python reads the fields as attributes too."""
    return np.dtype((np.record, np.dtype(fields, align=True)))


# `position`, `length`, `reverse` and `load` are running totals, which only `refresh` keeps up.
NODE = _record(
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
ROUTE = _record([("length", np.int64), ("load", np.int64), ("stops", np.int64)])
TOTALS = _record(
    [
        ("cost", np.int64),
        ("over_length", np.int64),
        ("over_load", np.int64),
        ("length_price", np.float64),
        ("load_price", np.float64),
        ("routes", np.int64),  # that have a stop
        ("slots_used", np.int64),  # no route from this one on has a stop
    ],
)


class Tours(NamedTuple):
    nodes: Records
    routes: Records
    totals: Records  # a single record


def new_tours(size: int, slots: int) -> Tours:
    return Tours(np.zeros(size + slots, NODE), np.zeros(slots, ROUTE), np.zeros(1, TOTALS))


def links_of(routes: Routes, size: int, slots: int) -> Nodes:
    """Each node's `next`. The routes need not hold every stop."""
    links = np.arange(size + slots, dtype=np.uint32)
    for depot, route in enumerate(routes, size):
        links[[depot, *route]] = [*route, depot]
    return links


def routes_of(links: Nodes, size: int) -> Routes:
    following, routes = links.tolist(), []
    for stop in following[size:]:
        route = []
        while stop < size:
            route.append(stop)
            stop = following[stop]
        routes += [route] if route else []
    return routes


@inner
def depot_of(graph: Graph, route: int) -> int:
    return len(graph.lengths) + route


@inner
def length_excess(graph: Graph, length: int) -> int:
    return max(0, length - graph.limit)


@inner
def load_excess(graph: Graph, load: int) -> int:
    return load - graph.capacity + graph.load_step if load > graph.capacity else 0


@inner
def penalty(graph: Graph, tours: Tours, length: int, load: int) -> float:
    totals = tours.totals[0]
    over_length, over_load = length_excess(graph, length), load_excess(graph, load)
    return totals.length_price * over_length + totals.load_price * over_load


@inner
def route_penalty(graph: Graph, tours: Tours, route: int) -> float:
    return penalty(graph, tours, tours.routes[route].length, tours.routes[route].load)


@inner
def value(tours: Tours) -> float:
    """What the search minimises: the cost, and the price of all excess."""
    totals = tours.totals[0]
    return (
        totals.cost
        + totals.length_price * totals.over_length
        + totals.load_price * totals.over_load
    )


@inner
def is_feasible(tours: Tours) -> bool:
    return tours.totals[0].over_length == 0 and tours.totals[0].over_load == 0


@inner
def spare_route(tours: Tours) -> int:
    """The first route with no stop, or ABSENT."""
    for route in range(len(tours.routes)):
        if tours.routes[route].stops == 0:
            return route
    return ABSENT


@inner
def set_route(graph: Graph, tours: Tours, route: int, length: int, load: int, stops: int) -> None:
    totals, old = tours.totals[0], tours.routes[route]
    totals.cost += length - old.length
    totals.over_length += length_excess(graph, length) - length_excess(graph, old.length)
    totals.over_load += load_excess(graph, load) - load_excess(graph, old.load)
    totals.routes += int(stops > 0) - int(old.stops > 0)
    old.length, old.load, old.stops = length, load, stops
    if stops:
        totals.slots_used = max(totals.slots_used, route + 1)


@inner
def refresh(graph: Graph, tours: Tours, route: int) -> None:
    """Follow `next` from the route's depot to any depot, close the ring there, and recount.

    So a move need only set `next` where it changes, and refresh the routes that it touched.
    """
    nodes, depot = tours.nodes, depot_of(graph, route)
    node = depot
    length = reverse = load = stops = 0
    while not is_depot(graph, nodes[node].next):
        following = nodes[node].next
        nodes[node].arc = arc(graph, node, following)
        length += nodes[node].arc
        reverse += arc(graph, following, node) if stops else 0
        load += graph.demands[following]
        stops += 1
        stop = nodes[following]
        stop.previous, stop.route, stop.position = node, route, stops
        stop.length, stop.reverse, stop.load = length, reverse, load
        node = following
    nodes[node].next, nodes[node].arc = depot, arc(graph, node, depot)
    nodes[depot].previous, nodes[depot].route = node, route
    set_route(graph, tours, route, length + nodes[node].arc, load, stops)


@inner
def refresh_all(graph: Graph, tours: Tours) -> None:
    tours.totals[0].slots_used = 0
    for route in range(len(tours.routes)):
        refresh(graph, tours, route)


@entry
def restore(graph: Graph, tours: Tours, links: Nodes) -> None:
    """Become the solution with these `next` links. A stop that no depot leads to is absent."""
    for node in range(len(links)):
        tours.nodes[node].next, tours.nodes[node].route = links[node], ABSENT
    refresh_all(graph, tours)


@inner
def store(tours: Tours, links: Nodes) -> None:
    for node in range(len(links)):
        links[node] = tours.nodes[node].next


@inner
def copy(source: Tours, target: Tours) -> None:
    for node in range(len(source.nodes)):
        target.nodes[node] = source.nodes[node]
    for route in range(len(source.routes)):
        target.routes[route] = source.routes[route]
    target.totals[0] = source.totals[0]


class Record(NamedTuple):
    """The cheapest feasible solution seen."""

    links: Nodes
    cost: Any  # one int64


@inner
def remember(tours: Tours, record: Record) -> None:
    if tours.totals[0].cost < record.cost[0] and is_feasible(tours):
        record.cost[0] = tours.totals[0].cost
        store(tours, record.links)
