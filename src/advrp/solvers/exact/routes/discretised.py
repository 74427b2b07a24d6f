"""A limit as the labels count it: in a few thousand steps, with each arc's amount rounded down."""

from typing import NamedTuple

import numpy as np

from advrp.model.model import Integers, Mask, Resource
from advrp.model.paths import Paths
from advrp.solvers.exact.flow import Floats

MOST_STEPS = 2**15


class Discretised(NamedTuple):
    steps: Integers  # of each arc
    limit: int
    # [forwards or backwards, node]: the steps until which a path waits, and the most it may take.
    earliest: Integers
    latest: Integers


class Line(NamedTuple):
    """No route takes more steps than so many for each unit of its cost, and those of its stops."""

    rate: float
    beyond: Floats


def no_resource(size: int) -> Discretised:
    zeros = np.zeros((2, size), dtype=np.int64)
    return Discretised(np.broadcast_to(zeros[0], (size, size)), 0, zeros, zeros)


def discretised(paths: Paths, usable: Mask, resource: Resource) -> Discretised:
    own = paths.model.usage[resource]
    latest = own.limit - np.array([paths.back[resource], paths.out[resource]])
    return _in_steps(Discretised(own.amounts, own.limit, 0 * latest, latest), usable)


def discretised_time(paths: Paths, usable: Mask) -> Discretised:
    """The time of day. Backwards, it is the time that is left."""
    own, (soonest, last) = paths.model.usage[Resource.DURATION], paths.times()
    assert own.windows
    begins, _, finish = own.windows.shift
    driving = sum(own.amounts.max(axis=0, initial=0, where=usable).tolist())
    back = own.amounts[:, 0].max(initial=0, where=usable[:, 0])
    latest_home = int((last + back).max(initial=0, where=usable[:, 0]))
    ends = max(begins, min(finish, latest_home, own.windows.last_opening + min(own.limit, driving)))
    soonest, last = soonest.clip(begins, ends), last.clip(begins, ends)
    earliest, latest = np.array([[soonest - begins, ends - last], [last - begins, ends - soonest]])
    return _in_steps(Discretised(own.amounts, ends - begins, earliest, latest), usable)


def _in_steps(whole: Discretised, usable: Mask) -> Discretised:
    amounts, divisor = np.where(usable, whole.steps, 0), max(1, -(-whole.limit // MOST_STEPS))
    # So that no path goes round for ever, each arc between stops takes a step at least.
    # The limit grows by as much, and finer steps make up for that where there is room.
    free = usable & (amounts < divisor)
    np.fill_diagonal(free, False)
    added = int(np.count_nonzero(free[1:, 1:].any(axis=0)))
    factor = max(1, min(added + 1, MOST_STEPS // max(1, whole.limit)))
    steps = np.minimum(amounts, whole.limit + 1) * factor // divisor
    steps[1:, 1:] = np.maximum(steps[1:, 1:], 1)
    np.fill_diagonal(steps, 0)
    earliest, latest = (each.clip(0) * factor // divisor for each in whole[2:])
    return Discretised(steps, whole.limit * factor // divisor + added, earliest, latest + added)


def lines_of(resource: Discretised, usable: Mask, costs: Integers) -> list[Line]:
    steps = resource.steps.astype(np.float64)
    if resource.earliest.any():  # the waiting is on no arc, so the way out stands for the whole day
        steps[0], steps[1:] = resource.limit, 0
    steps[0] = np.maximum(steps[0], 1)  # as the rate of a route counts them
    priced = usable[0] & (costs[0] > 0)
    rates = np.quantile(steps[0, priced] / costs[0, priced], [0.5, 0.9]) if priced.any() else [0, 0]
    lines = []
    for rate in (0.0, *rates):
        beyond = np.where(usable, steps - rate * costs, 0).clip(0)
        # Each stop is entered once, and left for the depot once at most.
        lines.append(Line(rate, beyond[:, 1:].max(axis=0) + beyond[1:, 0]))
    return lines
