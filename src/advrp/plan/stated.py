"""A Plan from routes, with every figure that follows from them."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from advrp.errors import InputError
from advrp.plan.measure import (
    Rows,
    cost_of,
    measured,
    total_distance_of,
    unserved_of,
    value_of,
    with_vehicles,
)
from advrp.plan.plan import Plan, Route
from advrp.plan.route_rows import RouteRows, vehicle_of
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import plain


def with_routes(plan: Plan, problem: Problem, routes: Rows) -> Plan:
    """The plan with these routes, and every figure that follows from them.

    A named vehicle that stays at home gets no route.
    """
    driven = [each for each in with_vehicles(problem, routes) if each or each.vehicle is None]
    rows = unserved_of(problem, driven) if problem.objective == "served" else []
    unserved = tuple(problem.labels[row] for row in rows)
    numbers = {route.indices: route.number for route in plan.routes}
    return replace(
        plan,
        cost=plain(cost_of(problem, driven)),
        distance=plain(total_distance_of(problem, driven)),
        routes=tuple(replace(measured(problem, r), number=numbers.get(tuple(r))) for r in driven),
        objective=problem.objective,
        value=plain(value_of(problem, driven)),
        unserved=unserved,
        unserved_reasons=plan.unserved_reasons if unserved == plan.unserved else (),
        time_unit=problem.duration_unit if problem.on_the_clock else "",
    )


def stated_plan(
    problem: Problem,
    routes: Sequence[Sequence[int | str]],
    vehicles: Sequence[str | None] = (),
) -> Plan:
    """Routes from elsewhere, by rows or by labels: measured if they can be, and not judged.

    `vehicles` are the names of their vehicles, where the routes are no RouteRows.
    """
    names = vehicles or [
        None if number is None else problem.fleet_vehicles[number].name
        for number in map(vehicle_of, routes)
    ]
    # An unknown stop or vehicle, or a forbidden arc.
    with suppress(InputError, IndexError, OverflowError):
        known = [
            RouteRows(
                (stop if isinstance(stop, int) else problem.row(stop) for stop in route),
                None if name is None else problem.roster.number(name),
            )
            for route, name in zip(routes, names, strict=True)
        ]
        if all(row >= 0 for rows in known for row in rows):
            return with_routes(Plan("feasible"), problem, known)
    unmeasured = (
        Route(
            tuple(stop for stop in route if isinstance(stop, str)),
            tuple(stop for stop in route if isinstance(stop, int)),
            math.nan,
            vehicle=name,
        )
        for route, name in zip(routes, names, strict=True)
    )
    return Plan("feasible", routes=tuple(unmeasured))


def numbered(plan: Plan, names: Sequence[str]) -> Plan:
    """With the numbers that a file gives its routes, where those do not simply count them."""
    own = len(set(names)) == len(plan.routes) and not any(route.vehicle for route in plan.routes)
    if not own or not all(name.isdecimal() and 0 < len(name.lstrip("0")) < 9 for name in names):
        return plan
    pairs = list(zip(plan.routes, map(int, names), strict=True))
    if [number for _, number in pairs] == list(range(1, len(pairs) + 1)):
        return plan
    return replace(plan, routes=tuple(replace(route, number=number) for route, number in pairs))
