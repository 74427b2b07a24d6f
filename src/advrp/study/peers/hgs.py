"""HGS-CVRP, which knows only a capacity."""

from collections.abc import Iterator
from typing import Any

from advrp.errors import InputError
from advrp.study.isolation import Stopwatch
from advrp.study.peers.request import Answer, Request, Settings

MODULE, DISTRIBUTION = "hygese", "hygese"
SET_UP: Settings = {}


def lacks(request: Request) -> Iterator[str]:
    yield from request.beyond_one_fleet()
    if request.has_deadlines or request.limits("max_length") or request.limits("max_duration"):
        yield "time windows, forbidden arcs, or a limit on length or duration"
    if request.kinds[0].fixed_cost:
        yield "a cost for each vehicle"
    if request.coordinates is None or not request.loads:
        yield "a problem that lacks a capacity, or the coordinates for its SWAP* move"


def configured(settings: Settings) -> Any:
    import hygese

    for key in settings.keys() & {"timeLimit", "seed"}:
        raise InputError(f"the study sets its {key}. Leave that out.")
    parameters = hygese.AlgorithmParameters(**settings)
    _ = parameters.ctypes  # which refuses a value of the wrong type
    return parameters


def answer(request: Request, watch: Stopwatch) -> Answer:
    import hygese

    assert request.coordinates is not None
    ((kind, count),), (x, y) = request.fleet, request.coordinates.T
    data: dict[str, object] = {
        "distance_matrix": request.costs,
        "x_coordinates": x,
        "y_coordinates": y,
    }
    data |= {"demands": request.loads[0], "vehicle_capacity": kind.capacities[0]}
    if count < len(request.stops):  # else it picks an ample number itself
        data["num_vehicles"] = count
    parameters = configured(request.settings)
    parameters.timeLimit, parameters.seed = request.seconds, request.seed
    watch.start()
    return [(0, route) for route in hygese.Solver(parameters, False).solve_cvrp(data).routes]
