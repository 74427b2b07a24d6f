"""Which plan is better: the one with the lower value, and of equals the cheaper.

Every objective is proved through problems of least cost. The plans of at most some value form
one, and a bound on their cost by the objective's yardstick is a bound on the value.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from advrp.model.assembly import reassembled
from advrp.model.model import Model, Resource, Routes
from advrp.model.paths import Paths
from advrp.model.variants import priced_by, with_limit, with_stops


@dataclass(frozen=True)
class Objective:
    """The least total. The others are its subclasses."""

    def value(self, model: Model, routes: Routes) -> int:
        return model.cost(routes)

    def first_bound(self, paths: Paths) -> int:
        """A bound that needs no solver."""
        cheapest = min(each.unit_cost for each in paths.model.types)
        return cheapest * paths.least_total(Resource.LENGTH)

    def at_most(self, model: Model, value: int) -> Model:
        """The model of the plans with no higher value."""
        return replace(model, dearest=value)

    def yardstick(self, model: Model) -> Model:
        """The same rules, with the costs that say most of the value."""
        return model

    def bound(self, yardstick: Model, cost: int) -> int:
        """The least value of a plan that costs this much by the yardstick."""
        return cost


TOTAL = Objective()


@dataclass(frozen=True)
class Longest(Objective):
    resource: Resource

    def value(self, model: Model, routes: Routes) -> int:
        return max(model.evaluate(route).used[self.resource] for route in routes)

    def first_bound(self, paths: Paths) -> int:
        shared_out = self.bound(paths.model, paths.least_total(self.resource))
        return max(shared_out, int(paths.round_trips(self.resource).max()))

    def at_most(self, model: Model, value: int) -> Model:
        return with_limit(model, self.resource, value)

    def yardstick(self, model: Model) -> Model:
        return priced_by(model, self.resource)

    def bound(self, yardstick: Model, cost: int) -> int:
        return -(-cost // yardstick.most)


@dataclass(frozen=True)
class Vehicles(Objective):
    def value(self, model: Model, routes: Routes) -> int:
        return len(routes)

    def first_bound(self, paths: Paths) -> int:
        needs = (
            -(-paths.least_total(resource) // max(1, each.limit))
            for resource, each in paths.model.binding.items()
        )
        return max([paths.model.fewest, *needs])

    def at_most(self, model: Model, value: int) -> Model:
        return replace(model, most=value)

    def yardstick(self, model: Model) -> Model:
        timed = Resource.DURATION in model.binding
        return priced_by(model, Resource.DURATION if timed else Resource.LENGTH)

    def bound(self, yardstick: Model, cost: int) -> int:
        return -(-cost // max(1, yardstick.route_cost_limit))


@dataclass(frozen=True)
class Served(Objective):
    """Its value is the prize that is lost."""

    def value(self, model: Model, routes: Routes) -> int:
        return model.lost(routes)

    def first_bound(self, paths: Paths) -> int:
        """Fill the fleet's room in each sum with the stops that give most for their share."""
        model = paths.model
        if model.prizes is None:
            return 0
        prizes, open_to = model.prizes.amounts, paths.reachable() & model.optional
        gains = [int(prizes[open_to].sum())]
        for resource, each in model.binding.items():
            shares = paths.shares(resource)
            room = model.most * each.limit - sum(shares[1:][~model.optional[1:]].tolist())
            gains.append(_knapsack(prizes[open_to].tolist(), shares[open_to].tolist(), room))
        return int(prizes[model.optional].sum()) - min(gains)

    def at_most(self, model: Model, value: int) -> Model:
        prizes = model.prizes and replace(model.prizes, most_lost=value)
        return reassembled(with_stops(model, prizes=prizes)) if prizes else model

    def yardstick(self, model: Model) -> Model:
        costs = np.where(model.lengths < model.forbidden, 0, model.forbidden)
        if model.prizes:
            loops = np.flatnonzero(model.optional)
            costs[loops, loops] = model.prizes.amounts[loops]
        most_lost = model.prizes.most_lost if model.prizes else 0
        return replace(model, costs=costs, dearest=most_lost, priced=None)


def _knapsack(prizes: list[int], sizes: list[int], room: int) -> int:
    """The most prize that fits, if the last item may be cut."""
    items = sorted(filter(all, zip(prizes, sizes, strict=True)), key=lambda each: Fraction(*each))
    gain = sum(prizes) - sum(prize for prize, _ in items)
    for prize, size in reversed(items):
        gain += prize * min(size, max(0, room)) // size
        room -= size
    return gain
