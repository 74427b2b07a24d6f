"""Other hours that would allow a plan: an earlier start, or some windows that close later."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from advrp.model.fleet import VehicleType
from advrp.model.model import Integers, Model, Routes
from advrp.model.usage import NEVER
from advrp.model.variants import with_stops, with_types
from advrp.solvers.diagnosis import Remedy

Solver = Callable[[Model], Routes | None]

HALVINGS = 8
MOST_RESTORED = 6  # windows, of which each takes a solve to see whether it may stay as it is


def other_hours(model: Model, solver: Solver) -> Iterator[Remedy]:
    if model.windows is None:
        return

    def lateness(routes: Routes) -> Integers:
        late = np.zeros(model.size, dtype=np.int64)
        for route in routes:
            np.maximum.at(late, [*route, 0], model.evaluate(route).lateness)
        return late

    def worst(routes: Routes) -> int:
        return int(lateness(routes).max())

    if routes := _least(lambda sooner: solver(_starting(model, sooner)), worst):
        yield Remedy(routes, sooner=True)
    if routes := _least(lambda later: solver(closing(model, later)), worst):
        for node in np.flatnonzero(lateness(routes))[:MOST_RESTORED]:
            later = worst(routes) * (lateness(routes) > 0) * (np.arange(model.size) != node)
            routes = (later.any() and solver(closing(model, later))) or routes
        yield Remedy(routes)


def closing(model: Model, later: int | Integers) -> Model:
    """With each node's window open so much longer. The depot's stands for the shifts."""
    assert model.windows
    earliest, latest, _ = model.windows
    longer = np.broadcast_to(later, latest.shape)

    def extended(vehicle: VehicleType) -> VehicleType:
        finish = min(NEVER, vehicle.shift.latest_finish + int(longer[0]))
        return replace(vehicle, shift=vehicle.shift._replace(latest_finish=finish))

    windows = np.array([earliest, np.minimum(latest + longer, NEVER)])
    return with_stops(with_types(model, extended), windows=windows)


def _starting(model: Model, sooner: int) -> Model:
    """With every vehicle free to leave so much sooner, but not before midnight."""

    def earlier(vehicle: VehicleType) -> VehicleType:
        start = max(0, vehicle.shift.earliest_start - sooner)
        return replace(vehicle, shift=vehicle.shift._replace(earliest_start=start))

    return with_types(model, earlier)


def _least(solved: Callable[[int], Routes | None], need: Callable[[Routes], int]) -> Routes | None:
    """The plan that needs the least change, as far as a few halvings find it."""
    best, too_little = solved(NEVER), 0
    for _ in range(HALVINGS):
        if not best or need(best) - too_little < 2:
            break
        middle = (too_little + need(best)) // 2
        if routes := solved(middle):
            best = routes
        else:
            too_little = middle
    return best
