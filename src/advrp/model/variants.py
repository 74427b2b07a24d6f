"""Models that differ from a given one in a rule or two, for the proofs and for the advice."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from advrp.model.assembly import mapped, reassembled, with_least_costs
from advrp.model.fleet import VehicleType, Ways
from advrp.model.model import NO_LIMIT, Model, Resource


def with_types(model: Model, change: Callable[[VehicleType], VehicleType]) -> Model:
    return model.changed(lambda own: replace(own, types=tuple(map(change, own.types))))


def with_stops(model: Model, **fields: Any) -> Model:
    return model.changed(lambda own: replace(own, stops=replace(own.stops, **fields)))


def with_fleet(model: Model, fewest: int, most: int, counts: list[int] | None = None) -> Model:
    def counted(own: Model) -> Model:
        pairs = zip(own.types, counts or [each.count for each in own.types], strict=True)
        return replace(own, types=tuple(replace(each, count=count) for each, count in pairs))

    return reassembled(replace(model.changed(counted), fewest=fewest, most=most))


def with_limit(model: Model, resource: Resource, limit: int | None) -> Model:
    """A lower limit is one more for each type. A higher one takes the place of their own."""
    old = model.usage[resource]
    looser = limit is None or limit > old.limit
    # The stops stay a resource, so that the least limit on them can be sought.
    wanted = (model.size if resource == Resource.STOPS else NO_LIMIT) if limit is None else limit

    def limited(own: Model, new: int) -> Model:
        types = (
            e.with_limit(resource, new if looser else min(new, e.limit(resource)))
            for e in own.types
        )
        return replace(own, types=tuple(types))

    # Rounding takes less than a unit from each arc and each service. So near to the user's own
    # limit, only the one that was made for the other numbers keeps their routes within it.
    other = model.rounded_up
    if other and (looser or wanted < old.limit - 3 * model.size):
        other = limited(other, min(NO_LIMIT, wanted + other.least_excess.get(resource, 0) // 2))
    return replace(limited(model, wanted), rounded_up=other)


def priced_by(model: Model, resource: Resource) -> Model:
    """In which a route costs what it uses of that, whatever its vehicle."""
    free = with_types(model, lambda each: replace(each, fixed_cost=0, unit_cost=1))
    return with_least_costs(replace(free, priced=resource))


def of_type(model: Model, vehicle: int) -> Model:
    """With that type's own limits, ends and costs, and no road to a stop that it cannot serve.

    It is for the routes of that type, and its plans need not be this model's.
    """
    own, needs = model.types[vehicle], model.stops.needs
    if len(model.types) == 1 and needs is None:
        return model
    barred = np.flatnonzero([] if needs is None else needs & own.lacks)

    def alone(ways: Ways) -> Ways:
        arcs = ways.arcs.copy()
        arcs[0], arcs[:, 0] = ways.ends
        arcs[barred] = arcs[:, barred] = model.forbidden
        np.fill_diagonal(arcs, ways.arcs.diagonal())
        return Ways.of(arcs)

    single = replace(
        model,
        stops=replace(model.stops, needs=None),
        types=(replace(own, profile=0),),
        profiles=(mapped(model.profiles[own.profile], alone),),
        fewest=0,
        most=min(model.most, own.count),
        rounded_up=None,
    )
    return with_least_costs(single)
