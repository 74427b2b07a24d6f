"""Subtours, which a crossover leaves: rings of stops with no depot, each spliced into a route."""

import math

from advrp.model.compiled import inner
from advrp.solvers.search.operators.descent import Agenda, note
from advrp.solvers.search.state.graph import Graph, arc, call, leg
from advrp.solvers.search.state.sums import minus, plus, sums_of
from advrp.solvers.search.state.tours import (
    ABSENT,
    Tours,
    depot_of,
    onward,
    penalty,
    refresh,
    route_penalty,
    whole,
)

SPLICE_WIDTH = 10  # the candidates tried from each stop of a subtour


@inner
def label_ring(tours: Tours, start: int, route: int) -> None:
    node = start
    while tours.nodes[node].route != route:
        tours.nodes[node].route = route
        node = tours.nodes[node].next


@inner
def close_ring(graph: Graph, tours: Tours, start: int) -> None:
    """Make `previous` and `arc` agree with `next`."""
    nodes, node = tours.nodes, start
    while True:
        following = nodes[node].next
        nodes[node].arc, nodes[following].previous = arc(graph, node, following), node
        node = following
        if node == start:
            return


@inner
def _turn_ring(graph: Graph, tours: Tours, start: int) -> None:
    nodes, node = tours.nodes, start
    while True:
        nodes[node].next = nodes[node].previous
        node = nodes[node].previous
        if node == start:
            return close_ring(graph, tours, start)


@inner
def splice_subtours(graph: Graph, tours: Tours, agenda: Agenda) -> None:
    """Join each subtour to a route or to another subtour. Each has a node on the agenda."""
    nodes = tours.nodes
    for place in range(agenda.count[0]):
        start = agenda.cuts[place]
        while nodes[start].route < 0:
            inside, outside = _choose_splice(graph, tours, start)
            one, two = nodes[inside], nodes[outside]
            one.next, two.next = two.next, one.next
            note(agenda, inside)
            note(agenda, outside)
            if two.route >= 0:
                refresh(graph, tours, two.route)
            else:
                close_ring(graph, tours, start)


@inner
def _choose_splice(graph: Graph, tours: Tours, start: int) -> tuple[int, int]:
    """On two-way roads, the subtour is left turned whichever way is cheaper."""
    best = math.inf, start, start
    for turns in range(1 + graph.two_way):
        if turns:
            _turn_ring(graph, tours, start)
        splice = _cheapest_splice(graph, tours, start)
        if splice[0] < best[0]:
            best = splice
        elif turns:
            _turn_ring(graph, tours, start)
    return best[1], best[2]


@inner
def _cheapest_splice(graph: Graph, tours: Tours, start: int) -> tuple[float, int, int]:
    """The least price of exchanging a cut in this subtour and one outside it, and those cuts."""
    nodes, this_subtour = tours.nodes, ABSENT - 1
    ring = sums_of(0, 0, 0, 0)
    inside = start
    while ring.stops == 0 or inside != start:
        nodes[inside].route = this_subtour
        ring = plus(ring, plus(onward(graph, tours, inside), call(graph, inside)))
        inside = nodes[inside].next

    least, best = math.inf, (start, start)
    for _ in range(ring.stops):
        # The first route's end is always outside, so there is always a splice.
        for rank in range(-1, min(SPLICE_WIDTH, graph.after.shape[1])):
            head = depot_of(graph, 0) if rank < 0 else graph.after[inside, rank]
            route, outside = nodes[head].route, nodes[head].previous
            if route == this_subtour:
                continue
            added = plus(leg(graph, inside, head), leg(graph, outside, nodes[inside].next))
            detour = minus(added, plus(onward(graph, tours, inside), onward(graph, tours, outside)))
            price = float(detour.length)
            if price < least and route >= 0:
                price += penalty(graph, tours, plus(whole(tours, route), plus(ring, detour)))
                price -= route_penalty(graph, tours, route)
            if price < least:
                least, best = price, (inside, outside)
        inside = nodes[inside].next
    return least, best[0], best[1]
