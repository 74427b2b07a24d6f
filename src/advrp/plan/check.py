"""The judge of every plan: of the rules that its routes keep, and the figures that it states."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from advrp.errors import quoted
from advrp.plan.measure import (
    RouteRows,
    amount_of,
    cost_of,
    distance_of,
    route_cost_of,
    total_distance_of,
    unserved_of,
    value_of,
)
from advrp.plan.plan import Plan, Route
from advrp.plan.rules import as_route_rows, broken_rules, listed, require_valid
from advrp.plan.stated import with_routes
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number, plain, shown

Routes = Iterable[Iterable[int | str]] | Mapping[str, Iterable[int | str]]
Claim = tuple[str, Number | None, Fraction]  # what it is, as a plan states it, and in truth


def check(problem: Problem, plan: Plan | Routes) -> list[str]:
    """A sentence for each rule that the plan breaks. An empty list means that it is valid.

    `plan` is a Plan, or bare routes without the depot: lists of row numbers or of labels.
    With vehicle types, route k is vehicle k's, and is empty if that stays at home; or give a
    mapping from the vehicles' names to their stops.
    """
    if isinstance(plan, Plan) and not plan.found:
        return [f"The plan has no routes: its status is {plan.status}."]
    routes, broken = rows_of(problem, plan)
    broken += broken_rules(problem, routes)
    if not isinstance(plan, Plan):
        return broken
    if not broken:
        broken += _indices(problem, plan, routes)
    return broken or list(_stated_figures(problem, plan, routes))


def valid_plan(problem: Problem, plan: Plan | Routes) -> Plan:
    """With its routes measured afresh."""
    if not isinstance(plan, Plan | Mapping):
        plan = [route for _, route in named_routes(problem, plan)]  # they are read twice
    require_valid(check(problem, plan))
    routes = [route for route in rows_of(problem, plan)[0] if route]
    return with_routes(
        _with_rows(plan, routes) if isinstance(plan, Plan) else Plan("feasible"), problem, routes
    )


def _with_rows(plan: Plan, routes: list[RouteRows]) -> Plan:
    """A plan that was read may have only its stops' labels."""
    driven = (route for route in plan.routes if route.stops or route.indices)
    pairs = zip(driven, routes, strict=True)
    return replace(plan, routes=tuple(replace(route, indices=tuple(rows)) for route, rows in pairs))


def rows_of(problem: Problem, plan: Plan | Routes) -> tuple[list[RouteRows], list[str]]:
    return as_route_rows(problem, named_routes(problem, plan))


def named_routes(problem: Problem, plan: Plan | Routes) -> Sequence[tuple[object, Any]]:
    if isinstance(plan, Plan):
        return [(route.vehicle, route.stops or route.indices) for route in plan.routes]
    if isinstance(plan, Mapping) and problem.vehicle_types:
        return [(name, listed(route)) for name, route in plan.items()]
    return [
        (None, route if isinstance(route, RouteRows) else listed(route)) for route in listed(plan)
    ]


def _whose(problem: Problem, number: int, route: RouteRows) -> str:
    if route.vehicle is None:
        return f"Route {number}'s"
    return f"For the vehicle {quoted(problem.fleet_vehicles[route.vehicle].name)}, the"


def _indices(problem: Problem, plan: Plan, routes: list[RouteRows]) -> Iterator[str]:
    """A plan lists its stops twice, and a program may rely on either list."""
    indices = [
        RouteRows(route.indices or rows, rows.vehicle)
        for route, rows in zip(plan.routes, routes, strict=True)
    ]
    for number, (stated, rows) in enumerate(zip(indices, routes, strict=True), 1):
        if stated != rows:
            yield (
                f"{_whose(problem, number, rows)} indices are not the rows of its stops. "
                "Correct or remove them."
            )
    if indices != routes:
        yield from check(problem, indices)


def _stated_times(problem: Problem, route: Route, rows: RouteRows, whose: str) -> Iterator[Claim]:
    table = timetable_of(problem, rows)
    yield f"{whose} departure", route.departure, table.departure
    yield f"{whose} waiting", route.waiting, table.waiting
    for row, claim, truth in zip(rows, route.times, table.times, strict=False):
        yield f"{whose} time at {quoted(problem.labels[row])}", claim, truth


def _stated_figures(problem: Problem, plan: Plan, routes: list[RouteRows]) -> Iterator[str]:
    stated: list[Claim] = []
    for number, (route, rows) in enumerate(zip(plan.routes, routes, strict=True), 1):
        whose = _whose(problem, number, rows)
        stated.append((f"{whose} distance", route.distance, distance_of(problem, rows)))
        if problem.durations is not None and rows:
            duration = amount_of(problem, "duration", rows)
            stated.append((f"{whose} duration", route.duration, duration))
        if problem.on_the_clock and rows:
            if len(route.times) not in (0, len(rows)):
                yield f"{whose} times are not one for each stop. Correct or remove them."
            stated += _stated_times(problem, route, rows, whose)
        if route.vehicle is not None:
            stated.append((f"{whose} cost", route.cost, route_cost_of(problem, rows)))
        for rule, name in problem.load_names.items():
            stated.append(
                (f"{whose} {name}", route.loads.get(name), amount_of(problem, rule, rows))
            )
    stated.append(("The cost", plan.cost, cost_of(problem, routes)))
    if any(route.vehicle for route in plan.routes):
        stated.append(("The distance", plan.distance, total_distance_of(problem, routes)))
    if plan.objective == problem.objective != "total":
        stated.append(("The value", plan.value, value_of(problem, routes)))
    left_out = {problem.labels[row] for row in unserved_of(problem, routes)}
    if plan.unserved and set(plan.unserved) != left_out:
        yield "The stops given as unserved are not those that the routes leave out."
    for what, claim, truth in stated:
        whole = isinstance(claim, int) and truth.denominator == 1
        slack = 0 if whole else truth / 10**12  # another program may have summed floats
        if claim is not None and not math.isnan(claim) and not abs(claim - plain(truth)) <= slack:
            yield f"{what} is given as {claim}, but it is {shown(truth)}."
