"""A model as a Graph, with the scales that the search takes from the data."""

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import NO_LIMIT, Integers, Model, Resource
from advrp.solvers.search.graph.candidates import (
    CANDIDATES,
    WINDOWED_CANDIDATES,
    candidates,
    remoteness,
)
from advrp.solvers.search.graph.graph import (
    BARRED,
    COST,
    DURATION,
    ENDS,
    LENGTH,
    LENGTH_IN,
    LENGTH_OUT,
    LOAD,
    LOST,
    REQUIRED,
    RESOURCES,
    STOPS,
    VEHICLE,
    WARP,
    WINDOW,
    GeneralGraph,
    Graph,
    Records,
    WindowedGraph,
)
from advrp.solvers.search.rng import Nodes

NEAREST = 8  # of each stop's candidates, whose mean reduced cost is the detour
NEAR_SHARE = 0.9  # of those arcs count: a few far stops say nothing of the rest
# The penalty offsets, as shares of a mean demand and of a likely arc's duration.
LOAD_OFFSET, WARP_OFFSET = 0.06, 0.3
OUTLIER = 20  # times the median
TWO_WAY = 0.05  # in detours: the most that it may cost to turn an arc round, on two-way roads


def graph_of(model: Model, assignment: Assignment) -> Graph:
    """For the least total. A goal may then aim it. The assignment must be of the remoteness."""
    remote = remoteness(model)
    width = WINDOWED_CANDIDATES if model.windows else CANDIDATES
    after, before = candidates(remote, assignment.leaving_duals, assignment.entering_duals, width)
    step = _detour(after.costs[1:, :NEAREST], model.forbidden)
    loads = model.stops.loads or (np.zeros(model.size, np.int64),)
    timed = model.usage.get(Resource.DURATION, model.usage[Resource.LENGTH])
    prizes = np.where(model.optional, model.prizes.amounts if model.prizes else 0, REQUIRED)
    vehicles, ends = _vehicles(model), _ends(model)
    rate = max(1.0, float(vehicles["unit_cost"].mean()))
    windows = np.zeros(model.size, WINDOW)
    if model.windows:
        windows["earliest"], windows["latest"] = model.windows.earliest, model.windows.latest

    offsets, units = np.zeros(RESOURCES, np.int64), np.full(RESOURCES, rate * step)
    for resource, least in model.least_excess.items():
        offsets[place_of(resource)] = least
    for place, each in enumerate(loads, LOAD):
        offsets[place] = max(offsets[place], int(LOAD_OFFSET * _typical(each)))
        units[place] /= _typical(each)
    units[LENGTH], units[DURATION] = rate, rate * _speed(model, timed.amounts, after.nodes)
    units[WARP], likely = units[DURATION], np.take_along_axis(timed.amounts, after.nodes, 1)
    offsets[WARP] = max(offsets[DURATION], int(WARP_OFFSET * _typical(likely)))
    units[LOST] /= _typical(prizes.clip(0))
    cheapest = int(vehicles["unit_cost"].min())
    round_trips = np.minimum(model.lengths[0] + model.lengths[:, 0], vehicles["longest_paid"].min())
    bounds = _insertion_bounds(model, before.nodes, after.nodes)
    lengths, durations, forbidden = model.lengths, timed.amounts, model.forbidden
    if kind_of(model).general:
        lengths, durations, forbidden = _softened(model, durations, ends)
    return kind_of(model)(
        lengths=lengths,
        durations=durations,
        forbidden=forbidden,
        remoteness=remote,
        loads=np.array(loads),
        ways=_ways(lengths, durations, ends) if model.windows else np.zeros((0, 0, 0), np.float32),
        windows=windows,
        needs=np.zeros(model.size, np.int64) if model.stops.needs is None else model.stops.needs,
        prizes=prizes,
        vehicles=vehicles,
        ends=ends,
        leaving_duals=assignment.leaving_duals,
        entering_duals=assignment.entering_duals,
        after=after.nodes,
        before=before.nodes,
        insertion_bounds=cheapest * bounds,
        opening_costs=vehicles["fixed_cost"].min() + cheapest * round_trips,
        penalty_offsets=offsets,
        units=units,
        minimised=COST,
        most_lost=model.prizes.most_lost if model.prizes else NO_LIMIT,
        fewest=model.fewest,
        most=model.most,
        detour=rate * step,
        rate=float(max(1, cheapest)),
        timed=Resource.DURATION in model.usage,
        optional=bool(model.optional.any()),
        two_way=not model.windows and _one_way_cost(model.lengths, after.nodes) <= TWO_WAY * step,
    )


