"""Put each stop that is out back where it costs least."""

import math
from typing import NamedTuple

import numpy as np

from advrp.model.compiled import entry, inner, routine
from advrp.solvers.search.graph.graph import (
    LENGTH,
    LOAD,
    LOST,
    REQUIRED,
    SKILLS,
    WARP,
    Graph,
    drive,
    has_optional,
    has_windows,
    is_depot,
    is_mixed,
    leg,
)
from advrp.solvers.search.operators.journal import (
    NOWHERE,
    Journal,
    put_in,
    refit,
    take_out,
    with_stop,
)
from advrp.solvers.search.rng import Nodes, Rng, below, shuffle
from advrp.solvers.search.solution.segments import route_cost, visit
from advrp.solvers.search.solution.tours import (
    ABSENT,
    LEFT_OUT,
    NO_ROUTE,
    Tours,
    change,
    is_free,
    penalty_of,
    refresh_all,
    retime,
    retime_stale,
    route_penalty,
    spare_route,
    value,
    vehicle_of,
)

# Of so many draws, those below each number put back the heaviest, farthest or nearest first.
ORDER_DRAWS, HEAVIEST, FARTHEST, NEAREST = 11, 4, 6, 7
# Windows get further draws, for the narrowest, the first to open and the last to close.
WINDOWED_DRAWS, NARROWEST, FIRST_TO_OPEN = 18, 14, 16
BLINK = 300  # once in so many times, the most hopeful place is overlooked. Few stops need more
VEHICLE_BLINK = 4  # or a type for a new route: the best for one stop is seldom so for more
OPENING = 20  # one step in so many opens a route, which seldom pays for its first stop alone
WINDOWED_OPENING = 100  # under windows, a route that was opened is much harder to close again
NEAR_PLACES = 10  # tried on each side of a stop. Windows rule out so many that all are tried
DEAR = 8  # detours above a stop's insertion bound. Lower looks far more often, and is slower
LONG_ARCS_TRIED = 32


class Place(NamedTuple):
    rise: float  # in the value
    after: int
    vehicle: int


@inner
def recreate(
    graph: Graph, tours: Tours, journal: Journal, rng: Rng, count: int, hopeless: float
) -> int:
    """Put the stops back, unless the value is bound to pass `hopeless`. Gives the number placed."""
    _choose_order(graph, journal, rng, count)
    for place in range(count):
        hopeless -= graph.insertion_bounds[journal.order[place]]
    for placed in range(count):
        stop = journal.order[placed]
        if value(graph, tours) > hopeless:
            return placed
        must_open = count - placed <= graph.fewest - tours.totals[0].routes
        if placed == 0 and tours.totals[0].routes < graph.most:
            must_open |= below(rng, WINDOWED_OPENING if has_windows(graph) else OPENING) == 0
        best = _best_place(graph, tours, journal, rng, count, stop, must_open)
        _put(graph, tours, journal, stop, best)
        hopeless += graph.insertion_bounds[stop]
    return count


@entry
def complete(graph: Graph, tours: Tours, journal: Journal, rng: Rng, stops: Nodes) -> None:
    """Put in those of these stops that are in no route, and open the routes that must be driven."""
    for stop in stops:
        route, must_open = tours.nodes[stop].route, tours.totals[0].routes < graph.fewest
        if route == LEFT_OUT or (must_open and route >= 0 and tours.routes[route].stops > 1):
            take_out(graph, tours, stop)
            retime_stale(graph, tours)
        if tours.nodes[stop].route == ABSENT:
            journal.refits[0] = 0
            best = _best_place(graph, tours, journal, rng, 0, stop, must_open)
            _put(graph, tours, journal, stop, best)
    refresh_all(graph, tours)


@inner
def _put(graph: Graph, tours: Tours, journal: Journal, stop: int, best: Place) -> None:
    route = tours.nodes[best.after].route
    if is_mixed(graph) and best.after != NOWHERE and tours.routes[route].stops == 0:
        refit(graph, tours, journal, route, best.vehicle)
    put_in(graph, tours, stop, best.after)
    if has_windows(graph) and best.after != NOWHERE:
        retime(graph, tours, route)


