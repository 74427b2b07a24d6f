"""A model as a Graph, with the scales that the search takes from the data."""

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import NO_LIMIT, Integers, Model, Resource, Usage
from advrp.model.windows import Shift
from advrp.solvers.search.graph.candidates import (
    CANDIDATES,
    WINDOWED_CANDIDATES,
    candidates,
    remoteness,
)
from advrp.solvers.search.graph.graph import (
    DURATION,
    ENDS,
    FURTHER,
    LENGTH,
    LOAD,
    LOAD2,
    LOAD3,
    LOAD4,
    LOST,
    PENALTIES,
    PLAIN_RESOURCES,
    REQUIRED,
    RESOURCES,
    VEHICLE,
    WARP,
    Graph,
    Records,
)
from advrp.solvers.search.rng import Nodes

NEAREST = 8  # of each stop's candidates, whose mean reduced cost is the detour
NEAR_SHARE = 0.9  # of those arcs count: a few far stops say nothing of the rest
LOAD_GRAIN, WARP_GRAIN = 0.06, 0.3  # of a mean demand, and of a likely arc's duration
OUTLIER = 20  # times the median
TWO_WAY = 0.05  # in detours: the most that it may cost to turn an arc round, on two-way roads


def graph_of(model: Model, assignment: Assignment) -> Graph:
    """For the least total. A goal may then aim it. The assignment must be of the remoteness."""
    remote = remoteness(model)
    width = WINDOWED_CANDIDATES if model.windows else CANDIDATES
    after, before = candidates(remote, assignment.tails, assignment.heads, width)
    step = _detour(after.costs[1:, :NEAREST], model.forbidden)
    nothing = Usage(np.zeros(model.size, dtype=np.int64))
    usage = [model.usage.get(resource, nothing) for resource in Resource]
    timed = model.usage.get(Resource.DURATION, usage[LENGTH])
    prizes = np.where(model.optional, model.prizes.amounts if model.prizes else 0, REQUIRED)
    vehicles, ends = _vehicles(model, usage), _ends(model, timed)
    rate = max(1.0, float(vehicles["unit_cost"].mean()))
    further = np.zeros(model.size, FURTHER)
    further["needs"] = 0 if model.needs is None else model.needs
    if model.windows:
        further["earliest"], further["latest"] = model.windows.earliest, model.windows.latest

    grains, units = (
        [*(each.grain for each in usage), 0, usage[DURATION].grain, 0],
        np.full(PENALTIES, rate * step),
    )
    for load, name in zip(
        (LOAD, LOAD2, LOAD3, LOAD4), ("", "load2", "load3", "load4"), strict=True
    ):
        grains[load] = max(grains[load], int(LOAD_GRAIN * _typical(usage[load].amounts)))
        units[load] /= _typical(usage[load].amounts)
        if name:
            further[name] = usage[load].amounts
    units[LENGTH], units[DURATION] = rate, rate * _speed(model, timed.amounts, after.nodes)
    units[WARP], likely = units[DURATION], np.take_along_axis(timed.amounts, after.nodes, 1)
    grains[WARP] = max(grains[WARP], int(WARP_GRAIN * _typical(likely)))
    units[LOST] /= _typical(prizes.clip(0))
    cheapest = int(vehicles["unit_cost"].min())
    round_trips = np.minimum(model.lengths[0] + model.lengths[:, 0], vehicles["longest_paid"].min())
    bounds = _insertion_bounds(model, before.nodes, after.nodes)
    return Graph(
        lengths=model.lengths,
        durations=timed.amounts,
        remoteness=remote,
        demands=usage[LOAD].amounts,
        further=further,
        prizes=prizes,
        vehicles=vehicles,
        ends=ends,
        tails=assignment.tails,
        heads=assignment.heads,
        after=after.nodes,
        before=before.nodes,
        insertion_bounds=cheapest * bounds,
        opening_costs=vehicles["fixed_cost"].min() + cheapest * round_trips,
        grains=tuple(grains[: PLAIN_RESOURCES if is_plain(model) else RESOURCES]),
        units=units,
        minimised=np.zeros(PENALTIES, dtype=np.bool_),
        most_lost=model.prizes.most_lost if model.prizes else NO_LIMIT,
        fewest=model.fewest,
        most=model.most,
        detour=rate * step,
        rate=rate,
        timed=Resource.DURATION in model.usage,
        windowed=model.windows is not None,
        optional=bool(model.optional.any()),
        two_way=not model.windows and _one_way_cost(model.lengths, after.nodes) <= TWO_WAY * step,
    )


