"""What every solver sees: stops, types of vehicle and their profiles, in whole numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from advrp.model.evaluator import Evaluation, evaluate
from advrp.model.fleet import Profile, VehicleType
from advrp.model.stops import Prizes, Stops
from advrp.model.usage import (
    NEVER,
    NO_LIMIT,
    Integers,
    Mask,
    Resource,
    Shift,
    Usage,
    Windows,
    along,
)

__all__ = ["NO_LIMIT", "Integers", "Mask", "Resource", "Usage"]


class Route(list[int]):
    """Its stops in order, and the type of the vehicle that drives them."""

    def __init__(self, stops: Iterable[int] = (), vehicle: int = 0) -> None:
        super().__init__(stops)
        self.vehicle = vehicle


Routes = list[Route]


@dataclass(frozen=True, eq=False)
class Model:
    """Node 0 is the depot. A stop that is left out drives the loop to itself, so each has a way on.

    `assembled` makes one, and works out the costs and the length of a forbidden arc.
    """

    stops: Stops
    types: tuple[VehicleType, ...]
    profiles: tuple[Profile, ...]
    fewest: int  # routes, none of them empty
    most: int
    # Of each arc, the least with any type. A proof may put others in their place.
    costs: Integers = field(default_factory=lambda: np.zeros((0, 0), np.int64))
    forbidden: int = NO_LIMIT  # the length, duration and cost of such an arc: more than any plan's
    dearest: int = NO_LIMIT  # no plan costs more, where that is known
    priced: Resource | None = Resource.LENGTH  # what unit costs are for; None if `costs` say it all
    # Where digits were lost: one in whose numbers a route that fits does so in truth.
    rounded_up: "Model | None" = None
    least_excess: Mapping[Resource, int] = field(default_factory=dict)  # none is to count for less

    @property
    def size(self) -> int:
        """The stops and the depot."""
        return len(self.lengths)

    @property
    def lengths(self) -> Integers:
        return self.profiles[0].lengths.arcs

    @property
    def prizes(self) -> Prizes | None:
        return self.stops.prizes

    @property
    def optional(self) -> Mask:
        return self.prizes.optional if self.prizes else np.zeros(self.size, dtype=np.bool_)

    @property
    def has_fleet(self) -> bool:
        """Whether the types have counts of their own. Else `most` alone limits the one type."""
        return self.types[0].count < NO_LIMIT

    @property
    def cautious(self) -> "Model":
        """For finding plans. What is proved of it need not hold for the problem."""
        own = self.rounded_up or self
        return replace(
            own, costs=own.lengths, fewest=self.fewest, most=self.most, priced=self.priced
        )

    def changed(self, change: Callable[["Model"], "Model"]) -> "Model":
        """A change to the stops, the types or the profiles must be made in both sets of numbers."""
        return replace(change(self), rounded_up=self.rounded_up and change(self.rounded_up))

    # Routes and plans, by the evaluator.

    def evaluate(self, route: Route, finished: bool = True) -> Evaluation:
        own, priced = self.types[route.vehicle], self.priced or Resource.LENGTH
        profile = self.profiles[own.profile]
        return evaluate(self.stops, own, profile, route, priced, self.forbidden, finished)

    def route_cost(self, route: Route) -> int:
        return self.evaluate(route).cost if self.priced else along(self.costs, route)

    def fits(self, route: Route) -> bool:
        """Whether its own vehicle may drive it."""
        return self.evaluate(route).valid

    def left_out(self, routes: Routes) -> list[int]:
        return sorted(set(range(1, self.size)).difference(*routes))

    def lost(self, routes: Routes) -> int:
        return int(self.prizes.amounts[self.left_out(routes)].sum()) if self.prizes else 0

    def cost(self, routes: Routes) -> int:
        loops = self.costs.diagonal()[self.left_out(routes)].tolist() if self.prizes else []
        return sum(map(self.route_cost, routes)) + sum(loops)

    def allows(self, routes: Routes) -> bool:
        left_out, driving = self.left_out(routes), Counter(route.vehicle for route in routes)
        return (
            self.fewest <= len(routes) <= self.most
            and all(routes)
            and sum(map(len, routes)) + len(left_out) == self.size - 1
            and bool(self.optional[left_out].all())
            and (not self.prizes or self.lost(routes) <= self.prizes.most_lost)
            and all(map(self.fits, routes))
            and all(count <= self.types[vehicle].count for vehicle, count in driving.items())
        )

    # What holds for every vehicle, which is all that most relaxations see.

    @cached_property
    def windows(self) -> Windows | None:
        earliest, latest, finish = zip(*(each.shift for each in self.types), strict=True)
        widest = Shift(min(earliest), max(latest), max(finish))
        if self.stops.windows is not None:
            return Windows(self.stops.windows[0], self.stops.windows[1], widest)
        always = np.zeros(self.size, np.int64), np.full(self.size, NEVER)
        return Windows(*always, widest) if any(e.shift != Shift() for e in self.types) else None

    @cached_property
    def usage(self) -> dict[Resource, Usage]:
        """The length is always there, and its limit bars the forbidden arcs."""
        sums = {
            each: (ways.arcs, self.forbidden - 1) for each, ways in self.profiles[0].ways.items()
        }
        for dimension, loads in enumerate(self.stops.loads):
            # Rounded down, a total is short by less than a unit for each stop.
            total = int(loads.sum()) + self.size * bool(self.rounded_up)
            sums[Resource.load(dimension)] = loads, total
        if any(each.max_stops < NO_LIMIT for each in self.types):
            sums[Resource.STOPS] = np.arange(self.size).clip(max=1), self.size - 1
        usage = {}
        for resource, (amounts, loosest) in sums.items():
            limit = min(loosest, max(each.limit(resource) for each in self.types))
            windows = self.windows if resource == Resource.DURATION else None
            usage[resource] = Usage(amounts, limit, loosest, windows)
        return usage

    @property
    def binding(self) -> dict[Resource, Usage]:
        return {resource: each for resource, each in self.usage.items() if each.binds}

    @property
    def limited(self) -> list[Resource]:
        """For any of the types."""
        return [each for each, own in self.usage.items() if min(self.limits(each)) < own.loosest]

    def limits(self, resource: Resource) -> list[int]:
        """Of each type."""
        return [min(each.limit(resource), self.usage[resource].limit) for each in self.types]

    @property
    def route_cost_limit(self) -> int:
        limits = (each.limit for each in self.usage.values() if each.amounts is self.costs)
        return min(limits, default=self.forbidden - 1)

    @property
    def cost_limit(self) -> int:
        return min(self.forbidden - 1, self.dearest, self.most * self.route_cost_limit)
