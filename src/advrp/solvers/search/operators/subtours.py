"""Subtours, which a crossover leaves: rings of stops with no depot, each spliced into a route."""

import math

import numpy as np

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import Graph, arc
from advrp.solvers.search.operators.descent import Agenda, note
from advrp.solvers.search.solution.segments import Segment, join, route_cost, visit
from advrp.solvers.search.solution.tours import (
    ABSENT,
    SPLICING,
    Tours,
    depot_of,
    last_of,
    penalty_of,
    piece,
    refresh,
    route_penalty,
    vehicle_of,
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
    for place in range(agenda.length[0]):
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
    """The least rise for exchanging a cut in this subtour and one outside it, and those cuts."""
    nodes, ring = tours.nodes, visit(graph, start)
    label_ring(tours, start, SPLICING)
    while nodes[ring.last].next != start:
        ring = join(graph, ring, visit(graph, nodes[ring.last].next))

    least, best, inside = math.inf, (start, start), start
    for _ in range(ring.stops):
        # The first route's end is always outside, so there is always a splice.
        for rank in range(-1, min(SPLICE_WIDTH, graph.after.shape[1])):
            head = depot_of(graph, 0) if rank < 0 else graph.after[inside, rank]
            route, outside = nodes[head].route, nodes[head].previous
            added = arc(graph, inside, head) + arc(graph, outside, nodes[inside].next)
            rise = graph.rate * (added - nodes[inside].arc - nodes[outside].arc)
            if route != SPLICING and rise < least:
                rise += _penalty(graph, tours, ring, inside, outside) if route >= 0 else 0
                if rise < least:
                    least, best = rise, (inside, outside)
        inside = nodes[inside].next
    label_ring(tours, start, ABSENT)
    return least, best[0], best[1]


@inner
def _penalty(graph: Graph, tours: Tours, ring: Segment, inside: int, outside: int) -> float:
    """What the outside cut's route would gain. The ring's times are those from another stop."""
    route, cut = tours.nodes[outside].route, tours.nodes[inside]
    length = ring.length + tours.nodes[ring.last].arc - cut.arc
    opened = Segment(np.int64(cut.next), np.int64(inside), ring.stops, length, *ring[4:])  # type: ignore[arg-type]
    segment = join(graph, piece(graph, tours, depot_of(graph, route), outside), opened)
    segment = join(graph, segment, piece(graph, tours, outside, last_of(graph, tours, route)))
    cost = route_cost(graph, vehicle_of(graph, tours, route), segment)
    return penalty_of(graph, tours, cost) - route_penalty(graph, tours, route)
