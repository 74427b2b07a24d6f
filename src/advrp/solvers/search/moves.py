"""The local search's moves, each priced in constant time from the routes' running totals.

A move is named by its cuts: cut a is the arc from node a to the node after it, a'. Each
`try_` function makes its move if that lowers the value, and says whether it did.
"""

from advrp.model.compiled import inner
from advrp.solvers.search.graph import Graph, arc, is_depot
from advrp.solvers.search.tours import Tours, depot_of, penalty, refresh, route_penalty


@inner
def _change(graph: Graph, tours: Tours, route: int, length: int, load: int) -> float:
    """The change in value if this route had that length and load."""
    longer = length - tours.routes[route].length
    return longer + (penalty(graph, tours, length, load) - route_penalty(graph, tours, route))


@inner
def _pays(first: float, second: float, third: float) -> bool:
    """Whether the sum is negative by more than rounding explains, so that moves cannot cycle."""
    return first + second + third < -1e-6 - 1e-9 * (abs(first) + abs(second) + abs(third))


@inner
def _joined(graph: Graph, tours: Tours, a: int, b: int) -> float:
    """The change to a's route if it goes on from a with what follows b."""
    head, cut = tours.nodes[a], tours.nodes[b]
    donor = tours.routes[cut.route]
    length = head.length + arc(graph, a, cut.next) + donor.length - cut.length - cut.arc
    return _change(graph, tours, head.route, length, head.load + donor.load - cut.load)


@inner
def _spliced(graph: Graph, tours: Tours, a: int, a_end: int, b: int, b_end: int) -> float:
    """The change to a's route if b'..b_end takes the place of a'..a_end. Either may be empty."""
    nodes = tours.nodes
    start, end, route = nodes[a], nodes[a_end], tours.routes[nodes[a].route]
    length = route.length - (end.length + end.arc - start.length)
    if b == b_end:
        length += arc(graph, a, end.next)
    else:
        inside = nodes[b_end].length - nodes[b].length - nodes[b].arc
        length += arc(graph, a, nodes[b].next) + inside + arc(graph, b_end, end.next)
    load = route.load - (end.load - start.load) + (nodes[b_end].load - nodes[b].load)
    return _change(graph, tours, start.route, length, load)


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
        added = arc(graph, a, second.next) + arc(graph, b, third.next) + arc(graph, c, first.next)
        pays = (i < j < k or j < k < i or k < i < j) and added < first.arc + second.arc + third.arc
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
    start, first, last = nodes[a], nodes[nodes[a].next], nodes[b]
    added = arc(graph, a, b) + last.reverse - first.reverse + arc(graph, start.next, last.next)
    if added >= last.length + last.arc - start.length:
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
    a_route, b_route = tours.routes[one.route], tours.routes[two.route]
    heads = one.length + arc(graph, a, b) + two.reverse + arc(graph, b_first, a_depot)
    tails = arc(graph, b_depot, a_last) + nodes[a_last].reverse - nodes[one.next].reverse
    tails += arc(graph, one.next, two.next) + b_route.length - two.length - two.arc
    load = one.load + two.load
    if not _pays(
        _change(graph, tours, one.route, heads, load),
        _change(graph, tours, two.route, tails, a_route.load + b_route.load - load),
        0.0,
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
