"""Ruin and recreate: take out strings of stops that lie near each other, and put each stop back
where it costs least. After Christiaens and Vanden Berghe's slack induction by string removals."""

import math
from typing import NamedTuple

from advrp.model.compiled import entry, inner
from advrp.solvers.search.graph import REQUIRED, Graph, call, has_optional, is_depot, leg
from advrp.solvers.search.prices import adapt
from advrp.solvers.search.rng import Nodes, Rng, below, shuffle, uniform
from advrp.solvers.search.sums import LOST, minus, plus, sums_of
from advrp.solvers.search.tours import (
    ABSENT,
    LEFT_OUT,
    Record,
    Tours,
    depot_of,
    onward,
    penalty,
    refresh_all,
    remember,
    route_penalty,
    set_left_out,
    set_route,
    spare_route,
    value,
    whole,
)

# A larger ruin leaves deeper optima, and is more seldom accepted.
LONGEST_STRING, MOST_STRINGS = 13, 4
STRING_A_ROUTE = 1.3  # nor is a string longer than this many mean routes
BROKEN_DRAWS = 2  # further draws for a centre on a route that breaks a limit
KEPT_MIDDLE = 10  # the mean number of stops that stay inside a split string
# Of so many draws, those below each number put back the heaviest, farthest or nearest first.
ORDER_DRAWS, HEAVIEST, FARTHEST, NEAREST = 11, 4, 6, 7
FAR_STRING = 7  # one in so many starts anywhere: tight loads are mended by far exchanges
SAME_ROUTE = 8  # one in so many may cut a route that is already cut
BLINK = 15  # one good place in so many is overlooked
NEAR_PLACES = 10  # tried on each side of a stop
ROUTE_ENDS = 24  # the most routes whose two ends are tried


class Journal(NamedTuple):
    """The stops that are out, and where they were, so that a step can be undone."""

    removed: Nodes
    was_after: Nodes  # 0 for a stop that was left out
    order: Nodes  # the same stops, as they are put back


@inner
def _take_out(graph: Graph, tours: Tours, stop: int) -> None:
    node = tours.nodes[stop]
    if has_optional(graph) and node.route == LEFT_OUT:
        set_left_out(graph, tours, stop, False)
        return
    previous, sums = tours.nodes[node.previous], whole(tours, node.route)
    # A route left empty is free for now: `_recreate` fills it if the fleet is exact.
    shortcut = leg(graph, node.previous, node.next) if sums.stops > 1 else sums_of(0, 0, 0, 0)
    visit = plus(onward(graph, tours, node.previous), onward(graph, tours, stop))
    set_route(graph, tours, node.route, minus(plus(sums, shortcut), plus(visit, call(graph, stop))))
    previous.next, previous.arc = node.next, shortcut.length
    tours.nodes[node.next].previous, node.route = node.previous, ABSENT


@inner
def _put_in(graph: Graph, tours: Tours, stop: int, after: int) -> None:
    """Behind the node 0 means to leave it out."""
    if has_optional(graph) and after == 0:
        set_left_out(graph, tours, stop, True)
        return
    node, previous = tours.nodes[stop], tours.nodes[after]
    way_in, way_out = leg(graph, after, stop), leg(graph, stop, previous.next)
    sums = minus(whole(tours, previous.route), onward(graph, tours, after))
    visit = plus(plus(way_in, way_out), call(graph, stop))
    set_route(graph, tours, previous.route, plus(sums, visit))
    node.previous, node.next, node.route = after, previous.next, previous.route
    node.arc, previous.arc = way_out.length, way_in.length
    previous.next = tours.nodes[node.next].previous = stop


