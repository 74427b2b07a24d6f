"""The answer to a problem, in the user's own labels and units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from advrp.errors import InputError
from advrp.plan.formatting import as_html, figure, harmless
from advrp.problem.decimals import Number, exact_sum, plain
from advrp.problem.problem import Problem

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Route:
    """One vehicle's stops in order. Neither `stops` nor `indices` holds the depot."""

    stops: tuple[str, ...]  # labels
    indices: tuple[int, ...]  # rows of the matrix, from 0
    distance: Number  # NaN where a plan that was read does not state it
    load: Number = 0
    service: Number = 0  # counts towards the limit with the distance, but is no cost


@dataclass(frozen=True)
class Plan:
    """Checked routes, or with the status "infeasible" or "unknown" none and a `reason`."""

    status: Status
    cost: Number | None = None
    lower_bound: Number | None = None
    reason: str | None = None
    method: str = ""
    seed: int = 0
    seconds: float = field(default=0.0, compare=False)
    routes: tuple[Route, ...] = ()
    notes: tuple[str, ...] = ()  # warnings, and the precision where numbers were rounded
    interrupted: bool = False  # whether Ctrl-C ended the solve
    # (seconds, cost) at each improvement. It is not saved with the plan.
    history: tuple[tuple[float, Number], ...] = field(default=(), compare=False, repr=False)

    @property
    def gap(self) -> float | None:
        """The most that a better plan could save, as a share of the cost."""
        if self.cost is None or self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def verdict(self) -> str:
        """The status with the total and the bound, or with the reason, on one line."""
        if self.cost is None:
            return f"{self.status}: {self.reason}"
        line = f"{self.status}: total {figure(self.cost)}"
        if self.lower_bound is not None and self.gap is not None:
            gap = "below 0.01%" if 0 < self.gap < 0.0001 else f"{self.gap:.2%}"
            line += f", lower bound {figure(self.lower_bound)}, gap {gap}"
        return line

    def __str__(self) -> str:
        lines = [
            f"  {number}. ({figure(route.distance)}) {' > '.join(route.stops)}"
            for number, route in enumerate(self.routes, 1)
        ]
        return "\n".join(map(harmless, [self.verdict, *lines, *self.notes]))

    def _repr_html_(self) -> str:
        rows = [
            (
                number,
                len(route.stops),
                figure(route.distance),
                figure(route.load),
                " \N{RIGHTWARDS ARROW} ".join(route.stops),
            )
            for number, route in enumerate(self.routes, 1)
        ]
        headings = ("Route", "Stops", "Distance", "Load", "In order")
        return as_html([self.verdict, *self.notes], headings, rows)


def arcs_of(problem: Problem, indices: Sequence[int]) -> list[tuple[int, int]]:
    """The arcs that a route drives, as pairs of rows."""
    way_back = [] if problem.open_routes else [problem.depot]
    return list(pairwise([problem.depot, *indices, *way_back]))


def distance_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.distances[arc] for arc in arcs_of(problem, indices))


def load_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.demands[row] for row in indices)


def service_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    return exact_sum(problem.service_times[row] for row in (problem.depot, *indices))


def length_of(problem: Problem, indices: Sequence[int]) -> Fraction:
    """What counts towards the limit."""
    return distance_of(problem, indices) + service_of(problem, indices)


def cost_of(problem: Problem, routes: Sequence[Sequence[int]]) -> Fraction:
    return sum((distance_of(problem, indices) for indices in routes), Fraction(0))


def measured(problem: Problem, indices: Sequence[int]) -> Route:
    """The route through these rows, which must use no forbidden arc."""
    return Route(
        tuple(problem.labels[row] for row in indices),
        tuple(indices),
        plain(distance_of(problem, indices)),
        plain(load_of(problem, indices)),
        plain(service_of(problem, indices)),
    )


def stated_plan(problem: Problem, routes: Sequence[Sequence[int | str]]) -> Plan:
    """Routes from elsewhere, by rows or by labels: measured if they can be, and not judged."""
    try:
        rows = [
            [stop if isinstance(stop, int) else problem.row(stop) for stop in route]
            for route in routes
        ]
        if all(row >= 0 for route in rows for row in route):
            return Plan(
                "feasible",
                plain(cost_of(problem, rows)),
                routes=tuple(measured(problem, route) for route in rows),
            )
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
