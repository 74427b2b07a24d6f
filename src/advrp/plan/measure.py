"""What routes add up to, exactly, in the user's own numbers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from advrp.errors import InputError
from advrp.plan.plan import Plan, Route
from advrp.problem.decimals import exact_sum, plain
from advrp.problem.problem import Problem, Rule

Rows = Sequence[Sequence[int]]


def arcs_of(problem: Problem, indices: Sequence[int]) -> list[tuple[int, int]]:
    """The arcs that a route drives, as pairs of rows. An empty route stays at home."""
    if not indices:
        return []
    way_back = [] if problem.open_routes else [problem.terminals[-1]]
    return list(pairwise([problem.depot, *indices, *way_back]))


def distance_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.distances[arc] for arc in arcs_of(problem, indices))


def load_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.demands[row] for row in indices)


def service_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.service_times[row] for row in (*problem.terminals, *indices))


def amount_of(problem: Problem, rule: Rule, indices: Sequence[int]) -> Fraction:
    """What counts towards that rule's limit."""
    if rule in ("load", "stops"):
        return load_of(problem, indices) if rule == "load" else Fraction(len(indices))
    matrix = (
        problem.distances if rule == "length" or problem.durations is None else problem.durations
    )
    driving = exact_sum(matrix[arc] for arc in arcs_of(problem, indices))
    return driving + service_of(problem, indices) if rule == problem.timed_rule else driving


def longest_of(problem: Problem, routes: Rows) -> Fraction:
    return max(
        (amount_of(problem, problem.timed_rule, each) for each in routes), default=Fraction(0)
    )


def value_of(problem: Problem, routes: Rows) -> Fraction:
    match problem.objective:
        case "longest":
            return longest_of(problem, routes)
        case "vehicles":
            return Fraction(len(routes))
        case "served":
            return exact_sum(problem.prizes[row] for route in routes for row in route)
    return cost_of(problem, routes)


def rank_of(problem: Problem, routes: Rows) -> tuple[Fraction, Fraction]:
    """The better plan has the lower rank."""
    sign = -1 if problem.objective == "served" else 1
    return sign * value_of(problem, routes), cost_of(problem, routes)


def unserved_of(problem: Problem, routes: Rows) -> list[int]:
    return sorted(set(problem.stop_rows).difference(*routes))


def cost_of(problem: Problem, routes: Rows) -> Fraction:
    return sum((distance_of(problem, indices) for indices in routes), Fraction(0))


def measured(problem: Problem, indices: Sequence[int]) -> Route:
    """The route through these rows, which must use no forbidden arc."""
    return Route(
        tuple(problem.labels[row] for row in indices),
        tuple(indices),
        plain(distance_of(problem, indices)),
        plain(load_of(problem, indices)),
        plain(service_of(problem, indices)),
        None if problem.durations is None else plain(amount_of(problem, "duration", indices)),
    )


def with_routes(plan: Plan, problem: Problem, routes: Rows) -> Plan:
    """The plan with these routes, and every figure that follows from them."""
    unserved = unserved_of(problem, routes) if problem.objective == "served" else []
    return replace(
        plan,
        cost=plain(cost_of(problem, routes)),
        routes=tuple(measured(problem, route) for route in routes),
        objective=problem.objective,
        value=plain(value_of(problem, [route for route in routes if route])),
        unserved=tuple(problem.labels[row] for row in unserved),
    )


def stated_plan(problem: Problem, routes: Sequence[Sequence[int | str]]) -> Plan:
    """Routes from elsewhere, by rows or by labels: measured if they can be, and not judged."""
    try:
        rows = [
            [stop if isinstance(stop, int) else problem.row(stop) for stop in route]
            for route in routes
        ]
        if all(row >= 0 for route in rows for row in route):
            return with_routes(Plan("feasible"), problem, rows)
    except (InputError, IndexError, OverflowError):  # an unknown stop, or a forbidden arc
        pass
    unmeasured = (
        Route(
            tuple(stop for stop in route if isinstance(stop, str)),
            tuple(stop for stop in route if isinstance(stop, int)),
            math.nan,
        )
        for route in routes
    )
    return Plan("feasible", routes=tuple(unmeasured))
