"""The moves that cut routes into pieces and join those in another way.

Cut a is the arc from node a to the node after it, a'. Each move is made if it changes the value
by less than is allowed, and says whether it was. The segments know only some of the rules, so
for a general problem a move is then recounted, and undone if it did not pay after all.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.model.compiled.references import by_reference
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import Graph, arc, depot_of, is_depot
from advrp.solvers.search.solution.costs import rise, route_penalty
from advrp.solvers.search.solution.journal import begin_step, save_route, touch, undo
from advrp.solvers.search.solution.refresh import refresh
from advrp.solvers.search.solution.segments import (
    Segment,
    beyond,
    concatenate,
    least_change,
    segment,
    turned,
    up_to,
)
from advrp.solvers.search.solution.tours import Tours, is_free, last_of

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
    total, size, passed, routes = 0.0, 0.0, 0, tours.totals[0].routes
    for first in range(count):
        if move.behind[first] == NO_CUT:
            route, place, stops = nodes[cuts[first]].route, first, up_to(graph, tours, cuts[first])
            while place != NO_CUT:
                following = place + 1 if place + 1 < count else 0
                giver, place = cuts[following], move.ahead[following]
                end = last_of(graph, tours, nodes[giver].route) if place == NO_CUT else cuts[place]
                stops = concatenate(graph, stops, segment(graph, tours, giver, end))
                passed += 1
            own = least_change(graph, tours, route, stops)
            total, size = total + own, size + abs(own)
            routes += _opened(graph, tours, route, stops)
    # A cut that no route passes lies in a subtour.
    if (
        passed < count
        or not graph.fewest <= routes <= graph.most
        or not _pays(total - allowed, size)
    ):
        return False
    begin_step(tours)
    for place in range(count):
        _change(graph, tours, nodes[cuts[place]].route)
        move.behind[place] = nodes[cuts[(place + 1) % count]].next
    for place in range(count):
        nodes[cuts[place]].next = move.behind[place]
    return _confirm(graph, tours, allowed, size)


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
    first, second = least_change(graph, tours, one, ours), least_change(graph, tours, two, theirs)
    if not _pays(first + second, abs(first) + abs(second)):
        return False
    routes += _opened(graph, tours, one, ours) + _opened(graph, tours, two, theirs)
    if not graph.fewest <= routes <= graph.most:
        return False
    _begin(graph, tours, one, two)
    a_first, a_rest = nodes[a].next, nodes[a_end].next
    b_first, b_rest = nodes[b].next, nodes[b_end].next
    nodes[a_end].next, nodes[b_end].next = b_rest, a_rest
    nodes[a].next = b_first if b != b_end else a_rest
    nodes[b].next = a_first if a != a_end else b_rest
    return _confirm(graph, tours, 0.0, abs(first) + abs(second))


@inner
def _spliced(graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int) -> Segment:
    """a's route, with b'..b_end in the place of a'..a_end."""
    head = concatenate(graph, up_to(graph, tours, a), segment(graph, tours, b, b_end))
    return concatenate(graph, head, beyond(graph, tours, a_end))


@inner
def reverse(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """One route, a before b: a'..b is driven backwards, at its own one-way lengths."""
    start, last = tours.nodes[a], tours.nodes[b]
    added = arc(graph, a, b) + arc(graph, start.next, last.next)
    longer = added - start.arc - last.arc + _turning(tours, start.next, b)
    shed = route_penalty(graph, tours, start.route)
    if longer * graph.rate >= shed:
        return False
    stops = concatenate(graph, up_to(graph, tours, a), turned(tours, segment(graph, tours, a, b)))
    stops = concatenate(graph, stops, beyond(graph, tours, b))
    if not _pays(least_change(graph, tours, start.route, stops), shed):
        return False
    _begin(graph, tours, start.route, start.route)
    _link_backwards(tours, b, start.next, last.next)
    start.next = b
    return _confirm(graph, tours, 0.0, shed)


@inner
def exchange_heads(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """Two routes, stops a' and b: one is a's head and b's head backwards; the other the tails."""
    nodes = tours.nodes
    one, two = nodes[a], nodes[b]
    if is_depot(graph, one.next) or is_depot(graph, b):
        return False
    a_depot, b_depot = depot_of(graph, one.route), depot_of(graph, two.route)
    a_last, b_first = nodes[a_depot].previous, nodes[b_depot].next
    longer = arc(graph, a, b) + arc(graph, one.next, two.next) - one.arc - two.arc
    longer += (
        arc(graph, b_first, 0) + arc(graph, 0, a_last) - nodes[b_depot].arc - nodes[a_last].arc
    )
    longer += _turning(tours, b_first, b) + _turning(tours, one.next, a_last)
    shed = route_penalty(graph, tours, one.route) + route_penalty(graph, tours, two.route)
    if longer * graph.rate >= shed:
        return False
    heads = concatenate(graph, up_to(graph, tours, a), turned(tours, up_to(graph, tours, b)))
    tails = concatenate(graph, turned(tours, beyond(graph, tours, a)), beyond(graph, tours, b))
    first = least_change(graph, tours, one.route, heads)
    second = least_change(graph, tours, two.route, tails)
    if not _pays(first + second, abs(first) + abs(second)):
        return False
    _begin(graph, tours, one.route, two.route)
    _link_backwards(tours, a_last, one.next, two.next)
    _link_backwards(tours, b, b_first, a_depot)
    one.next, nodes[b_depot].next = b, a_last
    return _confirm(graph, tours, 0.0, abs(first) + abs(second))


@routine
def _begin(graph: Graph, tours: Tours, one: int, two: int) -> None:
    begin_step(tours)
    _change(graph, tours, one)
    _change(graph, tours, two)


@inner
def _change(graph: Graph, tours: Tours, route: int) -> None:
    """Say that the route is about to change."""
    if graph.general and not tours.routes[route].touched:
        save_route(graph, tours, route)
    touch(tours, route)


@routine
def _confirm(graph: Graph, tours: Tours, allowed: float, size: float) -> bool:
    """Refresh the routes that have changed, and say whether the move stands."""
    touched = tours.totals[0].touched_routes
    for place in range(touched):
        refresh(graph, tours, tours.touched[place])
    if graph.general and not _pays(rise(graph, tours) - allowed, size):
        undo(graph, tours)
        for place in range(touched):
            refresh(graph, tours, tours.touched[place])
        return False
    begin_step(tours)
    return True


@inner
def _pays(total: float, size: float) -> bool:
    """Whether it is negative by more than rounding explains, so that moves cannot cycle."""
    return total < -1e-6 - 1e-9 * size


@inner
def _opened(graph: Graph, tours: Tours, route: int, stops: Segment) -> int:
    """The change in the number of routes; more than there can be, if its type has none left."""
    opens = stops.stops > 0 and tours.routes[route].stops == 0
    if graph.general and opens and not is_free(graph, tours, tours.routes[route].vehicle):
        return len(tours.nodes)
    return int(stops.stops > 0) - int(tours.routes[route].stops > 0)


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
