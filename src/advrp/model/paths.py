"""Shortest paths from and to the depot. Direct arcs prove nothing, for a detour may be shorter."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from advrp.model.model import Integers, Mask, Model, Resource

CELLS_A_BLOCK = 2**16  # small enough that a block's temporaries stay in the cache
SWEEPS = 5


@dataclass(frozen=True)
class Paths:
    """For each sum, the least that a route has used on reaching a node, and needs to get home."""

    model: Model
    out: Mapping[Resource, Integers]  # `forbidden` where there is no way
    back: Mapping[Resource, Integers]

    @classmethod
    def of(cls, model: Model) -> "Paths":
        out, back = {}, {}
        for resource, each in model.usage.items():
            if each.on_arcs:
                out[resource] = shortest_ways(each.amounts, model.forbidden)
                back[resource] = _homeward(each.amounts, model.forbidden)
            else:
                out[resource], back[resource] = each.amounts, 0 * each.amounts
        return cls(model, out, back)

    def round_trips(self, resource: Resource) -> Integers:
        """The least of any route through each stop."""
        return self.out[resource] + self.back[resource]

    def times(self) -> tuple[Integers, Integers]:
        """Given windows, the soonest and the last time at which a route can be at each node."""
        windows = self.model.windows
        assert windows
        start, _, finish = windows.shift
        soonest = np.maximum(windows.earliest, start + self.out[Resource.DURATION])
        return soonest, np.minimum(windows.latest, finish - self.back[Resource.DURATION])

    def reachable(self) -> Mask:
        """The stops of which no limit or window alone rules out every route."""
        within = [
            self.round_trips(resource) <= each.limit for resource, each in self.model.usage.items()
        ]
        within += [np.less_equal(*self.times())] if self.model.windows else []
        return np.asarray(np.all(within, axis=0))

    def usable(self, rows: slice = slice(None)) -> Mask:
        """The arcs from these tails that some route within the limits could drive."""
        tails = np.arange(self.model.size)[rows]
        usable = np.ones((len(tails), self.model.size), dtype=np.bool_)
        for resource, each in self.model.usage.items():
            amounts = each.amounts[rows] if each.on_arcs else each.amounts
            usable &= self.out[resource][rows, None] + amounts + self.back[resource] <= each.limit
            if each.windows:
                soonest, last = self.times()
                usable &= np.maximum(soonest[rows, None] + amounts, soonest) <= last
                usable &= (soonest <= last)[rows, None]
        usable[np.arange(len(tails)), tails] = self.model.optional[rows]
        return usable

    def usable_by_blocks(self) -> Iterator[tuple[slice, Mask]]:
        """Without the loops, and in little memory."""
        height = max(1, CELLS_A_BLOCK // self.model.size)
        for top in range(0, self.model.size, height):
            usable = self.usable(slice(top, top + height))
            np.fill_diagonal(usable[:, top:], False)
            yield slice(top, top + height), usable

    def shares(self, resource: Resource) -> Integers:
        """The least that each node adds to a sum: its own amount, or its shortest way in and on.

        The way in comes first, since it holds the stop's service.
        """
        each = self.model.usage[resource]
        if not each.on_arcs:
            return each.amounts
        blocks = list(self.usable_by_blocks())
        way_in = np.full(self.model.size, each.limit)
        for rows, usable in blocks:
            way_in = np.minimum(way_in, each.amounts[rows].min(0, initial=each.limit, where=usable))
        way_on = [
            (each.amounts[rows] - way_in).min(1, initial=each.limit, where=usable)
            for rows, usable in blocks
        ]
        return np.asarray(way_in + np.concatenate(way_on))

    def least_total(self, resource: Resource) -> int:
        """Of all the routes together, if no stop is left out that may not be."""
        needed = ~self.model.optional
        needed[0] = self.model.fewest > 0
        return max(sum(self.shares(resource)[needed].tolist()), self.radial(resource))

    def radial(self, resource: Resource) -> int:
        """The same, from the trips that the loads call for. It is close where routes are many.

        No route is shorter than the trip to its farthest stop. Take the stops from the farthest
        in: each time that they pass a whole number of loads, one more route must come so far.
        """
        needed = np.flatnonzero(~self.model.optional)[1:]
        trips = self.round_trips(resource)[needed]
        order, totals = np.argsort(-trips), [0]
        for each in self.model.binding.values():
            if not each.on_arcs and each.limit > 0:
                routes = -(-each.amounts[needed[order]].cumsum() // each.limit)
                totals.append(sum(trips[order][np.diff(routes, prepend=0) > 0].tolist()))
        return max(totals)

    def radial_cost(self) -> float:
        """With types of vehicle: each stop pays for its share of a load, on the cheapest trip."""
        model, totals = self.model, [0.0]
        if not model.has_fleet or model.priced is None:
            return 0.0
        trips = self.round_trips(model.priced).astype(np.float64)
        for resource in (name for name, each in model.usage.items() if not each.on_arcs):
            costs = [
                (own.fixed_cost + own.unit_cost * trips) / max(1, limit)
                for own, limit in zip(model.types, model.limits(resource), strict=True)
            ]
            totals.append(float(np.min(costs, axis=0) @ (self.shares(resource) * ~model.optional)))
        return (1 - 1e-9) * max(totals)


def _homeward(lengths: Integers, unreachable: int) -> Integers:
    """Dijkstra's method would read columns, which is slow. Most matrices need only a few sweeps."""
    distance: Integers = np.minimum(lengths[:, 0], unreachable)
    distance[0] = 0
    for _ in range(SWEEPS):
        before = distance.copy()
        for node in before.argsort():
            distance[node] = min(distance[node], (lengths[node] + distance).min())
        if (distance == before).all():
            return distance
    return shortest_ways(lengths.T, unreachable)


def shortest_ways(lengths: Integers, unreachable: int, source: int = 0) -> Integers:
    """In whole numbers: scipy's works in floats, and takes an arc of length 0 for no arc."""
    distance: Integers = np.minimum(lengths[source], unreachable)
    distance[source] = 0
    settled = np.zeros(len(lengths), dtype=np.int64)
    settled[source] = unreachable
    for _ in range(len(lengths) - 2):
        nearest = (distance + settled).argmin()
        settled[nearest] = unreachable + 1
        np.minimum(distance, distance[nearest] + lengths[nearest], out=distance)
    return distance
