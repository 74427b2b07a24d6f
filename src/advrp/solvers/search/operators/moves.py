"""The local search's moves, each priced in constant time from the routes' running totals.

A move is named by its cuts: cut a is the arc from node a to the node after it, a'. Each
`try_` function makes its move if that lowers the value, and says whether it did.
"""

from advrp.model.compiled import inner
from advrp.solvers.search.state.graph import Graph, call, is_depot, is_timed, leg
from advrp.solvers.search.state.sums import Sums, minus, plus
from advrp.solvers.search.state.tours import (
    Tours,
    back_from,
    beyond,
    depot_of,
    onward,
    penalty,
    refresh,
    route_penalty,
    up_to,
    whole,
)


@inner
def _change(graph: Graph, tours: Tours, route: int, sums: Sums) -> float:
    """The change in value if this route had those sums."""
    longer = sums.length - tours.routes[route].length
    return longer + (penalty(graph, tours, sums) - route_penalty(graph, tours, route))


@inner
def _pays(first: float, second: float, third: float) -> bool:
    """Whether the sum is negative by more than rounding explains, so that moves cannot cycle."""
    return first + second + third < -1e-6 - 1e-9 * (abs(first) + abs(second) + abs(third))


@inner
def _pays_alone(graph: Graph, tours: Tours, route: int, added: Sums, dropped: Sums) -> bool:
    """For another order of a route's own stops."""
    if not is_timed(graph):
        return added.length < dropped.length
    sums = minus(plus(whole(tours, route), added), dropped)
    return _pays(_change(graph, tours, route, sums), 0.0, 0.0)


@inner
def _home_by(graph: Graph, tours: Tours, a: int, b: int) -> Sums:
    """From a to b', and on to the end of b's route."""
    return plus(leg(graph, a, tours.nodes[b].next), beyond(graph, tours, b))


@inner
def _joined(graph: Graph, tours: Tours, a: int, b: int) -> float:
    """The change to a's route if it goes on from a with what follows b."""
    sums = plus(up_to(tours, a), _home_by(graph, tours, a, b))
    return _change(graph, tours, tours.nodes[a].route, sums)


@inner
def _spliced(graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int) -> float:
    """The change to a's route if b'..b_end takes the place of a'..a_end. Either may be empty."""
    sums, last = up_to(tours, a), a
    if b != b_end:
        inside = minus(up_to(tours, b_end), plus(up_to(tours, b), onward(graph, tours, b)))
        sums, last = plus(sums, plus(leg(graph, a, tours.nodes[b].next), inside)), b_end
    sums = plus(sums, _home_by(graph, tours, last, a_end))
    return _change(graph, tours, tours.nodes[a].route, sums)


@inner
def _backwards(graph: Graph, tours: Tours, last: int, first: int) -> Sums:
    """From a stop against its route to an earlier one, with the calls at both."""
    return plus(minus(back_from(tours, last), back_from(tours, first)), call(graph, first))


