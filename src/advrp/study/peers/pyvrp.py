"""PyVRP, with its range of penalties scaled to our unit costs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from advrp.errors import InputError, quoted
from advrp.study.isolation import Stopwatch
from advrp.study.peers.request import Answer, Request, Settings, grouped

MODULE, DISTRIBUTION = "pyvrp", "pyvrp"
SET_UP = {"penalty.max_penalty": "its default times the largest unit cost"}
GROUPS = ("ils", "penalty", "neighbourhood", "perturbation")  # as in its own files of parameters
INFEASIBLE = 2**62  # the cost that it tells of a plan that breaks a rule is above this


def lacks(request: Request) -> Iterator[str]:
    if request.even:
        yield "the objective longest"
    if _lengths_as_times(request) and _is_timed(request):
        yield "an exact fleet with both times and a limit on length or forbidden arcs"


def configured(settings: Settings, unit_cost: int = 1) -> Any:
    import pyvrp

    # Its range of penalties is meant for a unit cost of 1.
    scaled = {"penalty.max_penalty": pyvrp.PenaltyParams().max_penalty * unit_cost}
    defaults, groups = pyvrp.SolveParams(), {}
    for name, values in grouped(scaled | settings).items():
        if name not in GROUPS or not isinstance(values, dict):
            raise InputError(
                f"its settings are in the groups {', '.join(GROUPS)}, such as "
                f"neighbourhood.num_neighbours; got {quoted(name)}."
            )
        groups[name] = type(getattr(defaults, name))(**values)
    return pyvrp.SolveParams(**groups)


def answer(request: Request, watch: Stopwatch) -> Answer:
    import pyvrp

    loads, capacities = _loads(request)
    as_times, timed = _lengths_as_times(request), _is_timed(request)
    clients = [
        pyvrp.Client(
            stop,
            delivery=[amounts[stop] for amounts in loads],
            prize=request.prizes.get(stop, 0),
            required=stop not in request.prizes,
            **_given(tw_early=request.windows[stop][0] * timed, tw_late=request.windows[stop][1]),
        )
        for stop in request.stops
    ]
    types = []
    for (kind, count), capacity in zip(request.fleet, capacities, strict=True):
        limits = _given(
            max_distance=None if as_times else kind.max_length,
            shift_duration=kind.max_length if as_times else kind.max_duration,
            tw_early=kind.earliest_start,
            tw_late=kind.latest_finish,
        )
        if kind.latest_start is not None:
            limits["start_late"] = min(kind.latest_start, limits.get("tw_late", kind.latest_start))
        costs = {"fixed_cost": kind.fixed_cost, "unit_distance_cost": kind.unit_cost}
        types.append(pyvrp.VehicleType(count, capacity, kind.start, kind.end, **costs, **limits))
    times = request.lengths if as_times else request.durations if timed else 0 * request.costs
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in request.costs],
        clients,
        [pyvrp.Depot(node) for node in range(request.terminals)],
        types,
        [request.costs],
        [times],
    )
    unit_cost = max(1, *(kind.unit_cost for kind in request.kinds))
    parameters, least = configured(request.settings, unit_cost), INFEASIBLE

    def is_over(cost: int) -> bool:
        nonlocal least
        if cost < least:
            least = cost
            watch.history.append((watch.seconds, cost * request.cost_unit))
        return watch.seconds > request.seconds

    watch.start()
    best = pyvrp.solve(data, is_over, request.seed, collect_stats=False, params=parameters).best
    if not best.is_feasible():
        return []
    return [
        (route.vehicle_type(), [request.stops[each.idx] for each in route if each.is_client()])
        for route in best.routes()
    ]


def _loads(request: Request) -> tuple[list[list[int]], list[list[int]]]:
    """Each load by node, and each kind's capacities.

    Stops are counted as a load. So are those that a kind may not serve, since it is very slow with
    a matrix for each kind. Such a stop weighs a usual arc's cost, which suits its penalties.
    """
    loads, capacities = list(request.loads), [list(kind.capacities) for kind in request.kinds]
    nodes, weight = range(len(request.costs)), max(1, int(request.costs.mean()))

    def count(stops: frozenset[int], most: list[int | None]) -> None:
        loads.append([weight * (node in stops) for node in nodes])
        for own, limit in zip(capacities, most, strict=True):
            own.append(weight * (len(stops) if limit is None else min(limit, len(stops))))

    if request.limits("max_stops"):
        count(frozenset(request.stops), [kind.max_stops for kind in request.kinds])
    for barred in request.bars:
        count(barred, [0 if kind.barred == barred else None for kind in request.kinds])
    return loads, capacities


def _lengths_as_times(request: Request) -> bool:
    """Its own limit on distance is on what it also pays for."""
    return request.limits("max_length") and not np.array_equal(request.costs, request.lengths)


def _is_timed(request: Request) -> bool:
    return request.has_deadlines or request.limits("max_duration")


def _given(**arguments: int | None) -> dict[str, int]:
    return {name: value for name, value in arguments.items() if value is not None}
