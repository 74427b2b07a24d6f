"""Inequalities that every valid plan meets. Each can give the coefficient of any arc."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.model.model import Integers
from advrp.model.paths import Mask, Paths


class Arcs(NamedTuple):
    """The two broadcast against each other."""

    tails: Integers
    heads: Integers

    def where(self, chosen: Mask | Integers) -> "Arcs":
        return Arcs(*(part[chosen] for part in self))


@dataclass(frozen=True)
class Cut:
    coefficients: Callable[[Arcs], NDArray[Any]]
    lower: float = -math.inf
    upper: float = math.inf
    tails: Mask | None = None  # if set, no arc from another node has a coefficient


def visits_cut(inside: Mask, visits: int, arcs: Arcs) -> Cut:
    """Routes leave this set of stops at least so often. Of its two forms, the sparser."""
    from_inside, to_inside = inside[arcs.tails], inside[arcs.heads]
    if 2 * np.count_nonzero(from_inside & to_inside) <= np.count_nonzero(from_inside):
        within = int(np.count_nonzero(inside)) - visits
        return Cut(lambda a: inside[a.tails] & inside[a.heads], upper=within, tails=inside)
    return Cut(lambda a: inside[a.tails] & ~inside[a.heads], lower=visits, tails=inside)


def no_route_cut(inside: Mask) -> Cut:
    """No route stays within this set of stops."""
    with_depot = inside | (np.arange(len(inside)) == 0)
    stops = int(np.count_nonzero(inside))
    return Cut(lambda a: with_depot[a.tails] & with_depot[a.heads], upper=stops, tails=with_depot)


def length_cut(paths: Paths, inside: Mask) -> Cut:
    """Each visit to this set, with the shortest ways to it and home, fits within the limit.

    These are all that the paper's flow variables imply, and they need no such variables.
    """
    model = paths.model
    scale = math.ldexp(1.0, -model.limit.bit_length())  # a power of two, so it rounds nothing

    def coefficients(a: Arcs) -> NDArray[Any]:
        tail_in, head_in = inside[a.tails], inside[a.heads]
        entering = (head_in & ~tail_in) * (paths.out[a.tails] - model.limit)
        leaving = (tail_in & ~head_in) * paths.back[a.heads]
        lengths = (tail_in | head_in) * model.lengths[a.tails, a.heads]
        return np.asarray((entering + lengths + leaving) * scale)

    return Cut(coefficients, upper=0)


def path_cut(size: int, path: list[int]) -> Cut:
    """No route drives these stops in this order. Arcs that skip forwards may be counted too."""
    place = np.zeros(size, dtype=np.int64)
    place[path] = np.arange(1, len(path) + 1)
    on_path = place > 0
    return Cut(
        lambda a: on_path[a.tails] & (place[a.tails] < place[a.heads]),
        upper=len(path) - 2,
        tails=on_path,
    )


def fleet_cut(fewest: int, most: int) -> Cut:
    return Cut(lambda a: (a.tails == 0) & (a.heads != 0), fewest, most)
