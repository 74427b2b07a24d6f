"""The cheapest way to give routes their vehicles, which is an assignment problem."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from advrp.model.model import Model, Route, Routes


def with_best_vehicles(model: Model, routes: Routes) -> Routes:
    """They stay as they are if no choice of vehicles keeps the rules."""
    if len(model.types) == 1 or not routes:
        return routes
    options = [[Route(route, vehicle) for vehicle in range(len(model.types))] for route in routes]
    costs = [[model.route_cost(r) if model.fits(r) else np.inf for r in row] for row in options]
    types = [k for k, kind in enumerate(model.types) for _ in range(min(kind.count, len(routes)))]
    try:
        _, chosen = linear_sum_assignment(np.array(costs, float)[:, types])
    except ValueError:  # the infinite costs leave no way
        return routes
    if len(chosen) < len(routes):
        return routes
    return [row[types[column]] for row, column in zip(options, chosen, strict=True)]
