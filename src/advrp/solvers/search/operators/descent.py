"""Local search around the nodes whose arcs have changed, until none of their moves pays."""

from typing import NamedTuple

from advrp.model.compiled import entry, inner, routine
from advrp.model.compiled.references import by_reference
from advrp.solvers.search.graph.graph import Graph, arc, city, depot_of, is_depot
from advrp.solvers.search.operators.moves import Move, exchange, exchange_heads, reconnect, reverse
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.costs import route_penalty
from advrp.solvers.search.solution.tours import LEFT_OUT, NO_ROUTE, Tours, last_of, spare_route

FIRST_WIDTH, SECOND_WIDTH = 10, 6  # the candidates tried for a move's first and second arc
LONGEST_EXCHANGE = 2  # stops on each side: the pairs to try grow as its square
MOST_MOVES = 20  # for each node, in one descent


@by_reference
class Agenda(NamedTuple):
    """A stack of the cuts still to be looked at, each at most once."""

    cuts: Nodes
    listed: Nodes
    length: Nodes  # in its first place
    tried: Nodes  # likewise: the new arcs looked at, which measures the work


@inner
def note(agenda: Agenda, cut: int) -> None:
    if not agenda.listed[cut]:
        agenda.listed[cut] = True
        agenda.cuts[agenda.length[0]] = cut
        agenda.length[0] += 1


@inner
def note_route(graph: Graph, tours: Tours, agenda: Agenda, route: int) -> None:
    node = depot_of(graph, route)
    for _ in range(tours.routes[route].stops + 1):
        note(agenda, node)
        node = tours.nodes[node].next


@entry
def descend_from(graph: Graph, tours: Tours, agenda: Agenda, move: Move, order: Nodes) -> None:
    for node in order:
        if tours.nodes[node].route != LEFT_OUT:
            note(agenda, node)
    descend(graph, tours, agenda, move)


@routine
def descend(graph: Graph, tours: Tours, agenda: Agenda, move: Move) -> None:
    budget = MOST_MOVES * len(tours.nodes)
    while agenda.length[0]:
        agenda.length[0] -= 1
        a = agenda.cuts[agenda.length[0]]
        agenda.listed[a] = False
        if budget and _improve(graph, tours, agenda, move, a):
            note(agenda, a)
            budget -= 1


@inner
def _improve(graph: Graph, tours: Tours, agenda: Agenda, move: Move, a: int) -> bool:
    """Make the first move that pays, of those that give node a a likelier successor.

    A move that pays has some cut at which every partial gain is positive (Lin and Kernighan),
    so the search stops where the gain, with the penalty that could be shed, runs out.
    """
    nodes = tours.nodes
    a_next, slack = nodes[a].next, route_penalty(graph, tours, nodes[a].route) / graph.rate
    for rank in range(min(FIRST_WIDTH, graph.after.shape[1])):
        head = graph.after[city(graph, a), rank]
        b = nodes[head].previous
        gain = _gain(graph, tours, a, head) + slack
        if gain <= 0:
            break
        agenda.tried[0] += 1
        if b == a or nodes[head].route == LEFT_OUT:
            continue
        apart = nodes[a].route != nodes[b].route
        if (
            (apart and _try_tails(graph, tours, a, b))
            or _try_third_cuts(graph, tours, agenda, move, a, b, gain)
            or (apart and _try_exchanges(graph, tours, agenda, a, b))
        ):
            note(agenda, b)
            return True
        if _try_reversals(graph, tours, a, head):
            note(agenda, a_next)
            note(agenda, head)
            return True
    spare = spare_route(graph, tours) if slack > 0 else NO_ROUTE
    if spare == NO_ROUTE or spare == nodes[a].route:
        return False
    return _try_tails(graph, tours, a, depot_of(graph, spare))


@inner
def _gain(graph: Graph, tours: Tours, tail: int, head: int) -> int:
    """The fall in reduced cost if the tail's arc went to this head instead."""
    old = tours.nodes[tail]
    return (
        old.arc
        - graph.entering_duals[city(graph, old.next)]
        - arc(graph, tail, head)
        + graph.entering_duals[head]
    )


@inner
def _saving(graph: Graph, tours: Tours, cut: int, giver: int) -> int:
    """In length, if the cut were joined to what follows the giver."""
    return tours.nodes[cut].arc - arc(graph, cut, tours.nodes[giver].next)


