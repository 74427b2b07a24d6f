"""Set partitioning over a pool of routes."""

import math
from itertools import permutations

import numpy as np
import pytest

import advrp
from advrp import VehicleType
from advrp.model.model import Route
from advrp.solvers.search.recombination import RoutePool
from advrp.solvers.search.solution.harvest import Harvest
from advrp.solving.to_model import build_model
from tests.cases import town

TYPES = [VehicleType("Bike", max_stops=2), VehicleType("Van", count=4, max_stops=3, unit_cost=3)]


def pool_of(model, routes):
    stops = np.concatenate([[*route, model.size + route.vehicle] for route in routes])
    costs, pool = np.array([model.route_cost(route) for route in routes]), RoutePool(model)
    pool.add(Harvest(costs, stops, costs, np.array([len(stops), len(costs)])))
    return pool


@pytest.mark.parametrize("rules", [{"max_stops": 3}, {"vehicle_types": TYPES}])
def test_with_every_route_in_the_pool_it_finds_the_optimum(rules):
    problem = advrp.Problem(town(8), **rules)
    model, _ = build_model(problem)
    orders = [each for count in (1, 2, 3) for each in permutations(range(1, 9), count)]
    routes = [Route(order, kind) for order in orders for kind in range(len(model.types))]
    poor = [Route([stop, stop + 4], len(model.types) - 1) for stop in range(1, 5)]
    pool = pool_of(model, list(filter(model.fits, routes)))
    found = pool.recombined(poor, model.most, 1000, lambda: math.inf)
    assert model.allows(found)
    assert model.cost(found) == advrp.solve(problem).value < model.cost(poor)


def test_with_no_time_it_gives_nothing_worse():
    model, _ = build_model(advrp.Problem(town(8), max_stops=3))
    plan = [Route([stop, stop + 4]) for stop in range(1, 5)]
    found = pool_of(model, [Route([1, 2]), Route([5, 6])]).recombined(plan, 8, 10, lambda: 0)
    assert not model.allows(found) or model.cost(found) <= model.cost(plan)
