"""The default method: annealed ruin and recreate, and edge assembly crossover, compiled by numba."""

import math
from collections.abc import Iterator

from advrp.assignment import Assignment
from advrp.model import Routes
from advrp.monitor import Monitor
from advrp.search.crew import Crew
from advrp.search.evolution import Evolution
from advrp.search.graph import graph_of

STEPS_AN_ITERATION = 50


def default_iterations(size: int) -> int:
    """About a second for a hundred stops, and half a minute for thousands."""
    return min(100_000, max(2000, 80 * size))


def search(
    monitor: Monitor,
    assignment: Assignment,
    seed: int,
    threads: int,
    iterations: int | None,
    start: Routes | None = None,
) -> Iterator[float]:
    """Offer ever better plans to the monitor. Yields the share done, at moments fit for a pause."""
    graph = graph_of(monitor.model, assignment)
    budget = math.inf if iterations is None else iterations * STEPS_AN_ITERATION
    with Crew(graph, monitor, threads) as crew:
        yield from Evolution(crew, seed, budget).run(start)
