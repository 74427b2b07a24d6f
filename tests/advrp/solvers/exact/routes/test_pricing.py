"""The labels against a list of every route, with any reduced costs and duals."""

import os
from itertools import permutations

import numpy as np
import pytest

from advrp import Problem
from advrp.model.assignment import assign
from advrp.model.model import Route
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.core import arcs_in, remoteness
from advrp.solvers.exact.routes.network import Memory, Network
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.pricing import Pricing, PricingGraph, through
from advrp.solvers.exact.routes.subset_rows import SubsetRow, broken_subset_rows, coefficients
from advrp.solving.to_model import build_model

SIZE = 7
ROUTES = [Route(each) for count in range(1, SIZE) for each in permutations(range(1, SIZE), count)]


def subset_row(stops, memory):
    return SubsetRow(lambda arcs: 0, upper=1, stops=stops, memory=memory)


def problem_of(rng, seed):
    """With a limit on length, and in turn with a capacity too, with windows, and with both."""
    lengths = rng.integers(0, 30, (SIZE, SIZE)) * (scale := rng.choice([1, 40]))
    rules = {"demands": [0, *rng.integers(0, 20, SIZE - 1)], "capacity": 35} if seed % 2 else {}
    if seed % 4 > 1:
        sides = scale * rng.integers(0, 50, (SIZE, 2)).cumsum(axis=1)
        rules |= {"durations": lengths, "windows": [None, *sides[1:].tolist()]}
    return Problem(lengths, None, int(2.5 * lengths.max()), **rules)


@pytest.mark.parametrize("seeds", [range(40)])
@pytest.mark.parametrize("remembered", [1, 3, SIZE])
def test_no_route_is_cheaper_than_the_labels_say(remembered, seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        model, _ = build_model(problem_of(rng, seed))
        network = Network(Paths.of(model), ROUTES[-5:])
        remote = remoteness(model, assign(model), network.usable)
        arcs, costs = arcs_in(network.usable), rng.normal(0, 10, (SIZE, SIZE))
        orders = (rng.permutation(np.arange(1, SIZE)).tolist() for _ in range(seed % 3 * 5))
        duals = [(subset_row(each[:3], each[:5]), rng.uniform(0, 4)) for each in orders]

        def reduced(pool, costs=costs, duals=duals):
            paid = coefficients(SIZE, [cut for cut, _ in duals], pool)
            return pool.sums(costs[pool.arcs]) + [amount for _, amount in duals] @ paid

        valid = Pool.of(list(filter(model.fits, ROUTES)))
        budget, memory = Budget(Monitor.of(model)), Memory(remote, remembered)
        budget.grant(np.inf, np.inf)
        out, back = (
            budget.finish(
                Pricing(budget).run(PricingGraph(network, memory, arcs, way), costs[arcs], 0, duals)
            )
            for way in (False, True)
        )
        least = min(0, reduced(valid).min())
        for found in (out, back):
            assert found.whole
            assert found.ends.min() <= least, seed
            assert (reduced(found.routes) < 1e-6).all(), seed
            for rate, resource in zip(found.rates, network.resources, strict=True):
                steps = (
                    resource.limit
                    if resource.earliest.any()
                    else valid.sums(resource.steps[valid.arcs])
                )
                assert (rate * np.maximum(steps, 1) <= reduced(valid) + 1e-9).all(), seed
            if remembered == SIZE and seed % 4 < 2 and network.second.limit >= seed % 2:
                assert found.ends.min() == pytest.approx(least), seed
        floors = np.zeros((SIZE, SIZE))
        floors[arcs] = through(network, arcs, costs[arcs], out, back)
        assert (floors[valid.arcs] <= reduced(valid)[valid.owners]).all(), seed


def test_three_half_routes_break_a_subset_row_that_remembers_the_way_between():
    pool = Pool.of(list(map(Route, [[1, 4, 2], [2, 3], [3, 1], [4]])))
    cuts = broken_subset_rows(5, pool, np.full(4, 0.5), 1)
    assert [(cut.stops, cut.memory) for cut in cuts] == [([1, 2, 3], [1, 2, 3, 4])]
    assert coefficients(5, cuts, pool).tolist() == [[1, 1, 1, 0]]
    assert coefficients(5, [subset_row([1, 2, 3], [1, 2, 3])], pool).tolist() == [[0, 1, 1, 0]]


def test_the_labels_run_as_plain_python(python):
    program = (
        "from tests.advrp.solvers.exact.routes import test_pricing as tests\n"
        "tests.test_no_route_is_cheaper_than_the_labels_say(3, [1])"
    )
    ran = python("-W", "error", "-c", program, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert (ran.returncode, ran.stderr) == (0, "")
