"""What every solver sees: whole numbers, the depot first, and one kind of limit on length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Routes = list[list[int]]


@dataclass(frozen=True, eq=False)
class Model:
    lengths: Integers  # the diagonal is forbidden, but [0, 0] is 0 if a vehicle may stay at home
    forbidden: int  # the length of a forbidden arc: more than any plan without one
    limit: int  # always below `forbidden`
    demands: Integers  # all 0 where there is no capacity
    capacity: int
    fewest: int  # routes, none of them empty
    most: int
    # Where numbers were rounded down, a route that is this far within the limits surely keeps them.
    length_margin: int = 0
    load_margin: int = 0

    @property
    def size(self) -> int:
        """The stops and the depot."""
        return len(self.lengths)

    @property
    def length_binds(self) -> bool:
        return self.limit < self.forbidden - 1

    @property
    def load_binds(self) -> bool:
        return self.capacity < int(self.demands.sum())

    def length(self, route: Sequence[int]) -> int:
        return sum(int(self.lengths[arc]) for arc in pairwise([0, *route, 0]))

    def load(self, route: Sequence[int]) -> int:
        return int(self.demands[list(route)].sum())

    def cost(self, routes: Routes) -> int:
        return sum(map(self.length, routes))

    def allows(self, routes: Routes) -> bool:
        return (
            self.fewest <= len(routes) <= self.most
            and sorted(stop for route in routes for stop in route) == list(range(1, self.size))
            and all(route and self.length(route) <= self.limit for route in routes)
            and all(self.load(route) <= self.capacity for route in routes)
        )

    def with_fleet(self, fewest: int, most: int) -> "Model":
        """More routes mean more arcs in a plan, so a forbidden arc must be longer."""
        most, usable = min(most, self.size - 1), self.lengths < self.forbidden
        forbidden = 1 + (self.size - 1 + most) * int(self.lengths.max(initial=0, where=usable))
        lengths = np.where(usable, self.lengths, forbidden)
        lengths[0, 0] = forbidden if fewest >= most else 0
        limit = min(self.limit, forbidden - 1) if self.length_binds else forbidden - 1
        return replace(
            self, lengths=lengths, forbidden=forbidden, limit=limit, fewest=fewest, most=most
        )

    def with_limit(self, limit: int | None) -> "Model":
        if limit is None or limit >= self.forbidden - 1:
            return replace(self, limit=self.forbidden - 1, length_margin=0)
        return replace(self, limit=limit)

    def with_capacity(self, capacity: int | None) -> "Model":
        if capacity is None:
            return replace(self, demands=0 * self.demands, capacity=0, load_margin=0)
        return replace(self, capacity=min(capacity, int(self.demands.sum())))
