"""A remedy in words: each rule that its plan breaks, loosened just enough."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from advrp.errors import counted, quoted
from advrp.plan.measure import amount_of
from advrp.plan.route_rows import RouteRows, type_of
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.rules import LIMIT_NAMES
from advrp.problem.values.decimals import exact, plain_above, shown
from advrp.problem.values.times import SECONDS, time_text
from advrp.solvers.diagnosis import Remedy
from advrp.solving.to_model import Units

MOST_WINDOWS_NAMED = 4


def changes(remedy: Remedy, problem: Problem, units: Units) -> str:
    routes = units.user_routes(remedy.routes)
    hours = _start if remedy.sooner else _windows
    parts = (
        *_fleet(remedy, problem, units),
        *(hours(problem, routes) if problem.has_windows else ()),
        *(() if remedy.sooner else _limits(problem, routes)),
    )
    return " and ".join(parts)


def _fleet(remedy: Remedy, problem: Problem, units: Units) -> Iterator[str]:
    count, fleet = len(remedy.routes), problem.vehicles
    if remedy.at_most:
        yield "the at-most fleet"
    elif problem.vehicle_types:
        for number, used in sorted(Counter(route.vehicle for route in remedy.routes).items()):
            group = units.groups[number]
            if used > len(group.vehicles):
                yield f"{used - len(group.vehicles)} more of the type {quoted(group.kind.name)}"
    elif fleet and (count != fleet if problem.fleet == "exact" else count > fleet):
        yield counted(count, "vehicle")


def _limits(problem: Problem, routes: Sequence[RouteRows]) -> Iterator[str]:
    for kind in problem.types:
        own = [route for route in routes if type_of(problem, route).name == kind.name]
        whose = f" for {quoted(kind.name)}" * bool(kind.name)
        for rule, limit in kind.limits.items():
            used_up = max((amount_of(problem, rule, route) for route in own), default=Fraction(0))
            if used_up > exact(limit):
                amount = f"{_tidy(used_up)} {problem.load_names.get(rule, '')}".strip()
                yield f"a {LIMIT_NAMES[rule]} of {amount}{whose}"


def _start(problem: Problem, routes: Sequence[RouteRows]) -> Iterator[str]:
    """A route that leaves sooner by as much as it is late is on time, if it can be at all."""
    starts = []
    for route in routes:
        table = timetable_of(problem, route)
        if late := max(*table.lateness, table.late_finish):
            starts.append((type_of(problem, route).earliest_start or 0) - late)
    if starts:
        yield f"a start at {_time(problem, max(Fraction(0), min(starts)), up=False)}"


def _windows(problem: Problem, routes: Sequence[RouteRows]) -> Iterator[str]:
    changed, finishes = [], []
    for route in routes:
        table = timetable_of(problem, route)
        finishes += [table.finish] if table.late_finish else []
        for row, time, late in zip(route, table.times, table.lateness, strict=True):
            if late:
                stop, was = quoted(problem.labels[row]), _time(problem, time - late, up=False)
                changed.append(f"{stop} open until {_time(problem, time)} instead of {was}")
    yield from changed[:MOST_WINDOWS_NAMED]
    if others := changed[MOST_WINDOWS_NAMED:]:
        yield f"{counted(len(others), 'other window')} open longer"
    if finishes:
        yield f"a day that ends at {_time(problem, max(finishes))}"


def _time(problem: Problem, time: Fraction, up: bool = True) -> str:
    """To the minute, on the side on which it still helps."""
    if problem.duration_unit not in SECONDS:
        return _tidy(time) if up and time else shown(math.floor(time * 1000) / 1000)
    minute = Fraction(60, SECONDS[problem.duration_unit])
    minutes = round(time / minute, 9)  # in hours, a minute is a long float
    return time_text((math.ceil if up else math.floor)(minutes) * minute, problem.duration_unit)


def _tidy(value: Fraction) -> str:
    """Rounded up, where it has a float's long tail."""
    step = Fraction(10) ** (math.floor(math.log10(value)) - 5)
    short = len(shown(plain_above(value))) <= 12 or value.denominator == 1
    return shown(plain_above(value if short else math.ceil(value / step) * step))