@inner
def try_tail_exchange(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """Two routes: a -> b' and b -> a'."""
    if not _pays(_joined(graph, tours, a, b), _joined(graph, tours, b, a), 0.0):
        return False
    first, second = tours.nodes[a], tours.nodes[b]
    first.next, second.next = second.next, first.next
    _refresh_both(graph, tours, first.route, second.route)
    return True


@inner
def try_rotation(graph: Graph, tours: Tours, a: int, b: int, c: int) -> bool:
    """a -> b', b -> c' and c -> a', the one exchange of three arcs that reverses nothing.

    Within a route two neighbouring segments change places; between two routes a segment
    moves over; and three routes pass their tails round.
    """
    nodes = tours.nodes
    if nodes[b].route == nodes[c].route:
        a, b, c = b, c, a
    elif nodes[c].route == nodes[a].route:
        a, b, c = c, a, b
    first, second, third = nodes[a], nodes[b], nodes[c]
    if first.route != second.route:
        pays = _pays(
            _joined(graph, tours, a, b), _joined(graph, tours, b, c), _joined(graph, tours, c, a)
        )
    elif first.route != third.route:
        pays = first.position < second.position and _pays(
            _spliced(graph, tours, a, b, c, c), _spliced(graph, tours, c, c, a, b), 0.0
        )
    else:
        i, j, k = first.position, second.position, third.position
        added = plus(leg(graph, a, second.next), leg(graph, b, third.next))
        dropped = plus(onward(graph, tours, a), onward(graph, tours, b))
        pays = (i < j < k or j < k < i or k < i < j) and _pays_alone(
            graph,
            tours,
            first.route,
            plus(added, leg(graph, c, first.next)),
            plus(dropped, onward(graph, tours, c)),
        )
    if not pays:
        return False
    first.next, second.next, third.next = second.next, third.next, first.next
    one, two, three = first.route, second.route, third.route
    _refresh_both(graph, tours, one, three)
    if two != one:
        refresh(graph, tours, two)
    return True


@inner
def try_segment_exchange(
    graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int
) -> bool:
    """Two routes: a'..a_end and b'..b_end, neither empty, change places."""
    if not _pays(
        _spliced(graph, tours, a, a_end, b, b_end), _spliced(graph, tours, b, b_end, a, a_end), 0.0
    ):
        return False
    nodes = tours.nodes
    nodes[a].next, nodes[b].next = nodes[b].next, nodes[a].next
    nodes[a_end].next, nodes[b_end].next = nodes[b_end].next, nodes[a_end].next
    _refresh_both(graph, tours, nodes[a].route, nodes[b].route)
    return True


@inner
def try_reversal(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """One route, a before b: a'..b is driven backwards, at its own one-way lengths."""
    nodes = tours.nodes
    start, last = nodes[a], nodes[b]
    added = plus(leg(graph, a, b), leg(graph, start.next, last.next))
    added = plus(added, _backwards(graph, tours, b, start.next))
    dropped = plus(minus(up_to(tours, b), up_to(tours, a)), onward(graph, tours, b))
    if not _pays_alone(graph, tours, start.route, added, dropped):
        return False
    _link_backwards(tours, b, start.next, last.next)
    start.next = b
    refresh(graph, tours, start.route)
    return True


@inner
def try_head_exchange(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """Two routes, stops a' and b: one is a's head and b's head backwards; the other the tails."""
    nodes = tours.nodes
    one, two = nodes[a], nodes[b]
    if is_depot(graph, one.next) or is_depot(graph, b):
        return False
    a_depot, b_depot = depot_of(graph, one.route), depot_of(graph, two.route)
    a_last, b_first = nodes[a_depot].previous, nodes[b_depot].next
    heads = plus(up_to(tours, a), leg(graph, a, b))
    heads = plus(heads, plus(back_from(tours, b), leg(graph, b_first, a_depot)))
    tails = plus(leg(graph, b_depot, a_last), _backwards(graph, tours, a_last, one.next))
    tails = plus(tails, _home_by(graph, tours, one.next, b))
    if not _pays(
        _change(graph, tours, one.route, heads), _change(graph, tours, two.route, tails), 0.0
    ):
        return False
    _link_backwards(tours, a_last, one.next, two.next)
    _link_backwards(tours, b, b_first, a_depot)
    one.next, nodes[b_depot].next = b, a_last
    _refresh_both(graph, tours, one.route, two.route)
    return True


@inner
def _link_backwards(tours: Tours, last: int, first: int, onward: int) -> None:
    """Link last -> ... -> first -> onward."""
    nodes, node = tours.nodes, last
    while node != first:
        nodes[node].next = nodes[node].previous
        node = nodes[node].previous
    nodes[first].next = onward


@inner
def _refresh_both(graph: Graph, tours: Tours, one: int, two: int) -> None:
    refresh(graph, tours, one)
    if two != one:
        refresh(graph, tours, two)
