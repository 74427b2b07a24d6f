"""Subtours, which a crossover leaves: rings of stops with no depot, each spliced into a route."""

import math

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import Graph, arc, depot_of
from advrp.solvers.search.operators.descent import Agenda, note
from advrp.solvers.search.solution.refresh import refresh
from advrp.solvers.search.solution.segments import Segment, beyond, concatenate, least_change, up_to
from advrp.solvers.search.solution.tours import ABSENT, SPLICING, Tours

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
    nodes, ring, stop = tours.nodes, _alone(graph, start), tours.nodes[start].next
    label_ring(tours, start, SPLICING)
    while stop != start:
        ring, stop = concatenate(graph, ring, _alone(graph, stop)), nodes[stop].next

    least, best, inside = math.inf, (start, start), start
    for _ in range(ring.stops):
        # The first route's end is always outside, so there is always a splice.
        for rank in range(-1, min(SPLICE_WIDTH, graph.after.shape[1])):
            head = depot_of(graph, 0) if rank < 0 else graph.after[inside, rank]
            route, outside = nodes[head].route, nodes[head].previous
            added = arc(graph, inside, head) + arc(graph, outside, nodes[inside].next)
            rise = graph.rate * (added - nodes[inside].arc - nodes[outside].arc)
            if route != SPLICING and rise < least:
                rise = _rise_with(graph, tours, ring, inside, outside) if route >= 0 else rise
                if rise < least:
                    least, best = rise, (inside, outside)
        inside = nodes[inside].next
    label_ring(tours, start, ABSENT)
    return least, best[0], best[1]


@inner
def _alone(graph: Graph, stop: int) -> Segment:
    return Segment(stop, stop, 1, 0, 0, graph.loads[0, stop])


@inner
def _rise_with(graph: Graph, tours: Tours, ring: Segment, inside: int, outside: int) -> float:
    """Without the ring's own length. Its duration is that from another of its stops."""
    cut, around = tours.nodes[inside], ring.length + tours.nodes[ring.last].arc
    opened = Segment(cut.next + 0, inside, ring.stops, around - cut.arc, ring.duration, ring.load)
    stops = concatenate(graph, up_to(graph, tours, outside), opened)
    stops = concatenate(graph, stops, beyond(graph, tours, outside))
    return least_change(graph, tours, tours.nodes[outside].route, stops) - graph.rate * around
