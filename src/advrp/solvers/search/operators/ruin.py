"""Take out strings of stops that lie near each other."""

from advrp.model.compiled import inner, routine
from advrp.solvers.search.graph.graph import Graph, is_depot
from advrp.solvers.search.operators.workspace import Workspace
from advrp.solvers.search.rng import Rng, below, uniform
from advrp.solvers.search.solution.journal import NOWHERE, take_out
from advrp.solvers.search.solution.tours import ABSENT, LEFT_OUT, Tours

# A larger ruin leaves deeper optima, and is more seldom accepted.
LONGEST_STRING, MOST_STRINGS = 10, 4
WINDOWED_STRING, WINDOWED_STRINGS = 7, 3
STRING_A_ROUTE = 1.3  # nor is a string longer than this many mean routes
BROKEN_DRAWS = 2  # further draws for a centre on a route that breaks a limit
KEPT_MIDDLE = 100  # the mean number of stops that stay inside a split string, given the room
SAME_ROUTE = 8  # one in so many may cut a route that is already cut


@inner
def choose_centre(graph: Graph, tours: Tours, rng: Rng) -> int:
    stops = len(graph.lengths) - 1
    centre = 1 + below(rng, stops)
    for _ in range(BROKEN_DRAWS):
        route = tours.nodes[centre].route
        if route != LEFT_OUT and not tours.routes[route].broken:
            centre = 1 + below(rng, stops)
    return centre


@inner
def ruin(graph: Graph, tours: Tours, space: Workspace, rng: Rng) -> int:
    """Take out a few strings near one stop, and give the number of stops taken."""
    stops, width = len(graph.lengths) - 1, graph.after.shape[1]
    centre = choose_centre(graph, tours, rng)
    by_routes = STRING_A_ROUTE * stops / max(1, tours.totals[0].routes)
    longest = min(WINDOWED_STRING if graph.windowed else LONGEST_STRING, by_routes)
    space.gap_count[0] = 0
    count = _remove_string(graph, tours, space, rng, centre, longest, 0)

    strings = 1 + below(rng, (WINDOWED_STRINGS if graph.windowed else MOST_STRINGS) - 1)
    for rank in range(4 * width):
        if rank == 2 * width:
            centre = space.removed[below(rng, count)]
        neighbours = graph.after if rank % 2 else graph.before
        seed = neighbours[centre, rank // 2 % width]
        route = tours.nodes[seed].route
        ruined = route >= 0 and tours.routes[route].touched
        if route == ABSENT or (ruined and below(rng, SAME_ROUTE)):
            continue
        count = _remove_string(graph, tours, space, rng, seed, longest, count)
        strings -= route != LEFT_OUT
        if strings == 0:
            break
    return count


@routine
def _remove_string(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, seed: int, longest: float, count: int
) -> int:
    """Take out a run of stops around the seed. Half of the time its middle stays.

    A seed that is left out gets another chance instead.
    """
    if graph.general and tours.nodes[seed].route == LEFT_OUT:
        return remove(graph, tours, space, seed, 1, count)
    nodes, stops = tours.nodes, tours.routes[tours.nodes[seed].route].stops
    taken = min(stops, int(1 + uniform(rng) * min(longest, stops)))
    kept = 0
    if 1 < taken < stops and below(rng, 2):
        kept = 1
        while taken + kept < stops and below(rng, KEPT_MIDDLE):
            kept += 1
    first = last = seed
    backwards = below(rng, taken + kept)
    for step in range(taken + kept - 1):
        at_start, at_end = is_depot(graph, nodes[first].previous), is_depot(graph, nodes[last].next)
        if at_end or (step < backwards and not at_start):
            first = nodes[first].previous
        else:
            last = nodes[last].next
    if kept:
        at_the_end = 1 + below(rng, taken - 1)
        for _ in range(at_the_end - 1):
            last = nodes[last].previous
        count, taken = remove(graph, tours, space, last, at_the_end, count), taken - at_the_end
    return remove(graph, tours, space, first, taken, count)


@routine
def remove(graph: Graph, tours: Tours, space: Workspace, first: int, stops: int, count: int) -> int:
    """Take out so many stops in a row, given how many are out. Gives their new number."""
    node, stop = tours.nodes[first], first
    space.gaps[space.gap_count[0]] = NOWHERE if node.route == LEFT_OUT else node.previous
    space.gap_count[0] += 1
    for place in range(count, count + stops):
        space.removed[place], stop = stop, tours.nodes[stop].next
    take_out(graph, tours, first, stops)
    return count + stops
