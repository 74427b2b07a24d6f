"""Local search around the nodes whose arcs have changed, until none of their moves pays."""

from typing import Any, NamedTuple

from advrp.model.compiled import entry, inner
from advrp.solvers.search.operators.moves import (
    try_head_exchange,
    try_reversal,
    try_rotation,
    try_segment_exchange,
    try_tail_exchange,
)
from advrp.solvers.search.state.graph import Graph, arc, city, is_depot
from advrp.solvers.search.state.rng import Nodes
from advrp.solvers.search.state.tours import (
    ABSENT,
    LEFT_OUT,
    Record,
    Tours,
    depot_of,
    remember,
    route_penalty,
    spare_route,
)

FIRST_WIDTH, SECOND_WIDTH = 10, 6  # the candidates tried for a move's first and second arc
LONGEST_EXCHANGE = 2  # stops on each side: the pairs to try grow as its square
MOST_MOVES = 20  # for each node, in one descent


class Agenda(NamedTuple):
    """A stack of the cuts still to be looked at, each at most once."""

    cuts: Nodes
    listed: Any
    count: Any  # one int64
    tried: Any  # one int64: the new arcs looked at, which measures the work


@inner
def note(agenda: Agenda, cut: int) -> None:
    if not agenda.listed[cut]:
        agenda.listed[cut] = True
        agenda.cuts[agenda.count[0]] = cut
        agenda.count[0] += 1


@inner
def note_route(graph: Graph, tours: Tours, agenda: Agenda, route: int) -> None:
    node = depot_of(graph, route)
    for _ in range(tours.routes[route].stops + 1):
        note(agenda, node)
        node = tours.nodes[node].next


@inner
def descend(graph: Graph, tours: Tours, agenda: Agenda) -> None:
    budget = MOST_MOVES * len(tours.nodes)
    while agenda.count[0]:
        agenda.count[0] -= 1
        a = agenda.cuts[agenda.count[0]]
        agenda.listed[a] = False
        if budget and _improve(graph, tours, agenda, a):
            note(agenda, a)
            budget -= 1


@inner
def _gain(graph: Graph, tours: Tours, tail: int, head: int) -> int:
    """The fall in reduced cost if the tail's arc went to this head instead."""
    old = tours.nodes[tail]
    return old.arc - graph.heads[city(graph, old.next)] - arc(graph, tail, head) + graph.heads[head]


@inner
def _improve(graph: Graph, tours: Tours, agenda: Agenda, a: int) -> bool:
    """Make the first move that pays, of those that give node a a likelier successor.

    A move that pays has some cut at which every partial gain is positive (Lin and Kernighan),
    so the search stops where the gain, with the penalty that could be shed, runs out.
    """
    nodes = tours.nodes
    a_next, slack = nodes[a].next, route_penalty(graph, tours, nodes[a].route)
    for rank in range(min(FIRST_WIDTH, graph.after.shape[1])):
        head = graph.after[city(graph, a), rank]
        b = nodes[head].previous
        gain = _gain(graph, tours, a, head) + slack
        if gain <= 0:
            break
        agenda.tried[0] += 1
        if b == a or nodes[head].route == LEFT_OUT:
            continue
        if _try_chains(graph, tours, agenda, a, b, gain) or _try_exchanges(
            graph, tours, agenda, a, b
        ):
            note(agenda, b)
            return True
        if _try_reversals(graph, tours, a, head):
            note(agenda, a_next)
            note(agenda, head)
            return True
    spare = spare_route(graph, tours) if slack > 0 else ABSENT
    if spare == ABSENT or spare == nodes[a].route:
        return False
    return try_tail_exchange(graph, tours, a, depot_of(graph, spare))


@inner
def _try_chains(graph: Graph, tours: Tours, agenda: Agenda, a: int, b: int, gain: float) -> bool:
    """Given a -> b', find b a new successor too, and close the chain."""
    nodes = tours.nodes
    if nodes[a].route != nodes[b].route and try_tail_exchange(graph, tours, a, b):
        return True
    for rank in range(-2, min(SECOND_WIDTH, graph.after.shape[1])):
        if rank == -2:  # move b' alone
            c = nodes[b].next
        elif rank == -1:  # move all that follows b
            c = nodes[depot_of(graph, nodes[b].route)].previous
        else:
            head = graph.after[city(graph, b), rank]
            if gain + _gain(graph, tours, b, head) <= 0:
                break
            c = a if nodes[head].route == LEFT_OUT else nodes[head].previous
        if c != a and c != b and try_rotation(graph, tours, a, b, c):
            note(agenda, c)
            return True
    return False


@inner
def _try_exchanges(graph: Graph, tours: Tours, agenda: Agenda, a: int, b: int) -> bool:
    nodes, a_end = tours.nodes, a
    if nodes[a].route == nodes[b].route:
        return False
    for _ in range(LONGEST_EXCHANGE):
        a_end, b_end = nodes[a_end].next, b
        if is_depot(graph, a_end):
            break
        for _ in range(LONGEST_EXCHANGE):
            b_end = nodes[b_end].next
            if is_depot(graph, b_end):
                break
            if try_segment_exchange(graph, tours, a, a_end, b, b_end):
                note(agenda, a_end)
                note(agenda, b_end)
                return True
    return False


@inner
def _try_reversals(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """The moves that join a and b by turning part of a route round."""
    one, two = tours.nodes[a], tours.nodes[b]
    if one.route != two.route:
        return try_head_exchange(graph, tours, a, b)
    return (
        try_reversal(graph, tours, a, b)
        if one.position < two.position
        else try_reversal(graph, tours, b, a)
    )


@entry
def descend_from(graph: Graph, tours: Tours, agenda: Agenda, record: Record, order: Nodes) -> None:
    for node in order:
        if tours.nodes[node].route != LEFT_OUT:
            note(agenda, node)
    remember(graph, tours, record)
    descend(graph, tours, agenda)
    remember(graph, tours, record)
