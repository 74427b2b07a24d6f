"""A route as its driver follows it: each call, with the leg to it and the sums so far."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from advrp.plan.measure import arcs_of
from advrp.problem.decimals import exact
from advrp.problem.problem import Problem


class Call(NamedTuple):
    row: int
    leg: Fraction
    distance: Fraction
    duration: Fraction | None  # on leaving, so with this call's service
    load: Fraction


def calls_of(problem: Problem, indices: Sequence[int]) -> Iterator[Call]:
    """From the depot, to the route's end."""
    distance = duration = load = Fraction(0)
    for order, arc in enumerate([(problem.depot, problem.depot), *arcs_of(problem, indices)]):
        row, leg = arc[1], exact(problem.distances[arc])
        distance, load = distance + leg, load + exact(problem.demands[row])
        if problem.durations is not None:
            duration += exact(problem.durations[arc])
            duration += 0 if order and row == problem.depot else exact(problem.service_times[row])
        yield Call(row, leg, distance, None if problem.durations is None else duration, load)
