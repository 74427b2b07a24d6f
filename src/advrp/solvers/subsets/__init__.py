"""A dynamic program over the sets of stops, which solves a small problem with no compiled code.

It finds the best route through each set, and then the best split of the stops into such sets.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from advrp.model.evaluator import Evaluation
from advrp.model.model import Integers, Model, Resource, Route, Routes, Usage
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL, Longest, Objective
from advrp.model.paths import Paths
from advrp.model.rules import keeping, relaxed
from advrp.model.variants import of_type
from advrp.solvers.nearest import nearest_neighbours
from advrp.solvers.subsets import labels
from advrp.solvers.subsets.duals import Options
from advrp.solvers.subsets.pace import GivenUp, Pace
from advrp.solvers.subsets.routes import Column, best_routes
from advrp.solvers.subsets.split import best_split

Unrounded = Callable[[int], Sequence[Usage]]  # for each type, limited sums with every digit

KEEPS = {"loads", "windows", "needs", "prizes", "count", "profile", "fixed_cost", "unit_cost"}
KEEPS |= {"max_length", "max_duration", "max_stops", "capacity", "lacks", "shift"}

SURE_STOPS = 15
MOST_STOPS = 55  # a set and a count of vehicles must fit in one whole number
# The work that it may do, up to so many stops. More settles more problems, and is lost on the rest.
WORK = {SURE_STOPS: 10**8, 20: 25 * 10**6, 30: 5 * 10**6, MOST_STOPS: 2 * 10**6}
# For each second of a time limit, which leaves most of it to the search. Up to the sure stops it
# may do a second's work under any limit, so that they seldom need the search to be compiled.
TIMED_WORK = 10**7


def _none(vehicle: int) -> Sequence[Usage]:
    return ()


def solve_small(monitor: Monitor, unrounded: Unrounded) -> bool:
    """Whether it left no work for another solver: it has a proof, or the solve was cancelled.

    The unrounded sums are for when the judge refuses the best plan.
    """
    # Up to the sure stops it ends so soon that it is better late with the optimum.
    patient, reporter = monitor.model.size - 1 <= SURE_STOPS, monitor.reporter
    pace = pace_for(monitor, lambda: monitor.out_of_time() and (reporter.cancelled or not patient))
    if pace.work_left < 0:
        return False
    _offer_rough_plan(monitor)
    own = monitor if _suits_evaluator(monitor.model) else keeping(monitor, KEEPS)
    with suppress(GivenUp):
        if _solve(own, _none, pace) or _solve(own, unrounded, pace):
            return monitor.best.solved
    return reporter.cancelled


def pace_for(monitor: Monitor, stopped: Callable[[], bool]) -> Pace:
    """By the size and the time limit alone, and never by the clock."""
    stops = monitor.model.size - 1
    work = next((work for most, work in WORK.items() if stops <= most), -1)
    seconds = max(monitor.clock.limit, 1 if stops <= SURE_STOPS else 0)
    return Pace(int(min(work, TIMED_WORK * seconds)), stopped)


def best_plan(
    model: Model, objective: Objective, pace: Pace, unrounded: Unrounded = _none
) -> Routes | None:
    """None if no plan keeps the model's limits, and those of the unrounded sums.

    Ties go to the least total, except under `Longest`. With prizes, the least is lost. Beyond the
    evaluator's reach, the plan keeps only the rules in KEEPS.

    Raises:
        GivenUp: if the pace says so.
    """
    pace.expect(0)
    vehicles = range(len(model.types))
    if _suits_evaluator(model):
        found = [_by_evaluator(model, objective, each, pace) for each in vehicles]
    else:
        found = [_by_columns(model, objective, each, pace, unrounded) for each in vehicles]
    sets, costs, routes = zip(*found, strict=True)
    types = np.repeat(np.arange(len(found)), list(map(len, sets)))
    options = Options(np.concatenate(sets), np.concatenate(costs), types)
    if (chosen := best_split(model, objective, options, pace)) is None:
        return None
    numbers = np.arange(len(types)) - np.searchsorted(types, types)
    return sorted(Route(routes[types[k]](numbers[k]), int(types[k])) for k in chosen)


class _Found(NamedTuple):
    """The best route of one type for each set of stops that it can serve."""

    sets: Integers
    costs: Integers  # under `Longest`, what is to be short
    route: Callable[[int], Route]


def _suits_evaluator(model: Model) -> bool:
    return model.size - 1 <= labels.MOST_STOPS and relaxed(model, KEEPS) is not model


def _by_evaluator(model: Model, objective: Objective, vehicle: int, pace: Pace) -> _Found:
    def measure(route: Evaluation) -> int:
        return route.used[objective.resource] if isinstance(objective, Longest) else route.cost

    best = labels.best_routes_by_evaluator(model, vehicle, measure, pace)
    costs, routes = [cost for cost, _ in best.values()], [route for _, route in best.values()]
    return _Found(np.array([*best], np.int64), np.array(costs, np.int64), routes.__getitem__)


def _by_columns(
    model: Model, objective: Objective, vehicle: int, pace: Pace, unrounded: Unrounded
) -> _Found:
    own, kind = of_type(model, vehicle), model.types[vehicle]
    paths = Paths.of(own)
    goal = objective.resource if isinstance(objective, Longest) else Resource.LENGTH
    kept = (each for each, usage in own.usage.items() if usage.binds or usage.windows)
    columns = [Column(own.usage[each], paths.back[each]) for each in dict.fromkeys((goal, *kept))]
    columns += [Column(each, np.zeros(model.size, dtype=object)) for each in unrounded(vehicle)]
    best = best_routes(paths.usable(), columns, pace)
    priced = kind.fixed_cost + kind.unit_cost * best.costs
    return _Found(best.sets, best.costs if isinstance(objective, Longest) else priced, best.route)


def _solve(monitor: Monitor, unrounded: Unrounded, pace: Pace) -> bool:
    """Whether the judge had no fault to find."""
    model, objective = monitor.model, monitor.best.objective
    routes = best_plan(model, objective, pace, unrounded)
    if routes is None:
        monitor.best.prove(model.forbidden)
        return True
    value = objective.value(model, routes)
    monitor.best.prove(value)
    monitor.best.offer(routes)
    if isinstance(objective, Longest):
        routes = best_plan(objective.at_most(model, value), TOTAL, pace, unrounded) or routes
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
