"""The one evaluator: the timetable, the loads and the cost of a route, and whether it is valid.

The incumbent judges every plan by it, so a rule that is here holds for every solver's plans.
"""

from collections.abc import Sequence
from typing import NamedTuple

from advrp.model.fleet import Profile, VehicleType
from advrp.model.stops import Stops
from advrp.model.usage import NEVER, Resource


class Evaluation(NamedTuple):
    cost: int
    used: dict[Resource, int]  # the least duration, with the waiting
    lateness: list[int]  # at each stop and at the end, if it leaves as early as it may
    valid: bool
    # Of two unfinished routes through the same stops to the same last one, that with no more of
    # any of these can go on in every way that the other can, and ends no worse.
    spent: tuple[int, ...]


class Timetable(NamedTuple):
    lateness: list[int]
    finish: int  # the soonest
    departure: int  # the last that is still on time


def evaluate(
    stops: Stops,
    vehicle: VehicleType,
    profile: Profile,
    route: Sequence[int],
    priced: Resource,
    forbidden: int,
    finished: bool = True,
) -> Evaluation:
    """An unfinished route has yet to go to its end. No way on makes an invalid one valid."""
    visits = list(route)
    legs = {
        each: ways.legs(visits)[: len(visits) + finished] for each, ways in profile.ways.items()
    }
    used = {resource: sum(own) for resource, own in legs.items()}
    valid = max(used.values()) < forbidden
    for dimension, loads in enumerate(stops.loads):
        used[Resource.load(dimension)] = sum(loads[visits].tolist())
    used[Resource.STOPS] = len(visits)
    cost = vehicle.fixed_cost + vehicle.unit_cost * used[priced]
    spent, lateness = tuple(used.values()), list[int]()
    if profile.durations:
        lateness, finish, departure = _timetable(stops, vehicle, visits, legs[Resource.DURATION])
        used[Resource.DURATION] = max(used[Resource.DURATION], finish - departure)
        spent += finish, -departure
    valid &= not any(lateness) and all(own <= vehicle.limit(each) for each, own in used.items())
    valid &= stops.needs is None or not (stops.needs[visits] & vehicle.lacks).any()
    return Evaluation(cost, used, lateness, valid, spent)


def _timetable(stops: Stops, vehicle: VehicleType, visits: list[int], legs: list[int]) -> Timetable:
    now, departure, latest_finish = vehicle.shift
    windows = [(0, NEVER)] * len(visits)
    if stops.windows is not None:
        windows = stops.windows[:, visits].T.tolist()
    driven, lateness = 0, []
    for leg, (earliest, latest) in zip(legs, [*windows, (0, latest_finish)], strict=False):
        now, driven = max(now + leg, earliest), driven + leg
        departure = min(departure, latest - driven)
        lateness.append(max(0, now - latest))
    return Timetable(lateness, now, departure)
