"""The seeded comparison: two backends on random instances that favour the awkward."""

import random
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import advrp_ref
from advrp.solving.compare import first_difference, step_difference
from advrp_ref import Instance, Parameters, Step
from advrp_ref.instance import NUMERIC_LIMIT
from advrp_ref.parameters import ALGORITHMS
from conformance.inputs import SEARCHES


def random_instance(
    rng: random.Random, sizes: tuple[int, ...] = (2, 3, 4, 6, 8, 11, 15)
) -> Instance:
    cities = rng.choice(sizes)
    vehicles = rng.choice(
        [1, cities - 1, rng.randint(1, cities - 1), min(2, cities - 1), min(3, cities - 1)]
    )
    genes = cities + vehicles - 1
    # The fourth is where the fast backend goes from 32 bits to 64.
    widths = [
        0,
        2,
        9,
        2**31 // (genes * (2 * genes + 8)),
        100,
        1000,
        (NUMERIC_LIMIT - 1) // genes**2,
    ]
    longest = rng.choice(widths)
    shortest, gaps = rng.choice([0, 0, max(0, longest - 3)]), rng.choice([0, 0, 0.1, 0.5])
    rows = [
        [None if rng.random() < gaps else rng.randint(shortest, longest) for _ in range(cities)]
        for _ in range(cities)
    ]
    fair_share = longest * genes // vehicles
    limit = rng.choice([None, None, 0, fair_share // 5, fair_share // 3, fair_share // 2, 2**70])
    if rng.random() < 0.6:
        return Instance(rows, vehicles, limit)
    demands = [rng.randint(0, 9) * rng.choice([1, 1, 1, 2**50]) for _ in range(cities)]
    demands = demands if rng.random() < 0.2 else [demand % 10 for demand in demands]
    capacity = rng.choice([0, sum(demands) // vehicles + 2, sum(demands), 2**70])
    return Instance(rows, vehicles, limit, demands, capacity)


def random_population(rng: random.Random, instance: Instance, size: int) -> list[tuple[int, ...]]:
    others = range(1, instance.genes)
    pool = [(0, *rng.sample(others, len(others))) for _ in range(size)]
    return rng.choices(pool, k=size)


def operator_difference(backend: ModuleType, seed: int) -> str | None:
    rng = random.Random(seed)
    instance, generation = random_instance(rng), rng.randint(1, 2000)
    population = random_population(rng, instance, rng.choice([1, 2, 5, 11]))
    for operator, calls in _operator_calls(rng, instance, population, seed, generation):
        steps = []
        for package in (advrp_ref, backend):
            results = [getattr(package, operator)(instance, *arguments) for arguments in calls]
            whole_population = isinstance(results[0], list)
            steps.append(Step(generation, operator, results[0] if whole_population else results))
        if difference := step_difference(seed, *steps):
            return difference
    return None


def run_difference(backend: ModuleType, seed: int) -> str | None:
    rng = random.Random(seed)
    instance = random_instance(rng)
    parameters = Parameters(
        rng.choice(ALGORITHMS),
        population_size=rng.choice([1, 2, 5, 11]),
        generations=rng.choice([0, 1, 6, 12, 70 if instance.genes < 10 else 12]),
        crossover_probability=rng.choice([0, 0.5, 1, 1]),
        mutation_probability=rng.choice([0, 0.1, 0.5, 1]),
    )
    return first_difference(advrp_ref, backend, instance, parameters, seed)[0]


def _operator_calls(
    rng: random.Random,
    instance: Instance,
    population: list[tuple[int, ...]],
    seed: int,
    generation: int,
) -> Iterator[tuple[str, list[tuple[Any, ...]]]]:
    for operator in ("score", "routes", *SEARCHES):
        yield operator, [(chromosome,) for chromosome in population]
    yield "scx", [(first, rng.choice(population)) for first in population]
    places = range(1, instance.genes)
    yield "exchange", [(chromosome, *rng.choices(places, k=2)) for chromosome in population]
    # Thirty births are enough for the fast backend to run its 2-opt in lock-step.
    yield "create", [(range(rng.choice([0, 3, 30])), rng.random() < 0.7, seed)]
    yield "select", [(population, seed, generation)]
    for operator in ("cross", "mutate"):
        yield operator, [(population, rng.choice([0, 0.5, 1]), seed, generation)]
    yield "improve", [(population, rng.choice(ALGORITHMS[1:]), seed, generation)]
    yield "immigrate", [(population, rng.randrange(1000), seed)]
