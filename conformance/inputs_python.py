"""Inputs for what only a Python package has: defaults, arrays, and functions as arguments."""

from collections.abc import Iterator

from advrp.ports.protocol import Json

from . import inputs
from .formulas import Formula
from .inputs import case_of, chromosomes, run_of

ABOUT = (
    "For Python packages alone. An argument that is left out has its default. `progress` is the "
    "generation at which that function returns True. `crossover` and `local_search` name functions "
    "of advrp.ports.probes; any other value is passed as it is. A chromosome that has the key "
    "`numpy` is passed as an array."
)
INSTANCES = {"300-cities": Formula(300, 2).entry()}


def cases() -> Iterator[Json]:
    for part in (_defaults, _numpy, _own_operators, _large_nursery):
        yield from (case | {"python": True} for case in part())


def _defaults() -> Iterator[Json]:
    for parameters in (
        {"generations": 3},
        {"population_size": 1},
        {"population_size": 1, "algorithm": "ga"},
        {"population_size": 1, "algorithm": "ga-ins"},
    ):
        name = "two-customers" if "population_size" in parameters else "one-vehicle"
        yield case_of("solve", name, parameters=parameters)
    for generation in (0, 3):
        case = run_of("no-limit", "1", "ga-adp", 3, 6, 1.0, 0.5)
        yield case | {"arguments": case["arguments"] | {"progress": generation}}


def _numpy() -> Iterator[Json]:
    yield case_of("score", "one-vehicle", chromosome={"numpy": _chromosomes("one-vehicle", 1)[0]})


def _chromosomes(name: str, count: int) -> list[list[int]]:
    return chromosomes(inputs.INSTANCES[name]["input"], count)


def _own_operators() -> Iterator[Json]:
    population = _chromosomes("no-limit", 4)
    drawn = {"population": population, "seed": "2", "generation": 5}
    for name in ("one_point", "no_chromosome", 1):
        yield case_of("cross", "no-limit", probability=1.0, crossover=name, **drawn)
    for name in ("random_rotation", "no_chromosome", 1):
        yield case_of("improve", "no-limit", algorithm="ga-adp", local_search=name, **drawn)
    for algorithm, own in (
        ("ga", {"crossover": "one_point"}),
        ("ga", {"local_search": "random_rotation"}),
        ("ga-inv", {"crossover": None, "local_search": None}),
        ("ga-adp", {"crossover": "one_point", "local_search": "random_rotation"}),
    ):
        case = run_of("capacity", "3", algorithm, 5, 8, 0.8, 0.3)
        yield case | {"arguments": case["arguments"] | own}


def _large_nursery() -> Iterator[Json]:
    """Fewer immigrants are made ahead when they are long, but always one generation's.

    No sweep is quick enough for these runs.
    """
    for size, generations in ((11, 110), (1870, 2)):
        case = run_of("300-cities", "4", "ga-ins", size, generations, 0.0, 0.0, two_opt=False)
        arguments = case["arguments"] | {"local_search": "unchanged"}
        yield case | {"arguments": arguments, "steps": False}
