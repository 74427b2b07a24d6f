"""Working on a few routes at a time, and trying a plan with fewer."""

from contextlib import closing

import numpy as np
import pytest

import advrp
from advrp.model.assignment import assign
from advrp.model.model import Route
from advrp.model.monitor import Monitor
from advrp.solvers.search.decomposition import Decomposition
from advrp.solvers.search.refinement import refine, routes_needed
from advrp.solvers.search.solution.penalties import first_penalties
from advrp.solvers.search.state import Effort, SearchState
from advrp.solving.to_model import build_model
from tests.cases import town

DAY = {"vehicles": 30, "max_distance": 3500, "fleet": "at-most", "capacity": 14}


def state_of(problem):
    model, units = build_model(problem)
    monitor = Monitor.of(model, objective=units.objective)
    return closing(SearchState(monitor, assign(model), 1, Effort(20_000, threads=2)))


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"vehicles": 20, "fleet": "exact"},
        {"max_stops": 9},
        {"durations": town(201).T, "max_duration": 3000},
        {"objective": "longest"},
        {"objective": "served", "vehicles": 7, "max_distance": 1200},
    ],
    ids=lambda change: " ".join(change),
)
def test_parts_keep_every_rule_and_improve_the_plan(change):
    problem = advrp.Problem(town(201), demands=[0] + [1] * 201, **DAY | change)
    first = [Route(route.indices) for route in advrp.solve(problem, iterations=40).routes]
    if problem.objective == "served":  # its vans may all be full already
        first = [Route(route[1:]) for route in first]
    with state_of(problem) as state:
        parts = Decomposition(state, first, first_penalties(state.graph))
        value = state.monitor.best.objective.value
        amounts = [value(state.model, first)]
        for _ in range(20):
            parts.improve()
            assert advrp.check(problem, parts.routes) == []
            amounts.append(value(state.model, parts.routes))
            assert state.score_of(parts.routes) == (amounts[-1], state.model.cost(parts.routes))
    assert amounts == sorted(amounts, reverse=True)
    assert amounts[-1] < amounts[0]


def test_the_threads_do_not_change_a_plan_of_many_parts():
    problem = advrp.Problem(town(400), demands=[0] + [1] * 400, capacity=12)
    one, three = (advrp.solve(problem, iterations=1500, threads=count) for count in (1, 3))
    assert one.routes == three.routes


def test_routes_that_have_room_are_taken_away():
    """With the depot this far away, the fewest routes are the cheapest."""
    matrix = town(120).astype(float)
    matrix[0, 1:] += 10_000
    with state_of(advrp.Problem(matrix, demands=[0] + [1] * 120, capacity=16)) as state:
        tens = list(map(Route, np.arange(1, 121).reshape(12, 10).tolist()))
        assert routes_needed(state.model, tens) == 8
        state.offer(tens, state.score_of(tens))
        list(refine(state, tens, first_penalties(state.graph), np.inf, 20_000))
    assert len(state.monitor.best.routes) == 8
