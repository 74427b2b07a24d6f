"""A file that gives each pair of places once may mean one-way roads, or two-way ones."""

import numpy as np

from advrp.problem.values.decimals import NO_ROAD
from advrp.problem.values.matrix import Matrix, row_blocks


def fill_directions(
    matrix: Matrix, two_way: bool | None, start: int, finish: int | None
) -> list[str]:
    """Fill in the ways back if asked to, or if nothing else makes sense. Gives the notes.

    Routes go from the row `start` to the row `finish`, or with None to their last stop.
    """
    if two_way is False:
        return []
    free_half = _has_free_half(matrix)
    if two_way is None and not free_half:
        if len(matrix) < 3 or not _each_pair_once(matrix):
            return []
        roads = matrix < NO_ROAD
        if _reaches_all(roads, start) and (finish is None or _reaches_all(roads.T, finish)):
            return [
                "No pair has both directions, and the arcs are read as one-way. If the ways back "
                "are the same, give --two-way."
            ]
    for rows in row_blocks(len(matrix)):
        block, mirror = matrix[rows], matrix[:, rows].T
        missing = ~(block < NO_ROAD) | ((block == 0) & (mirror < NO_ROAD) & free_half)
        block[missing] = mirror[missing]
    if two_way:
        return []
    cause = "One triangle is all zeros" if free_half else "Each pair is given once"
    return [f"{cause}, so the roads are read as two-way. To take it as it stands, give --one-way."]


def _has_free_half(matrix: Matrix) -> bool:
    """Whether one triangle is all zeros, and the other mostly distances."""
    size = len(matrix)
    for half in (matrix, matrix.T):
        if size > 2 and all((half[row, :row] == 0).all() for row in range(1, size)):
            given = sum(np.count_nonzero(half[:row, row] > 0) for row in range(1, size))
            return bool(given > 0.75 * size * (size - 1) / 2)
    return False


def _each_pair_once(matrix: Matrix) -> bool:
    def some_pair(join: np.ufunc) -> bool:
        ways = ((matrix[row, :row], matrix[:row, row]) for row in range(1, len(matrix)))
        return any(join(there < NO_ROAD, back < NO_ROAD).any() for there, back in ways)

    return not some_pair(np.logical_and) and some_pair(np.logical_or)


def _reaches_all(roads: np.ndarray, start: int) -> bool:
    reached = frontier = np.arange(len(roads)) == start
    while frontier.any():
        frontier = roads[frontier].any(axis=0) & ~reached
        reached = reached | frontier
    return bool(reached.all())
