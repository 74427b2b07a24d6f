"""The rules that routes break, in the user's own numbers and with nothing from any solver."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral
from typing import Any

from advrp.errors import InputError, counted, quoted
from advrp.plan.lateness import missed_windows
from advrp.plan.measure import amount_of, arcs_of, service_of
from advrp.plan.route_rows import RouteRows, type_of, vehicle_of
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.rules import LOAD_RULES, Rule
from advrp.problem.values.decimals import exact, shown

OVER: dict[Rule, str] = {
    "length": "is {amount} long{service}, over the limit of {limit}",
    "duration": "takes {amount}{service}, over the duration limit of {limit}",
    **dict.fromkeys(LOAD_RULES, "carries {amount}{load}, over the capacity of {limit}"),
    "stops": "has {amount} stops, over the limit of {limit}",
}


def require_valid(broken: Sequence[str]) -> None:
    if broken:
        raise InputError(f"the plan is not valid for this problem. {broken[0]}")


def as_route_rows(
    problem: Problem, routes: Iterable[tuple[object, Any]]
) -> tuple[list[RouteRows], list[str]]:
    """From each vehicle's name and stops. Also gives a sentence for each that is unknown.

    Such a stop is left out, and such a vehicle's route has none.
    """
    known, strangers = [], []
    for place, (name, route) in enumerate(routes):
        rows, stops = RouteRows(), listed(route)
        known.append(rows)
        try:
            if problem.vehicle_types and (stops or place < len(problem.fleet_vehicles)):
                rows.vehicle = _vehicle_number(problem, name, vehicle_of(route), place)
        except InputError as error:
            strangers.append(f"Route {place + 1}: {error}")
        for stop in stops:
            try:
                rows.append(_stop_row(problem, stop))
            except InputError as error:
                strangers.append(f"{_subject(problem, place + 1, rows)}: {error}")
    return known, strangers


def _vehicle_number(problem: Problem, name: object, number: int | None, place: int) -> int:
    if name is not None:
        return problem.roster.number(name)
    number, fleet = place if number is None else number, len(problem.fleet_vehicles)
    if number not in range(fleet):
        raise InputError(f"there is no vehicle number {number + 1}; the fleet has {fleet}.")
    return number


def _subject(problem: Problem, number: int, route: RouteRows) -> str:
    if route.vehicle is None:
        return f"Route {number}"
    return f"Vehicle {quoted(problem.fleet_vehicles[route.vehicle].name)}"


def listed(value: object) -> list[object]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise InputError(f"expected a Plan, or routes as lists of stops; got {quoted(value)}.")
    return list(value)


def _stop_row(problem: Problem, stop: object) -> int:
    row = int(stop) if isinstance(stop, Integral) else problem.row(stop)
    if row not in range(len(problem.labels)):
        raise InputError(f"there is no row {row}; the last is {len(problem.labels) - 1}.")
    if row in problem.terminals:
        place = {problem.end: "the end", problem.depot: "the depot"}.get(row, "a start or end")
        raise InputError(f"{place}, {quoted(problem.labels[row])}, is listed as a stop.")
    return row


def broken_rules(problem: Problem, routes: Sequence[RouteRows]) -> Iterator[str]:
    yield from _visits(problem, routes)
    yield from _fleet(problem, routes)
    for number, route in enumerate(routes, 1):
        if route and (route.vehicle is not None or not problem.vehicle_types):
            subject = _subject(problem, number, route)
            for fault in (*_driving(problem, route), *_serving(problem, route)):
                yield f"{subject} {fault}."


def _visits(problem: Problem, routes: Sequence[Sequence[int]]) -> Iterator[str]:
    visits = Counter(row for route in routes for row in route)
    for row in problem.stop_rows:
        label = problem.labels[row]
        if visits[row] == 0 and problem.objective != "served":
            yield f"Stop {quoted(label)} is not visited."
        elif visits[row] == 0 and problem.required[row]:
            yield f"Stop {quoted(label)} is required, and is not visited."
        elif visits[row] > 1:
            yield f"Stop {quoted(label)} is visited {visits[row]} times."


def _fleet(problem: Problem, routes: Sequence[RouteRows]) -> Iterator[str]:
    for vehicle, uses in Counter(route.vehicle for route in routes if route).items():
        if vehicle is not None and uses > 1:
            name = quoted(problem.fleet_vehicles[vehicle].name)
            yield f"Vehicle {name} has {uses} routes, and can drive only one."
    used, fleet = sum(map(bool, routes)), problem.vehicles
    if fleet is not None and problem.fleet == "exact" and used != fleet:
        yield f"The plan uses {counted(used, 'vehicle')}, and the fleet is exactly {fleet}."
    elif fleet is not None and used > fleet:
        yield f"The plan uses {counted(used, 'vehicle')}, and the fleet is at most {fleet}."


def _driving(problem: Problem, route: RouteRows) -> Iterator[str]:
    forbidden = [arc for arc in arcs_of(problem, route) if math.isinf(problem.distances[arc])]
    for arc in forbidden:
        tail, head = (quoted(problem.labels[row]) for row in arc)
        yield f"drives from {tail} to {head}, which is a forbidden arc"
    if problem.on_the_clock and not forbidden:
        yield from missed_windows(problem, route)
    for rule, limit in type_of(problem, route).limits.items():
        if forbidden and rule in ("length", "duration"):
            continue
        if (amount := amount_of(problem, rule, route)) > exact(limit):
            yield OVER[rule].format(
                amount=shown(amount),
                service=_besides_driving(problem, route) if rule == problem.timed_rule else "",
                load=f" {problem.load_names.get(rule, '')}".rstrip(),
                limit=shown(limit),
            )


def _besides_driving(problem: Problem, route: RouteRows) -> str:
    waiting = problem.on_the_clock and timetable_of(problem, route).waiting
    parts = ["service"] * bool(service_of(problem, route)) + ["waiting"] * bool(waiting)
    return f" with {' and '.join(parts)}" if parts else ""


def _serving(problem: Problem, route: RouteRows) -> Iterator[str]:
    kind = type_of(problem, route)
    for row in route:
        if lacking := problem.needs[row] - kind.skills:
            skills = " and ".join(map(quoted, sorted(lacking)))
            yield f"serves {quoted(problem.labels[row])}, and lacks {skills}, which that stop needs"
        if (pin := problem.pins[row]) is not None and route.vehicle not in pin:
            first = problem.fleet_vehicles[min(pin)]
            owner = first.name if len(pin) == 1 else problem.types[first.type_number].name
            yield f"serves {quoted(problem.labels[row])}, which is pinned to {quoted(owner)}"
