"""The feasible routes that an annealing passes through, of which a better plan may be made."""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner
from advrp.model.compiled.references import by_reference
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import Graph, depot_of
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.tours import Tours

MIXER = 1_000_003


@by_reference
class Harvest(NamedTuple):
    seen: Integers  # by hash, the fingerprints of recent routes
    stops: Nodes  # each route's, and then its vehicle plus the graph's size
    costs: Integers
    counts: Integers  # of those two


def new_harvest(routes: int) -> Harvest:
    integers = (np.zeros(each, np.int64) for each in (routes, routes, 2))
    return Harvest(next(integers), np.zeros(16 * routes, np.uint32), *integers)


@inner
def reap(graph: Graph, tours: Tours, harvest: Harvest) -> None:
    """The routes of the step in hand, while there is room."""
    counts = harvest.counts
    for place in range(tours.totals[0].touched_routes):
        route = tours.touched[place]
        own, stop, end = tours.routes[route], depot_of(graph, route), counts[0]
        roomy = end + own.stops < len(harvest.stops) and counts[1] < len(harvest.costs)
        if roomy and own.stops and not own.broken and own.cost != tours.saved_routes[route].cost:
            fingerprint = own.vehicle
            for at in range(end, end + own.stops):
                harvest.stops[at] = stop = tours.nodes[stop].next
                fingerprint = (fingerprint * MIXER + stop) % 2**42
            slot = fingerprint % len(harvest.seen)
            if harvest.seen[slot] != fingerprint:
                harvest.seen[slot], harvest.costs[counts[1]] = fingerprint, own.cost
                harvest.stops[end + own.stops] = len(graph.lengths) + own.vehicle
                counts[0], counts[1] = end + own.stops + 1, counts[1] + 1
