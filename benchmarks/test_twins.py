"""The two backends side by side. Each benchmark checks its result against the other backend."""

import random
from functools import cache

import pytest

import advrp_fast
import advrp_ref

BACKENDS = pytest.mark.parametrize("backend", [advrp_ref, advrp_fast], ids=["ref", "fast"])

# Each operator's arguments after the instance, from a population of 50 in a run's fifth generation.
OPERATORS = {
    "create": lambda population: (range(50), False, 1),
    "select": lambda population: (population, 1, 6),
    "cross": lambda population: (population, 1.0, 1, 6),
    "mutate": lambda population: (population, 0.1, 1, 6),
    "insertion_search": lambda population: (population[0],),
    "inversion_search": lambda population: (population[0],),
    "swap_search": lambda population: (population[0],),
    "two_opt": lambda population: (tuple(range(len(population[0]))),),
    "improve": lambda population: (population[:10], "ga-adp", 1, 6),
    "immigrate": lambda population: (population[:10], 50, 1),
}


@cache
def instance_with(cities):
    """Points in a square, with detours that differ by direction, and a limit that binds."""
    rng = random.Random(cities)
    points = [complex(rng.random(), rng.random()) * 1000 for _ in range(cities)]
    rows = [[int(abs(p - q) * rng.uniform(1, 1.3)) for q in points] for p in points]
    return advrp_ref.Instance(rows, vehicles=2, max_distance=int(750 * cities**0.5))


@cache
def population_with(cities):
    steps = []
    parameters = advrp_ref.Parameters(generations=5)
    advrp_fast.solve(instance_with(cities), parameters, seed=1, trace=steps.append)
    return next(step.population for step in reversed(steps) if step.operator == "mutate")


def measure(benchmark, backend, operator, *arguments, rounds):
    other = advrp_fast if backend is advrp_ref else advrp_ref
    expected = getattr(other, operator)(*arguments)
    assert benchmark.pedantic(getattr(backend, operator), arguments, rounds=rounds) == expected


@BACKENDS
@pytest.mark.parametrize("cities", [17, 70, 170])
@pytest.mark.parametrize("operator", OPERATORS)
def test_operator(benchmark, operator, cities, backend):
    benchmark.group = f"{operator}, {cities:3} cities"
    arguments = OPERATORS[operator](population_with(cities))
    rounds = 3 if backend is advrp_ref and cities > 17 else 15
    measure(benchmark, backend, operator, instance_with(cities), *arguments, rounds=rounds)


@BACKENDS
@pytest.mark.parametrize(("cities", "share"), [(17, 1), (34, 5), (70, 40)])
@pytest.mark.parametrize("algorithm", ["ga", "ga-adp"])
def test_run(benchmark, algorithm, cities, share, backend):
    generations = advrp_ref.Parameters(algorithm).generations // share
    benchmark.group = f"whole run: {algorithm}, {cities:3} cities, {generations} generations"
    parameters = advrp_ref.Parameters(algorithm, generations=generations)
    measure(benchmark, backend, "solve", instance_with(cities), parameters, 1, rounds=1)
