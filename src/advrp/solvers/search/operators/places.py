"""Find the best place for a stop.

Each place gets a quick lower bound on its rise from a few of the rules, and is priced in full only
if that could beat the best so far. So a rule that these bounds leave out is still kept.
"""

import math
from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import LENGTH, LOAD, Graph, depot_of, is_depot, leg
from advrp.solvers.search.operators.timely import least_timely_rise, list_timely
from advrp.solvers.search.operators.workspace import Workspace, list_place
from advrp.solvers.search.rng import Rng, below, shuffle
from advrp.solvers.search.solution.costs import change, load_penalty, positive
from advrp.solvers.search.solution.journal import NOWHERE
from advrp.solvers.search.solution.sums import with_stop
from advrp.solvers.search.solution.tours import NO_ROUTE, Tours, is_free, spare_route, vehicle_of

BLINK = 300  # once in so many times, the most promising place is overlooked. Few stops need more
VEHICLE_BLINK = 4  # or a type for a new route: the best for one stop is seldom so for more
NEAR_PLACES, WINDOWED_NEAR_PLACES = 10, 2  # tried on each side of a stop
# A place is dear at so many detours above the stop's insertion bound, and others are then tried.
DEAR, WINDOWED_DEAR = 8, 1
LONG_ARCS_TRIED = 32


class Place(NamedTuple):
    rise: float  # in the value
    tail: int  # the node that the stop would follow
    vehicle: int


@routine
def best_place(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, stop: int, must_open: bool, room: float
) -> Place:
    """NOWHERE if each would raise the value by more than there is room for."""
    best, usual = Place(room, NOWHERE, 0), graph.insertion_bounds[stop]
    space.turn[0] += 1
    for reach in range(0 if must_open else 2 if graph.windowed else 3):
        if reach == 0:
            listed = _list_near(graph, tours, space, stop)
        elif graph.windowed:
            listed = list_timely(graph, tours, space, stop, best.rise)
        else:
            listed = _list_far(graph, tours, space, rng, reach == 2 or space.gap_count[0] == 0)
        best = _best_listed(graph, tours, space, rng, listed, stop, best)
        dear = WINDOWED_DEAR if graph.windowed else DEAR
        if best.rise < (math.inf if reach else usual + dear * graph.detour):
            break
    if graph.opening_costs[stop] < best.rise:
        best = _in_new_route(graph, tours, rng, stop, best)
    return best


@inner
def _better(graph: Graph, tours: Tours, vehicle: int, tail: int, stop: int, best: Place) -> Place:
    route, sums = tours.nodes[np.uint32(tail)].route, with_stop(graph, tours, vehicle, tail, stop)
    loads = load_penalty(graph, tours, route, vehicle, stop)
    rise = change(graph, tours, route, vehicle, sums, loads)
    return Place(rise, tail, vehicle) if rise < best.rise else best


@inner
def _in_new_route(graph: Graph, tours: Tours, rng: Rng, stop: int, best: Place) -> Place:
    spare, types = spare_route(graph, tours), len(graph.vehicles) if graph.general else 1
    first = below(rng, types)
    for step in range(0 if spare == NO_ROUTE else types):
        vehicle = (first + step) % types
        blinks = types > 1 and best.tail != NOWHERE and below(rng, VEHICLE_BLINK) == 0
        if is_free(graph, tours, vehicle) and not blinks:
            best = _better(graph, tours, vehicle, depot_of(graph, spare), stop, best)
    return best


@inner
def _best_listed(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, listed: int, stop: int, best: Place
) -> Place:
    """The most promising place is priced first, since few others then need to be."""
    places, bounds, least, first = space.places, space.lower_bounds, best.rise, np.uint64(0)
    for place in range(np.uint64(listed)):
        if graph.windowed:
            bounds[place] = least_timely_rise(graph, tours, places[place], stop)
        else:
            bounds[place] = _least_rise(graph, tours, places[place], stop)
        least = bounds[place] if bounds[place] < least else least
    if least >= best.rise:
        return best
    while bounds[first] != least:
        first += np.uint64(1)
    if listed > 1 and below(rng, min(BLINK, 5 * len(graph.lengths))) == 0:
        bounds[first] = math.inf
    places[first], places[0], bounds[first], bounds[0] = (
        places[0],
        places[first],
        bounds[0],
        bounds[first],
    )
    for place in range(np.uint64(listed)):
        if bounds[place] < best.rise:
            vehicle = vehicle_of(graph, tours, tours.nodes[places[place]].route)
            best = _better(graph, tours, vehicle, places[place], stop, best)
            if best.rise <= least:
                break
    return best


@inner
def _least_rise(graph: Graph, tours: Tours, tail: int, stop: int) -> float:
    """By the length and the first load."""
    behind, penalties = tours.nodes[np.uint32(tail)], tours.penalties
    route = tours.routes[np.uint32(behind.route)]
    legs = leg(graph, route.vehicle, tail, stop) + leg(graph, route.vehicle, stop, behind.next)
    detour = float(legs - behind.arc)
    extra = penalties[LENGTH] * (
        positive(detour - route.length_left) - positive(-route.length_left)
    )
    heavier = positive(float(graph.loads[0, np.uint32(stop)]) - positive(route.load_left))
    return detour * route.unit_cost + (extra + penalties[LOAD] * heavier)


@inner
def _list_near(graph: Graph, tours: Tours, space: Workspace, stop: int) -> int:
    listed, at = 0, np.uint32(stop)
    width = WINDOWED_NEAR_PLACES if graph.windowed else NEAR_PLACES
    for rank in range(np.uint64(min(width, graph.after.shape[1]))):
        listed = list_place(tours, space, listed, graph.before[at, rank])
        listed = list_place(tours, space, listed, tours.nodes[graph.after[at, rank]].previous)
    for place in range(np.uint64(space.gap_count[0])):
        listed = list_place(tours, space, listed, space.gaps[place])
    return listed


@inner
def _list_far(graph: Graph, tours: Tours, space: Workspace, rng: Rng, every_arc: bool) -> int:
    known, listed = int(space.long_arc_count[0]), 0
    first = below(rng, max(0, known - LONG_ARCS_TRIED) + 1)
    for place in range(np.uint64(first), np.uint64(min(known, first + LONG_ARCS_TRIED))):
        listed = list_place(tours, space, listed, space.long_arcs[place])
    for tail in range(1, len(graph.lengths) + tours.totals[0].slots_used if every_arc else 0):
        listed = list_place(tours, space, listed, tail)
    return listed


@inner
def list_long_arcs(graph: Graph, tours: Tours, space: Workspace, rng: Rng) -> None:
    """Those that are not among the likely ones: from the depot, or to another town."""
    count = 0
    for node in range(1, len(graph.lengths) + tours.totals[0].slots_used):
        following = tours.nodes[node].next
        is_long = tours.nodes[node].route >= 0 and following != node
        for rank in range(0 if is_depot(graph, node) else min(NEAR_PLACES, graph.after.shape[1])):
            is_long &= graph.after[node, rank] != following
        space.long_arcs[count] = node
        count += is_long
    shuffle(rng, space.long_arcs, count)
    space.long_arc_count[0] = count
