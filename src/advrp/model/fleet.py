"""The model's types of vehicle, and the profiles by which they drive."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from advrp.model.usage import NO_LIMIT, Integers, Resource, Shift


@dataclass(frozen=True)
class VehicleType:
    count: int = NO_LIMIT
    profile: int = 0
    fixed_cost: int = 0
    unit_cost: int = 1
    max_length: int = NO_LIMIT
    max_duration: int = NO_LIMIT
    max_stops: int = NO_LIMIT
    capacity: tuple[int, ...] = ()  # for each dimension of the loads
    lacks: int = 0  # a mask of skills. It may not serve a stop that needs one of them
    shift: Shift = Shift()  # noqa: RUF009 (it is immutable)

    def limit(self, resource: Resource) -> int:
        if resource.name == "load":
            return self.capacity[resource.dimension] if self.capacity else NO_LIMIT
        return int(getattr(self, f"max_{resource.name}"))

    def with_limit(self, resource: Resource, limit: int) -> "VehicleType":
        if resource.name == "load":
            own = enumerate(self.capacity)
            return replace(
                self, capacity=tuple(limit if k == resource.dimension else c for k, c in own)
            )
        return replace(self, **{f"max_{resource.name}": limit})  # type: ignore[arg-type]


class Ways(NamedTuple):
    """The lengths or the durations. Each holds the service at the stop that it leads to."""

    arcs: Integers  # all profiles share them, and the depot has the shortest ways of any
    ends: Integers  # [out or home, stop]: from the vehicle's own start, and to its own end

    @classmethod
    def of(cls, arcs: Integers) -> "Ways":
        """From and to the depot."""
        return cls(arcs, np.array([arcs[0], arcs[:, 0]]))

    def legs(self, stops: Sequence[int]) -> list[int]:
        """From the start, through these stops, of which there must be some, to the end."""
        between = self.arcs[stops[:-1], stops[1:]].tolist()
        return [int(self.ends[0, stops[0]]), *between, int(self.ends[1, stops[-1]])]


class Profile(NamedTuple):
    lengths: Ways
    durations: Ways | None = None

    @property
    def ways(self) -> dict[Resource, Ways]:
        timed = {Resource.DURATION: self.durations} if self.durations else {}
        return {Resource.LENGTH: self.lengths, **timed}
