"""Each stop's likeliest successors and predecessors, ranked by the assignment's reduced costs."""

from typing import NamedTuple

import numpy as np

from advrp.model.assignment import FAR
from advrp.model.compiled import entry, inner
from advrp.model.model import Integers, Model, Resource
from advrp.solvers.search.rng import Nodes

CANDIDATES, WINDOWED_CANDIDATES = 16, 26  # more find rarer arcs, and make every step slower
STRIP = 64  # columns at a time, for the sake of the processor's caches
WAITING, LATENESS = 0.2, 1.0  # in an arc's remoteness, against the same time on the road


class Ranking(NamedTuple):
    nodes: Nodes
    costs: Integers


def remoteness(model: Model) -> Integers:
    """The lengths, with the waiting or the lateness that each arc forces on any route."""
    if (windows := model.windows) is None:
        return model.lengths
    durations, lengths = model.usage[Resource.DURATION].amounts, model.lengths
    roads = lengths < model.forbidden
    speed = lengths.sum(dtype=float, where=roads) / max(1, durations.sum(dtype=float, where=roads))
    remote = lengths.copy()
    for tail in range(1, model.size):
        wait = windows.earliest - durations[tail] - windows.latest[tail]
        late = windows.earliest[tail] + durations[tail] - windows.latest
        forced = speed * (WAITING * wait.clip(0) + LATENESS * late.clip(0))
        remote[tail] = lengths[tail] + forced.clip(max=model.forbidden - lengths[tail]).astype(
            np.int64
        )
    return np.minimum(remote, model.forbidden, out=remote)


def candidates(
    lengths: Integers, tails: Integers, heads: Integers, width: int
) -> tuple[Ranking, Ranking]:
    """The stops after each city, and those before it, the best first."""
    shape = len(lengths), min(width, len(lengths) - 2)
    after, before = (Ranking(np.zeros(shape, np.uint32), np.full(shape, FAR)) for _ in range(2))
    if len(lengths) > 2:
        _rank(lengths, tails, heads, after, before)
    return after, before


@entry
def _rank(
    lengths: Integers, tails: Integers, heads: Integers, after: Ranking, before: Ranking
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
def _enlist(ranking: Ranking, city: int, node: int, cost: int) -> None:
    nodes, costs = ranking
    place = nodes.shape[1] - 1
    if cost < costs[city, place]:
        while place > 0 and costs[city, place - 1] > cost:
            nodes[city, place], costs[city, place] = nodes[city, place - 1], costs[city, place - 1]
            place -= 1
        nodes[city, place], costs[city, place] = node, cost
