"""A rough plan at once, for problems so large that the search takes a while to give its first."""

import numpy as np

from advrp.model.model import NO_LIMIT, Integers, Mask, Model, Route, Routes
from advrp.model.usage import Shift


def nearest_neighbours(model: Model) -> Routes:
    """It ignores the fleet, and leaves out a stop that fits no route: the plan needs a check."""
    model = model.cautious
    waiting = np.arange(model.size) > 0
    homes = [
        each.amounts[:, 0].copy() if each.on_arcs else 0 * each.amounts
        for each in model.usage.values()
    ]
    routes = []
    while route := _route(model, homes, waiting):
        routes.append(route)
    return routes


def _route(model: Model, homes: list[Integers], waiting: Mask) -> Route:
    """Go on to the nearest waiting stop from which the way home is within every limit.

    Under windows, that is the one that can be served soonest.
    """
    route, windows = Route(), model.windows
    now, _, finish = windows.shift if windows else Shift()
    here, rooms = 0, [each.limit for each in model.usage.values()]
    while True:
        steps = [
            each.amounts[here] if each.on_arcs else each.amounts for each in model.usage.values()
        ]
        fits, nearness = waiting.copy(), model.lengths[here]
        for step, home, room, each in zip(steps, homes, rooms, model.usage.values(), strict=True):
            if each.windows:
                nearness = np.maximum(now + step, each.windows.earliest)
                fits &= nearness <= np.minimum(each.windows.latest, finish - home)
            fits &= step + home <= room
        here = int(np.where(fits, nearness, NO_LIMIT).argmin())
        if not fits[here]:
            return route
        route.append(here)
        waiting[here], now = False, int(nearness[here])
        rooms = [room - int(step[here]) for step, room in zip(steps, rooms, strict=True)]
