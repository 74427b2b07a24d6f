"""Put each stop that is out back where it costs least."""

import math

from advrp.model.compiled import entry, inner, routine
from advrp.solvers.search.graph.graph import LOST, REQUIRED, Graph
from advrp.solvers.search.operators.places import Place, best_place
from advrp.solvers.search.operators.workspace import Workspace
from advrp.solvers.search.rng import Nodes, Rng, below, shuffle
from advrp.solvers.search.solution.costs import load_penalty, rise, route_penalty, sums_penalty
from advrp.solvers.search.solution.journal import NOWHERE, begin_step, put_in, take_out
from advrp.solvers.search.solution.refresh import refresh_all
from advrp.solvers.search.solution.sums import with_stop
from advrp.solvers.search.solution.tours import ABSENT, LEFT_OUT, Tours

# Of so many draws, those below each number put back the heaviest, farthest or nearest first.
ORDER_DRAWS, HEAVIEST, FARTHEST, NEAREST = 11, 4, 6, 7
# Windows get further draws, for the narrowest, the first to open and the last to close.
WINDOWED_DRAWS, NARROWEST, FIRST_TO_OPEN = 18, 14, 16
OPENING = 20  # one step in so many opens a route, which seldom pays for its first stop alone


@inner
def recreate(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, count: int, cutoff: float
) -> bool:
    """Whether all the stops were put back. It gives up once the rise must pass the cutoff."""
    _choose_order(graph, space.removed, rng, count)
    for place in range(count):
        cutoff -= graph.insertion_bounds[space.removed[place]]
    for placed in range(count):
        stop = space.removed[placed]
        cutoff += graph.insertion_bounds[stop]
        must_open = count - placed <= graph.fewest - tours.totals[0].routes
        if placed == 0 and tours.totals[0].routes < graph.most:
            must_open |= below(rng, OPENING) == 0
        if not _insert(graph, tours, space, rng, stop, must_open, cutoff - rise(graph, tours)):
            return False
    return True


@entry
def complete(graph: Graph, tours: Tours, space: Workspace, rng: Rng, stops: Nodes) -> None:
    """Put in those of these stops that are in no route, and open the routes that must be driven."""
    space.gap_count[0] = 0
    for stop in stops:
        route, must_open = tours.nodes[stop].route, tours.totals[0].routes < graph.fewest
        if route == LEFT_OUT or (must_open and route >= 0 and tours.routes[route].stops > 1):
            take_out(graph, tours, stop, 1)
        if tours.nodes[stop].route == ABSENT:
            _insert(graph, tours, space, rng, stop, must_open, math.inf)
        begin_step(tours)
    refresh_all(graph, tours)


@routine
def _insert(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, stop: int, must_open: bool, room: float
) -> bool:
    """Unless the value would rise by more than there is room for. Says whether it did."""
    if room < graph.insertion_bounds[stop]:
        return False
    best = best_place(graph, tours, space, rng, stop, must_open, room)
    if graph.general and graph.prizes[stop] != REQUIRED and not must_open:
        if best.tail != NOWHERE and not _is_worth(graph, tours, stop, best):
            best = Place(0.0, NOWHERE, 0)
    elif best.tail == NOWHERE:
        return False
    put_in(graph, tours, stop, best.tail, best.vehicle)
    return True


@inner
def _is_worth(graph: Graph, tours: Tours, stop: int, best: Place) -> bool:
    """Rather than be left out. For the most prize, all that fits goes in."""
    prize = graph.prizes[stop]
    if best.rise < tours.penalties[LOST] * prize:
        return True
    route = tours.nodes[best.tail].route
    sums = with_stop(graph, tours, best.vehicle, best.tail, stop)
    penalty = sums_penalty(graph, tours, best.vehicle, sums)
    penalty += load_penalty(graph, tours, route, best.vehicle, stop)
    return graph.minimised == LOST and prize > 0 and penalty <= route_penalty(graph, tours, route)


@inner
def _choose_order(graph: Graph, stops: Nodes, rng: Rng, count: int) -> None:
    """At random, or the heaviest or best paid, the farthest or the nearest first, or by window."""
    shuffle(rng, stops, count)
    rule = below(rng, WINDOWED_DRAWS if graph.windowed else ORDER_DRAWS)
    for end in range(1, 0 if NEAREST <= rule < ORDER_DRAWS else count):
        stop, place = stops[end], end
        priority = _priority(graph, stop, rule)
        while place > 0 and _priority(graph, stops[place - 1], rule) < priority:
            stops[place] = stops[place - 1]
            place -= 1
        stops[place] = stop


@inner
def _priority(graph: Graph, stop: int, rule: int) -> int:
    if graph.windowed and rule >= ORDER_DRAWS:
        window = graph.windows[stop]
        if rule < NARROWEST:
            return window.earliest - window.latest
        return -window.earliest if rule < FIRST_TO_OPEN else window.latest
    if rule < HEAVIEST:
        return graph.prizes[stop] if graph.general and graph.optional else graph.loads[0, stop]
    round_trip = graph.lengths[0, stop] + graph.lengths[stop, 0]
    return round_trip if rule < FARTHEST else -round_trip
