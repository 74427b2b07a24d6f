"""A diagnosis, put into words in the user's labels and units."""

import math
from collections.abc import Iterator
from fractions import Fraction

from advrp.errors import counted, quoted
from advrp.plan.plan import length_of, load_of
from advrp.problem.decimals import exact, plain_above, plain_below, shown
from advrp.problem.problem import Problem
from advrp.solvers.diagnosis import Diagnosis, Remedy
from advrp.solvers.diagnosis.causes import (
    Cause,
    IdleVehicles,
    Overloaded,
    Oversized,
    RouteEnds,
    Stranded,
)
from advrp.solving.to_model import Units


def reason_for(diagnosis: Diagnosis, problem: Problem, units: Units) -> str:
    reason = _cause(diagnosis.cause, problem, units)
    remedies = [" and ".join(_changes(each, problem, units)) for each in diagnosis.remedies]
    if remedies:
        reason += f" There is a plan with {', or with '.join(dict.fromkeys(remedies))}."
    return reason


def _cause(cause: Cause | None, problem: Problem, units: Units) -> str:
    match cause:
        case Stranded(stops, outward):
            fault = "cannot be reached from" if outward else "has no way back to"
            return _about(
                stops, f"{fault} the depot: every way has a forbidden arc.", problem, units
            )
        case Oversized("load", stops):
            demand, capacity = problem.demands[units.rows[stops[0]]], problem.capacity or 0
            fault = f"has a demand of {shown(demand)}, over the capacity of {shown(capacity)}."
            return _about(stops, fault, problem, units)
        case Oversized("length", stops, amount):
            trip = "way from the depot" if problem.open_routes else "round trip"
            service = ", with service," if any(problem.service_times) else ""
            least = amount * units.length + exact(problem.service_times[problem.depot])
            length = "at least " * units.rounded + shown(plain_below(least))
            fault = f"its shortest {trip}{service} is {length}"
            limit = shown(problem.max_distance or 0)
            return _about(stops, f"is too far: {fault}, and the limit is {limit}.", problem, units)
        case Overloaded("load", total, vehicles):
            capacity = problem.capacity or 0
            sums = f"The total demand is {shown(total * units.load)} and the capacity "
            return _too_few(sums + _usable(capacity, units.load), vehicles, problem)
        case Overloaded("length", total, vehicles):
            limit = _usable(problem.max_distance or 0, units.length)
            if loading := problem.service_times[problem.depot]:
                limit += f", less {shown(loading)} at the depot"
            sums = f"The routes add up to at least {shown(plain_below(total * units.length))}"
            return _too_few(f"{sums} and the limit is {limit}", vehicles, problem)
        case RouteEnds(vehicles, place):
            return _too_few(f"{vehicles} stops can only come {place} on a route", vehicles, problem)
        case IdleVehicles(routes, "stops"):
            return (
                f"There are more vehicles ({problem.vehicles}) than stops ({routes}), and with "
                "the exact fleet each vehicle needs a stop."
            )
        case IdleVehicles(routes, "roads"):
            return (
                f"The depot has roads for only {counted(routes, 'route')}, "
                f"and the fleet is exactly {problem.vehicles}."
            )
    return _exhausted(problem)


def _exhausted(problem: Problem) -> str:
    fleet = f" with {counted(problem.vehicles, 'vehicle')}" if problem.vehicles else ""
    limits = {"the limit": problem.max_distance, "the capacity": problem.capacity}
    rules = [
        f"keeps to {name} of {shown(value)}" for name, value in limits.items() if value is not None
    ]
    rules += ["avoids the forbidden arcs"] * bool(problem.forbidden_arcs)
    return f"No plan{fleet} {' and '.join(rules)}: every way to share out the stops was ruled out."


def _about(stops: list[int], fault: str, problem: Problem, units: Units) -> str:
    label, name = (texts[units.rows[stops[0]]] for texts in (problem.labels, problem.names))
    also = f" ({quoted(name)})" if name != label else ""
    others = f" The same goes for {counted(len(stops) - 1, 'other stop')}." if stops[1:] else ""
    return f"Stop {quoted(label)}{also} {fault}{others}"


def _usable(limit: float, unit: Fraction) -> str:
    """Whole demands fill only 7 of a capacity of 7.5, and the count of vehicles rests on that."""
    usable = exact(limit) // unit * unit
    return shown(limit) + f" (a route can use {shown(usable)} of it)" * (usable != exact(limit))


def _too_few(cause: str, needed: int, problem: Problem) -> str:
    return f"{cause}, so at least {needed} vehicles are needed, not {problem.vehicles}."


def _changes(remedy: Remedy, problem: Problem, units: Units) -> Iterator[str]:
    """Each rule that the remedy's plan breaks, in the user's own numbers, loosened just enough."""
    routes, fleet = units.user_routes(remedy.routes), problem.vehicles
    if remedy.at_most:
        yield "the at-most fleet"
    elif fleet and (len(routes) != fleet if problem.fleet == "exact" else len(routes) > fleet):
        yield counted(len(routes), "vehicle")
    for name, limit, measure in (
        ("limit", problem.max_distance, length_of),
        ("capacity", problem.capacity, load_of),
    ):
        used = max(measure(problem, route) for route in routes)
        if limit is not None and used > exact(limit):
            yield f"a {name} of {_tidy(used)}"


def _tidy(value: Fraction) -> str:
    """Rounded up, where it has a float's long tail."""
    step = Fraction(10) ** (math.floor(math.log10(value)) - 5)
    short = len(shown(plain_above(value))) <= 12 or value.denominator == 1
    return shown(plain_above(value if short else math.ceil(value / step) * step))
