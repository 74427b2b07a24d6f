import numpy as np
import pytest

import advrp
from advrp.solvers.nearest import nearest_neighbours
from advrp.solvers.search import threads
from advrp.solving import dispatch
from advrp.solving.to_model import build_model
from tests import cases


def town():
    rng = np.random.default_rng(3)
    demands = [0, *rng.integers(1, 9, 39).tolist()]
    return advrp.Problem(rng.integers(10, 60, (40, 40)), None, 150, demands=demands, capacity=25)


def test_the_rough_plan_keeps_every_limit():
    model, _ = build_model(town())
    routes = nearest_neighbours(model)
    assert model.allows(routes)
    assert routes[0][0] == model.lengths[0, 1:].argmin() + 1


@pytest.mark.usefixtures("no_subsets")
def test_a_large_problem_has_a_plan_however_short_the_time(monkeypatch):
    monkeypatch.setattr(threads, "MOST_STOPS_UNHURRIED", 10)
    assert advrp.solve(town(), time_limit=1e-9).status == "unknown"
    monkeypatch.setattr(dispatch, "MOST_STOPS_UNHURRIED", 10)
    assert advrp.solve(town(), time_limit=1e-9).status == "feasible"


@pytest.mark.parametrize("stops", [14, 30, 120])
def test_any_other_ends_with_a_local_optimum_however_short_the_time(stops):
    problem = advrp.Problem(cases.town(stops), max_stops=8)
    model, _ = build_model(problem)
    hurried, best = advrp.solve(problem, time_limit=1e-9), advrp.solve(problem, iterations=500)
    assert hurried.value < 1.08 * best.value < model.cost(nearest_neighbours(model))
