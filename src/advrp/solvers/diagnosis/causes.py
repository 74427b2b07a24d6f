"""Cheap proofs that no plan exists. They load no solver."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from advrp.model.model import Integers, Resource
from advrp.model.paths import Paths, shortest_ways
from advrp.model.variants import of_type

MOMENTS = np.linspace(0, 1, 9)  # of the day, as shares of the stops whose windows have closed
CLASH_WIDTH = 4  # the stops that are tried at each, for each vehicle


@dataclass(frozen=True)
class Unservable:
    """For each type of vehicle, some rule bars every route to these stops."""

    stops: list[int]


@dataclass(frozen=True)
class Stranded:
    """These stops have no way from the depot, or none back to it."""

    stops: list[int]
    outward: bool


@dataclass(frozen=True)
class Oversized:
    """Any route to one of these stops is over a limit. The worst comes first, with its amount."""

    resource: Resource
    stops: list[int]
    amount: int


@dataclass(frozen=True)
class Overloaded:
    """The routes add up to more than the whole fleet may take."""

    resource: Resource
    total: int
    vehicles: int  # that any plan needs


@dataclass(frozen=True)
class RouteEnds:
    """So many stops can only begin a route, or only end one."""

    vehicles: int
    place: Literal["first", "last"]


@dataclass(frozen=True)
class Clash:
    """The windows of these stops let no vehicle serve two of them, and the vehicles are fewer."""

    stops: list[int]


@dataclass(frozen=True)
class IdleVehicles:
    """An exact fleet is larger than the number of routes that there can be."""

    routes: int
    for_lack_of: Literal["stops", "roads"]


@dataclass(frozen=True)
class Exhausted:
    """No cheap proof: a lower bound rose above the cost of any plan."""


Cause = (
    Unservable | Stranded | Oversized | Overloaded | RouteEnds | Clash | IdleVehicles | Exhausted
)


def cheap_cause(paths: Paths) -> Cause | None:
    """A stop that may be left out is no cause."""
    kinds = _unservable, _stranded, _oversized, _clash, _fleet, _overloaded
    return next((cause for kind in kinds for cause in kind(paths)), None)


def _unservable(paths: Paths) -> Iterator[Cause]:
    model, waiting = paths.model, ~paths.model.optional
    if not (model.has_fleet or model.windows):
        return
    for vehicle in range(len(model.types)):
        if not waiting[1:].any():
            return
        own = of_type(model, vehicle)
        waiting &= ~(paths if own is model else Paths.of(own)).reachable()
    if stops := (np.flatnonzero(waiting[1:]) + 1).tolist():
        yield Unservable(stops)


def _stranded(paths: Paths) -> Iterator[Cause]:
    model = paths.model
    for ways, outward in ((paths.out, True), (paths.back, False)):
        cut_off = (ways[Resource.LENGTH] >= model.forbidden) & ~model.optional
        if stops := np.flatnonzero(cut_off).tolist():
            yield Stranded(stops, outward)


def _oversized(paths: Paths) -> Iterator[Cause]:
    needed = np.flatnonzero(~paths.model.optional)[1:]
    for resource, each in reversed(paths.model.binding.items()):
        trips = paths.round_trips(resource)
        if stops := needed[trips[needed] > each.limit].tolist():
            stops.sort(key=lambda stop: -trips[stop])
            yield Oversized(resource, stops, int(trips[stops[0]]))
        if not each.on_arcs:
            yield from _too_much(paths, resource)


def _clash(paths: Paths) -> Iterator[Cause]:
    """Found by the direct arcs, and proved by the quickest ways."""
    model = paths.model
    if not model.windows or model.most >= model.size - 1:
        return
    durations, (soonest, last) = model.usage[Resource.DURATION].amounts, paths.times()

    def clashing(stops: Integers, ways: Callable[[int], Integers]) -> list[int]:
        chosen, follows = list[int](), {}
        for stop in stops.tolist():
            follows[stop] = soonest[stop] + ways(stop) <= last
            if not any(follows[stop][other] or follows[other][stop] for other in chosen):
                chosen.append(stop)
            else:
                del follows[stop]
        return chosen

    # Those whose windows lie closest around some moment are the likeliest to clash.
    needed = np.flatnonzero(~model.optional)[1:]
    for moment in np.unique(
        np.quantile(last[needed], MOMENTS, method="lower") if len(needed) else []
    ):
        off = np.maximum(last[needed] - moment, moment - soonest[needed])
        stops = clashing(
            needed[np.argsort(off, kind="stable")[: CLASH_WIDTH * (model.most + 1)]],
            durations.__getitem__,
        )
        if len(stops) > model.most:
            quickest = partial(shortest_ways, durations, model.forbidden)
            if len(stops := clashing(np.array(stops), quickest)) > model.most:
                yield Clash(sorted(stops))


def _fleet(paths: Paths) -> Iterator[Cause]:
    model = paths.model
    if model.fewest > model.most:
        yield IdleVehicles(model.size - 1, "stops")
    if _is_free(paths):
        return
    roads = min(
        int(np.count_nonzero(arcs < model.forbidden))
        for arcs in (model.lengths[0, 1:], model.lengths[1:, 0])
    )
    if roads < model.fewest:
        yield IdleVehicles(roads, "roads")

    entered, left = model.optional, model.optional
    for rows, usable in paths.usable_by_blocks():
        entered |= usable[rows.start == 0 :].any(axis=0)
        left[rows] |= usable[:, 1:].any(axis=1)
    if (first := int(np.count_nonzero(~entered[1:]))) > model.most:
        yield RouteEnds(first, "first")
    if (last := int(np.count_nonzero(~left[1:]))) > model.most:
        yield RouteEnds(last, "last")


def _overloaded(paths: Paths) -> Iterator[Cause]:
    for resource, each in paths.model.binding.items():
        if each.on_arcs and not _is_free(paths):
            yield from _too_much(paths, resource)


def _too_much(paths: Paths, resource: Resource) -> Iterator[Cause]:
    model, usage = paths.model, paths.model.usage[resource]
    total, limit, room = paths.least_total(resource), usage.limit, usage.limit * model.most
    of_types = zip(model.limits(resource), model.types, strict=True)
    room = min(room, sum(max(0, own) * each.count for own, each in of_types))
    if limit > 0 and total > max(0, room):
        yield Overloaded(resource, total, -(-total // limit))


def _is_free(paths: Paths) -> bool:
    """Whether there are as many vehicles as could be of use, and none has to go."""
    return paths.model.most == paths.model.size - 1 and paths.model.fewest <= 1
