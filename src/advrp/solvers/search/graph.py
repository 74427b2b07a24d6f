"""What the search knows of a problem: the model, and each stop's most promising arcs."""

from typing import NamedTuple

import numpy as np

from advrp.model.assignment import FAR, Assignment
from advrp.model.compiled import entry, inner
from advrp.model.model import Integers, Model
from advrp.solvers.search.rng import Nodes

CANDIDATES = 16  # more find rarer arcs, and make every step slower
DETOUR_ARCS = 8  # of each stop's candidates, whose mean is the detour
DETOUR_TENTHS = 9  # of those arcs count: a few far stops say nothing of the rest
LOAD_STEPS = 10  # in a mean demand
STRIP = 8  # the lengths in one cache line


class Graph(NamedTuple):
    """Nodes 1..size-1 are the stops. Node size + r is the depot of route r; node 0 is unused."""

    lengths: Integers
    demands: Integers
    heads: Integers  # the assignment's potential for entering each city
    after: Nodes  # each city's likeliest successors among the stops, the best first
    before: Nodes  # and its likeliest predecessors
    limit: int
    capacity: int
    fewest: int  # routes
    detour: float  # what it typically costs to take a stop's next best arc
    load_unit: float  # a detour for each mean demand
    load_step: int  # added to any excess load, so that the last unit of it is not nearly free


@inner
def is_depot(graph: Graph, node: int) -> bool:
    return node >= len(graph.lengths)


@inner
def city(graph: Graph, node: int) -> int:
    return np.uint32(0 if is_depot(graph, node) else node)  # type: ignore[return-value]


@inner
def arc(graph: Graph, tail: int, head: int) -> int:
    return graph.lengths[city(graph, tail), city(graph, head)]


def graph_of(model: Model, assignment: Assignment) -> Graph:
    shape = model.size, min(CANDIDATES, model.size - 2)
    after, before = (_Ranking(np.zeros(shape, np.uint32), np.full(shape, FAR)) for _ in range(2))
    if model.size > 2:
        _rank(model.lengths, assignment.tails, assignment.heads, after, before)

    nearest = after.costs[1:, :DETOUR_ARCS]
    detours = np.sort(nearest[nearest < model.forbidden // 2])
    detours = detours[: len(detours) * DETOUR_TENTHS // 10 + 1]
    detour = max(1.0, float(detours.mean())) if len(detours) else 1.0
    demand = max(1.0, float(model.demands.mean()))
    return Graph(
        lengths=model.lengths,
        demands=model.demands,
        heads=assignment.heads,
        after=after.nodes,
        before=before.nodes,
        limit=max(0, model.limit - model.length_margin),
        capacity=max(0, model.capacity - model.load_margin),
        fewest=model.fewest,
        detour=detour,
        load_unit=detour / demand,
        load_step=int(demand / LOAD_STEPS),
    )


class _Ranking(NamedTuple):
    nodes: Nodes
    costs: Integers


@entry
def _rank(
    lengths: Integers, tails: Integers, heads: Integers, after: _Ranking, before: _Ranking
) -> None:
    size = len(lengths)
    for tail in range(size):
        for step in range(1, size):
            # Starting after the tail spreads equal arcs over all heads, not the lowest few.
            head = tail + step if tail + step < size else tail + step - size
            if head != 0:
                _enlist(after, tail, head, lengths[tail, head] - tails[tail] - heads[head])
    # The same for the tails, in strips of columns that are read along their rows.
    for first in range(0, size, STRIP):
        for step in range(1, size + 1):
            tail = (first - step) % size
            for head in range(first, min(size, first + STRIP)):
                if tail != 0 and tail != head:
                    _enlist(before, head, tail, lengths[tail, head] - tails[tail] - heads[head])


@inner
def _enlist(ranking: _Ranking, city: int, node: int, cost: int) -> None:
    nodes, costs = ranking
    place = nodes.shape[1] - 1
    if cost < costs[city, place]:
        while place > 0 and costs[city, place - 1] > cost:
            nodes[city, place], costs[city, place] = nodes[city, place - 1], costs[city, place - 1]
            place -= 1
        nodes[city, place], costs[city, place] = node, cost
