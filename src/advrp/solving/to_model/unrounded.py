"""The limits with every digit, in Python's own whole numbers. They suit only a small problem."""

import math
from fractions import Fraction

import numpy as np

from advrp.model.model import Usage
from advrp.model.usage import Shift, Windows
from advrp.problem.problem import Problem
from advrp.problem.rules import Rule
from advrp.problem.values.decimals import exact
from advrp.problem.vehicles import ResolvedType
from advrp.solving.to_model import Units
from advrp.solving.to_model.usage import loading_of


def unrounded_usage(problem: Problem, units: Units, vehicle: int) -> list[Usage]:
    """One for each of that type's limits whose amounts lost something on their way to the model."""
    kind = units.groups[vehicle].kind
    return [
        _unrounded(problem, kind, rule, units.rows)
        for resource, rule in units.rules.items()
        if (rule in kind.limits or (rule == "duration" and problem.has_windows))
        and not units.scales[resource].lossless
    ]


def _unrounded(problem: Problem, kind: ResolvedType, rule: Rule, rows: tuple[int, ...]) -> Usage:
    limit, windowed = kind.limits.get(rule), rule == "duration" and problem.has_windows
    if rule in problem.amounts:
        amounts = np.array([Fraction(0), *(exact(problem.amounts[rule][row]) for row in rows[1:])])
    else:
        tails, heads = (kind.start, *rows[1:]), (kind.end, *rows[1:])
        amounts = np.array([[_arc(problem, rule, tail, head) for head in heads] for tail in tails])
        if rule == problem.timed_rule:
            loading = exact(problem.service_times[kind.start])
            amounts[0] += loading
            amounts[:, 0] += loading_of(problem, kind) - loading
    times = _times(problem, kind, rows) if windowed else []
    scale = math.lcm(*(each.denominator for each in (*amounts.flat, *filter(None, times))))
    never = scale * (amounts.sum() + sum(filter(None, times))) // 1 + 1  # above any route's time
    whole = [never if each is None else each * scale // 1 for each in times]
    windows = None
    if windowed:
        earliest, latest = np.array([0, never, *whole[3:]], dtype=object).reshape(-1, 2).T
        windows = Windows(earliest, latest, Shift(*whole[:3]))
    most = never if limit is None else exact(limit) * scale // 1
    return Usage(amounts * scale // 1, most, loosest=never, windows=windows)


def _times(problem: Problem, kind: ResolvedType, rows: tuple[int, ...]) -> list[Fraction | None]:
    """The shift, and then both sides of each stop's window, for the end of its service."""
    times = [kind.earliest_start or Fraction(0), kind.latest_start, kind.latest_finish]
    for row in rows[1:]:
        (earliest, latest), service = problem.windows[row], exact(problem.service_times[row])
        times += exact(earliest or 0) + service, None if latest is None else exact(latest) + service
    return times


def _arc(problem: Problem, rule: Rule, tail: int, head: int | None) -> Fraction:
    """With the service at a stop. A forbidden arc counts for nothing, since the model bars it."""
    durations = problem.durations if rule == "duration" else None
    matrix = problem.distances if durations is None else durations
    if head is None or math.isinf(matrix[tail, head]):
        return Fraction(0)
    served = rule == problem.timed_rule and head not in problem.terminals
    return exact(matrix[tail, head]) + exact(problem.service_times[head] if served else 0)
