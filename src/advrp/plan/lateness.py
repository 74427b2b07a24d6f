"""The windows that a route misses, in words."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from advrp.errors import quoted
from advrp.plan.formatting import span_text
from advrp.plan.route_rows import type_of
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import exact
from advrp.problem.values.times import time_text


def missed_windows(problem: Problem, route: Sequence[int]) -> Iterator[str]:
    """Each is a sentence without its subject, the route."""
    kind, table, unit = type_of(problem, route), timetable_of(problem, route), problem.duration_unit

    def missed(verb: str, row: int | None, time: Fraction) -> Iterator[str]:
        """A place's window, or with no row the vehicle's own."""
        latest = (kind.window if row is None else problem.windows[row])[1]
        if latest is not None and time > exact(latest):
            place = "" if row is None else f" {quoted(problem.labels[row])}"
            window = "its own window" if row is None else "the window there"
            yield (
                f"{verb}{place} at {time_text(time, unit, True)} at the earliest, which is "
                f"{span_text(time - exact(latest), unit)} late: {window} ends at "
                f"{time_text(latest, unit, True)}"
            )

    yield from missed("leaves", kind.start, table.departure)
    for row, time in zip(route, table.times, strict=True):
        yield from missed("reaches", row, time)
    if kind.end == kind.start:
        yield from missed("is back at", kind.start, table.finish)
    elif kind.end is not None:
        arrival = table.finish - exact(problem.service_times[kind.end])
        yield from missed("reaches its end", kind.end, arrival)
    yield from missed("is done", None, table.finish)
