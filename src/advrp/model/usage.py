"""The resources that a route adds up, as the relaxations see them: alike for every vehicle."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

NO_LIMIT = 2**62
NEVER = 2**60  # in place of a latest time


@dataclass(frozen=True)
class Resource:
    name: str
    dimension: int = 0  # of a load

    LENGTH: ClassVar["Resource"]
    DURATION: ClassVar["Resource"]
    STOPS: ClassVar["Resource"]

    @classmethod
    def load(cls, dimension: int) -> "Resource":
        return cls("load", dimension)


Resource.LENGTH, Resource.DURATION, Resource.STOPS = map(Resource, ("length", "duration", "stops"))


class Shift(NamedTuple):
    earliest_start: int = 0
    latest_start: int = NEVER
    latest_finish: int = NEVER


class Windows(NamedTuple):
    earliest: Integers  # of each node
    latest: Integers
    shift: Shift  # the widest of any vehicle

    @property
    def last_opening(self) -> int:
        """From then on such a vehicle does not wait."""
        return max(int(self.earliest.max()), self.shift.earliest_start)


@dataclass(frozen=True, eq=False)
class Usage:
    """Its limit is the loosest of any vehicle, and its depot has the shortest ways of any.

    So a relaxation that knows nothing of the types still gives a true bound.
    """

    amounts: Integers  # a matrix with one for each arc, or a vector with one for each stop
    limit: int = NO_LIMIT  # on each route
    loosest: int = NO_LIMIT  # a limit that only a forbidden arc can break
    windows: Windows | None = None  # only for the duration, whose limit then counts the waiting too

    @property
    def on_arcs(self) -> bool:
        return self.amounts.ndim == 2

    @property
    def binds(self) -> bool:
        """For every type."""
        return self.limit < self.loosest

    def of(self, route: Sequence[int]) -> int:
        """The sum over its arcs or its stops."""
        return along(self.amounts, route) if self.on_arcs else sum(self.amounts[[*route]].tolist())


def along(amounts: Integers, route: Sequence[int]) -> int:
    return sum(amounts[[0, *route], [*route, 0]].tolist())
