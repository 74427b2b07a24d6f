from itertools import permutations

import numpy as np
import pytest

from advrp import Problem
from advrp.model.assignment import assign
from advrp.solving.to_model import build_model


@pytest.mark.parametrize("seed", range(20))
def test_the_bound_is_the_cheapest_assignment(seed):
    vehicles = 1 + seed % 3
    model, _ = build_model(Problem(np.random.default_rng(seed).integers(0, 30, (5, 5)), vehicles))
    cities = [*range(5), *[0] * (vehicles - 1)]
    cheapest = min(model.costs[cities, heads].sum() for heads in set(permutations(cities)))
    assert assign(model).bound == cheapest


@pytest.mark.parametrize("stopped", [False, True])
def test_no_reduced_cost_is_negative_even_if_it_is_stopped(stopped):
    model, _ = build_model(Problem(np.random.default_rng(0).integers(0, 99, (80, 80))))
    found = assign(model, lambda: stopped)
    reduced = model.costs - found.leaving_duals[:, None] - found.entering_duals
    assert reduced[~np.eye(80, dtype=bool)].min() == 0
