"""The inputs of the vectors of format 1. All come from formulas, so none needs a random source."""

from collections.abc import Iterator
from itertools import pairwise
from math import gcd

from advrp.ports.protocol import Json

from .formulas import Formula

FORMULA = (
    "rows[i][j] = offset + scale * ((37i + 101j + 17ij + 13i^2j) mod modulus), and null where "
    "`gaps` divides i + 2j. With a capacity, demands[i] = 1 + i mod 5."
)
SWEEPS = ("insertion_search", "inversion_search", "swap_search")
SEARCHES = (*SWEEPS, "two_opt")
HYBRIDS = ("ga-ins", "ga-inv", "ga-swp", "ga-adp")
LAST_SEED = str(2**64 - 1)


def _instance(cities: int, vehicles: int, max_distance: int | None = None, **terms: Json) -> Json:
    formula = Formula(cities, vehicles, max_distance, **terms)
    stated = {key: getattr(formula, key) for key in ("offset", "scale", "modulus", "gaps")}
    return {"formula": stated, "input": formula.input()}


INSTANCES = {
    "one-customer": _instance(2, 1),
    "two-customers": _instance(3, 1),
    "one-vehicle": _instance(9, 1),
    "a-vehicle-each": _instance(6, 5, 120),
    "no-limit": _instance(12, 3),
    "binding-limit": _instance(20, 3, 150),
    "impossible-limit": _instance(10, 2, 40),
    "ties-and-zeros": _instance(11, 3, 2, offset=0, modulus=3),
    "all-zero": _instance(6, 2, offset=0, scale=0),
    "forbidden-arcs": _instance(10, 2, gaps=4),
    "capacity": _instance(13, 4, capacity=10),
    "everything": _instance(20, 3, 150, gaps=7, capacity=22),
    "near-the-numeric-limit": _instance(7, 2, 2**55, scale=(2**54 - 2) // 96),
}


def chromosomes(instance: Json, count: int) -> list[list[int]]:
    """Number k steps through the genes from gene 1 + k, by the k-th stride that meets them all."""
    others = len(instance["rows"]) + instance["vehicles"] - 2
    strides = [stride for stride in range(1, others + 1) if gcd(stride, others) == 1]
    return [
        [0, *(1 + (k + place * strides[k % len(strides)]) % others for place in range(others))]
        for k in range(count)
    ]


def case_of(operation: str, instance: str, **arguments: Json) -> Json:
    return {"operation": operation, "instance": instance, "arguments": arguments}


def stream_cases() -> Iterator[Json]:
    calls = ["draw", "draw", "uniform", "uniform", 1, 2, 3, 50, 2**31, 2**32]
    for seed in ("0", "1", str(2**32), str(2**63), LAST_SEED):
        for purpose in range(1, 6):
            for a, b in ((0, 0), (1, 0), (0, 1), (2000, 49)):
                arguments = {"seed": seed, "purpose": purpose, "a": a, "b": b, "calls": calls}
                yield {"operation": "stream", "arguments": arguments}


def operator_cases() -> Iterator[Json]:
    for name, instance in INSTANCES.items():
        population = chromosomes(instance["input"], 5)
        for first, second in pairwise(population[:4]):
            for operation in ("score", "routes", *SEARCHES):
                yield case_of(operation, name, chromosome=first)
            yield case_of("scx", name, first=first, second=second)
            yield case_of("exchange", name, chromosome=first, i=1, j=len(first) - 1)
        for hybrid in (False, True):
            yield case_of("create", name, births=[0, 1, 2, 1000], hybrid=hybrid, seed="7")
        drawn = {"population": population, "seed": "7", "generation": 3}
        yield case_of("select", name, **drawn)
        for probability in (0.0, 0.5, 1.0):
            yield case_of("cross", name, probability=probability, **drawn)
            yield case_of("mutate", name, probability=probability, **drawn)
        for algorithm in HYBRIDS:
            yield case_of("improve", name, algorithm=algorithm, **drawn)
        for size in (1, 10, 11):
            crowd = chromosomes(instance["input"], size)
            yield case_of("immigrate", name, population=crowd, birth=size, seed="7")


def run_of(
    name: str,
    seed: str,
    algorithm: str,
    size: int,
    generations: int,
    p_c: float,
    p_mut: float,
    **switches: Json,
) -> Json:
    parameters = {"algorithm": algorithm, "population_size": size, "generations": generations}
    parameters |= {"crossover_probability": p_c, "mutation_probability": p_mut, **switches}
    return case_of("solve", name, seed=seed, parameters=parameters)


def run_cases() -> Iterator[Json]:
    for number, name in enumerate(INSTANCES):
        yield run_of(name, str(number), "ga-adp", 4, 8, 0.9, 0.3)
    for algorithm in ("ga", *HYBRIDS):
        yield run_of("capacity", "1", algorithm, 5, 10, 1.0, 0.1)
    yield run_of("no-limit", LAST_SEED, "ga-adp", 1, 20, 1.0, 1.0)
    yield run_of("no-limit", "2", "ga-adp", 11, 4, 0.0, 0.0)
    yield run_of("no-limit", "3", "ga", 3, 0, 1.0, 0.1)


def switch_cases() -> Iterator[Json]:
    for name in ("two-customers", "no-limit", "everything"):
        crowd = chromosomes(INSTANCES[name]["input"], 11)
        yield case_of("immigrate", name, population=crowd, birth=11, seed="7", two_opt=False)
    for name in ("ties-and-zeros", "capacity"):
        yield run_of(name, "4", "ga", 4, 6, 1.0, 0.5, two_opt=True)
        yield run_of(name, "5", "ga", 4, 6, 0.5, 1.0, elitism=True)
        yield run_of(name, "6", "ga-adp", 4, 8, 0.9, 0.3, two_opt=False)
        yield run_of(name, "7", "ga-inv", 4, 8, 0.9, 1.0, elitism=True)
    yield run_of("binding-limit", "8", "ga", 5, 6, 1.0, 0.5, two_opt=True, elitism=True)
    yield run_of("no-limit", "9", "ga-swp", 1, 8, 1.0, 1.0, two_opt=False, elitism=True)
    yield run_of("no-limit", "10", "ga-ins", 3, 2, 1.0, 0.1, two_opt=None, elitism=False)
    yield run_of("two-customers", "0", "ga", 2, 1, 1.0, 0.1, two_opt=1)
    yield run_of("two-customers", "0", "ga", 2, 1, 1.0, 0.1, elitism="yes")


def refused_cases() -> Iterator[tuple[str, Json, Json]]:
    """What is wrong, the instance, and the case."""
    rows = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    valid = {"rows": rows, "vehicles": 1}
    faults: dict[str, Json] = {
        "ragged": {"rows": [*rows[:2], [5, 6]]},
        "depot-alone": {"rows": [[0]]},
        "negative-arc": {"rows": [[0, -1, 2], *rows[1:]]},
        "float-arc": {"rows": [[0, 1.5, 2], *rows[1:]]},
        "at-the-numeric-limit": {"rows": [[0, 2**58], [1, 0]]},
        "no-vehicle": {"vehicles": 0},
        "too-many-vehicles": {"vehicles": 3},
        "negative-limit": {"max_distance": -1},
        "capacity-without-demands": {"capacity": 5},
        "too-few-demands": {"demands": [0, 1], "capacity": 5},
        "negative-demand": {"demands": [0, 1, -1], "capacity": 5},
        "demand-at-the-numeric-limit": {"demands": [0, 2**59, 2**59], "capacity": 5},
    }
    for name, fault in faults.items():
        yield name, valid | fault, run_of(name, "0", "ga", 2, 1, 1.0, 0.1)
    for case in (
        run_of("valid", "0", "ga-best", 2, 1, 1.0, 0.1),
        run_of("valid", "0", "ga", 0, 1, 1.0, 0.1),
        run_of("valid", "0", "ga", 2, -1, 1.0, 0.1),
        run_of("valid", "0", "ga", 2, 1, 1.5, 0.1),
        run_of("valid", "0", "ga", 2, 1, 1.0, -0.1),
        run_of("valid", "-1", "ga", 2, 1, 1.0, 0.1),
        run_of("valid", str(2**64), "ga", 2, 1, 1.0, 0.1),
        case_of("score", "valid", chromosome=[0, 1, 1]),
        case_of("swap_search", "valid", chromosome=[1, 0, 2]),
        case_of("scx", "valid", first=[0, 1, 2], second=[0, 1]),
        case_of("exchange", "valid", chromosome=[0, 1, 2], i=0, j=1),
        case_of("select", "valid", population=[], seed="0", generation=1),
    ):
        yield "valid", valid, case
