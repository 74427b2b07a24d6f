"""The memory that ruin and recreate works in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import inner
from advrp.model.compiled.references import by_reference
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.tours import Tours

WORD = 8  # bytes


@by_reference
class Workspace(NamedTuple):
    removed: Nodes  # the stops that are out
    gaps: Nodes  # the nodes that they were behind
    gap_count: Nodes
    places: Nodes  # those to try for the stop in hand, by the node that it would follow
    turn: Nodes  # in its first place: a number for the stop in hand
    tried_in: Nodes  # the turn in which each node was last among the places
    long_arcs: Nodes  # their tails, as they were some steps ago
    long_arc_count: Nodes
    lower_bounds: NDArray[np.float64]  # on the rise at each of the places
    passed: NDArray[np.uint8]  # whether each node passed the first test of a place under windows
    passed_words: NDArray[np.uint64]  # the same memory


def new_workspace(nodes: int) -> Workspace:
    lists, words = (
        np.zeros((8, 2 * nodes + WORD), np.uint32),
        np.zeros(nodes // WORD + 1, np.uint64),
    )
    return Workspace._make([*lists, np.zeros(lists.shape[1]), words.view(np.uint8), words])


@inner
def list_place(tours: Tours, space: Workspace, listed: int, tail: int) -> int:
    """Unless that node is in no route with a stop, or has had its turn. Gives the new count."""
    at = np.uint32(tail)
    is_new, space.tried_in[at] = space.tried_in[at] != space.turn[0], space.turn[0]
    space.places[np.uint64(listed)] = at
    return listed + (is_new & (tours.nodes[at].route >= 0) & (tours.nodes[at].next != at))
