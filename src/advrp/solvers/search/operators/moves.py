"""The moves that cut routes into pieces and join those in another way.

Cut a is the arc from node a to the node after it, a'. Each move is made if it changes the value
by less than is allowed, and says whether it was.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.model.model import Integers
from advrp.model.references import by_reference
from advrp.solvers.search.graph.graph import Graph, arc, is_depot, is_mixed
from advrp.solvers.search.solution.segments import Segment, join
from advrp.solvers.search.solution.tours import (
    Tours,
    change,
    depot_of,
    is_free,
    last_of,
    piece,
    refresh,
    route_penalty,
    turned,
    vehicle_of,
)

NO_CUT = -1


@by_reference
class Move(NamedTuple):
    """A cycle of cuts: each is joined to what follows the next. Nothing is turned round."""

    cuts: Integers
    ahead: Integers  # for each cut, the place of the next one on its route, or NO_CUT
    behind: Integers  # and of the one before


@routine
def reconnect(graph: Graph, tours: Tours, move: Move, count: int, allowed: float) -> bool:
    """Any number of cuts, in any routes."""
    nodes, cuts = tours.nodes, move.cuts
    _order_cuts(tours, move, count)
    rise, size, passed, routes = 0.0, 0.0, 0, tours.totals[0].routes
    for first in range(count):
        if move.behind[first] == NO_CUT:
            route, place = nodes[cuts[first]].route, first
            segment = piece(graph, tours, depot_of(graph, route), cuts[first])
            while place != NO_CUT:
                following = place + 1 if place + 1 < count else 0
                giver, place = cuts[following], move.ahead[following]
                end = last_of(graph, tours, nodes[giver].route) if place == NO_CUT else cuts[place]
                segment, passed = join(graph, segment, piece(graph, tours, giver, end)), passed + 1
            own = _change(graph, tours, route, segment)
            rise, size = rise + own, size + abs(own)
            routes += _opened(graph, tours, route, segment)
    # A cut that no route passes lies in a subtour.
    if (
        passed < count
        or not graph.fewest <= routes <= graph.most
        or not _pays(rise - allowed, size)
    ):
        return False
    for place in range(count):
        move.behind[place] = nodes[cuts[(place + 1) % count]].next
    for place in range(count):
        nodes[cuts[place]].next, move.behind[place] = move.behind[place], nodes[cuts[place]].route
    for place in range(count):
        if move.ahead[place] == NO_CUT:
            refresh(graph, tours, move.behind[place])
    return True


@inner
def _order_cuts(tours: Tours, move: Move, count: int) -> None:
    for place in range(count):
        move.behind[place] = NO_CUT
    for place in range(count):
        cut, nearest, ahead = tours.nodes[move.cuts[place]], len(tours.nodes), NO_CUT
        for other in range(count):
            later = tours.nodes[move.cuts[other]]
            if later.route == cut.route and cut.position < later.position < nearest:
                nearest, ahead = later.position, other
        move.ahead[place] = ahead
        if ahead != NO_CUT:
            move.behind[ahead] = place


@routine
def exchange(graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int) -> bool:
    """Two routes: a'..a_end and b'..b_end change places. Either may be empty, or a whole tail.

    `reconnect` could do it too, but most of the moves that are tried are of this kind.
    """
    nodes, routes = tours.nodes, tours.totals[0].routes
    one, two = nodes[np.uint32(a)].route, nodes[np.uint32(b)].route
    ours, theirs = (
        _spliced(graph, tours, a, a_end, b, b_end),
        _spliced(graph, tours, b, b_end, a, a_end),
    )
    first, second = _change(graph, tours, one, ours), _change(graph, tours, two, theirs)
    if not _pays(first + second, abs(first) + abs(second)):
        return False
    routes += _opened(graph, tours, one, ours) + _opened(graph, tours, two, theirs)
    if not graph.fewest <= routes <= graph.most:
        return False
    a_first, a_rest, b_first, b_rest = (
        nodes[a].next,
        nodes[a_end].next,
        nodes[b].next,
        nodes[b_end].next,
    )
    nodes[a_end].next, nodes[b_end].next = b_rest, a_rest
    nodes[a].next = b_first if b != b_end else a_rest
    nodes[b].next = a_first if a != a_end else b_rest
    refresh(graph, tours, one)
    refresh(graph, tours, two)
    return True


@inner
def _spliced(graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int) -> Segment:
    """a's route, with b'..b_end in the place of a'..a_end."""
    route = tours.nodes[np.uint32(a)].route
    head = join(
        graph, piece(graph, tours, depot_of(graph, route), a), piece(graph, tours, b, b_end)
    )
    return join(graph, head, piece(graph, tours, a_end, last_of(graph, tours, route)))


