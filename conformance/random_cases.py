"""The seeded comparison: two backends on random instances that favour the awkward."""

import random
from collections.abc import Iterable, Iterator

from advrp.ports.compare import instance_json, run_request
from advrp.ports.protocol import Json
from advrp_ref import Instance, Parameters
from advrp_ref.instance import NUMERIC_LIMIT
from advrp_ref.parameters import ALGORITHMS

from .inputs import SEARCHES
from .random_sizes import sized_requests
from .runner import Case

LARGEST = 2**63 - 1  # that a port must be able to read


def random_cases(seeds: Iterable[int]) -> Iterator[Case]:
    for seed in seeds:
        rng = random.Random(seed)
        instance = random_instance(rng)
        given = instance_json(instance)
        requests = [
            {"operation": operation, "arguments": arguments, "instance": given}
            for operation, arguments in _operator_calls(rng, instance, seed)
        ]
        for request in (_stream(rng), *requests, *_runs(rng, instance, seed)):
            yield Case(f"seed {seed}", request)
        for request in sized_requests(rng, seed, random_instance):
            yield Case(f"seed {seed}", request)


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
    limit = rng.choice([None, None, 0, fair_share // 5, fair_share // 3, fair_share // 2, LARGEST])
    if rng.random() < 0.6:
        return Instance(rows, vehicles, limit)
    demands = [rng.randint(0, 9) * rng.choice([1, 1, 1, 2**50]) for _ in range(cities)]
    demands = demands if rng.random() < 0.2 else [demand % 10 for demand in demands]
    capacity = rng.choice([0, sum(demands) // vehicles + 2, sum(demands), LARGEST])
    return Instance(rows, vehicles, limit, demands, capacity)


def random_population(rng: random.Random, instance: Instance, size: int) -> list[tuple[int, ...]]:
    others = range(1, instance.genes)
    pool = [(0, *rng.sample(others, len(others))) for _ in range(size)]
    return rng.choices(pool, k=size)


def _stream(rng: random.Random) -> Json:
    calls = rng.choices(["draw", "uniform", rng.randint(1, 2**32), rng.randint(1, 99)], k=4)
    name = {"purpose": rng.randint(1, 5), "a": rng.getrandbits(40), "b": rng.randrange(100)}
    arguments = {"seed": str(rng.getrandbits(64)), **name, "calls": calls}
    return {"operation": "stream", "arguments": arguments}


def _operator_calls(
    rng: random.Random, instance: Instance, seed: int
) -> Iterator[tuple[str, Json]]:
    size = rng.choice([1, 2, 5, 11])
    population = [list(each) for each in random_population(rng, instance, size)]
    for chromosome in population:
        for operator in ("score", "routes", *SEARCHES):
            yield operator, {"chromosome": chromosome}
        yield "scx", {"first": chromosome, "second": rng.choice(population)}
        i, j = rng.choices(range(1, instance.genes), k=2)
        yield "exchange", {"chromosome": chromosome, "i": i, "j": j}
    # Thirty births are enough for the fast backend to run its 2-opt in lock-step.
    births = list(range(rng.choice([0, 3, 30])))
    yield "create", {"births": births, "hybrid": rng.random() < 0.7, "seed": str(seed)}
    crowd = {"population": population, "seed": str(seed)}
    drawn = crowd | {"generation": rng.randint(1, 2000)}
    yield "select", drawn
    for operator in ("cross", "mutate"):
        yield operator, drawn | {"probability": rng.choice([0, 0.5, 1])}
    yield "improve", drawn | {"algorithm": rng.choice(ALGORITHMS[1:])}
    yield "immigrate", crowd | {"birth": rng.randrange(1000)}


def _runs(rng: random.Random, instance: Instance, seed: int) -> Iterator[Json]:
    """One as printed, and on every other seed one more with the switches."""
    switches = rng.choice(
        [(True, False), (False, False), (None, True), (True, True), (False, True)]
    )
    for two_opt, elitism in [(None, False), switches][: 2 - seed % 2]:
        parameters = Parameters(
            rng.choice(ALGORITHMS),
            population_size=rng.choice([1, 2, 5, 11]),
            generations=rng.choice([0, 1, 6, 12, 70 if instance.genes < 10 else 12]),
            crossover_probability=rng.choice([0, 0.5, 1, 1]),
            mutation_probability=rng.choice([0, 0.1, 0.5, 1]),
            two_opt=two_opt,
            elitism=elitism,
        )
        yield run_request(instance, parameters, seed)
