"""The cheapest way to give routes their vehicles, which is an assignment problem."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from advrp.model.model import Integers, Model, Route, Routes


def cheapest_types(costs: NDArray[np.float64], counts: Integers) -> Integers | None:
    """Given each route's cost with each type. None if infinite costs leave no way."""
    columns = np.repeat(np.arange(len(counts)), np.minimum(counts, len(costs)))
    try:
        rows, chosen = linear_sum_assignment(costs[:, columns])
    except ValueError:
        return None
    return columns[chosen] if len(rows) == len(costs) else None


def with_best_vehicles(model: Model, routes: Routes) -> Routes:
    """They stay as they are if no choice of vehicles keeps the rules."""
    if len(model.types) == 1 or not routes:
        return routes
    options = [[Route(route, vehicle) for vehicle in range(len(model.types))] for route in routes]
    costs = [[model.route_cost(r) if model.fits(r) else np.inf for r in row] for row in options]
    chosen = cheapest_types(np.array(costs, float), np.array([kind.count for kind in model.types]))
    return routes if chosen is None else [row[k] for row, k in zip(options, chosen, strict=True)]