def part_of(graph: Graph, cities: Integers) -> Graph:
    """The graph of these cities alone, of which the first is the depot."""
    square = np.ix_(cities, cities)
    lengths, tails, heads = graph.lengths[square], graph.tails[cities], graph.heads[cities]
    remote = graph.remoteness[square] if graph.windowed else lengths
    after, before = candidates(remote, tails, heads, graph.after.shape[1])
    return graph._replace(
        lengths=lengths,
        durations=graph.durations[square] if graph.timed else lengths,
        remoteness=remote,
        demands=graph.demands[cities],
        further=graph.further[cities],
        prizes=graph.prizes[cities],
        opening_costs=graph.opening_costs[cities],
        ends=graph.ends.take(cities, axis=1),
        insertion_bounds=graph.insertion_bounds[cities],
        tails=tails,
        heads=heads,
        after=after.nodes,
        before=before.nodes,
    )


def is_plain(model: Model) -> bool:
    one_type = len(model.types) == 1 and model.needs is None
    return one_type and not model.prizes and max(model.usage) < PLAIN_RESOURCES


def _vehicles(model: Model, usage: list[Usage]) -> Records:
    vehicles = np.zeros(len(model.types), VEHICLE)
    for number, own in enumerate(model.types):
        limits = [*(max(0, each.limit_for(number)) for each in usage), 0, 0, NO_LIMIT]
        longest_paid = NO_LIMIT if own.unit_cost <= 1 else 2 * model.forbidden // own.unit_cost
        vehicles[number] = (
            own.count,
            own.fixed_cost,
            own.unit_cost,
            own.skills,
            longest_paid,
            *(model.windows.shifts[number] if model.windows else Shift()),
            limits,
        )
    return vehicles


def _ends(model: Model, timed: Usage) -> Records:
    ends = np.zeros((len(model.types), model.size), ENDS)
    for number, own in enumerate(ends):
        for name, each in (("length", model.usage[Resource.LENGTH]), ("duration", timed)):
            ways = each.ends_for(number, model.forbidden)[:, 1:]
            own[f"{name}_out"][1:], own[f"{name}_home"][1:] = ways
    return ends


def _detour(reduced_costs: Integers, forbidden: int) -> float:
    detours = np.sort(reduced_costs[reduced_costs < forbidden // 2])
    detours = detours[: int(NEAR_SHARE * len(detours)) + 1]
    return max(1.0, float(detours.mean())) if len(detours) else 1.0


def _typical(amounts: Integers) -> float:
    """The mean, but that a few amounts that dwarf the rest do not count for their size."""
    if not amounts.any():
        return 1.0
    usual = np.median(amounts[amounts > 0])
    return max(1.0, float(amounts.clip(max=OUTLIER * usual).mean()))


def _speed(model: Model, durations: Integers, after: Nodes) -> float:
    """The length for each unit of duration, on the arcs that are likely to be driven."""
    lengths, times = (np.take_along_axis(each, after, 1) for each in (model.lengths, durations))
    roads = lengths < model.forbidden
    return max(1.0, lengths[roads].sum(dtype=float)) / max(1.0, times[roads].sum(dtype=float))


def _one_way_cost(lengths: Integers, after: Nodes) -> float:
    """The mean change if a likely arc is turned round. What a stop costs either way is left out."""
    tails, heads = np.arange(1, len(after))[:, None], after[1:, :NEAREST]
    own = lengths[0] - lengths[:, 0]
    change = lengths[tails, heads] - lengths[heads, tails] + own[tails] - own[heads]
    return float(np.abs(change).mean()) if change.size else 0.0


def _insertion_bounds(model: Model, before: Nodes, after: Nodes) -> Integers:
    """Each stop's least detour between its likeliest neighbours and the depot."""
    lengths, stops = model.lengths, np.arange(model.size)[:, None, None]
    before, after = (np.insert(each[:, :NEAREST], 0, 0, axis=1) for each in (before, after))
    tails, heads = before[:, :, None], after[:, None, :]
    detours = lengths[tails, stops] + lengths[stops, heads] - lengths[tails, heads]
    roads = lengths[tails, heads] < model.forbidden
    least = detours.min(axis=(1, 2), initial=model.forbidden, where=roads)
    return np.where(model.optional | (least >= model.forbidden // 2), 0, least.clip(0))