@inner
def reverse(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """One route, a before b: a'..b is driven backwards, at its own one-way lengths."""
    start, last = tours.nodes[a], tours.nodes[b]
    route, added = start.route, arc(graph, a, b) + arc(graph, start.next, last.next)
    longer = added - start.arc - last.arc + _turning(tours, start.next, b)
    if longer * graph.rate >= route_penalty(graph, tours, route):
        return False
    segment = join(
        graph, piece(graph, tours, depot_of(graph, route), a), turned(graph, tours, a, b)
    )
    segment = join(graph, segment, piece(graph, tours, b, last_of(graph, tours, route)))
    rise = _change(graph, tours, route, segment)
    if not _pays(rise, route_penalty(graph, tours, route)):
        return False
    _link_backwards(tours, b, start.next, last.next)
    start.next = b
    refresh(graph, tours, route)
    return True


@inner
def exchange_heads(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """Two routes, stops a' and b: one is a's head and b's head backwards; the other the tails."""
    nodes = tours.nodes
    one, two = nodes[a], nodes[b]
    if is_depot(graph, one.next) or is_depot(graph, b):
        return False
    a_depot, b_depot = depot_of(graph, one.route), depot_of(graph, two.route)
    a_last, b_last, b_first = nodes[a_depot].previous, nodes[b_depot].previous, nodes[b_depot].next
    longer = arc(graph, a, b) + arc(graph, one.next, two.next) - one.arc - two.arc
    longer += (
        arc(graph, b_first, 0) + arc(graph, 0, a_last) - nodes[b_depot].arc - nodes[a_last].arc
    )
    longer += _turning(tours, b_first, b) + _turning(tours, one.next, a_last)
    shed = route_penalty(graph, tours, one.route) + route_penalty(graph, tours, two.route)
    if longer * graph.rate >= shed:
        return False
    heads = join(graph, piece(graph, tours, a_depot, a), turned(graph, tours, b_depot, b))
    tails = join(graph, turned(graph, tours, a, a_last), piece(graph, tours, b, b_last))
    first, second = _change(graph, tours, one.route, heads), _change(graph, tours, two.route, tails)
    if not _pays(first + second, abs(first) + abs(second)):
        return False
    routes = one.route, two.route
    _link_backwards(tours, a_last, one.next, two.next)
    _link_backwards(tours, b, b_first, a_depot)
    one.next, nodes[b_depot].next = b, a_last
    for route in routes:
        refresh(graph, tours, route)
    return True


@inner
def _change(graph: Graph, tours: Tours, route: int, segment: Segment) -> float:
    return change(graph, tours, route, vehicle_of(graph, tours, route), segment)


@inner
def _pays(rise: float, size: float) -> bool:
    """Whether it is negative by more than rounding explains, so that moves cannot cycle."""
    return rise < -1e-6 - 1e-9 * size


@inner
def _opened(graph: Graph, tours: Tours, route: int, segment: Segment) -> int:
    """The change in the number of routes; more than there can be, if its type has none left."""
    opens = segment.stops > 0 and tours.routes[route].stops == 0
    if is_mixed(graph) and opens and not is_free(graph, tours, tours.routes[route].vehicle):
        return len(tours.nodes)
    return int(segment.stops > 0) - int(tours.routes[route].stops > 0)


@inner
def _turning(tours: Tours, first: int, last: int) -> int:
    """How much longer it is to drive these stops backwards."""
    one, two = tours.nodes[first], tours.nodes[last]
    return two.reverse - one.reverse - (two.length - one.length)


@inner
def _link_backwards(tours: Tours, last: int, first: int, onward: int) -> None:
    """Link last -> ... -> first -> onward."""
    nodes, node = tours.nodes, last
    while node != first:
        nodes[node].next = nodes[node].previous
        node = nodes[node].previous
    nodes[first].next = onward
