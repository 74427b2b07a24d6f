"""The line of each route on a map: along the streets if there is a server, and else straight."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from advrp.errors import InputError
from advrp.plan.measure import route_rows_of, way_of
from advrp.plan.plan import Route
from advrp.problem.problem import Problem
from advrp.problem.values.matrix import Matrix
from advrp.roads.server import Server, TooBig

MOST_CALLS = 200  # in a request; a stock server takes 500

# A plan is often saved in several forms, and the server is asked once.
_last: WeakKeyDictionary[Problem, tuple[Sequence[Route], list[Matrix] | None]] = WeakKeyDictionary()


def route_lines(problem: Problem, routes: Sequence[Route], points: Matrix) -> list[Matrix]:
    """`points` are the places as they are drawn, where longitudes may run past 180."""
    lines = street_lines(problem, routes)
    if lines and points[:, 0].max() > 180:
        return [np.column_stack((line[:, 0] % 360, line[:, 1])) for line in lines]
    return lines or [points[_rows(problem, route)] for route in routes]


def street_lines(problem: Problem, routes: Sequence[Route]) -> list[Matrix] | None:
    """A server that fails now costs only the streets, and not the plan."""
    if not problem.osrm or problem.coordinates is None:
        return None
    if problem not in _last or _last[problem][0] != routes:
        server, points = Server(problem.osrm), problem.coordinates
        try:
            _last[problem] = routes, [_streets(server, points[_rows(problem, r)]) for r in routes]
        except InputError as error:
            logging.getLogger("advrp").warning(
                f"Warning: the lines are drawn straight, for {error}"
            )
            _last[problem] = routes, None
    return _last[problem][1]


def _rows(problem: Problem, route: Route) -> list[int]:
    return way_of(problem, route_rows_of(problem, route))


def _streets(server: Server, calls: Matrix) -> Matrix:
    """As in the table, a vehicle may turn round at a stop."""
    try:
        if len(calls) <= MOST_CALLS:
            options = {"overview": "full", "geometries": "geojson", "continue_straight": "false"}
            return _line_in(server, server.ask("route", calls, **options))
    except TooBig:
        if len(calls) <= 2:
            raise
    half = len(calls) // 2
    return np.vstack((_streets(server, calls[: half + 1]), _streets(server, calls[half:])[1:]))


def _line_in(server: Server, reply: dict[str, Any]) -> Matrix:
    with suppress(LookupError, TypeError, ValueError):
        line = np.array(reply["routes"][0]["geometry"]["coordinates"], dtype=np.float64)
        if line.shape[1:] == (2,) and len(line) > 1 and np.isfinite(line).all():
            return line
    raise InputError(server.fault("sent no line for one of the routes."))
