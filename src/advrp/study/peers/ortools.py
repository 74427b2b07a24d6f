"""OR-Tools, by parallel cheapest insertion and then guided local search."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from advrp.errors import InputError
from advrp.study.isolation import Stopwatch
from advrp.study.peers.request import Answer, Integers, Kind, Request, Settings, grouped

MODULE, DISTRIBUTION = "ortools", "ortools"
SET_UP = {
    "first_solution_strategy": "PARALLEL_CHEAPEST_INSERTION",
    "local_search_metaheuristic": "GUIDED_LOCAL_SEARCH",
}
AMPLE = 2**50
EVENNESS = 100  # what a unit of the longest route is worth, in units of distance


def lacks(request: Request) -> Iterator[str]:
    if request.even and request.may_wait:
        yield "the objective longest where vehicles may wait"


def configured(settings: Settings) -> Any:
    from google.protobuf.json_format import ParseDict
    from ortools.constraint_solver import pywrapcp

    if "time_limit" in settings:
        raise InputError("the study sets its time_limit. Leave that out.")
    return ParseDict(grouped(SET_UP | settings), pywrapcp.DefaultRoutingSearchParameters())


def answer(request: Request, watch: Stopwatch) -> Answer:
    from ortools.constraint_solver import pywrapcp

    places, kinds = request.vehicles, request.kinds
    vehicles = [kinds[place] for place in places]
    starts, ends = [each.start for each in vehicles], [each.end for each in vehicles]
    manager = pywrapcp.RoutingIndexManager(len(request.costs), len(vehicles), starts, ends)
    routing = pywrapcp.RoutingModel(manager)
    _add_costs(routing, request, vehicles)
    _add_sums(routing, request, vehicles)
    _add_times(routing, manager, request, vehicles)
    _add_stops(routing, manager, request, vehicles)

    parameters = configured(request.settings)
    parameters.time_limit.FromTimedelta(timedelta(seconds=request.seconds))
    watch.start()
    solution = routing.SolveWithParameters(parameters)

    def stops_of(vehicle: int) -> Iterator[int]:
        index = routing.Start(vehicle)
        while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
            yield manager.IndexToNode(index)

    return [(place, list(stops_of(k))) for k, place in enumerate(places)] if solution else []


def _add_costs(routing: Any, request: Request, vehicles: list[Kind]) -> None:
    unit_costs = {each.unit_cost for each in vehicles}
    arcs = {unit: _registered(routing, unit * request.costs) for unit in unit_costs}
    for number, vehicle in enumerate(vehicles):
        routing.SetArcCostEvaluatorOfVehicle(arcs[vehicle.unit_cost], number)
        routing.SetFixedCostOfVehicle(vehicle.fixed_cost, number)


def _add_sums(routing: Any, request: Request, vehicles: list[Kind]) -> None:
    def add(name: str, amounts: int, limits: list[int | None]) -> None:
        routing.AddDimensionWithVehicleCapacity(amounts, 0, list(map(_most, limits)), True, name)

    for load, amounts in enumerate(request.loads):
        capacities: list[int | None] = [each.capacities[load] for each in vehicles]
        add(f"load {load}", routing.RegisterUnaryTransitVector(amounts), capacities)
    if request.limits("max_stops"):
        ones = [int(node in request.stops) for node in range(len(request.costs))]
        add("stops", routing.RegisterUnaryTransitVector(ones), [v.max_stops for v in vehicles])
    evened = ("length" if request.durations is None else "duration") * request.even
    if request.limits("max_length") or evened == "length":
        add("length", _registered(routing, request.lengths), [v.max_length for v in vehicles])
    # With no waiting the duration is a plain sum, which it checks much faster than a span.
    plain = request.limits("max_duration") and not request.may_wait
    if request.durations is not None and (plain or evened == "duration"):
        add("duration", _registered(routing, request.durations), [v.max_duration for v in vehicles])
    if evened:
        dearest = max(1, *(each.unit_cost for each in vehicles))
        routing.GetDimensionOrDie(evened).SetGlobalSpanCostCoefficient(EVENNESS * dearest)


def _add_times(routing: Any, manager: Any, request: Request, vehicles: list[Kind]) -> None:
    spans = request.may_wait and request.limits("max_duration")
    if request.durations is None or not (spans or request.has_deadlines):
        return
    routing.AddDimension(_registered(routing, request.durations), AMPLE, AMPLE, False, "time")
    time = routing.GetDimensionOrDie("time")
    for stop in request.stops:
        earliest, latest = request.windows[stop]
        time.CumulVar(manager.NodeToIndex(stop)).SetRange(earliest, _most(latest))
    for number, each in enumerate(vehicles):
        time.CumulVar(routing.Start(number)).SetRange(each.earliest_start, _most(each.latest_start))
        time.CumulVar(routing.End(number)).SetMax(_most(each.latest_finish))
        if spans and each.max_duration is not None:
            time.SetSpanUpperBoundForVehicle(each.max_duration, number)


def _add_stops(routing: Any, manager: Any, request: Request, vehicles: list[Kind]) -> None:
    """Its search needs a first plan, so where vehicles may run short that may leave stops out."""
    arc = int(request.costs.max()) + request.even * EVENNESS * int(request.times.max())
    dearest = max(each.fixed_cost + 2 * max(1, each.unit_cost) * arc for each in vehicles)
    forfeit = len(request.stops) * dearest + sum(request.prizes.values()) + 1
    scarce = len(vehicles) < len(request.stops) or len(request.fleet) > 1
    for stop in request.stops:
        index = manager.NodeToIndex(stop)
        if stop in request.prizes or scarce:
            routing.AddDisjunction([index], request.prizes.get(stop, forfeit))
        if barred := [number for number, each in enumerate(vehicles) if stop in each.barred]:
            routing.VehicleVar(index).RemoveValues(barred)


def _registered(routing: Any, matrix: Integers) -> int:
    return int(routing.RegisterTransitMatrix(matrix.tolist()))


def _most(limit: int | None) -> int:
    return AMPLE if limit is None else min(limit, AMPLE)
