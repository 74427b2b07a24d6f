"""A solution at rest is one array, its links: each node's `next`, and then each route's vehicle."""

import numpy as np

from advrp.model.model import Route, Routes
from advrp.solvers.search.rng import Nodes


def links_of(routes: Routes, size: int, slots: int) -> Nodes:
    """The routes need not hold every stop."""
    links = np.zeros(size + 2 * slots, dtype=np.uint32)
    links[: size + slots] = np.arange(size + slots)
    for depot, route in enumerate(routes, size):
        links[[depot, *route]], links[depot + slots] = [*route, depot], route.vehicle
    return links


def routes_of(links: Nodes, size: int) -> Routes:
    following, routes, slots = links.tolist(), [], (len(links) - size) // 2
    for stop, vehicle in zip(
        following[size : size + slots], following[size + slots :], strict=True
    ):
        route = Route([], vehicle)
        while stop < size:
            route.append(stop)
            stop = following[stop]
        routes += [route] if route else []
    return routes
