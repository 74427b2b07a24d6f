"""What compiled code knows of a problem."""

from typing import Any, ClassVar, NamedTuple

import numpy as np

from advrp.model.compiled import inner, record_type
from advrp.model.compiled.references import by_reference
from advrp.model.model import Integers
from advrp.model.usage import Shift
from advrp.solvers.search.rng import Nodes

Records = Any  # a structured array, whose fields compiled code reads as attributes

# The resources, each of which has a limit and a penalty. LOST is the prize that a plan gives up,
# and the others belong to a route. The dimensions of its load follow one another from LOAD on.
# SPAN is a vehicle's own limit on the resource whose usual limit a goal has taken for its aim.
LOST, SPAN, STOPS, BARRED, WARP, DURATION, LENGTH, LOAD = range(8)
MOST_LOADS = 4
RESOURCES = LOAD + MOST_LOADS
COST, ROUTES = -1, -2  # what a goal may minimise, if not a resource
REQUIRED = -1  # in place of a prize

VEHICLE = record_type(
    [(name, "i8") for name in ("count", "fixed_cost", "unit_cost", "lacks", "longest_paid")]
    + [(name, "i8") for name in Shift._fields]
    + [("limits", "i8", RESOURCES)]
)
WINDOW = record_type([("earliest", "i8"), ("latest", "i8")])
# From a vehicle's start to a stop, and from that stop to its end.
ENDS = record_type([(f"{a}_{b}", "i8") for a in ("length", "duration") for b in ("out", "home")])
LENGTH_IN, DURATION_IN, LENGTH_OUT, DURATION_OUT = range(4)  # the ways of a stop


class _Fields(NamedTuple):
    lengths: Integers
    durations: Integers  # only if `timed`
    remoteness: Integers  # by which the candidates are ranked: the lengths, unless `windowed`
    # Under windows, in single precision: [stop, way, another stop or the size plus a type].
    ways: Any
    loads: Integers  # [dimension, stop]. There is always one dimension
    windows: Records
    needs: Integers
    prizes: Integers
    vehicles: Records  # for each type
    ends: Records  # [type, stop]
    leaving_duals: Integers  # of the assignment relaxation
    entering_duals: Integers
    after: Nodes  # each city's likeliest successors among the stops, the best first
    before: Nodes  # and its likeliest predecessors
    insertion_bounds: Integers  # the least that it is likely to cost to put each stop in
    opening_costs: Integers  # the least for a route to each stop alone
    penalty_offsets: Integers  # added to any excess, so that its last unit is not nearly free
    units: Any  # the cost that one unit of each resource is typically worth
    minimised: int  # what the goal is about. The limit on it is only an aim, and no rule
    forbidden: int  # the length that marks a forbidden arc
    most_lost: int  # of the prize
    fewest: int  # routes
    most: int  # which may be fewer than there is room for
    detour: float  # what it typically costs to take a stop's next best arc
    rate: float  # the cost of a unit of length, with the cheapest vehicle
    timed: bool
    optional: bool  # whether stops may be left out
    two_way: bool  # whether a stretch of a route costs about the same backwards


@by_reference
class Graph(_Fields):
    """Nodes 1..size-1 are the stops. Node size + r is the depot of route r; node 0 is unused.

    This plain kind has one type of vehicle, with limits on its length and one load. Each kind
    gets compiled code of its own, from which the branches on the other kinds' flags are left out.
    """

    general: ClassVar[bool] = False
    windowed: ClassVar[bool] = False


class GeneralGraph(Graph):
    """With any rule that is a sum over a route's stops or arcs."""

    general = True


class WindowedGraph(GeneralGraph):
    windowed = True


@inner
def resources(graph: Graph) -> range:
    """Those that this kind of problem can have."""
    return range(LOST, LOAD + len(graph.loads)) if graph.general else range(LENGTH, LOAD + 1)


@inner
def dimensions(graph: Graph) -> int:
    return len(graph.loads) if graph.general else 1


@inner
def index(number: int) -> int:
    """Unsigned, so that numba does not check whether it counts from the end of an array."""
    return np.uint32(number)  # type: ignore[return-value]


@inner
def is_depot(graph: Graph, node: int) -> bool:
    return node >= len(graph.lengths)


@inner
def depot_of(graph: Graph, route: int) -> int:
    return index(len(graph.lengths) + route)


@inner
def city(graph: Graph, node: int) -> int:
    return index(node * (node < len(graph.lengths)))


@inner
def arc(graph: Graph, tail: int, head: int) -> int:
    """Its length. From or to a depot, that is the least of any vehicle."""
    return graph.lengths[city(graph, tail), city(graph, head)]


@inner
def leg(graph: Graph, vehicle: int, tail: int, head: int) -> int:
    """The length of an arc for this vehicle."""
    if not graph.general:
        return arc(graph, tail, head)
    if is_depot(graph, tail):
        return graph.ends[np.uint32(vehicle), city(graph, head)].length_out
    if is_depot(graph, head):
        return graph.ends[np.uint32(vehicle), np.uint32(tail)].length_home
    return graph.lengths[np.uint32(tail), np.uint32(head)]


@inner
def drive(graph: Graph, vehicle: int, tail: int, head: int) -> int:
    """The duration of an arc for this vehicle."""
    if is_depot(graph, tail):
        return graph.ends[np.uint32(vehicle), city(graph, head)].duration_out
    if is_depot(graph, head):
        return graph.ends[np.uint32(vehicle), np.uint32(tail)].duration_home
    return graph.durations[np.uint32(tail), np.uint32(head)]


@inner
def lacks_skill(graph: Graph, vehicle: int, stop: int) -> bool:
    return bool(graph.needs[np.uint32(stop)] & graph.vehicles[np.uint32(vehicle)].lacks)
