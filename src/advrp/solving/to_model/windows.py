"""The user's time windows in the model's whole numbers."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from advrp.model.usage import NEVER, Integers, Shift
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number, exact
from advrp.problem.values.matrix import Matrix
from advrp.problem.vehicles import ResolvedType

Whole = Callable[[Matrix], Integers]
WholeLimit = Callable[[Fraction], int]


def stated_times(problem: Problem, kinds: Sequence[ResolvedType]) -> Matrix:
    """All of them, for the choice of a scale."""
    shifts = [(kind.earliest_start, kind.latest_start, kind.latest_finish) for kind in kinds]
    sides = (side for times in (*problem.windows, *shifts) for side in times)
    return np.array([float(side) for side in sides if side is not None])


def windows_of(
    problem: Problem,
    kinds: Sequence[ResolvedType],
    rows: Integers,
    whole: Whole,
    whole_latest: WholeLimit,
) -> tuple[Integers, list[Shift]]:
    """And the shifts. Each window is moved by the very service that the arcs into it hold."""

    def opening(time: Number | Fraction | None) -> int:
        return int(whole(np.array([float(time or 0)]))[0])

    def closing(time: Number | Fraction | None) -> int:
        return NEVER if time is None else min(NEVER, whole_latest(exact(time)))

    def shift(kind: ResolvedType) -> Shift:
        earliest, latest = opening(kind.earliest_start), closing(kind.latest_start)
        if kind.latest_start is not None and kind.latest_start < (kind.earliest_start or 0):
            return Shift(earliest, earliest, -1)  # it can never leave
        return Shift(min(earliest, latest), latest, closing(kind.latest_finish))

    own = [problem.windows[row] for row in rows[1:]]
    latest = np.array([closing(time) for _, time in own])
    # A window of one instant must not be rounded shut.
    earliest = np.minimum(whole(np.array([float(time or 0) for time, _ in own])), latest)
    service = whole(np.array(problem.service_times, dtype=np.float64)[rows[1:]])
    sides = np.append(0, earliest + service), np.append(NEVER, np.minimum(latest + service, NEVER))
    return np.array(sides), list(map(shift, kinds))