@inner
def _try_third_cuts(
    graph: Graph, tours: Tours, agenda: Agenda, move: Move, a: int, b: int, gain: float
) -> bool:
    """Given a -> b', find b a new successor too, and close the cycle."""
    nodes = tours.nodes
    for rank in range(-2, min(SECOND_WIDTH, graph.after.shape[1])):
        if rank == -2:  # move b' alone
            c = nodes[b].next
        elif rank == -1:  # move all that follows b
            c = last_of(graph, tours, nodes[b].route)
        else:
            head = graph.after[city(graph, b), rank]
            if gain + _gain(graph, tours, b, head) <= 0:
                break
            c = a if nodes[head].route == LEFT_OUT else nodes[head].previous
        if c != a and c != b and _try_cycle(graph, tours, move, a, b, c):
            note(agenda, c)
            return True
    return False


@inner
def _try_tails(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """Two routes: a -> b' and b -> a'."""
    saving = _saving(graph, tours, a, b) + _saving(graph, tours, b, a)
    a_end = last_of(graph, tours, tours.nodes[a].route)
    b_end = last_of(graph, tours, tours.nodes[b].route)
    return _may_pay(graph, tours, saving, a, b, b) and exchange(graph, tours, a, a_end, b, b_end)


@inner
def _try_cycle(graph: Graph, tours: Tours, move: Move, a: int, b: int, c: int) -> bool:
    """a -> b', b -> c' and c -> a', the one exchange of three arcs that turns nothing round.

    Within a route two neighbouring pieces change places; between two routes a piece moves over;
    and three routes pass their tails round.
    """
    nodes = tours.nodes
    saving = _saving(graph, tours, a, b) + _saving(graph, tours, b, c) + _saving(graph, tours, c, a)
    if not _may_pay(graph, tours, saving, a, b, c):
        return False
    if nodes[b].route == nodes[c].route:
        a, b, c = b, c, a
    elif nodes[c].route == nodes[a].route:
        a, b, c = c, a, b
    if nodes[a].route == nodes[b].route != nodes[c].route:
        return nodes[a].position < nodes[b].position and exchange(graph, tours, a, b, c, c)
    move.cuts[0], move.cuts[1], move.cuts[2] = a, b, c
    return reconnect(graph, tours, move, 3, 0.0)


@inner
def _try_exchanges(graph: Graph, tours: Tours, agenda: Agenda, a: int, b: int) -> bool:
    """Two routes: a few stops after a and a few after b change places."""
    nodes, a_end = tours.nodes, a
    first = _saving(graph, tours, a, b) + _saving(graph, tours, b, a)
    for _ in range(LONGEST_EXCHANGE):
        a_end, b_end = nodes[a_end].next, b
        if is_depot(graph, a_end):
            break
        for _ in range(LONGEST_EXCHANGE):
            b_end = nodes[b_end].next
            if is_depot(graph, b_end):
                break
            second = _saving(graph, tours, a_end, b_end) + _saving(graph, tours, b_end, a_end)
            may_pay = _may_pay(graph, tours, first + second, a, b, b)
            if may_pay and exchange(graph, tours, a, a_end, b, b_end):
                note(agenda, a_end)
                note(agenda, b_end)
                return True
    return False


@inner
def _may_pay(graph: Graph, tours: Tours, saving: int, a: int, b: int, c: int) -> bool:
    """Most moves are longer by more than their routes' penalties, and need not be priced."""
    one, two, three = tours.nodes[a].route, tours.nodes[b].route, tours.nodes[c].route
    if one == two == three and not graph.general:  # its penalty goes with its length
        return saving > 0
    shed = route_penalty(graph, tours, one)
    shed += route_penalty(graph, tours, two) if two != one else 0.0
    shed += route_penalty(graph, tours, three) if three != one and three != two else 0.0
    return saving * graph.rate + shed > 0


@inner
def _try_reversals(graph: Graph, tours: Tours, a: int, b: int) -> bool:
    """The moves that join a and b by turning part of a route round."""
    one, two = tours.nodes[a], tours.nodes[b]
    if one.route != two.route:
        return exchange_heads(graph, tours, a, b)
    first, second = (a, b) if one.position < two.position else (b, a)
    return reverse(graph, tours, first, second)
