"""Days on which it is hard to find any plan."""

import pytest

import advrp
from advrp.model.monitor import Monitor
from advrp.solvers.portfolio import search_alone
from advrp.solvers.search import Effort
from advrp.solving.to_model import build_model
from benchmarks.planted import planted_day, planted_value
from tests.cases import town


@pytest.mark.parametrize("seed", range(4))
def test_a_tight_day_ends_as_good_as_its_planted_plan(seed):
    problem, planted = planted_day(seed, (42, 50))
    assert advrp.solve(problem).value <= planted_value(problem, planted)


@pytest.mark.parametrize(("limit", "attempts"), [(2000, 3), (10**4, 1)])
def test_the_search_begins_again_only_while_it_has_no_plan(limit, attempts):
    monitor = Monitor.of(build_model(advrp.Problem(town(60), 2, max_distance=limit))[0])
    steps = search_alone(monitor, 1, Effort(5000, attempts=3))
    assert (monitor.best.routes is None) == (attempts > 1)
    assert steps // 5000 == attempts
