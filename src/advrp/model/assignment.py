"""The assignment relaxation: every stop gets one successor, and subtours and limits are ignored.

Its potentials give a lower bound, and reduced costs that rank arcs far better than costs do.
scipy's solver returns no potentials and cannot be stopped early, so this is our own.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from advrp.model.compiled import entry, inner
from advrp.model.model import Integers, Model

FAR = 2**62
CELLS_A_CALL = 3 * 10**7
MOST_CELLS = 9 * 10**8  # after this many the potentials stay as they are, and are still valid


@dataclass(frozen=True)
class Assignment:
    """An arc's cost, less the duals of leaving its tail and entering its head, is not negative."""

    leaving_duals: Integers
    entering_duals: Integers
    bound: int
    successors: Integers  # node 0 is unused, and the depot's copies follow the stops


class _State(NamedTuple):
    tails: Integers
    heads: Integers
    successor: Integers
    predecessor: Integers
    distance: Integers
    reached_from: Integers
    rank: Integers  # 0 for a head that is free, 1 if it is assigned, and FAR once it is settled
    order: Integers  # the settled heads


def assign(model: Model, should_stop: Callable[[], bool] = lambda: False) -> Assignment:
    size = model.size
    # With a free fleet, a few copies of the depot mostly do. The bound holds in any case.
    copies = model.most if model.fewest == model.most else min(model.most, 30 + size // 10)
    nodes = size + copies - 1
    state = _State(*(np.full(nodes, fill, dtype=np.int64) for fill in (0, FAR, -1, -1, 0, 0, 0, 0)))
    _reduce(model.costs, state)
    tail = 0
    for _ in range(MOST_CELLS // CELLS_A_CALL):
        if tail == nodes or should_stop():
            break
        tail = _augment_from(model.costs, state, tail, CELLS_A_CALL)

    tails, heads = state.tails[:size].copy(), state.heads[:size].copy()
    tails[0] = (model.costs[0, 1:] - heads[1:]).min()
    heads[0] = (model.costs[1:, 0] - tails[1:]).min()
    a_route = int(tails[0]) + int(heads[0])
    bound = sum(tails[1:].tolist()) + sum(heads[1:].tolist())
    bound += min(a_route * model.fewest, a_route * model.most)
    return Assignment(tails, heads, bound, _with_depots_last(state.successor))


def _with_depots_last(successors: Integers) -> Integers:
    """An assignment that was stopped early is finished in any way."""
    successors[successors < 0] = np.setdiff1d(np.arange(len(successors)), successors)
    successors[successors == 0] = len(successors)
    return np.concatenate(([0], successors[1:], successors[:1]))


@inner
def _city(costs: Integers, node: int) -> int:
    return node if node < len(costs) else 0


@entry
def _reduce(costs: Integers, state: _State) -> None:
    """Start from each row's least cost, and then each column's least remainder."""
    for tail in range(len(state.tails)):
        row, least = costs[_city(costs, tail)], FAR
        for head in range(len(row)):
            least = min(least, row[head])
        state.tails[tail] = least
        for head in range(len(row)):
            state.heads[head] = min(state.heads[head], row[head] - least)
    for copy in range(len(costs), len(state.heads)):
        state.heads[copy] = state.heads[0]


@entry
def _augment_from(costs: Integers, state: _State, tail: int, cells: int) -> int:
    """Assign tails in turn until about this many cells are read. Gives the next tail."""
    while tail < len(state.tails) and cells > 0:
        cells -= len(state.tails) * _augment(costs, state, tail)
        tail += 1
    return tail


@inner
def _augment(costs: Integers, state: _State, root: int) -> int:
    """Dijkstra on reduced costs, from an unassigned tail to the nearest unassigned head."""
    tails, heads, successor, predecessor, distance, reached_from, rank, order = state
    for head in range(len(heads)):
        distance[head], rank[head] = FAR // 4, predecessor[head] >= 0
    tail, settled, radius, head = root, 0, 0, 0
    while tail >= 0:
        row, offset, least = costs[_city(costs, tail)], radius - tails[tail], FAR
        # No branches, so that the processor can take several heads at once.
        for head in range(len(row)):
            least = min(least, _reach(state, tail, head, offset + row[head]))
        for head in range(np.uint64(len(row)), np.uint64(len(heads))):
            least = min(least, _reach(state, tail, head, offset + row[0]))
        head = 0
        while 2 * distance[head] + rank[head] != least:
            head += 1
        radius, rank[head], order[settled] = distance[head], FAR, head
        settled += 1
        tail = predecessor[head]

    tails[root] += radius
    for place in range(settled - 1):
        passed = order[place]
        tails[predecessor[passed]] += radius - distance[passed]
        heads[passed] -= radius - distance[passed]
    while head >= 0:
        tail = predecessor[head] = reached_from[head]
        successor[tail], head = head, successor[tail]
    return settled


@inner
def _reach(state: _State, tail: int, head: int, length: int) -> int:
    """Gives the head's turn to be settled: by its distance, and of equals a free one first."""
    through, known = length - state.heads[head], state.distance[head]
    state.reached_from[head] = tail if through < known else state.reached_from[head]
    state.distance[head] = min(through, known)
    return int(2 * min(through, known) + state.rank[head])
