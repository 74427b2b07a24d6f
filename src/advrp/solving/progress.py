"""How a solve stands, in the user's units."""

from collections.abc import Callable
from dataclasses import dataclass

from advrp.model.monitor import Monitor
from advrp.problem.arguments import Objective
from advrp.problem.decimals import Number, plain, plain_above, plain_below
from advrp.solving.to_model import Units


@dataclass(frozen=True)
class Progress:
    activity: str  # a few words for a person, such as "solving"
    seconds: float
    fraction: float | None  # of the work done, where that can be told
    cost: Number | None
    lower_bound: Number | None
    objective: Objective = "total"
    value: Number | None = None  # as in a Plan
    value_bound: Number | None = None


def plain_bound(monitor: Monitor, units: Units) -> Number | None:
    """The bound on the value, rounded so that it stays one."""
    if monitor.bound is None or monitor.infeasible:
        return None
    rounding = plain_below if units.user_value.unit > 0 else plain_above
    return rounding(units.user_value(monitor.bound))


def listener_for(
    callback: Callable[[Progress], object] | None, units: Units, objective: Objective
) -> Callable[[Monitor], object] | None:
    if callback is None:
        return None

    def listen(monitor: Monitor) -> object:
        seconds, fraction = monitor.seconds, monitor.fraction
        if by_clock := seconds / monitor.time_limit:
            fraction = min(1.0, max(fraction or 0.0, by_clock))
        cost = None if monitor.cost is None else plain(units.user_cost(monitor.cost))
        value = None if monitor.value is None else plain(units.user_value(monitor.value))
        bound = plain_bound(monitor, units)
        on_cost = bound if objective == "total" else None
        return callback(
            Progress(monitor.activity, seconds, fraction, cost, on_cost, objective, value, bound)
        )

    return listen
