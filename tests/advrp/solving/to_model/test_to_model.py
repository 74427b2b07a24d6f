from fractions import Fraction

import numpy as np
import pytest

from advrp import Problem
from advrp.model.model import Route
from advrp.problem.values.decimals import exact
from advrp.solving.to_model import build_model


def test_decimals_are_scaled_exactly_with_the_depot_first():
    model, units = build_model(Problem([[0, 0.07], [1.1, 0]], max_distance=1.179, depot=1))
    assert (model.lengths[0, 1], model.lengths[1, 0], model.route_cost_limit) == (110, 7, 117)
    assert (units.rows, units.user_cost.unit, units.user_cost.rounded) == (
        (1, 0),
        Fraction(1, 100),
        False,
    )


def test_service_times_and_open_routes_are_folded_into_the_arcs():
    model, units = build_model(Problem([[0, 4], [None, 0]], service_times=0.5, open_routes=True))
    assert model.cost([Route([1])]) == 45
    assert units.user_cost(45) == 4


@pytest.mark.parametrize("scale", [1e-9, 1, 1e6, 1e14])
def test_long_floats_are_rounded_down_by_less_than_a_unit(scale):
    matrix = np.random.default_rng(0).random((40, 40)) * scale
    model, units = build_model(Problem(matrix))
    assert units.user_cost.rounded
    assert units.user_cost.unit < scale * 1e-8
    for arc in zip(*np.nonzero(~np.eye(40, dtype=bool)), strict=True):
        assert (
            0
            <= exact(matrix[arc]) - int(model.lengths[arc]) * units.user_cost.unit
            < units.user_cost.unit
        )


def test_an_arc_that_dwarfs_the_rest_costs_them_no_digits():
    matrix = np.full((300, 300), 1.125)
    matrix[1, 2] = 9e14
    model, units = build_model(Problem(matrix))
    assert (model.lengths[2, 1], units.user_cost.rounded) == (1125, False)
    assert 10**9 < model.lengths[1, 2] < model.forbidden < 2**60 // 600