def part_of(graph: Graph, cities: Integers) -> Graph:
    """The graph of these cities alone, of which the first is the depot."""
    square = np.ix_(cities, cities)
    lengths, tails, heads = (
        graph.lengths[square],
        graph.leaving_duals[cities],
        graph.entering_duals[cities],
    )
    remote = graph.remoteness[square] if graph.windowed else lengths
    after, before = candidates(remote, tails, heads, graph.after.shape[1])
    return graph._replace(
        lengths=lengths,
        durations=graph.durations[square] if graph.timed else lengths,
        remoteness=remote,
        loads=graph.loads.take(cities, axis=1),
        ways=_ways(lengths, graph.durations[square], graph.ends.take(cities, axis=1))
        if graph.windowed
        else graph.ways,
        windows=graph.windows[cities],
        needs=graph.needs[cities],
        prizes=graph.prizes[cities],
        opening_costs=graph.opening_costs[cities],
        ends=graph.ends.take(cities, axis=1),
        insertion_bounds=graph.insertion_bounds[cities],
        leaving_duals=tails,
        entering_duals=heads,
        after=after.nodes,
        before=before.nodes,
    )


def kind_of(model: Model) -> type[Graph]:
    one_type = len(model.types) == 1 and model.stops.needs is None
    plain = (
        one_type and not model.prizes and set(model.usage) <= {Resource.LENGTH, Resource.load(0)}
    )
    return WindowedGraph if model.windows else Graph if plain else GeneralGraph


def place_of(resource: Resource) -> int:
    """Among the graph's resources."""
    first = {"length": LENGTH, "duration": DURATION, "stops": STOPS, "load": LOAD}[resource.name]
    return first + resource.dimension


def _vehicles(model: Model) -> Records:
    vehicles = np.zeros(len(model.types), VEHICLE)
    for number, own in enumerate(model.types):
        limits = np.full(RESOURCES, NO_LIMIT)
        limits[[WARP, BARRED]] = 0
        for resource, each in model.usage.items():
            limits[place_of(resource)] = max(0, min(each.limit, own.limit(resource)))
        longest_paid = NO_LIMIT if own.unit_cost <= 1 else 2 * model.forbidden // own.unit_cost
        vehicles[number] = (
            min(own.count, model.most),
            own.fixed_cost,
            own.unit_cost,
            own.lacks,
            longest_paid,
            *own.shift,
            limits,
        )
    return vehicles


def _ends(model: Model) -> Records:
    ends = np.zeros((len(model.types), model.size), ENDS)
    for own, vehicle in zip(ends, model.types, strict=True):
        lengths, durations = model.profiles[vehicle.profile]
        for name, ways in (("length", lengths), ("duration", durations or lengths)):
            own[f"{name}_out"][1:], own[f"{name}_home"][1:] = ways.ends[:, 1:]
    return ends


def _softened(model: Model, durations: Integers, ends: Records) -> tuple[Integers, Integers, int]:
    """A forbidden arc gets a length just above all others, and a usual duration. The ends too.

    It is then penalised like any other excess, and no longer walls one plan off from the next.
    """
    roads, ways = model.lengths < model.forbidden, ("out", "home")
    if roads.sum() - roads.trace() == model.size * (model.size - 1):
        return model.lengths, durations, model.forbidden
    lengths = model.lengths, *(ends[f"length_{way}"] for way in ways)
    forbidden = 1 + max(int(each.max(initial=0, where=each < model.forbidden)) for each in lengths)
    usual = int(np.median(durations[roads])) if roads.any() else 0
    for way in ways:
        barred = ends[f"length_{way}"] >= model.forbidden
        ends[f"length_{way}"][barred], ends[f"duration_{way}"][barred] = forbidden, usual
    return np.minimum(model.lengths, forbidden), np.where(roads, durations, usual), forbidden


def _ways(lengths: Integers, durations: Integers, ends: Records) -> Records:
    size = len(lengths)
    ways = np.empty((size, 4, size + len(ends)), np.float32)
    for row, (name, amounts) in enumerate((("length", lengths), ("duration", durations))):
        way_in, way_out = ways[:, LENGTH_IN + row], ways[:, LENGTH_OUT + row]
        way_in[:, :size], way_in[:, size:] = amounts.T, ends[f"{name}_out"].T
        way_out[:, :size], way_out[:, size:] = amounts, ends[f"{name}_home"].T
    return ways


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
