"""When a route leaves, serves each stop and is done, in exact fractions of the user's numbers."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from advrp.plan.route_rows import type_of
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number, exact

ZERO = Fraction(0)


class Timetable(NamedTuple):
    departure: Fraction  # when its loading begins
    times: tuple[Fraction, ...]  # when the service begins, for each stop
    waits: tuple[Fraction, ...]  # before each of those
    lateness: tuple[Fraction, ...]  # of each of those, which is 0 within the window
    finish: Fraction  # when it is done, with the service at its end
    late_start: Fraction  # by how much the departure is after its vehicle's `latest_start`
    late_finish: Fraction  # and the finish after its `latest_finish`

    @property
    def waiting(self) -> Fraction:
        return sum(self.waits, ZERO)

    @property
    def duration(self) -> Fraction:
        return self.finish - self.departure

    @property
    def on_time(self) -> bool:
        return not (self.late_start or self.late_finish or any(self.lateness))


def timetable_of(problem: Problem, route: Sequence[int]) -> Timetable:
    """It leaves at the earliest time that gives the least duration, and never before 0.

    Among Unix times, it leaves on their day if that makes it no later for any call.

    A call that cannot be on time is as little late as it can be, and delays those after it.
    The route must have a stop, and use no forbidden arc.
    """
    kind = type_of(problem, route)
    soonest = _leaving_at(problem, route, kind.earliest_start or ZERO)
    # Leaving later uses up the waiting, and delays a stop only once none is left before it.
    delays = [max(soonest.waiting, kind.midnight - soonest.departure)]
    if kind.latest_finish is not None:
        delays.append(soonest.waiting + max(ZERO, kind.latest_finish - soonest.finish))
    if kind.latest_start is not None:
        delays.append(max(ZERO, kind.latest_start - soonest.departure))
    for row, time, waited in zip(route, soonest.times, accumulate(soonest.waits), strict=True):
        if (latest := problem.windows[row][1]) is not None:
            delays.append(waited + max(ZERO, exact(latest) - time))
    delay = min(delays)
    return _leaving_at(problem, route, soonest.departure + delay) if delay else soonest


def _leaving_at(problem: Problem, route: Sequence[int], departure: Fraction) -> Timetable:
    assert problem.durations is not None
    kind, service = type_of(problem, route), problem.service_times
    times, waits, lateness = [], [], []
    here, now = kind.start, departure + exact(service[kind.start])
    for row in route:
        earliest, latest = problem.windows[row]
        arrival = now + exact(problem.durations[here, row])
        begins = max(arrival, exact(earliest or 0))
        times.append(begins)
        waits.append(begins - arrival)
        lateness.append(_after(begins, latest))
        here, now = row, begins + exact(service[row])
    if kind.end is not None:
        now += exact(problem.durations[here, kind.end])
        now += 0 if kind.end == kind.start else exact(service[kind.end])
    late = _after(departure, kind.latest_start), _after(now, kind.latest_finish)
    return Timetable(departure, tuple(times), tuple(waits), tuple(lateness), now, *late)


def _after(time: Fraction, latest: Number | Fraction | None) -> Fraction:
    return ZERO if latest is None else max(ZERO, time - exact(latest))
