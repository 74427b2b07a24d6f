"""Random requests of the sizes at which a fast implementation may work in another way.

The reference takes a second or so over these, so only every fifth seed has any.
"""

import random
from collections.abc import Callable, Iterator

from advrp.ports.compare import instance_json, run_request
from advrp.ports.protocol import Json
from advrp_ref import Instance, Parameters
from advrp_ref.parameters import ALGORITHMS

from .inputs import SWEEPS
from .inputs_sizes import block_starts, with_one_fault

Awkward = Callable[[random.Random, tuple[int, ...]], Instance]  # of one of these sizes
LARGE = (63, 64, 65, 92, 93, 94, 95, 110, 128, 129, 150, 180)  # genes


def sized_requests(rng: random.Random, seed: int, awkward: Awkward) -> Iterator[Json]:
    if seed % 5 == 4:
        kinds = (_block_edges, _large, _batch, _long_run)
        yield from kinds[seed // 5 % len(kinds)](rng, seed, awkward)


def random_town(rng: random.Random, genes: int) -> Instance:
    """Its limit and capacity, where it has them, are near what a good plan needs."""
    vehicles = rng.choice([1, 2, 3, 6])
    points = [complex(rng.random(), rng.random()) for _ in range(genes - vehicles + 1)]
    rows = [[int(1000 * abs(p - q) * rng.uniform(1, 1.2)) for q in points] for p in points]
    limit = rng.choice([None, int(1000 + 1100 * genes**0.5 / vehicles)])
    demands = [rng.randint(1, 9) for _ in points]
    return Instance(
        rows, vehicles, limit, demands, rng.choice([None, sum(demands) // vehicles + 5])
    )


def _request(operation: str, instance: Instance, **arguments: Json) -> Json:
    return {"operation": operation, "arguments": arguments, "instance": instance_json(instance)}


def _block_edges(rng: random.Random, seed: int, awkward: Awkward) -> Iterator[Json]:
    """Only one move helps, and it lies where a block of 2^k moves might end."""
    genes = rng.randint(94, 130)
    order = [0, *rng.sample(range(1, genes), genes - 1)]
    rows = [[rng.randint(1000, 1100) for _ in order] for _ in order]
    for p, q in zip(order, [*order[1:], 0], strict=True):
        rows[p][q] = 0
    for search in SWEEPS:
        edge = rng.choice(block_starts(genes, 2 ** rng.choice([11, 12, 13, 13])))
        chromosome = with_one_fault(order, min(genes - 2, edge + rng.choice([-1, 0, 0, 1])))
        yield _request(search, Instance(rows, 1), chromosome=chromosome)


def _large(rng: random.Random, seed: int, awkward: Awkward) -> Iterator[Json]:
    genes = rng.choice(LARGE)
    instance = random_town(rng, genes) if rng.random() < 0.7 else awkward(rng, (genes // 2 + 1,))
    chromosome = [0, *rng.sample(range(1, instance.genes), instance.genes - 1)]
    for search in (*SWEEPS, "two_opt")[: 4 if genes < 100 else 3]:
        yield _request(search, instance, chromosome=chromosome)
    yield run_request(instance, Parameters("ga", 3, 3, 1, 1), seed)


def _batch(rng: random.Random, seed: int, awkward: Awkward) -> Iterator[Json]:
    instance = random_town(rng, rng.randint(16, 36)) if rng.random() < 0.7 else awkward(rng, (16,))
    births = list(range((23, 24, 25, 32, 33, 48)[seed // 20 % 6]))
    yield _request("create", instance, births=births, hybrid=True, seed=str(seed))


def _long_run(rng: random.Random, seed: int, awkward: Awkward) -> Iterator[Json]:
    """The last of these sizes calls for more than 1,024 immigrants."""
    size, generations = rng.choice([(3, 64), (3, 65), (3, 129), (2, 257), (1, 1200)])
    parameters = Parameters(rng.choice(ALGORITHMS), size, generations, rng.random(), rng.random())
    yield run_request(awkward(rng, (4, 5, 6)), parameters, seed)
