"""Quick lower bounds on the rise at a place under windows, in single precision.

The best place for a stop is then often far from it, so all places get a first test. It reads only
arrays, in their order, which lets the processor test eight places at once.
"""

import numpy as np

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import (
    BARRED,
    DURATION_IN,
    DURATION_OUT,
    LENGTH_IN,
    LENGTH_OUT,
    LOAD,
    WARP,
    Graph,
    depot_of,
    is_depot,
    lacks_skill,
)
from advrp.solvers.search.operators.workspace import WORD, Workspace, list_place
from advrp.solvers.search.solution.costs import positive
from advrp.solvers.search.solution.tours import ARC, DUE, READY, Tours


@inner
def list_timely(graph: Graph, tours: Tours, space: Workspace, stop: int, to_beat: float) -> int:
    """The places that could beat it, even if the way on from the stop were free."""
    size, window = np.uint64(len(graph.lengths)), graph.windows[np.uint32(stop)]
    earliest, latest = np.float32(window.earliest), np.float32(window.latest)
    price, most = np.float32(tours.penalties[WARP] / graph.rate), np.float32(to_beat / graph.rate)
    outline, ways, passed = tours.outline, graph.ways[np.uint32(stop)], space.passed
    for tail in range(size):
        arrival = outline[READY, tail] + ways[DURATION_IN, tail]
        late = _lateness(arrival, outline[DUE, tail], earliest, latest)
        passed[tail] = ways[LENGTH_IN, tail] - outline[ARC, tail] + price * late < most

    count = listed = 0
    for word in range(np.uint64(len(graph.lengths) // WORD + 1)):
        first = word * np.uint64(WORD)
        if space.passed_words[word]:
            for tail in range(first, first + np.uint64(WORD)):
                space.places[np.uint64(count)], count = tail, count + passed[tail]
    for depot in range(size, size + np.uint64(tours.totals[0].slots_used)):
        arrival = outline[READY, depot] + ways[DURATION_IN, 0]
        late = _lateness(arrival, outline[DUE, depot], earliest, latest)
        space.places[np.uint64(count)] = depot
        count += ways[LENGTH_IN, 0] - outline[ARC, depot] + price * late < most
    for place in range(np.uint64(count)):
        listed = list_place(tours, space, listed, space.places[place])
    return listed


@inner
def least_timely_rise(graph: Graph, tours: Tours, tail: int, stop: int) -> float:
    """By the length, the first load, the lateness and the skills."""
    at, behind, penalties = np.uint32(stop), tours.nodes[np.uint32(tail)], tours.penalties
    route, ways, window = tours.routes[np.uint32(behind.route)], graph.ways[at], graph.windows[at]
    ends = depot_of(graph, route.vehicle)
    before = ends if is_depot(graph, tail) else np.uint32(tail)
    after = ends if is_depot(graph, behind.next) else behind.next
    detour = ways[LENGTH_IN, before] + ways[LENGTH_OUT, after] - float(behind.arc)

    ready, due = tours.outline[READY, np.uint32(tail)], tours.outline[DUE, np.uint32(tail)]
    arrival, leaving = ready + ways[DURATION_IN, before], due - ways[DURATION_OUT, after]
    later = _lateness(arrival, leaving, np.float32(window.earliest), np.float32(window.latest))
    later -= positive(ready + float(behind.drive) - due)
    heavier = positive(graph.loads[0, at] - positive(route.load_left))
    barred = lacks_skill(graph, route.vehicle, stop) - (behind.arc == graph.forbidden)
    penalty = penalties[WARP] * later + penalties[LOAD] * heavier + penalties[BARRED] * barred
    return route.unit_cost * detour + penalty


@inner
def _lateness(
    arrival: np.float32, leaving: np.float32, earliest: np.float32, latest: np.float32
) -> np.float32:
    """By how much the soonest time at a stop is after the last. `max` would need branches."""
    late = (arrival if arrival > earliest else earliest) - (leaving if leaving < latest else latest)
    return late if late > np.float32(0) else np.float32(0)
