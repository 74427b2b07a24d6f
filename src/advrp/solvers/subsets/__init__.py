"""A dynamic program over the sets of stops, which settles a small problem in plain numpy.

It finds the best route through each set, and then the best split of the stops into such sets.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from advrp.model.model import Model, Resource, Route, Routes, Usage
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL, Longest, Objective
from advrp.model.paths import Paths
from advrp.model.variants import of_type
from advrp.solvers.nearest import nearest_neighbours
from advrp.solvers.subsets.duals import Options
from advrp.solvers.subsets.pace import GivenUp, Pace
from advrp.solvers.subsets.routes import Column, best_routes
from advrp.solvers.subsets.split import best_split

Further = Callable[[int], Sequence[Usage]]  # more limits for each type of vehicle

SURE_STOPS = 15
MOST_STOPS = 55  # a set and a count of vehicles must fit in one whole number
# The work that it may do, up to so many stops. More settles more problems, and is lost on the rest.
WORK = {SURE_STOPS: 10**8, 20: 25 * 10**6, 30: 5 * 10**6, MOST_STOPS: 2 * 10**6}
# For each second of a time limit, which leaves most of it to the search. Up to the sure stops it
# may do a second's work under any limit, so that they seldom need the search to be compiled.
TIMED_WORK = 10**7


def _none(vehicle: int) -> Sequence[Usage]:
    return ()


def settle(monitor: Monitor, unrounded: Further) -> bool:
    """Whether it left no work for another solver: it has a proof, or the solve was stopped.

    `unrounded` gives the limited sums with every digit, for when the judge refuses the best plan.
    """
    # It ends so soon that it is better late with a plan than on time with none.
    pace = pace_for(
        monitor,
        lambda: (
            monitor.out_of_time()
            and (monitor.reporter.cancelled or monitor.best.routes is not None)
        ),
    )
    if pace.work_left < 0:
        return False
    _offer_rough_plan(monitor)
    with suppress(GivenUp):
        if _solve(monitor, _none, pace) or _solve(monitor, unrounded, pace):
            return True
    return pace.stopped()


def pace_for(monitor: Monitor, stopped: Callable[[], bool]) -> Pace:
    """By the size and the time limit alone, and never by the clock."""
    stops = monitor.model.size - 1
    work = next((work for most, work in WORK.items() if stops <= most), -1)
    seconds = max(monitor.clock.limit, 1 if stops <= SURE_STOPS else 0)
    return Pace(int(min(work, TIMED_WORK * seconds)), stopped)


def best_plan(
    model: Model, objective: Objective, pace: Pace, further: Further = _none
) -> Routes | None:
    """None if there is no plan that keeps the model's limits, and those of the further sums.

    Ties go to the least total, except under `Longest`. With prizes, the least is lost.

    Raises:
        GivenUp: if the pace says so.
    """
    pace.expect(0)
    goal = objective.resource if isinstance(objective, Longest) else Resource.LENGTH
    found, costs = [], []
    for vehicle, kind in enumerate(model.types):
        own = of_type(model, vehicle)
        paths = Paths.of(own)
        kept = (each for each, usage in own.usage.items() if usage.binds or usage.windows)
        columns = [
            Column(own.usage[each], paths.back[each]) for each in dict.fromkeys((goal, *kept))
        ]
        columns += [Column(each, np.zeros(model.size, dtype=object)) for each in further(vehicle)]
        found.append(routes := best_routes(paths.usable(), columns, pace))
        priced = kind.fixed_cost + kind.unit_cost * routes.costs
        costs.append(routes.costs if isinstance(objective, Longest) else priced)
    types = np.repeat(np.arange(len(found)), list(map(len, costs)))
    sets = np.concatenate([routes.sets for routes in found])
    chosen = best_split(model, objective, Options(sets, np.concatenate(costs), types), pace)
    if chosen is None:
        return None
    numbers = np.arange(len(types)) - np.searchsorted(types, types)
    return sorted(Route(found[types[k]].route(numbers[k]), int(types[k])) for k in chosen)


def _solve(monitor: Monitor, further: Further, pace: Pace) -> bool:
    """Whether the judge had no fault to find."""
    model, objective = monitor.model, monitor.best.objective
    routes = best_plan(model, objective, pace, further)
    if routes is None:
        monitor.best.prove(model.forbidden)
        return True
    value = objective.value(model, routes)
    monitor.best.prove(value)
    monitor.best.offer(routes)
    if isinstance(objective, Longest):
        routes = best_plan(objective.at_most(model, value), TOTAL, pace, further) or routes
        monitor.best.offer(routes)
    return monitor.best.routes is routes


def _offer_rough_plan(monitor: Monitor) -> None:
    """So that a solve that is stopped early has a plan and a bound."""
    model = monitor.model
    monitor.best.prove(monitor.best.objective.first_bound(Paths.of(model)))
    routes = nearest_neighbours(model)[: model.most]
    while 0 < len(routes) < model.fewest and len(longest := max(routes, key=len)) > 1:
        routes.append(Route(longest[len(longest) // 2 :]))
        del longest[len(longest) // 2 :]
    if model.allows(routes):
        monitor.best.offer(routes)
