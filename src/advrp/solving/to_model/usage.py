"""One of the user's rules as sums, in whole numbers that are rounded down.

Service times are added to the arcs that enter their stops, and the way back to the depot becomes
the way to the end, or is free on open routes. So no solver needs to know of any of these.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from advrp.model.usage import NO_LIMIT, Integers, Shift
from advrp.problem.problem import Problem
from advrp.problem.rules import Rule
from advrp.problem.values.decimals import Number, exact, exact_sum
from advrp.problem.values.matrix import Matrix, row_blocks
from advrp.problem.vehicles import ResolvedType
from advrp.solving.to_model.scaling import arc_decimals, scaled, stop_decimals
from advrp.solving.to_model.ties import tie_code
from advrp.solving.to_model.windows import Whole, WholeLimit, stated_times, windows_of


@dataclass(frozen=True)
class Scale:
    """From a model's whole number to the user's own: the offset, and so many units."""

    unit: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)
    rounded: bool = False  # whether digits were lost
    lossless: bool = True  # whether nothing was lost at all

    def __call__(self, amount: int) -> Fraction:
        return max(Fraction(0), self.offset + amount * self.unit)

    def limit(self, limit: Fraction) -> int:
        return min(NO_LIMIT, max(-1, math.floor((limit - self.offset) / self.unit)))


@dataclass(frozen=True, eq=False)
class Sums:
    """What routes add up under one rule. A forbidden arc is -1."""

    amounts: Integers  # of each arc, or of each stop
    ends: Sequence[Integers] = ()  # [out or home, stop], for each of `ends_of`
    limits: Sequence[int] = ()  # of each type
    windows: Integers | None = None
    shifts: Sequence[Shift] = ()
    least_excess: int = 0


class Rounded(NamedTuple):
    down: Sums
    up: Sums | None  # where digits were lost: a route that fits in these does so in truth
    scale: Scale


def ends_of(kinds: Sequence[ResolvedType]) -> list[tuple[int, int | None]]:
    """The starts and ends that differ. Each pair gets a profile."""
    return list(dict.fromkeys((kind.start, kind.end) for kind in kinds))


def loading_of(problem: Problem, kind: ResolvedType) -> Fraction:
    """The service at its start and its end."""
    return exact_sum(problem.service_times[row] for row in kind.terminals)


def on_arcs(
    problem: Problem,
    rule: Rule | None,
    kinds: Sequence[ResolvedType],
    rows: Integers,
    ceiling: int,
    room_for: float = 0,
) -> tuple[Rounded, int]:
    """With all the stops' service that is in it. With no rule, the bare costs.

    The scale leaves room for an amount as large as `room_for`.
    """
    timed, durations = rule == problem.timed_rule, problem.durations if rule == "duration" else None
    matrix = problem.distances if durations is None else durations
    matrix = matrix if rule or problem.costs is None else problem.costs
    limits = [kind.limits.get(rule) if rule else None for kind in kinds]
    service = np.array(problem.service_times, dtype=np.float64) * timed
    loadings, offset = {loading_of(problem, kind) * timed for kind in kinds}, Fraction(0)
    windowed = timed and problem.has_windows
    if len(loadings) == 1 and not windowed:  # the same on every route: it only shortens the limit
        service[list(problem.terminals)], offset = 0, loadings.pop()

    others = np.append(service, stated_times(problem, kinds) if windowed else [])
    decimals, rounded = arc_decimals(matrix, np.append(others, room_for), ceiling)
    widest = math.inf if None in limits else float(max(each or 0 for each in limits))
    rounded_down = partial(scaled, decimals=decimals, rounded=rounded, ceiling=ceiling)
    unit = Fraction(10) ** -decimals

    def arcs(whole: Whole, whole_latest: WholeLimit) -> Sums:
        sums = _arcs(matrix, service, kinds, rows, ceiling, widest, whole)
        if not windowed:
            return sums
        windows, shifts = windows_of(problem, kinds, rows, whole, whole_latest)
        return replace(sums, windows=windows, shifts=shifts)

    # With the latest times rounded up, a route can still leave at a whole time, and wait no longer.
    down = arcs(rounded_down, lambda latest: math.ceil(latest / unit))
    lossless = not rounded and max(int(each.max()) for each in (down.amounts, *down.ends)) < ceiling
    scale = Scale(unit, offset, rounded, lossless)
    up = arcs(partial(rounded_down, up=True), scale.limit) if windowed and rounded else None
    both = _with_limits(
        Rounded(down, up, scale), limits, [matrix, others], 3 * len(rows), ceiling, arcs
    )
    return both, int(rounded_down(service[rows[1:]]).sum())


def at_stops(
    given: Sequence[Number], limits: Sequence[Number | None], rows: Integers, ceiling: int
) -> Rounded:
    floats = np.array(given, dtype=np.float64)[rows] * (rows != rows[0])
    decimals, rounded = stop_decimals(floats, ceiling)
    scale = Scale(Fraction(10) ** -decimals, rounded=rounded, lossless=not rounded)
    both = Rounded(Sums(scaled(floats, decimals, rounded, ceiling)), None, scale)
    return _with_limits(
        both, limits, [floats], len(rows), ceiling, lambda whole, _: Sums(whole(floats))
    )


def _arcs(
    matrix: Matrix,
    service: Matrix,
    kinds: Sequence[ResolvedType],
    rows: Integers,
    ceiling: int,
    widest_limit: float,
    whole: Whole,
) -> Sums:
    def driven(given: Matrix, at_doors: Integers | int) -> Integers:
        units = whole(given)
        # Cut down to the ceiling, an arc that is over the limit might seem to fit.
        barred = np.isinf(given) | ((units == ceiling) & (given > widest_limit))
        return np.where(barred, -1, units + at_doors)

    amounts, at_doors = np.empty((len(rows), len(rows)), dtype=np.int64), whole(service)
    for block in row_blocks(len(rows)):
        amounts[block] = driven(matrix[rows[block]].take(rows, axis=1), at_doors[rows])
    ends = np.zeros((len(ends_of(kinds)), 2, len(rows)), dtype=np.int64)
    for (out, home), (start, end) in zip(ends, ends_of(kinds), strict=True):
        out[1:] = driven(matrix[start, rows[1:]], at_doors[rows[1:]] + at_doors[start])
        if end is not None:
            home[1:] = driven(matrix[rows[1:], end], at_doors[end] * (end != start))
    shortest = ends.min(axis=0, initial=NO_LIMIT, where=ends >= 0)
    amounts[0], amounts[:, 0] = np.where(shortest < NO_LIMIT, shortest, -1)
    return Sums(amounts, list(ends))


def _with_limits(
    both: Rounded,
    limits: Sequence[Number | None],
    given: list[Matrix],
    terms: int,
    ceiling: int,
    coded: Callable[[Whole, WholeLimit], Sums],
) -> Rounded:
    """A route has up to so many terms."""
    down, up, scale = both

    def limited(sums: Sums, whole: WholeLimit) -> Sums:
        return replace(sums, limits=[NO_LIMIT if e is None else whole(exact(e)) for e in limits])

    if scale.rounded and (up or any(each is not None for each in limits)):
        if code := tie_code(given, scale.unit, terms, ceiling):
            tied = replace(coded(code, code.limit), least_excess=code.fraction)
            up = limited(tied, lambda limit: code.limit(limit - scale.offset))
        else:
            margin = 0 if up else terms
            up = limited(up or down, lambda limit: scale.limit(limit) - margin)
    return Rounded(limited(down, scale.limit), up, scale)