@inner
def _ruin(graph: Graph, tours: Tours, journal: Journal, rng: Rng) -> int:
    """Take out a few strings near one stop, and give the number of stops taken."""
    stops, width = len(graph.lengths) - 1, graph.after.shape[1]
    longest = min(LONGEST_STRING, STRING_A_ROUTE * stops / max(1, tours.totals[0].routes))
    centre = 1 + below(rng, stops)
    for _ in range(BROKEN_DRAWS):
        route = tours.nodes[centre].route
        if route != LEFT_OUT and route_penalty(graph, tours, route) == 0:
            centre = 1 + below(rng, stops)
    count = _remove_string(graph, tours, journal, rng, centre, longest, 0)

    strings = 1 + below(rng, MOST_STRINGS - 1)
    for rank in range(4 * width):
        if rank == 2 * width:
            centre = journal.removed[below(rng, count)]
        neighbours = graph.after if rank % 2 else graph.before
        seed = (
            neighbours[centre, rank // 2 % width]
            if below(rng, FAR_STRING)
            else 1 + below(rng, stops)
        )
        route = tours.nodes[seed].route
        if route == ABSENT or (_is_ruined(tours, journal, count, route) and below(rng, SAME_ROUTE)):
            continue
        count = _remove_string(graph, tours, journal, rng, seed, longest, count)
        strings -= route != LEFT_OUT
        if strings == 0:
            break
    return count


@inner
def _is_ruined(tours: Tours, journal: Journal, count: int, route: int) -> bool:
    for place in range(count):  # noqa: SIM110 (numba compiles no generator)
        if tours.nodes[journal.was_after[place]].route == route:
            return True
    return False


@inner
def _remove_string(
    graph: Graph, tours: Tours, journal: Journal, rng: Rng, seed: int, longest: float, count: int
) -> int:
    """Take out a run of stops around the seed. Half of the time its middle stays.

    A seed that is left out gets another chance instead.
    """
    if tours.nodes[seed].route == LEFT_OUT:
        journal.removed[count], journal.was_after[count] = seed, 0
        _take_out(graph, tours, seed)
        return count + 1
    nodes, stops = tours.nodes, tours.routes[tours.nodes[seed].route].stops
    taken = min(stops, int(1 + uniform(rng) * min(longest, stops)))
    kept = 0
    if 1 < taken < stops and below(rng, 2):
        kept = 1
        while taken + kept < stops and below(rng, KEPT_MIDDLE):
            kept += 1
    first = last = seed
    backwards = below(rng, taken + kept)
    for step in range(taken + kept - 1):
        at_start, at_end = is_depot(graph, nodes[first].previous), is_depot(graph, nodes[last].next)
        if at_end or (step < backwards and not at_start):
            first = nodes[first].previous
        else:
            last = nodes[last].next
    gap = 1 + below(rng, taken - 1)
    stop = first
    for step in range(taken + kept):
        if not gap <= step < gap + kept:
            journal.removed[count], journal.was_after[count] = stop, nodes[stop].previous
            count += 1
            _take_out(graph, tours, stop)
        stop = nodes[stop].next
    return count


@inner
def _priority(graph: Graph, stop: int, rule: int) -> int:
    if rule < HEAVIEST:
        return graph.prizes[stop] if has_optional(graph) else graph.demands[stop]
    round_trip = graph.lengths[0, stop] + graph.lengths[stop, 0]
    return round_trip if rule < FARTHEST else -round_trip


@inner
def _choose_order(graph: Graph, journal: Journal, rng: Rng, count: int) -> None:
    """At random, or the heaviest or best paid, the farthest or the nearest first."""
    order = journal.order
    for place in range(count):
        order[place] = journal.removed[place]
    shuffle(rng, order, count)
    rule = below(rng, ORDER_DRAWS)
    for end in range(1, count if rule < NEAREST else 0):
        stop, place = order[end], end
        priority = _priority(graph, stop, rule)
        while place > 0 and _priority(graph, order[place - 1], rule) < priority:
            order[place] = order[place - 1]
            place -= 1
        order[place] = stop


@inner
def _cheaper_place(
    graph: Graph, tours: Tours, rng: Rng, stop: int, after: int, best: tuple[float, int]
) -> tuple[float, int]:
    """The better of `best` and putting the stop behind `after`. Now and then it blinks."""
    previous = tours.nodes[after]
    ways = plus(leg(graph, after, stop), leg(graph, stop, previous.next))
    detour = minus(ways, onward(graph, tours, after))
    if detour.length >= best[0] and detour.length >= 0:
        return best
    sums = plus(whole(tours, previous.route), plus(detour, call(graph, stop)))
    price = detour.length + penalty(graph, tours, sums)
    price -= route_penalty(graph, tours, previous.route)
    if price < best[0] and (best[0] == math.inf or below(rng, BLINK)):
        return price, after
    return best


@inner
def _best_place(graph: Graph, tours: Tours, rng: Rng, stop: int) -> int:
    nodes, best = tours.nodes, (math.inf, 0)
    for rank in range(min(NEAR_PLACES, graph.after.shape[1])):
        tail, head = graph.before[stop, rank], graph.after[stop, rank]
        if nodes[tail].route >= 0:
            best = _cheaper_place(graph, tours, rng, stop, tail, best)
        if nodes[head].route >= 0:
            best = _cheaper_place(graph, tours, rng, stop, nodes[head].previous, best)
    slots = min(len(tours.routes), tours.totals[0].slots_used + 1)
    first = below(rng, slots) if slots > ROUTE_ENDS else 0
    for step in range(min(slots, ROUTE_ENDS)):
        route = first + step if first + step < slots else first + step - slots
        depot = depot_of(graph, route)
        best = _cheaper_place(graph, tours, rng, stop, depot, best)
        best = _cheaper_place(graph, tours, rng, stop, nodes[depot].previous, best)
    return _place_or_none(graph, tours, stop, best)


@inner
def _place_or_none(graph: Graph, tours: Tours, stop: int, best: tuple[float, int]) -> int:
    """The place, or 0 where the stop is better left out. For the most prize, all that fits goes."""
    price, after = best
    if not has_optional(graph) or graph.prizes[stop] == REQUIRED:
        return after
    ways = plus(leg(graph, after, stop), leg(graph, stop, tours.nodes[after].next))
    fits = price <= ways.length - tours.nodes[after].arc
    if graph.goal == LOST and fits and graph.prizes[stop] > 0:
        return after
    return after if price < tours.totals[0].prices[LOST] * graph.prizes[stop] else 0


@entry
def complete(graph: Graph, tours: Tours, rng: Rng, stops: Nodes) -> None:
    """Put in those of these stops that are in no route, trying every place."""
    for stop in stops:
        if tours.nodes[stop].route == LEFT_OUT:
            _take_out(graph, tours, stop)
        if tours.nodes[stop].route == ABSENT:
            best = math.inf, 0
            for after in range(1, len(tours.nodes)):
                if tours.nodes[after].route >= 0:
                    best = _cheaper_place(graph, tours, rng, stop, after, best)
            _put_in(graph, tours, stop, _place_or_none(graph, tours, stop, best))
    refresh_all(graph, tours)


@inner
def _recreate(
    graph: Graph, tours: Tours, journal: Journal, rng: Rng, count: int, hopeless: float
) -> int:
    """Put the stops back, giving up once the value passes `hopeless`. Gives the number placed."""
    _choose_order(graph, journal, rng, count)
    for placed in range(count):
        stop = journal.order[placed]
        if value(graph, tours) > hopeless:
            return placed
        if count - placed <= graph.fewest - tours.totals[0].routes:
            after = depot_of(graph, spare_route(tours))
        else:
            after = _best_place(graph, tours, rng, stop)
        _put_in(graph, tours, stop, after)
    return count


@entry
def anneal(
    graph: Graph,
    tours: Tours,
    journal: Journal,
    rng: Rng,
    record: Record,
    steps: int,
    hot: float,
    cold: float,
    pace: float,
) -> None:
    """Ruin and recreate, accepting by simulated annealing as the temperature falls."""
    temperature, cooling = hot, (cold / hot) ** (1 / steps)
    for _ in range(steps):
        cost, threshold = (
            tours.totals[0].cost,
            value(graph, tours) - temperature * math.log(uniform(rng)),
        )
        count = _ruin(graph, tours, journal, rng)
        # Where taking stops out made the routes longer, putting them back can shorten them.
        hopeless = threshold if tours.totals[0].cost <= cost else math.inf
        placed = _recreate(graph, tours, journal, rng, count, hopeless)
        if placed == count and tours.totals[0].routes >= graph.fewest:
            remember(graph, tours, record)
        if placed < count or value(graph, tours) > threshold:
            for place in range(placed):
                _take_out(graph, tours, journal.order[place])
            for place in range(count - 1, -1, -1):
                _put_in(graph, tours, journal.removed[place], journal.was_after[place])
        adapt(graph, tours, pace)
        temperature *= cooling
    refresh_all(graph, tours)
