"""A replan in which each stop stays with its vehicle. That is the same problem, with more pins."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from numbers import Integral

from advrp.errors import InputError, counted, quoted
from advrp.plan.check import named_routes
from advrp.plan.measure import RouteRows, route_rows_of
from advrp.plan.plan import Change, Plan
from advrp.plan.stated import with_routes
from advrp.plan.vehicles import title_of
from advrp.problem.problem import Problem, arguments_of, changed
from advrp.problem.vehicles import VehicleType
from advrp.solving.start import Start

Solve = Callable[[Problem, list[RouteRows]], Plan]
Rounds = dict[str, list[int]]  # each earlier vehicle's stops that are still there, by its name
SPARE, MOST_NAMED = "New route", 8


def solve_keeping(problem: Problem, start: Start, solve: Solve) -> Plan:
    rounds, cancelled = _earlier(problem, start)
    fleet = problem if problem.vehicle_types else _numbered(problem, rounds)
    numbers = {name: _vehicle(fleet, name) for name in rounds}
    routes = [
        RouteRows(rounds[name], number) for name, number in numbers.items() if number is not None
    ]
    notes = tuple(_warnings(cancelled, [n for n in rounds if numbers[n] is None], problem))

    routes = [route for route in routes if route]
    plan = solve(_pinned(fleet, routes), routes)
    plan = replace(plan, notes=(*plan.notes, *notes))
    if not plan.found:
        proved = plan.status == "infeasible" and not plan.interrupted
        return replace(plan, reason=_why_not(plan, solve(problem, []) if proved else None))
    if fleet is not problem:
        plan = _renumbered(problem, plan, rounds)
    before = {
        row: name if (number := numbers[name]) is None else fleet.fleet_vehicles[number].name
        for name, rows in rounds.items()
        for row in rows
    }
    after = {
        row: route.vehicle or title_of(route, place)
        for place, route in enumerate(plan.routes, 1)
        for row in route.indices
    }
    moved = [row for row in problem.stop_rows if before.get(row) != after.get(row)]
    changes = (Change(problem.labels[row], before.get(row), after.get(row)) for row in moved)
    return replace(plan, changes=(*changes, *cancelled))


def _earlier(problem: Problem, start: Start) -> tuple[Rounds, list[Change]]:
    """A place that is now a start or an end is no longer a stop, and is not missed either."""
    rounds: Rounds = {}
    cancelled, seen = [], set(problem.terminals)
    for place, (name, stops) in enumerate(named_routes(problem, start)):
        if not problem.vehicle_types:
            number = start.routes[place].number if isinstance(start, Plan) else None
            name = f"Route {number or place + 1}"
        elif name is None:
            known = place < len(problem.fleet_vehicles)
            name = problem.fleet_vehicles[place].name if known else f"Route {place + 1}"
        rows = rounds.setdefault(str(name), [])
        for stop in stops:
            if (row := _row(problem, stop)) is None:
                cancelled.append(Change(str(stop), str(name), None))
            elif row not in seen:
                rows.append(row)
                seen.add(row)
    return rounds, cancelled


def _row(problem: Problem, stop: str | int) -> int | None:
    if isinstance(stop, Integral):
        return int(stop) if stop in range(len(problem.labels)) else None
    with suppress(InputError):
        return problem.row(stop)
    return None


def _numbered(problem: Problem, rounds: Rounds) -> Problem:
    """Vehicles that are alike get a name each. A fleet that has shrunk keeps the first ones."""
    names = list(rounds)[: problem.vehicles]
    unplaced = len(problem.stop_rows) - sum(len(rounds[name]) for name in names)
    spare = unplaced if problem.vehicles is None else problem.vehicles - len(names)
    spares = [VehicleType(SPARE, count=spare)] if spare else []
    return changed(problem, vehicles=None, vehicle_types=[*map(VehicleType, names), *spares])


def _vehicle(problem: Problem, name: str) -> int | None:
    """`Van 1` is called `Van` once it is the only one of its type, and the reverse."""
    for spelling in (name, f"{name} 1", name.removesuffix(" 1")):
        with suppress(InputError):
            return problem.roster.number(spelling)
    return None


def _pinned(problem: Problem, routes: list[RouteRows]) -> Problem:
    """The user's own pins come first. Under `served`, no stop that is kept may be left out."""
    pinned = list(arguments_of(problem)["pinned"] or [None] * len(problem.labels))
    required = list(problem.required)
    for route in routes:
        vehicle = route.vehicle or 0
        for row in (row for row in route if vehicle in (problem.pins[row] or [vehicle])):
            pinned[row] = problem.fleet_vehicles[vehicle].name
            if required:
                required[row] = True
    return changed(problem, pinned=pinned, required=required or None)


def _renumbered(problem: Problem, plan: Plan, rounds: Rounds) -> Plan:
    """As a plan for vehicles that are alike. A new route's number was never another's."""
    numbers = {name: int(name.removeprefix("Route ")) for name in rounds}
    unused = max(numbers.values(), default=0)
    for route in plan.routes:
        if route.vehicle not in numbers:
            numbers[str(route.vehicle)] = unused = unused + 1
    routes = tuple(replace(route, number=numbers[str(route.vehicle)]) for route in plan.routes)
    rows = [route_rows_of(problem, route) for route in routes]
    return with_routes(replace(plan, routes=routes), problem, rows)


def _warnings(cancelled: list[Change], gone: list[str], problem: Problem) -> Iterator[str]:
    if cancelled:
        names = ", ".join(quoted(each.stop) for each in cancelled[:MOST_NAMED])
        yield (
            f"Warning: the problem no longer has {counted(len(cancelled), 'stop')} of the earlier "
            f"plan: {names}{' and others' * (len(cancelled) > MOST_NAMED)}."
        )
    if gone:
        choose = " To take out another route instead, delete its rows from the plan's CSV."
        yield (
            f"Warning: the fleet no longer has {', '.join(map(quoted, gone))}, whose stops go to "
            f"the others.{choose * (not problem.vehicle_types)}"
        )


def _why_not(plan: Plan, freely: Plan | None) -> str:
    if freely is None:
        return f"With each stop kept with its driver: {plan.reason}"
    reason = f"The stops cannot all stay with their drivers. {plan.reason}"
    if not freely.found:
        return f"{reason} Without --keep, no plan was found either."
    return f"{reason} Without --keep there is a plan, with {counted(len(freely.routes), 'route')}."
