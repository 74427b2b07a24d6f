"""How to solve: a method, and only such options as that method can honour."""

from dataclasses import dataclass

from advrp.amounts import amount, whole
from advrp.errors import InputError, nearest_hint, quoted
from advrp_ref.parameters import ALGORITHMS, Parameters

METHODS = ALGORITHMS
MOST_CHROMOSOMES = 100_000


@dataclass(frozen=True)
class Settings:
    method: str
    seed: int
    time_limit: float | None
    backend: str
    parameters: Parameters


def settings_for(
    method: str | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    backend: str | None = None,
    population: int | None = None,
    generations: int | None = None,
) -> Settings:
    method = method or "ga-adp"
    if method not in METHODS:
        hint = nearest_hint(str(method), METHODS)
        raise InputError(
            f"the method must be one of {', '.join(METHODS)}; got {quoted(method)}.{hint}"
        )
    if backend not in (None, "fast", "ref"):
        raise InputError(f"the backend must be 'fast' or 'ref'; got {quoted(backend)}.")
    if time_limit is not None and amount("the time limit", time_limit) == 0:
        raise InputError("the time limit must be more than 0 seconds.")
    parameters = paper_parameters(method, population, generations)
    return Settings(method, valid_seed(seed), time_limit, backend or "fast", parameters)


def valid_seed(seed: int) -> int:
    if whole("the seed", seed, 0) >= 2**64:
        raise InputError(f"the seed must be below 2^64; got {seed}.")
    return int(seed)


def paper_parameters(method: str, population: int | None, generations: int | None) -> Parameters:
    if generations is not None:
        whole("the number of generations", generations, 0)
    if population is None:
        return Parameters(method, generations=generations)
    if whole("the population", population, 1) > MOST_CHROMOSOMES:
        raise InputError(f"the population can be at most {MOST_CHROMOSOMES:,}; got {population:,}.")
    return Parameters(method, population, generations)
