"""Karp's patching: the assignment's subtours are spliced into each other, and into its routes."""

import heapq

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Integers, Model, Routes
from advrp.solvers.search.solution.links import routes_of

# Stops in the mean subtour. On a map each stop pairs off with its neighbour, and patching is poor.
LONG_SUBTOUR = 3


def patched(model: Model, assignment: Assignment) -> Routes | None:
    """None where the assignment is nothing like a plan. The routes may break the limits."""
    successors, size = assignment.successors.copy(), model.size
    cities = np.where(np.arange(len(successors)) < size, np.arange(len(successors)), 0)
    ring_of, subtours = _rings(successors, size)
    if LONG_SUBTOUR * len(subtours) > size:
        return None

    smallest = [(len(stops), ring) for ring, stops in subtours.items()]
    heapq.heapify(smallest)
    while smallest:
        count, ring = heapq.heappop(smallest)
        if count < len(subtours[ring]):
            heapq.heappush(smallest, (len(subtours[ring]), ring))
            continue
        inside, outside = np.array(subtours[ring]), np.flatnonzero(ring_of[1:] != ring) + 1
        one, two = _cheapest_splice(model.lengths, cities, successors, inside, outside)
        successors[[one, two]] = successors[[two, one]]
        ring_of[inside] = ring_of[two]
        subtours.get(int(ring_of[two]), []).extend(subtours.pop(ring))
    return _routes(successors, size)


def _routes(successors: Integers, size: int) -> Routes:
    return routes_of(np.append(successors, 0 * successors[size:]).astype(np.uint32), size)


def _rings(successors: Integers, size: int) -> tuple[Integers, dict[int, list[int]]]:
    """Each node's subtour, or 0 if it is in none; and each subtour's stops."""
    following, ring_of = successors.tolist(), np.zeros(len(successors), dtype=np.int64)
    waiting = set(range(1, size)).difference(*_routes(successors, size))
    subtours: dict[int, list[int]] = {}
    for first in sorted(waiting):
        stop = first
        while stop in waiting:
            waiting.remove(stop)
            subtours.setdefault(first, []).append(stop)
            ring_of[stop], stop = first, following[stop]
    return ring_of, subtours


def _cheapest_splice(
    lengths: Integers, cities: Integers, successors: Integers, inside: Integers, outside: Integers
) -> tuple[int, int]:
    """The two nodes that can exchange their successors for least."""
    tails, heads = cities[outside], cities[successors[outside]]
    own_tails, own_heads = inside[:, None], successors[inside][:, None]
    detours = lengths[own_tails, heads] + lengths[tails, own_heads]
    detours -= lengths[own_tails, own_heads] + lengths[tails, heads]
    one, two = np.unravel_index(detours.argmin(), detours.shape)
    return int(inside[one]), int(outside[two])
