"""One mating: many children of two parents, of which the best replaces the first."""

import math

from advrp.model.compiled import entry, inner
from advrp.solvers.search.operators.crossover import Cycles, assemble, find_cycles
from advrp.solvers.search.operators.descent import Agenda, descend, note_route
from advrp.solvers.search.state.graph import Graph, city
from advrp.solvers.search.state.rng import Nodes, Rng
from advrp.solvers.search.state.tours import (
    Record,
    Tours,
    copy,
    remember,
    restore,
    route_penalty,
    store,
    value,
)

MOST_CHILDREN = 20  # of a mating: more give a better best, and fewer generations


@inner
def _entropy(count: int) -> float:
    return -count * math.log(count) if count > 0 else 0.0


@inner
def _diversity_lost(graph: Graph, parent: Tours, child: Tours, population: Nodes) -> float:
    """The fall in the entropy of the population's arcs, if the child replaces its parent."""
    lost = 0.0
    for stop in range(1, len(graph.lengths)):
        old, new = city(graph, parent.nodes[stop].next), city(graph, child.nodes[stop].next)
        if old != new:
            if old != city(graph, child.nodes[stop].previous):
                count = _drivers(graph, population, stop, old)
                lost += _entropy(count) - _entropy(count - 1)
            if new != city(graph, parent.nodes[stop].previous):
                count = _drivers(graph, population, stop, new)
                lost += _entropy(count) - _entropy(count + 1)
    return lost


@inner
def _drivers(graph: Graph, population: Nodes, stop: int, other: int) -> int:
    """The members that drive between these two, either way."""
    count = 0
    for member in range(len(population)):
        count += city(graph, population[member, stop]) == other or population[member, other] == stop
    return count


@entry
def breed(
    graph: Graph,
    parent: Tours,
    child: Tours,
    cycles: Cycles,
    agenda: Agenda,
    rng: Rng,
    record: Record,
    links: Nodes,
    mate: Nodes,
    population: Nodes,
) -> int:
    """Set `links` and `parent` to the best child, if any is better. Gives the children's number."""
    restore(graph, parent, links)
    count = min(MOST_CHILDREN, find_cycles(graph, parent, mate, cycles, rng))
    best = 0.0
    for number in range(count):
        copy(parent, child)
        assemble(graph, parent, child, cycles, agenda, cycles.starts[number])
        descend(graph, child, agenda)
        if child.totals[0].cost < min(value(graph, child), value(graph, parent)):
            _repair(graph, parent, child, agenda)
        remember(graph, child, record)
        merit = value(graph, parent) - value(graph, child)
        if merit > 0:
            # Gain for each unit of diversity lost, as Nagata does: the population lasts longer.
            merit /= max(1e-6, _diversity_lost(graph, parent, child, population))
            if merit > best:
                best = merit
                store(child, links)
    restore(graph, parent, links)
    return count


@inner
def _repair(graph: Graph, parent: Tours, child: Tours, agenda: Agenda) -> None:
    """A route that the crossover overfilled may be relieved anywhere along it."""
    for route in range(child.totals[0].slots_used):
        changed = child.routes[route].length != parent.routes[route].length
        if changed and route_penalty(graph, child, route) > 0:
            note_route(graph, child, agenda, route)
    descend(graph, child, agenda)
