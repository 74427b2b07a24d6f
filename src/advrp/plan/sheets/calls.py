"""A route as its driver follows it: each call, with the leg to it and the sums so far."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from advrp.plan.measure import route_rows_of, way_of
from advrp.plan.route import Route
from advrp.plan.timetable import timetable_of
from advrp.problem.problem import Problem
from advrp.problem.rules import Rule
from advrp.problem.values.decimals import exact


class Call(NamedTuple):
    row: int
    leg: Fraction
    distance: Fraction
    duration: Fraction | None  # on leaving, so with this call's waiting and service
    loads: dict[Rule, Fraction]
    time: Fraction | None  # when its service begins, in a problem that is on the clock
    waiting: Fraction  # before that
    arrival: Fraction | None  # a time of day too, or else counted from leaving


def calls_of(problem: Problem, route: Route) -> Iterator[Call]:
    """From its vehicle's start, to its end."""
    rows = route_rows_of(problem, route)
    way, amounts = way_of(problem, rows), problem.amounts
    table = timetable_of(problem, rows) if problem.on_the_clock and rows else None
    waits = dict(enumerate(table.waits if table else (), 1))
    distance = duration = Fraction(0)
    loads = dict.fromkeys(amounts, Fraction(0))
    for order, arc in enumerate(pairwise([way[0], *way])):
        row, leg = arc[1], exact(problem.distances[arc])
        distance += leg
        loads = {rule: load + exact(amounts[rule][row]) for rule, load in loads.items()}
        time, arrival, waiting = None, None, waits.get(order, Fraction(0))
        if problem.durations is not None:
            duration += exact(problem.durations[arc]) + waiting
            time = table.departure + duration if table else None
            arrival = (duration if time is None else time) - waiting
            duration += 0 if order and row == way[0] else exact(problem.service_times[row])
        so_far = None if problem.durations is None else duration
        yield Call(row, leg, distance, so_far, loads, time, waiting, arrival)
