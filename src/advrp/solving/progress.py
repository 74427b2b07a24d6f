"""How a solve stands, in the user's units."""

from collections.abc import Callable
from dataclasses import dataclass

from advrp.model.monitor import Monitor
from advrp.problem.decimals import Number, plain, plain_below
from advrp.solving.to_model import Units


@dataclass(frozen=True)
class Progress:
    activity: str  # a few words for a person, such as "solving"
    seconds: float
    fraction: float | None  # of the work done, where that can be told
    cost: Number | None
    lower_bound: Number | None


def listener_for(
    callback: Callable[[Progress], object] | None, units: Units
) -> Callable[[Monitor], object] | None:
    if callback is None:
        return None

    def listen(monitor: Monitor) -> object:
        seconds, fraction = monitor.seconds, monitor.fraction
        if by_clock := seconds / monitor.time_limit:
            fraction = min(1.0, max(fraction or 0.0, by_clock))
        cost = None if monitor.cost is None else plain(units.user_cost(monitor.cost))
        bound = None
        if monitor.bound is not None and not monitor.infeasible:
            bound = plain_below(units.user_cost(monitor.bound))
        return callback(Progress(monitor.activity, seconds, fraction, cost, bound))

    return listen