@routine
def _best_place(
    graph: Graph, tours: Tours, journal: Journal, rng: Rng, count: int, stop: int, must_open: bool
) -> Place:
    """Beside its likely neighbours, or in the ruin's gaps. If those are dear, in long arcs too.

    With no ruin, or no place so far, it tries every arc instead.
    """
    best = Place(math.inf, NOWHERE, 0)
    if must_open:
        return _in_new_route(graph, tours, rng, stop, best)
    listed = _list_near(graph, tours, journal, count, stop)
    for far in range(3):
        best = _best_listed(graph, tours, journal, rng, listed, stop, best)
        if far == 0 and best.rise > graph.insertion_bounds[stop] + DEAR * graph.detour:
            listed = _list_far(graph, tours, journal, rng, count == 0)
        elif far == 1 and best.after == NOWHERE:
            listed = _list_far(graph, tours, journal, rng, True)
        else:
            break
    if graph.opening_costs[stop] < best.rise:
        best = _in_new_route(graph, tours, rng, stop, best)
    return best if _is_worth(graph, tours, stop, best) else Place(0.0, NOWHERE, 0)


@inner
def _best_listed(
    graph: Graph, tours: Tours, journal: Journal, rng: Rng, listed: int, stop: int, best: Place
) -> Place:
    """The most hopeful place is priced first, since few others then need to be."""
    places, hopes, least, first = journal.places, journal.hopes, best.rise, np.uint64(0)
    for place in range(np.uint64(listed)):
        hopes[place] = _least_rise(graph, tours, stop, places[place], least)
        least = hopes[place] if hopes[place] < least else least
    if least >= best.rise:
        return best
    while hopes[first] != least:
        first += np.uint64(1)
    hopes[first] = math.inf
    if listed == 1 or below(rng, min(BLINK, 5 * len(graph.lengths))):
        best = _better(graph, tours, stop, places[first], best)
    for place in range(np.uint64(listed if least < best.rise else 0)):
        if hopes[place] < best.rise:
            best = _better(graph, tours, stop, places[place], best)
    return best


@inner
def _least_rise(graph: Graph, tours: Tours, stop: int, after: int, to_beat: float) -> float:
    """For putting the stop behind that node, by its length, load, needs and window alone."""
    previous, penalties = tours.nodes[np.uint32(after)], tours.totals[0].penalties
    route = tours.routes[np.uint32(previous.route)]
    ways = leg(graph, route.vehicle, after, stop) + leg(graph, route.vehicle, stop, previous.next)
    detour, demand = float(ways - previous.arc), float(graph.demands[np.uint32(stop)])
    longer = _positive(detour - route.length_left) - _positive(-route.length_left)
    heavier = _positive(demand - _positive(route.load_left))
    rise = detour * route.unit_cost + (penalties[LENGTH] * longer + penalties[LOAD] * heavier)
    if is_mixed(graph) and not route.excess[SKILLS]:
        lacks = graph.further[np.uint32(stop)].needs & ~graph.vehicles[route.vehicle].skills
        rise += penalties[SKILLS] * (lacks != 0)
    if has_windows(graph):
        gap, window = tours.gaps[np.uint32(after)], graph.further[np.uint32(stop)]
        warp = max(0, gap.ready - window.latest) + max(0, window.earliest - gap.due) - gap.late
        if rise + penalties[WARP] * warp < to_beat:  # only then are the durations looked up
            warp = _more_warp(graph, tours, route.vehicle, stop, after)
        rise += penalties[WARP] * warp
    return rise


@inner
def _more_warp(graph: Graph, tours: Tours, vehicle: int, stop: int, after: int) -> int:
    gap, window = tours.gaps[np.uint32(after)], graph.further[np.uint32(stop)]
    time = max(gap.ready + drive(graph, vehicle, after, stop), window.earliest)
    onward = min(time, window.latest) + drive(
        graph, vehicle, stop, tours.nodes[np.uint32(after)].next
    )
    return max(0, time - window.latest) + max(0, onward - gap.due) - gap.late


@inner
def _positive(amount: float) -> float:
    return amount if amount > 0.0 else 0.0


@inner
def _better(graph: Graph, tours: Tours, stop: int, after: int, best: Place) -> Place:
    route = tours.nodes[np.uint32(after)].route
    vehicle = vehicle_of(graph, tours, route)
    rise = change(graph, tours, route, vehicle, with_stop(graph, tours, stop, after))
    return Place(rise, after, vehicle) if rise < best.rise else best


@inner
def _in_new_route(graph: Graph, tours: Tours, rng: Rng, stop: int, best: Place) -> Place:
    spare = spare_route(graph, tours)
    first = below(rng, len(graph.vehicles)) if is_mixed(graph) else 0
    for step in range(0 if spare == NO_ROUTE else len(graph.vehicles)):
        vehicle = (first + step) % len(graph.vehicles)
        blinks = is_mixed(graph) and best.after != NOWHERE and below(rng, VEHICLE_BLINK) == 0
        if is_free(graph, tours, vehicle) and not blinks:
            rise = change(graph, tours, spare, vehicle, visit(graph, stop))
            if rise < best.rise:
                best = Place(rise, len(graph.lengths) + spare, vehicle)
    return best


