"""What compiled code knows of a problem."""

from typing import Any, NamedTuple

import numpy as np

from advrp.model.compiled import inner, record_type
from advrp.model.model import Integers, Mask
from advrp.model.references import by_reference
from advrp.model.windows import Shift
from advrp.solvers.search.rng import Nodes

Records = Any  # a structured array, whose fields compiled code reads as attributes

# What has a penalty: each resource of a route, the prize that a plan loses, and its routes.
# SPAN is a type's own limit on the resource whose limit a goal has taken for its aim.
LENGTH, LOAD, DURATION, STOPS, LOAD2, LOAD3, LOAD4, SKILLS, WARP, SPAN, LOST, FLEET = range(12)
PLAIN_RESOURCES, RESOURCES, PENALTIES = 2, LOST, FLEET + 1
REQUIRED = -1  # in place of a prize

VEHICLE = record_type(
    [(name, "i8") for name in ("count", "fixed_cost", "unit_cost", "skills", "longest_paid")]
    + [(name, "i8") for name in Shift._fields]
    + [("limits", "i8", RESOURCES)]
)
FURTHER = record_type(
    [(name, "i8") for name in ("earliest", "latest", "load2", "load3", "load4", "needs")]
)
# From a vehicle's start to a stop, and from that stop to its end.
ENDS = record_type([(f"{a}_{b}", "i8") for a in ("length", "duration") for b in ("out", "home")])


@by_reference
class Graph(NamedTuple):
    """Nodes 1..size-1 are the stops. Node size + r is the depot of route r; node 0 is unused.

    A plain problem has one type of vehicle, with limits on length and load alone. A tuple's
    length is part of its type, so by its shorter `grains` it gets compiled code of its own, in
    which the other rules cost nothing.
    """

    lengths: Integers
    durations: Integers  # only if `timed`
    remoteness: Integers  # by which the candidates are ranked: the lengths, unless `windowed`
    demands: Integers
    further: Records  # each stop's window, other loads and needs
    prizes: Integers
    vehicles: Records  # for each type
    ends: Records  # [type, stop]
    tails: Integers  # the assignment's potential for leaving each city
    heads: Integers  # and for entering it
    after: Nodes  # each city's likeliest successors among the stops, the best first
    before: Nodes  # and its likeliest predecessors
    insertion_bounds: Integers  # the least that it is likely to cost to put each stop in
    opening_costs: Integers  # the least for a route to each stop alone
    grains: tuple[int, ...]  # added to any excess, so that the last unit of it is not nearly free
    units: Any  # the cost that one of each penalised thing is typically worth
    minimised: Mask  # the one that the goal is about. Its limit is only an aim, and no rule
    most_lost: int  # of the prize
    fewest: int  # routes
    most: int  # which may be fewer than there is room for
    detour: float  # what it typically costs to take a stop's next best arc
    rate: float  # the typical cost of a unit of length
    timed: bool
    windowed: bool
    optional: bool  # whether stops may be left out
    two_way: bool  # whether a stretch of a route costs about the same backwards


@inner
def resources(graph: Graph) -> int:
    return len(graph.grains)


@inner
def is_general(graph: Graph) -> bool:
    return len(graph.grains) > PLAIN_RESOURCES


@inner
def is_timed(graph: Graph) -> bool:
    return is_general(graph) and graph.timed


@inner
def has_windows(graph: Graph) -> bool:
    return is_general(graph) and graph.windowed


@inner
def is_mixed(graph: Graph) -> bool:
    return is_general(graph) and len(graph.vehicles) > 1


@inner
def has_optional(graph: Graph) -> bool:
    return is_general(graph) and graph.optional


@inner
def is_depot(graph: Graph, node: int) -> bool:
    return node >= len(graph.lengths)


@inner
def city(graph: Graph, node: int) -> int:
    return np.uint32(node * (node < len(graph.lengths)))  # type: ignore[return-value]


@inner
def arc(graph: Graph, tail: int, head: int) -> int:
    """Its length. From or to a depot, that is the least of any vehicle."""
    return graph.lengths[city(graph, tail), city(graph, head)]


@inner
def leg(graph: Graph, vehicle: int, tail: int, head: int) -> int:
    """The length of an arc for this vehicle."""
    if is_general(graph) and is_depot(graph, tail):
        return graph.ends[vehicle, city(graph, head)].length_out
    if is_general(graph) and is_depot(graph, head):
        return graph.ends[vehicle, city(graph, tail)].length_home
    return arc(graph, tail, head)


@inner
def drive(graph: Graph, vehicle: int, tail: int, head: int) -> int:
    """The duration of an arc for this vehicle."""
    if is_depot(graph, tail):
        return graph.ends[np.uint32(vehicle), city(graph, head)].duration_out
    if is_depot(graph, head):
        return graph.ends[np.uint32(vehicle), np.uint32(tail)].duration_home
    return graph.durations[np.uint32(tail), np.uint32(head)]
