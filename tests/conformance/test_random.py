import random

import pytest
from advrp.conformance.inputs import SEARCHES
from advrp.conformance.random_cases import random_cases, random_instance, random_population
from advrp.conformance.runner import examine

import advrp_fast
import advrp_ref
from advrp.ports.compare import FAST
from advrp_fast import local_search, members


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_the_backends_agree(first_seed):
    for row in examine(FAST, random_cases(range(first_seed, first_seed + 50))):
        assert (row.smallest_failure, row.skipped) == (None, 0)
        assert row.passed >= 25


def test_they_agree_on_limits_beyond_64_bits():
    rows = random_instance(random.Random(2), sizes=(9,)).rows
    assert_same_steps(advrp_ref.Instance(rows, 2, 2**70, range(9), 2**70), 5, 12)


def assert_same_steps(instance, size, generations):
    parameters, steps = advrp_ref.Parameters("ga-adp", size, generations), ([], [])
    expected = advrp_ref.solve(instance, parameters, 1, trace=steps[0].append)
    assert advrp_fast.solve(instance, parameters, 1, trace=steps[1].append) == expected
    assert steps[0] == steps[1]


@pytest.mark.parametrize("seed", range(4))
def test_they_agree_where_a_sweep_takes_several_blocks(seed):
    rng = random.Random(seed)
    rows = [[rng.randint(0, 50) for _ in range(100)] for _ in range(100)]
    instance = advrp_ref.Instance(rows, 1 + 3 * seed, 500 if seed else None)
    assert instance.genes**2 > local_search.BLOCK_CELLS
    [chromosome] = random_population(rng, instance, 1)
    for search in SEARCHES:
        expected = getattr(advrp_ref, search)(instance, chromosome)
        assert getattr(advrp_fast, search)(instance, chromosome) == expected


def test_they_agree_when_the_register_overflows(monkeypatch):
    monkeypatch.setattr(members, "REMEMBERED_GENES", 200)
    assert_same_steps(random_instance(random.Random(1), sizes=(9,)), 12, 100)


def test_the_random_instances_cover_the_awkward_cases():
    instances = [random_instance(random.Random(seed)) for seed in range(200)]

    def arcs(instance):
        return [arc for p, row in enumerate(instance.rows) for q, arc in enumerate(row) if p != q]

    kinds = {
        "one customer": lambda each: each.cities == 2,
        "one vehicle": lambda each: each.vehicles == 1 and each.cities > 5,
        "a vehicle each": lambda each: each.vehicles == each.cities - 1 > 4,
        "zero arcs": lambda each: 0 in arcs(each),
        "forbidden arcs": lambda each: None in arcs(each),
        "a limit that cannot be met": lambda each: each.max_distance == 0 and all(arcs(each)),
        "a capacity": lambda each: 0 < each.load_limit < sum(each.demands),
        "huge entries": lambda each: each.genes * each.forbidden_weight > 2**59,
    }
    for kind, has in kinds.items():
        assert sum(map(has, instances)) >= 5, kind
