"""A route as rows of the matrix, and the vehicle that drives it."""

from collections.abc import Iterable, Sequence

from advrp.problem.problem import Problem
from advrp.problem.vehicles import ResolvedType


class RouteRows(list[int]):
    """A route as rows, and the number of its vehicle if the problem has vehicle types."""

    def __init__(self, rows: Iterable[int] = (), vehicle: int | None = None) -> None:
        super().__init__(rows)
        self.vehicle = vehicle

    def __repr__(self) -> str:
        return f"RouteRows({list(self)}, {self.vehicle})"


def vehicle_of(route: object) -> int | None:
    return route.vehicle if isinstance(route, RouteRows) else None


def type_of(problem: Problem, route: Sequence[int]) -> ResolvedType:
    if (vehicle := vehicle_of(route)) is not None:
        return problem.types[problem.fleet_vehicles[vehicle].type_number]
    if len(problem.types) > 1:
        raise AssertionError("a fault in advrp, please report it: a route has no vehicle")
    return problem.types[0]
