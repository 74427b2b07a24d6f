"""One mating: many children of two parents, of which the best replaces the first."""

import math

from advrp.model.compiled import entry, inner
from advrp.solvers.search.graph.graph import Graph, city
from advrp.solvers.search.operators.crossover import Cycles, assemble, find_cycles
from advrp.solvers.search.operators.descent import Agenda, descend, note_route
from advrp.solvers.search.operators.moves import Move
from advrp.solvers.search.rng import Nodes, Rng
from advrp.solvers.search.solution.costs import value
from advrp.solvers.search.solution.record import Record, remember, suits_fleet
from advrp.solvers.search.solution.tours import Tours, store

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
    move: Move,
    rng: Rng,
    record: Record,
    links: Nodes,
    mate: Nodes,
    population: Nodes,
) -> int:
    """Set the parent's `links` to its best child, if any is better. Gives the children's number."""
    count = min(MOST_CHILDREN, find_cycles(graph, parent, mate, cycles, rng))
    best = 0.0
    child.totals[0].slots_used = len(child.routes)  # so that the first copy is of them all
    for number in range(count):
        _copy(graph, parent, child)
        assemble(graph, parent, child, cycles, agenda, cycles.starts[number])
        descend(graph, child, agenda, move)
        if child.totals[0].cost < min(value(graph, child), value(graph, parent)):
            _note_overfilled(graph, parent, child, agenda)
            descend(graph, child, agenda, move)
        remember(graph, child, record)
        merit = value(graph, parent) - value(graph, child)
        if merit > 0 and suits_fleet(graph, child):
            # Gain for each unit of diversity lost, as Nagata does: the population lasts longer.
            merit /= max(1e-6, _diversity_lost(graph, parent, child, population))
            if merit > best:
                best = merit
                store(child, links)
    return count


@inner
def _note_overfilled(graph: Graph, parent: Tours, child: Tours, agenda: Agenda) -> None:
    """A route that the crossover overfilled may be relieved anywhere along it."""
    for route in range(child.totals[0].slots_used):
        changed = child.routes[route].length != parent.routes[route].length
        if changed and child.routes[route].broken:
            note_route(graph, child, agenda, route)


@inner
def _copy(graph: Graph, source: Tours, target: Tours) -> None:
    slots = max(source.totals[0].slots_used, target.totals[0].slots_used)
    for node in range(len(graph.lengths) + slots):
        target.nodes[node] = source.nodes[node]
    for route in range(slots):
        target.routes[route] = source.routes[route]
    for vehicle in range(len(source.driving)):
        target.driving[vehicle] = source.driving[vehicle]
    target.totals[0] = source.totals[0]
