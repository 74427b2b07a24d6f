"""Two routes exchange their tails. Under windows, few other changes keep so many stops on time."""

import numpy as np

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import WARP, Graph, arc, city, is_depot
from advrp.solvers.search.operators.workspace import Workspace
from advrp.solvers.search.rng import Rng, below
from advrp.solvers.search.solution.journal import save_route
from advrp.solvers.search.solution.refresh import refresh
from advrp.solvers.search.solution.times import BEYOND, UP_TO, concatenate, stored_times
from advrp.solvers.search.solution.tours import Tours

DEAREST = 10  # detours: an exchange that costs more is hardly ever repaid


@inner
def cross_tails(graph: Graph, tours: Tours, space: Workspace, rng: Rng) -> None:
    """At two of the gaps that a ruin has left, where both routes have time to spare."""
    a, b = space.gaps[below(rng, space.gap_count[0])], space.gaps[below(rng, space.gap_count[0])]
    one, two = tours.nodes[a].route, tours.nodes[b].route
    if one == two or one < 0 or two < 0:
        return
    if tours.routes[one].stops == 0 or tours.routes[two].stops == 0:
        return
    if _joining(graph, tours, a, b) + _joining(graph, tours, b, a) < DEAREST * graph.detour:
        _exchange(graph, tours, a, b)


@inner
def _joining(graph: Graph, tours: Tours, a: int, b: int) -> float:
    """Roughly the rise in cost, and the penalty on lateness, if a went on to what follows b."""
    head = tours.nodes[np.uint32(b)].next
    onward = graph.durations[city(graph, a), city(graph, head)]
    longer = arc(graph, a, head) - tours.nodes[np.uint32(a)].arc
    if is_depot(graph, a) and is_depot(graph, head):
        return -graph.rate * tours.nodes[np.uint32(a)].arc
    times = concatenate(stored_times(tours, a, UP_TO), onward, stored_times(tours, b, BEYOND))
    return graph.rate * longer + tours.penalties[WARP] * times.warp


@routine
def _exchange(graph: Graph, tours: Tours, a: int, b: int) -> None:
    one, two = tours.nodes[a], tours.nodes[b]
    save_route(graph, tours, one.route)
    save_route(graph, tours, two.route)
    one.next, two.next = two.next, one.next
    refresh(graph, tours, one.route)
    refresh(graph, tours, two.route)
