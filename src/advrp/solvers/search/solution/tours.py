"""A solution being worked on: each route is a ring of linked nodes through its own depot."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from advrp.model.compiled import inner, record_type
from advrp.model.compiled.references import by_reference
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import (
    MOST_LOADS,
    RESOURCES,
    Graph,
    Records,
    depot_of,
    drive,
    leg,
)
from advrp.solvers.search.rng import Nodes

# In place of a node's route: it has yet to be put in, its prize is given up, or a crossover has
# taken its route apart, or is splicing its subtour.
ABSENT, LEFT_OUT, UNLINKED, SPLICING = -1, -2, -3, -4
NO_ROUTE = -1
# The length to the next node, the soonest time of leaving, and the last time at the next node.
ARC, READY, DUE = range(3)
CACHE_LINE = 64  # bytes
SAVES_A_NODE = 12  # more than any step makes

# From `position` on these are running totals, which only `refresh` keeps up.
NODE = record_type(
    [
        ("next", np.uint32),
        ("previous", np.uint32),
        ("arc", np.int64),  # the length to `next`
        ("drive", np.int64),  # and the duration, if the problem is timed
        ("route", np.int32),
        ("position", np.int32),
        ("length", np.int64),  # from the depot to here
        ("duration", np.int64),
        ("reverse", np.int64),  # from here back to the first stop, against the route
        ("load", np.int64),  # of the first dimension, with this stop's
    ]
)
TIMES = record_type([("segments", np.int64, (2, 4))])  # up to a node and beyond it, under windows
ROUTE = record_type(
    [(name, np.bool_) for name in ("broken", "touched")]  # by any excess; by the step in hand
    + [(name, np.int64) for name in ("vehicle", "cost")]
    + [(name, np.float64) for name in ("unit_cost", "length_left", "load_left")]
    + [(name, np.int64) for name in ("stops", "length", "duration", "warp", "barred")]
    + [("loads", np.int64, MOST_LOADS), ("excess", np.int64, RESOURCES)]
)
TOTALS = record_type(
    [
        ("cost", np.int64),
        ("lost", np.int64),
        ("routes", np.int64),  # that have a stop
        ("slots_used", np.int64),  # no route from this one on has a stop
        ("saved_nodes", np.int64),  # in the journal
        ("touched_routes", np.int64),
        ("excess", np.int64, RESOURCES),
    ]
)


@by_reference
class Tours(NamedTuple):
    """Routes may break the limits. Each unit of excess has a penalty, which the search adapts."""

    nodes: Records
    routes: Records
    totals: Records  # the present ones, and those from before the step in hand
    penalties: Records
    driving: Integers  # the number of vehicles of each type that have a stop
    times: Records
    outline: Records  # under windows: [ARC, READY or DUE, node], in single precision
    # The journal, from which the step in hand can be undone.
    saved_numbers: Nodes
    saved_nodes: Records
    touched: Nodes
    saved_routes: Records  # by the route's number


def new_tours(graph: Graph, slots: int) -> Tours:
    nodes = len(graph.lengths) + slots
    return Tours(
        _aligned(nodes, NODE),
        np.zeros(slots, ROUTE),
        np.zeros(2, TOTALS),
        np.zeros(RESOURCES),
        np.zeros(len(graph.vehicles), np.int64),
        _aligned(nodes, TIMES),
        np.zeros((3, nodes), np.float32),
        np.zeros(SAVES_A_NODE * nodes, np.uint32),
        np.zeros(SAVES_A_NODE * nodes, NODE),
        np.zeros(slots, np.uint32),
        np.zeros(slots, ROUTE),
    )


def _aligned(count: int, dtype: DTypeLike) -> Records:
    """Zeros that begin a line of the processor's cache, so that no node lies across two."""
    size = count * np.dtype(dtype).itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    return memory[-memory.ctypes.data % CACHE_LINE :][:size].view(dtype)


@inner
def set_arc(graph: Graph, tours: Tours, vehicle: int, tail: int, head: int) -> None:
    """Link two nodes. A depot that leads to itself has no way to go."""
    node = tours.nodes[np.uint32(tail)]
    node.next, tours.nodes[np.uint32(head)].previous = head, tail
    node.arc = leg(graph, vehicle, tail, head) if tail != head else 0
    if graph.general and graph.timed:
        node.drive = drive(graph, vehicle, tail, head)


@inner
def last_of(graph: Graph, tours: Tours, route: int) -> int:
    """Its last stop, or its depot if it has none."""
    return tours.nodes[depot_of(graph, route)].previous


@inner
def vehicle_of(graph: Graph, tours: Tours, route: int) -> int:
    return tours.routes[np.uint32(route)].vehicle if graph.general else 0


@inner
def is_free(graph: Graph, tours: Tours, vehicle: int) -> bool:
    """Whether one of that type is still at home."""
    return tours.driving[vehicle] < graph.vehicles[vehicle].count


@inner
def spare_route(graph: Graph, tours: Tours) -> int:
    """The first with no stop, or NO_ROUTE."""
    route, slots = 0, len(tours.routes) if tours.totals[0].routes < graph.most else 0
    while route < slots and tours.routes[route].stops:
        route += 1
    return route if route < slots else NO_ROUTE


@inner
def store(tours: Tours, links: Nodes) -> None:
    for node in range(len(tours.nodes)):
        links[node] = tours.nodes[node].next
    for route in range(len(tours.routes)):
        links[len(tours.nodes) + route] = tours.routes[route].vehicle
