"""The paper's sections 4.3 and 4.4, in its own numbering, and the check values on TSPLIB."""

from itertools import permutations

import numpy as np
import pytest

import advrp_fast
import advrp_ref
from advrp_ref import Instance, Parameters
from benchmarks.data import tsplib_instance
from tests.cases import TABLE_3

both = pytest.mark.parametrize("backend", [advrp_ref, advrp_fast], ids=["ref", "fast"])
INSTANCE = Instance(TABLE_3, vehicles=2, max_distance=60)


def genes(*cities):
    return tuple(city - 1 for city in cities)


def route_lengths(backend, chromosome):
    tours = [(0, *route, 0) for route in backend.routes(INSTANCE, chromosome)]
    return [sum(TABLE_3[tour[k]][tour[k + 1]] for k in range(len(tour) - 1)) for tour in tours]


@both
def test_parents_75_and_72_give_56_which_mutates_to_52(backend):
    first, second = genes(1, 2, 4, 8, 3, 6, 5, 7), genes(1, 3, 8, 5, 2, 7, 4, 6)
    offspring = backend.scx(INSTANCE, first, second)
    mutant = backend.exchange(INSTANCE, offspring, 4, 7)

    assert offspring == genes(1, 2, 7, 4, 6, 3, 8, 5)
    assert mutant == genes(1, 2, 7, 4, 5, 3, 8, 6)
    family = [first, second, offspring, mutant]
    assert [backend.score(INSTANCE, each) for each in family] == [
        (0, 75),
        (0, 72),
        (0, 56),
        (0, 52),
    ]
    assert [route_lengths(backend, each) for each in family] == [
        [21, 54],
        [16, 56],
        [37, 19],
        [33, 19],
    ]


@both
@pytest.mark.parametrize(("limit", "optimum"), [(60, 37), (21, 37), (20, None)])
def test_optimum_by_enumeration_and_by_a_run(backend, limit, optimum):
    instance = Instance(TABLE_3, 2, limit)
    scores = [backend.score(instance, (0, *rest)) for rest in permutations(range(1, 8))]
    assert min((cost for excess, cost in scores if excess == 0), default=None) == optimum

    result = backend.solve(instance, Parameters(generations=20), seed=1)
    assert (result.cost if result.feasible else None) == optimum
    assert result.feasible == (result.excess == 0)


@both
def test_mix(backend):
    zero = 0 if backend is advrp_ref else np.zeros(1, dtype=np.uint64)
    assert backend.rng.mix(zero) == 0xE220A8397B1DCDAF


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize(
    "backend", [advrp_fast, pytest.param(advrp_ref, marks=pytest.mark.slow)], ids=["fast", "ref"]
)
@pytest.mark.parametrize(
    ("name", "limit", "cost"), [("ftv33", None, 1375), ("ftv33", 790, 1440), ("ftv70", None, 2014)]
)
def test_check_values_on_tsplib(backend, name, limit, cost):
    result = backend.solve(tsplib_instance(name, 2, limit), Parameters(), seed=1)
    assert (result.feasible, result.cost) == (True, cost)
