"""What routes add up to, exactly, in the user's own numbers."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from advrp.plan.route import Route
from advrp.plan.route_rows import RouteRows as RouteRows
from advrp.plan.route_rows import type_of as type_of
from advrp.plan.route_rows import vehicle_of as vehicle_of
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.rules import LOAD_RULES, Rule
from advrp.problem.values.decimals import exact, exact_sum, plain

Rows = Sequence[Sequence[int]]


def with_vehicles(problem: Problem, routes: Rows) -> list[RouteRows]:
    """With vehicle types, a route that names no vehicle is that of its place in the list."""
    if not problem.vehicle_types:
        return [RouteRows(route) for route in routes]
    return [
        RouteRows(route, place if vehicle_of(route) is None else vehicle_of(route))
        for place, route in enumerate(routes)
    ]


def route_rows_of(problem: Problem, route: Route) -> RouteRows:
    """Of a route that was measured for this problem."""
    named = problem.vehicle_types and route.vehicle is not None
    return RouteRows(route.indices, problem.roster.number(route.vehicle) if named else None)


def way_of(problem: Problem, route: Sequence[int]) -> list[int]:
    """The rows that it calls at, with its start and its end."""
    kind = type_of(problem, route)
    return [kind.start, *route, *([] if kind.end is None else [kind.end])]


def arcs_of(problem: Problem, route: Sequence[int]) -> list[tuple[int, int]]:
    """The arcs that a route drives, as pairs of rows. An empty route stays at home."""
    return list(pairwise(way_of(problem, route))) if route else []


def distance_of(problem: Problem, route: Sequence[int]) -> Fraction:
    return exact_sum(problem.distances[arc] for arc in arcs_of(problem, route))


def service_of(problem: Problem, route: Sequence[int]) -> Fraction:
    rows = (*type_of(problem, route).terminals, *route)
    return exact_sum(problem.service_times[row] for row in rows)


def amount_of(problem: Problem, rule: Rule, route: Sequence[int]) -> Fraction:
    """What counts towards that rule's limit."""
    if rule in LOAD_RULES:
        amounts = problem.amounts[rule]
        return exact_sum(amounts[row] for row in route)
    if rule == "stops":
        return Fraction(len(route))
    if rule == "duration" and problem.on_the_clock and route:
        return timetable_of(problem, route).duration
    matrix = (
        problem.distances if rule == "length" or problem.durations is None else problem.durations
    )
    driving = exact_sum(matrix[arc] for arc in arcs_of(problem, route))
    return driving + service_of(problem, route) if rule == problem.timed_rule else driving


def route_cost_of(problem: Problem, route: Sequence[int]) -> Fraction:
    """A vehicle that stays at home costs nothing."""
    if not route:
        return Fraction(0)
    kind, costs = (
        type_of(problem, route),
        problem.distances if problem.costs is None else problem.costs,
    )
    driving = exact_sum(costs[arc] for arc in arcs_of(problem, route))
    return exact(kind.fixed_cost) + exact(kind.unit_cost) * driving


def cost_of(problem: Problem, routes: Rows) -> Fraction:
    return sum(
        (route_cost_of(problem, route) for route in with_vehicles(problem, routes)), Fraction(0)
    )


def total_distance_of(problem: Problem, routes: Rows) -> Fraction:
    return sum(
        (distance_of(problem, route) for route in with_vehicles(problem, routes)), Fraction(0)
    )


def longest_of(problem: Problem, routes: Rows) -> Fraction:
    driven = filter(None, with_vehicles(problem, routes))
    return max(
        (amount_of(problem, problem.timed_rule, route) for route in driven), default=Fraction(0)
    )


def value_of(problem: Problem, routes: Rows) -> Fraction:
    match problem.objective:
        case "longest":
            return longest_of(problem, routes)
        case "vehicles":
            return Fraction(sum(map(bool, routes)))
        case "served":
            return exact_sum(problem.prizes[row] for route in routes for row in route)
    return cost_of(problem, routes)


def rank_of(problem: Problem, routes: Rows) -> tuple[Fraction, Fraction]:
    """The better plan has the lower rank."""
    sign = -1 if problem.objective == "served" else 1
    return sign * value_of(problem, routes), cost_of(problem, routes)


def unserved_of(problem: Problem, routes: Rows) -> list[int]:
    return sorted(set(problem.stop_rows).difference(*routes))


def measured(problem: Problem, rows: Sequence[int]) -> Route:
    """The route through these rows, which must use no forbidden arc."""
    vehicle = vehicle_of(rows)
    loads = {name: plain(amount_of(problem, r, rows)) for r, name in problem.load_names.items()}
    route = Route(
        tuple(problem.labels[row] for row in rows),
        tuple(rows),
        plain(distance_of(problem, rows)),
        next(iter(loads.values())),
        plain(service_of(problem, rows)),
        None if problem.durations is None else plain(amount_of(problem, "duration", rows)),
        None if vehicle is None else problem.fleet_vehicles[vehicle].name,
        plain(route_cost_of(problem, rows)),
        {name: amount for name, amount in loads.items() if name},
    )
    if not (problem.on_the_clock and rows):
        return route
    table = timetable_of(problem, rows)
    departure, times = plain(table.departure), tuple(map(plain, table.times))
    return replace(route, departure=departure, times=times, waiting=plain(table.waiting))
