"""What every form of a plan says of a route's vehicle: its name, its ends and its limits."""

from collections.abc import Sequence

from advrp.plan.measure import route_rows_of, type_of
from advrp.plan.route import Route
from advrp.problem.problem import Problem
from advrp.problem.rules import Rule
from advrp.problem.values.decimals import Number
from advrp.problem.vehicles import ResolvedType

FIELD_NAMES: dict[Rule, str] = {
    "length": "max_distance",
    "duration": "max_duration",
    "stops": "max_stops",
}


def title_of(route: Route, number: int) -> str:
    """Routes are numbered from 1. A bare number would not say that it is a vehicle's."""
    if route.vehicle is None:
        return f"Route {route.number or number}"
    return f"Vehicle {route.vehicle}" if route.vehicle.isdecimal() else route.vehicle


def kind_of(problem: Problem, route: Route) -> ResolvedType:
    return type_of(problem, route_rows_of(problem, route))


def way_words(kind: ResolvedType) -> str:
    """What goes before the names of its terminals, when those are joined by "to"."""
    return "From and back to" if kind.end == kind.start else "From"


def shared_ends(problem: Problem, routes: Sequence[Route]) -> ResolvedType | None:
    """Any of the routes' types, if they all start and end alike."""
    kinds = [kind_of(problem, route) for route in routes]
    return kinds[0] if len({(kind.start, kind.end) for kind in kinds}) == 1 else None


def load_field(problem: Problem, word: str, rule: Rule) -> str:
    """Such as `demand_kg`, or the bare word for plain demands."""
    return "_".join([word, *problem.load_names[rule].split()])


def limit_fields(problem: Problem, route: Route) -> dict[str, Number]:
    """Those of a named vehicle, under the headings of a vehicles table."""
    return {
        FIELD_NAMES.get(rule) or load_field(problem, "capacity", rule): limit
        for rule, limit in kind_of(problem, route).limits.items()
        if route.vehicle is not None
    }
