"""Edge assembly crossover (Nagata), for one-way or two-way roads and a depot with many routes.

Each node has two ports, 2 * node to enter and the next to leave, and a solution pairs them all.
Where two parents differ, their pairs fall into cycles that alternate between A and B. A child is
A with one cycle's pairs taken from B, and the subtours that this leaves are spliced back in.
"""

from typing import NamedTuple

from advrp.model.compiled import inner, routine
from advrp.model.compiled.references import by_reference
from advrp.solvers.search.graph.graph import Graph, city, depot_of, is_depot
from advrp.solvers.search.operators.descent import Agenda, note
from advrp.solvers.search.operators.subtours import close_ring, label_ring, splice_subtours
from advrp.solvers.search.rng import Nodes, Rng, below, shuffle
from advrp.solvers.search.solution.refresh import refresh
from advrp.solvers.search.solution.tours import ABSENT, UNLINKED, Tours


@by_reference
class Cycles(NamedTuple):
    donated: Nodes  # each port's partner in B, with B's depots renamed to match A's
    cycle: Nodes  # each port's cycle, named by its start; 0 where the parents agree
    starts: Nodes  # a port of each cycle
    spare: Nodes  # room to work in


@inner
def _partner(tours: Tours, port: int) -> int:
    node = tours.nodes[port // 2]
    return 2 * node.next if port % 2 else 2 * node.previous + 1


@inner
def _pair(donated: Nodes, one: int, other: int) -> None:
    donated[one], donated[other] = other, one


@inner
def find_cycles(graph: Graph, a: Tours, b: Nodes, cycles: Cycles, rng: Rng) -> int:
    """Fill in `cycles`, in random order, and give their number."""
    donated, cycle, starts = cycles.donated, cycles.cycle, cycles.starts
    for port in range(len(donated)):
        donated[port] = cycle[port] = 0
    for depot in range(len(graph.lengths), len(a.nodes)):
        _donate_route(graph, a, b, donated, rng, b[depot])
    _donate_depots(graph, a, cycles, rng)
    count = 0
    for start in range(2, len(donated)):
        if not cycle[start] and donated[start] != _partner(a, start):
            starts[count], port = start, start
            count += 1
            while not cycle[port]:
                cycle[port] = cycle[_partner(a, port)] = start
                port = donated[_partner(a, port)]
    shuffle(rng, starts, count)
    return count


@inner
def _against(graph: Graph, a: Tours, behind: int, stop: int, ahead: int) -> int:
    """Of the arcs behind -> stop -> ahead, how many more A drives backwards than forwards."""
    before, after = city(graph, a.nodes[stop].previous), city(graph, a.nodes[stop].next)
    return int(before == ahead) + int(after == behind) - int(before == behind) - int(after == ahead)


@inner
def _donate_route(graph: Graph, a: Tours, b: Nodes, donated: Nodes, rng: Rng, first: int) -> None:
    """Pair the ports along a route of B, and leave its two ends open.

    It is turned round if A drives more of it that way. On two-way roads each stop is turned on
    its own, so that an arc which the parents share is no difference, whichever way they drive it.
    """
    votes, behind, stop = 0, 0, first
    while not is_depot(graph, stop):
        votes += _against(graph, a, behind, stop, city(graph, b[stop]))
        behind, stop = stop, b[stop]
    left_by, stop = 0, first
    while not is_depot(graph, stop):
        if graph.two_way:
            votes = _against(graph, a, left_by // 2, stop, city(graph, b[stop])) or below(rng, 2)
        entry = 2 * stop + int(votes > 0)
        _pair(donated, left_by, entry)
        left_by, stop = entry ^ 1, b[stop]


@inner
def _donate_depots(graph: Graph, a: Tours, cycles: Cycles, rng: Rng) -> None:
    """Give each open end to a depot: the one that has it in A, or else any."""
    donated, spare, depots = cycles.donated, cycles.spare, 2 * len(graph.lengths)
    sides = 1 if graph.two_way else 2
    for side in range(sides):
        count = 0
        for port in range(2 + side, depots, sides):
            if not donated[port] and _partner(a, port) >= depots:
                _pair(donated, port, _partner(a, port))
            elif not donated[port]:
                spare[count] = port
                count += 1
        _deal(a, cycles, rng, count, depots + (side + 1) % sides, sides)
    count = 0
    for port in range(depots, len(donated), 2):
        if not donated[port] and not donated[port + 1]:
            _pair(donated, port, port + 1)
    for side in range(2):
        for port in range(depots + side, len(donated), 2):
            spare[count] = port
            count += not donated[port]
    for place in range(count // 2):
        _pair(donated, spare[place], spare[count - 1 - place])


@inner
def _deal(a: Tours, cycles: Cycles, rng: Rng, count: int, first: int, step: int) -> None:
    """Deal the spare ends at random to the depots' free ports, those that A uses first."""
    donated, spare, wanting = cycles.donated, cycles.spare, 0
    for port in range(first, len(donated), step):
        wanting += not donated[port] and _partner(a, port) != port ^ 1
    while count < wanting:
        spare[count] = 0
        count += 1
    shuffle(rng, spare, count)
    for used in (True, False):
        for port in range(first, len(donated), step):
            if count and not donated[port] and (_partner(a, port) != port ^ 1) == used:
                count -= 1
                _pair(donated, port, spare[count])


@inner
def assemble(
    graph: Graph, a: Tours, child: Tours, cycles: Cycles, agenda: Agenda, start: int
) -> None:
    """Give a copy of A the cycle through `start`. The cuts that change go on the agenda."""
    nodes, touched, count, port = child.nodes, cycles.spare, 0, start
    while count == 0 or port != start:
        if nodes[port // 2].route != UNLINKED:
            touched[count] = nodes[port // 2].route
            label_ring(child, port // 2, UNLINKED)
            count += 1
        port = cycles.donated[_partner(a, port)]

    filled = 0
    for side in (1, 0):
        for place in range(count):
            way_out = 2 * depot_of(graph, touched[place]) + side
            first = _across(a, cycles, start, way_out) // 2
            if not is_depot(graph, first) and nodes[first].route == UNLINKED:
                depot = depot_of(graph, touched[filled])
                _link(graph, a, child, cycles, agenda, start, depot, way_out)
                refresh(graph, child, touched[filled])
                filled += 1
    for place in range(filled, count):
        nodes[depot_of(graph, touched[place])].next = depot_of(graph, touched[place])
        refresh(graph, child, touched[place])

    while count or port != start:
        for node in (port // 2, _partner(a, port) // 2):
            if nodes[node].route == UNLINKED:
                _link(graph, a, child, cycles, agenda, start, node, 2 * node + 1)
                close_ring(graph, child, node)
                label_ring(child, node, ABSENT)
        count, port = 0, cycles.donated[_partner(a, port)]
    splice_subtours(graph, child, agenda)


@inner
def _across(a: Tours, cycles: Cycles, start: int, port: int) -> int:
    """The port's partner in the child."""
    return cycles.donated[port] if cycles.cycle[port] == start else _partner(a, port)


@routine
def _link(
    graph: Graph,
    a: Tours,
    child: Tours,
    cycles: Cycles,
    agenda: Agenda,
    start: int,
    first: int,
    port: int,
) -> None:
    """Set `next` from the first node on, leaving by this port, as far as a depot or all round."""
    node = first
    while True:
        if cycles.cycle[port] == start:
            note(agenda, node)
        port = _across(a, cycles, start, port) ^ 1
        child.nodes[node].next = port // 2
        node = port // 2
        if node == first or is_depot(graph, node):
            return