@inner
def _is_worth(graph: Graph, tours: Tours, stop: int, best: Place) -> bool:
    """Rather than be left out. For the most prize, all that fits goes in."""
    if not has_optional(graph) or graph.prizes[stop] == REQUIRED or best.after == NOWHERE:
        return True
    if best.rise < tours.totals[0].penalties[LOST] * graph.prizes[stop]:
        return True
    cost = route_cost(graph, best.vehicle, with_stop(graph, tours, stop, best.after))
    before = route_penalty(graph, tours, tours.nodes[best.after].route)
    fits = penalty_of(graph, tours, cost) <= before
    return graph.minimised[LOST] and fits and graph.prizes[stop] > 0


@inner
def _list_near(graph: Graph, tours: Tours, journal: Journal, count: int, stop: int) -> int:
    listed, at = 0, np.uint32(stop)
    journal.turn[0] += 1
    width = graph.after.shape[1]
    for rank in range(np.uint64(width if has_windows(graph) else min(NEAR_PLACES, width))):
        listed = _list(tours, journal, listed, graph.before[at, rank])
        listed = _list(tours, journal, listed, tours.nodes[graph.after[at, rank]].previous)
    for place in range(np.uint64(count)):
        listed = _list(tours, journal, listed, journal.was_after[place])
    return listed


@inner
def _list_far(graph: Graph, tours: Tours, journal: Journal, rng: Rng, every_arc: bool) -> int:
    known, listed = int(journal.long_arc_count[0]), 0
    first = below(rng, max(0, known - LONG_ARCS_TRIED) + 1)
    for place in range(np.uint64(first), np.uint64(min(known, first + LONG_ARCS_TRIED))):
        listed = _list(tours, journal, listed, journal.long_arcs[place])
    for after in range(1, len(graph.lengths) + tours.totals[0].slots_used if every_arc else 0):
        listed = _list(tours, journal, listed, after)
    return listed


@inner
def _list(tours: Tours, journal: Journal, listed: int, after: int) -> int:
    """Unless that node is in no route with a stop, or has had its turn. Gives the new count."""
    at = np.uint32(after)
    is_new, journal.listed_in[at] = journal.listed_in[at] != journal.turn[0], journal.turn[0]
    journal.places[np.uint64(listed)] = at
    return listed + (is_new & (tours.nodes[at].route >= 0) & (tours.nodes[at].next != at))


@inner
def list_long_arcs(graph: Graph, tours: Tours, journal: Journal, rng: Rng) -> None:
    """Those that are not among the likely ones: from the depot, or to another town."""
    count = 0
    for node in range(1, len(graph.lengths) + tours.totals[0].slots_used):
        following = tours.nodes[node].next
        is_long = tours.nodes[node].route >= 0 and following != node
        for rank in range(0 if is_depot(graph, node) else min(NEAR_PLACES, graph.after.shape[1])):
            is_long &= graph.after[node, rank] != following
        journal.long_arcs[count] = node
        count += is_long
    shuffle(rng, journal.long_arcs, count)
    journal.long_arc_count[0] = count


@inner
def _choose_order(graph: Graph, journal: Journal, rng: Rng, count: int) -> None:
    """At random, or the heaviest or best paid, the farthest or the nearest first, or by window."""
    order = journal.order
    for place in range(count):
        order[place] = journal.removed[place]
    shuffle(rng, order, count)
    rule = below(rng, WINDOWED_DRAWS if has_windows(graph) else ORDER_DRAWS)
    for end in range(1, 0 if NEAREST <= rule < ORDER_DRAWS else count):
        stop, place = order[end], end
        priority = _priority(graph, stop, rule)
        while place > 0 and _priority(graph, order[place - 1], rule) < priority:
            order[place] = order[place - 1]
            place -= 1
        order[place] = stop


@inner
def _priority(graph: Graph, stop: int, rule: int) -> int:
    if has_windows(graph) and rule >= ORDER_DRAWS:
        window = graph.further[stop]
        if rule < NARROWEST:
            return window.earliest - window.latest
        return -window.earliest if rule < FIRST_TO_OPEN else window.latest
    if rule < HEAVIEST:
        return graph.prizes[stop] if has_optional(graph) else graph.demands[stop]
    round_trip = graph.lengths[0, stop] + graph.lengths[stop, 0]
    return round_trip if rule < FARTHEST else -round_trip
