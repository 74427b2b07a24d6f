"""Ruin and recreate, after Christiaens and Vanden Berghe's slack induction by string removals."""

import math

from advrp.model.compiled import entry
from advrp.solvers.search.graph.graph import Graph, is_mixed
from advrp.solvers.search.operators.fleet_mix import FORCED, force_vehicle, settle_vehicles
from advrp.solvers.search.operators.journal import Journal, undo
from advrp.solvers.search.operators.recreate import list_long_arcs, recreate
from advrp.solvers.search.operators.ruin import choose_centre, ruin
from advrp.solvers.search.rng import Rng, below, uniform
from advrp.solvers.search.solution.penalties import adapt
from advrp.solvers.search.solution.record import Record, remember
from advrp.solvers.search.solution.tours import Tours, refresh_all, value

LONG_ARC_STEPS = 200  # between two listings of the long arcs


@entry
def anneal(
    graph: Graph,
    tours: Tours,
    journal: Journal,
    rng: Rng,
    record: Record,
    steps: int,
    hot: float,
    cold: float,
    pace: float,
) -> None:
    """Ruin and recreate, accepting by simulated annealing as the temperature falls."""
    temperature, cooling = hot, (cold / hot) ** (1 / max(1, steps))
    for step in range(steps):
        if step % LONG_ARC_STEPS == 0:
            list_long_arcs(graph, tours, journal, rng)
        cost, threshold = (
            tours.totals[0].cost,
            value(graph, tours) - temperature * math.log(uniform(rng)),
        )
        journal.refits[0] = 0
        count = ruin(graph, tours, journal, rng, choose_centre(graph, tours, rng))
        # Where taking stops out made the routes longer, putting them back can shorten them.
        hopeless = threshold if tours.totals[0].cost <= cost else math.inf
        if is_mixed(graph) and below(rng, FORCED) == 0:
            count, hopeless = force_vehicle(graph, tours, journal, rng, count), math.inf
        placed = recreate(graph, tours, journal, rng, count, hopeless)
        if placed == count:
            if is_mixed(graph):
                settle_vehicles(graph, tours, journal, rng, count)
            remember(graph, tours, record)
        if placed < count or value(graph, tours) > threshold:
            undo(graph, tours, journal, count, placed)
        adapt(graph, tours, pace)
        temperature *= cooling
    refresh_all(graph, tours)
