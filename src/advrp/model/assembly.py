"""Make a model whole: give the forbidden arcs their length, and every arc its least cost."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from advrp.model.fleet import Profile, VehicleType, Ways
from advrp.model.model import Integers, Model
from advrp.model.stops import Stops


def assembled(model: Model) -> Model:
    """Takes its matrices over. In each, a forbidden arc comes as a negative number."""
    both = [model, model.rounded_up] if model.rounded_up else [model]
    ways = [own for each in both for profile in each.profiles for own in profile.ways.values()]
    matrices = list({id(each.arcs): each.arcs for each in ways}.values())
    for matrix in matrices:
        np.fill_diagonal(matrix, -1)
    most, ends = min(model.most, model.size - 1), [each.ends for each in ways]
    longest = max(1, *(int(each.max()) for each in (*matrices, *ends)))
    length = max(0, model.lengths.max(), *(each.lengths.ends.max() for each in model.profiles))
    dearest = max(each.fixed_cost + each.unit_cost * int(length) for each in model.types)
    all_prizes = int(model.prizes.amounts.sum()) if model.prizes else 0
    driving = (model.size - 1 + most) * max(longest, dearest)
    forbidden = 1 + max(driving + max(map(_last_opening, both)), all_prizes)

    loops = np.flatnonzero(model.optional)
    for amounts in (*matrices, *ends):
        amounts[amounts < 0] = forbidden
    for matrix in matrices:
        matrix[0, 0] = matrix[loops, loops] = 0
    if model.fewest >= most:  # no vehicle may stay at home
        model.lengths[0, 0] = forbidden
    return with_least_costs(model.changed(lambda own: replace(own, most=most, forbidden=forbidden)))


def reassembled(model: Model) -> Model:
    """After a change that may make plans dearer than a forbidden arc. It copies the matrices."""
    copies: dict[int, Integers] = {}

    def reopened(amounts: Integers) -> Integers:
        if id(amounts) not in copies:
            copies[id(amounts)] = np.where(amounts < model.forbidden, amounts, -1)
        return copies[id(amounts)]

    def copied(own: Model) -> Model:
        profiles = (mapped(each, lambda ways: Ways(*map(reopened, ways))) for each in own.profiles)
        return Model(
            own.stops,
            own.types,
            tuple(profiles),
            model.fewest,
            model.most,
            least_excess=own.least_excess,
        )

    return assembled(model.changed(copied))


def of_matrix(lengths: Integers, most: int, vehicle: VehicleType | None = None) -> Model:
    """The paper's kind of problem, with at least one route."""
    profiles = (Profile(Ways.of(lengths)),)
    return assembled(Model(Stops(), (vehicle or VehicleType(),), profiles, 1, most))


def mapped(profile: Profile, change: Callable[[Ways], Ways]) -> Profile:
    return Profile(*map(change, profile.ways.values()))


def with_least_costs(model: Model) -> Model:
    """Of each arc, with any type. A fixed cost goes with the way out."""
    if model.priced is None:
        return model
    ways = [model.profiles[each.profile].ways[model.priced] for each in model.types]
    if all((each.fixed_cost, each.unit_cost) == (0, 1) for each in model.types):
        return replace(model, costs=ways[0].arcs)

    def cost(amounts: Integers, unit_cost: int, fixed_cost: int = 0) -> Integers:
        roads = amounts < model.forbidden
        return np.where(roads, fixed_cost + unit_cost * (amounts * roads), model.forbidden)

    costs = cost(ways[0].arcs, min(each.unit_cost for each in model.types))
    ends = [
        [cost(own.ends[0], each.unit_cost, each.fixed_cost), cost(own.ends[1], each.unit_cost)]
        for each, own in zip(model.types, ways, strict=True)
    ]
    costs[0, 1:], costs[1:, 0] = np.min(ends, axis=0)[:, 1:]
    return replace(model, costs=costs)


def _last_opening(model: Model) -> int:
    """From then on no vehicle waits."""
    of_stops = model.windows.last_opening if model.windows else 0
    return max(of_stops, *(each.shift.earliest_start for each in model.types))
