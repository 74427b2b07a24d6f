"""Cheap proofs that no plan exists. They load no solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from advrp.model.paths import Paths

Measure = Literal["length", "load"]
CELLS_A_BLOCK = 2**16  # small enough that a block's temporaries stay in the cache


@dataclass(frozen=True)
class Stranded:
    """These stops have no way from the depot, or none back to it."""

    stops: list[int]
    outward: bool


@dataclass(frozen=True)
class Oversized:
    """Any route to one of these stops is over a limit. The worst comes first, with its amount."""

    measure: Measure
    stops: list[int]
    amount: int


@dataclass(frozen=True)
class Overloaded:
    """The routes add up to more than the whole fleet may take."""

    measure: Measure
    total: int
    vehicles: int  # that any plan needs


@dataclass(frozen=True)
class RouteEnds:
    """So many stops can only begin a route, or only end one."""

    vehicles: int
    place: Literal["first", "last"]


@dataclass(frozen=True)
class IdleVehicles:
    """An exact fleet is larger than the number of routes that there can be."""

    routes: int
    for_lack_of: Literal["stops", "roads"]


@dataclass(frozen=True)
class Exhausted:
    """No cheap proof: a lower bound rose above the cost of any plan."""


Cause = Stranded | Oversized | Overloaded | RouteEnds | IdleVehicles | Exhausted


def cheap_cause(paths: Paths) -> Cause | None:
    kinds = _stranded, _demands, _round_trips, _fleet
    return next((cause for kind in kinds for cause in kind(paths)), None)


def _stranded(paths: Paths) -> Iterator[Cause]:
    for lengths, outward in ((paths.out, True), (paths.back, False)):
        if stops := np.flatnonzero(lengths >= paths.model.forbidden).tolist():
            yield Stranded(stops, outward)


def _demands(paths: Paths) -> Iterator[Cause]:
    model, total = paths.model, int(paths.model.demands.sum())
    yield from _oversized("load", model.demands.tolist(), model.capacity)
    if total > model.capacity * model.most:
        yield Overloaded("load", total, -(-total // model.capacity))


def _round_trips(paths: Paths) -> Iterator[Cause]:
    if paths.model.length_binds:
        yield from _oversized("length", (paths.out + paths.back).tolist(), paths.model.limit)


def _oversized(measure: Measure, amounts: list[int], limit: int) -> Iterator[Cause]:
    if stops := [stop for stop, amount in enumerate(amounts) if amount > limit]:
        yield Oversized(measure, sorted(stops, key=lambda stop: -amounts[stop]), max(amounts))


def _fleet(paths: Paths) -> Iterator[Cause]:
    model = paths.model
    if model.fewest > model.most:
        yield IdleVehicles(model.size - 1, "stops")
    if model.most == model.size - 1 and model.fewest == 1:
        return

    entered, left = np.zeros(model.size, dtype=np.bool_), np.zeros(model.size, dtype=np.bool_)
    shortest_out = np.zeros(model.size, dtype=np.int64)
    height = max(1, CELLS_A_BLOCK // model.size)
    for rows in (slice(top, top + height) for top in range(0, model.size, height)):
        usable = paths.usable(rows)
        shortest_out[rows] = np.where(usable, model.lengths[rows], model.limit).min(axis=1)
        entered |= usable[rows.start == 0 :].any(axis=0)
        left[rows] = usable[:, 1:].any(axis=1)

    roads = min(
        int(np.count_nonzero(arcs < model.forbidden))
        for arcs in (model.lengths[0, 1:], model.lengths[1:, 0])
    )
    if roads < model.fewest:
        yield IdleVehicles(roads, "roads")
    if (first := int(np.count_nonzero(~entered[1:]))) > model.most:
        yield RouteEnds(first, "first")
    if (last := int(np.count_nonzero(~left[1:]))) > model.most:
        yield RouteEnds(last, "last")
    total = sum(shortest_out.tolist())
    if model.length_binds and model.limit and total > model.limit * model.most:
        yield Overloaded("length", total, -(-total // model.limit))
