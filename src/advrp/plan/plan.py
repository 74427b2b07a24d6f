"""The answer to a problem, in the user's own labels and units."""

from dataclasses import dataclass, field
from typing import Literal

from advrp.plan.formatting import as_html, figure, figures, harmless
from advrp.problem.arguments import Objective
from advrp.problem.decimals import Number

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

VALUE_NAMES: dict[Objective, str] = {
    "total": "total",
    "longest": "longest route",
    "vehicles": "vehicles",
    "served": "prize",
}


def bound_name(objective: Objective) -> str:
    return "upper bound" if objective == "served" else "lower bound"


@dataclass(frozen=True)
class Route:
    """One vehicle's stops in order. Neither `stops` nor `indices` holds the depot."""

    stops: tuple[str, ...]  # labels
    indices: tuple[int, ...]  # rows of the matrix, from 0
    distance: Number  # NaN where a plan that was read does not state it
    load: Number = 0
    service: Number = 0  # counts towards the limit with the distance, but is no cost
    duration: Number | None = None  # service included, where the problem has durations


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
    # (seconds, value) at each improvement. It is not saved with the plan.
    history: tuple[tuple[float, Number], ...] = field(default=(), compare=False, repr=False)
    objective: Objective = "total"
    value: Number | None = None  # of the objective. Under "total" these two repeat the cost's
    value_bound: Number | None = None  # no plan has a better value
    unserved: tuple[str, ...] = ()  # labels

    def __post_init__(self) -> None:
        if self.objective == "total":
            vars(self).update(value=self.cost, value_bound=self.lower_bound)

    def __setstate__(self, state: dict[str, object]) -> None:
        """The pickles of 0.1.0 have no value."""
        vars(self).update(state)
        self.__post_init__()

    @property
    def found(self) -> bool:
        """Whether there is a plan. Where stops may be left out, it need have no route."""
        return bool(self.routes) or self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float | None:
        """The most by which a better plan's value could differ, as a share of the larger."""
        if self.value is None or self.value_bound is None:
            return None
        larger = max(self.value, self.value_bound)
        return abs(self.value - self.value_bound) / larger if larger else 0.0

    @property
    def verdict(self) -> str:
        """The status with the value and the bound, or with the reason, on one line."""
        if self.cost is None or self.value is None:
            return f"{self.status}: {self.reason}"
        line = f"{self.status}: {VALUE_NAMES[self.objective]} "
        if self.value_bound is None or self.gap is None:
            line += figure(self.value)
        else:
            value, bound = figures(self.value, self.value_bound)
            gap = "below 0.01%" if 0 < self.gap < 0.0001 else f"{self.gap:.2%}"
            line += f"{value}, {bound_name(self.objective)} {bound}, gap {gap}"
        return line if self.objective == "total" else f"{line}; total {figure(self.cost)}"

    @property
    def _remarks(self) -> list[str]:
        return [f"Left out: {', '.join(self.unserved)}"] * bool(self.unserved) + list(self.notes)

    def __str__(self) -> str:
        lines = [
            f"  {number}. ({figure(route.distance)}) {' > '.join(route.stops)}"
            for number, route in enumerate(self.routes, 1)
        ]
        return "\n".join(map(harmless, [self.verdict, *lines, *self._remarks]))

    def _repr_html_(self) -> str:
        rows = [
            (
                number,
                len(route.stops),
                figure(route.distance),
                *([] if route.duration is None else [figure(route.duration)]),
                figure(route.load),
                " \N{RIGHTWARDS ARROW} ".join(route.stops),
            )
            for number, route in enumerate(self.routes, 1)
        ]
        timed = any(route.duration is not None for route in self.routes)
        headings = ("Route", "Stops", "Distance", *["Duration"] * timed, "Load", "In order")
        return as_html([self.verdict, *self._remarks], headings, rows)
