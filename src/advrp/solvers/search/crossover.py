"""Edge assembly crossover (Nagata), for one-way arcs and a depot with many routes.

Where two parents differ, their arcs fall into cycles that alternate: forwards along one of A's,
backwards along one of B's. A child is A with one cycle's arcs taken from B. Every stop then
still has one arc in and one out, and the subtours that this leaves are spliced back in.
"""

import math
from typing import NamedTuple

from advrp.model.compiled import inner
from advrp.solvers.search.descent import Agenda, note
from advrp.solvers.search.graph import Graph, arc, call, is_depot, leg
from advrp.solvers.search.rng import Nodes, Rng, shuffle
from advrp.solvers.search.sums import minus, plus, sums_of
from advrp.solvers.search.tours import (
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


class Cycles(NamedTuple):
    donated: Nodes  # B's successor of each node, with B's depots renamed to match A's
    donor: Nodes  # its inverse
    starts: Nodes  # a node of each cycle
    spare: Nodes  # room to work in
    seen: Nodes


@inner
def find_cycles(graph: Graph, a: Tours, b: Nodes, cycles: Cycles, rng: Rng) -> int:
    """Fill in `cycles`, in random order, and give their number."""
    donated, donor, starts, _, seen = cycles
    for node in range(1, len(graph.lengths)):
        donated[node] = b[node]
    _match_first_stops(graph, a, b, cycles, rng)
    _match_last_stops(graph, a, cycles, rng)
    for node in range(1, len(b)):
        donor[donated[node]], seen[node] = node, False
    count = 0
    for start in range(1, len(b)):
        if not seen[start] and donated[start] != a.nodes[start].next:
            starts[count], node = start, start
            count += 1
            while not seen[node]:
                seen[node] = True
                node = donor[a.nodes[node].next]
    shuffle(rng, starts, count)
    return count


@inner
def _oriented(graph: Graph, a: Tours, b: Nodes, donated: Nodes, first: int) -> int:
    """Turn one of B's routes round if A drives more of it that way. Gives its first stop."""
    votes, stop = 0, first
    while not is_depot(graph, b[stop]):
        votes += int(a.nodes[stop].previous == b[stop]) - int(a.nodes[stop].next == b[stop])
        stop = b[stop]
    if votes <= 0:
        return first
    behind, stop = len(graph.lengths), first
    while not is_depot(graph, stop):
        donated[stop], behind, stop = behind, stop, b[stop]
    return behind


@inner
def _match_first_stops(graph: Graph, a: Tours, b: Nodes, cycles: Cycles, rng: Rng) -> None:
    """Give each of B's first stops to a depot: the one that has it in A, or else any."""
    donated, spare, size = cycles.donated, cycles.spare, len(graph.lengths)
    for depot in range(size, len(b)):
        donated[depot] = 0
    count = 0
    for depot in range(size, len(b)):
        if not is_depot(graph, b[depot]):
            first = _oriented(graph, a, b, donated, b[depot])
            if is_depot(graph, a.nodes[first].previous):
                donated[a.nodes[first].previous] = first
            else:
                spare[count] = first
                count += 1
    _deal(graph, a, donated, spare, count, rng)
    for depot in range(size, len(b)):
        donated[depot] = donated[depot] or depot


@inner
def _match_last_stops(graph: Graph, a: Tours, cycles: Cycles, rng: Rng) -> None:
    """The same for the arcs that enter a depot, those of B's empty routes among them."""
    donated, donor, spare, size = cycles.donated, cycles.donor, cycles.spare, len(graph.lengths)
    for depot in range(size, len(donor)):
        donor[depot] = 0
    count = 0
    for node in range(1, len(donor)):
        if is_depot(graph, donated[node]):
            if is_depot(graph, a.nodes[node].next):
                donor[a.nodes[node].next] = node
            else:
                spare[count] = node
                count += 1
    _deal(graph, a, donor, spare, count, rng)
    for depot in range(size, len(donor)):
        donated[donor[depot]] = depot


@inner
def _deal(graph: Graph, a: Tours, hands: Nodes, spare: Nodes, count: int, rng: Rng) -> None:
    """Deal the spare nodes at random to the depots that have none, those that A uses first."""
    wanting = 0
    for route in range(len(a.routes)):
        wanting += hands[depot_of(graph, route)] == 0 and a.routes[route].stops > 0
    while count < wanting:
        spare[count] = 0
        count += 1
    shuffle(rng, spare, count)
    for used in (True, False):
        for route in range(len(a.routes)):
            if count and hands[depot_of(graph, route)] == 0 and (a.routes[route].stops > 0) == used:
                count -= 1
                hands[depot_of(graph, route)] = spare[count]


@inner
def assemble(graph: Graph, child: Tours, cycles: Cycles, agenda: Agenda, start: int) -> None:
    """Give a copy of A the cycle through `start`. The cuts that change go on the agenda."""
    nodes, touched, count, node = child.nodes, cycles.spare, 0, start
    while not agenda.listed[node]:
        note(agenda, node)
        route = nodes[node].route
        if route != ABSENT and nodes[depot_of(graph, route)].route != ABSENT:
            _label_ring(child, node, ABSENT)
            touched[count] = route
            count += 1
        node = cycles.donor[nodes[node].next]
    for place in range(agenda.count[0]):
        nodes[agenda.cuts[place]].next = cycles.donated[agenda.cuts[place]]
    for place in range(count):
        refresh(graph, child, touched[place])
    splice_subtours(graph, child, agenda)


@inner
def _label_ring(tours: Tours, start: int, route: int) -> None:
    node = start
    while tours.nodes[node].route != route:
        tours.nodes[node].route = route
        node = tours.nodes[node].next


@inner
def splice_subtours(graph: Graph, tours: Tours, agenda: Agenda) -> None:
    """Join each subtour to a route or to another subtour. Each has a node on the agenda."""
    nodes, changed = tours.nodes, agenda.count[0]
    for place in range(changed):
        tail = agenda.cuts[place]
        if nodes[tail].route == ABSENT:
            nodes[tail].arc = arc(graph, tail, nodes[tail].next)
            nodes[nodes[tail].next].previous = tail
    for place in range(changed):
        start = agenda.cuts[place]
        while nodes[start].route < 0:
            inside, outside = _cheapest_splice(graph, tours, start)
            one, two = nodes[inside], nodes[outside]
            one.next, two.next = two.next, one.next
            note(agenda, inside)
            note(agenda, outside)
            if two.route >= 0:
                refresh(graph, tours, two.route)
            else:
                one.arc, two.arc = arc(graph, inside, one.next), arc(graph, outside, two.next)
                nodes[one.next].previous, nodes[two.next].previous = inside, outside


@inner
def _cheapest_splice(graph: Graph, tours: Tours, start: int) -> tuple[int, int]:
    """The cuts, one in this subtour and one outside it, whose exchange costs least."""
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
    return best
