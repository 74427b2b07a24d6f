"""How to solve: a method, and only such options as that method can honour."""

from dataclasses import dataclass

from advrp.errors import InputError, nearest_hint, quoted
from advrp.problem.problem import Problem, fields_beyond
from advrp.problem.values.decimals import amount, whole
from advrp.solvers.cores import cores as cores
from advrp_ref.parameters import ALGORITHMS, Parameters

METHODS = ("search", "exact", *ALGORITHMS)
MOST_CHROMOSOMES = 100_000
# The declared fields that the paper's methods take. Some count only with what they refuse by name.
PAPERS_FIELDS = {"demands", "loads", "service_times", "windows", "prizes", "required", "name"}
PAPERS_FIELDS |= {"start", "end", "open_route", "max_distance", "count", "capacity", "window"}
MOST_THREADS = 1024


class NoExactFleet(InputError):
    """The paper's methods could take the problem, if its fleet were exact."""


@dataclass(frozen=True)
class Settings:
    method: str
    seed: int
    time_limit: float | None
    iterations: int | None
    threads: int
    backend: str
    parameters: Parameters | None  # of the paper's methods


def settings_for(
    method: str | None,
    seed: int,
    time_limit: float | None,
    *,
    iterations: int | None = None,
    threads: int | None = None,
    start: object = None,
    backend: str | None = None,
    population: int | None = None,
    generations: int | None = None,
    two_opt: bool | None = None,
    elitism: bool = False,
) -> Settings:
    ours = _given(iterations=iterations, threads=None if threads == 1 else threads, start=start)
    papers = _given(
        backend=backend,
        population=population,
        generations=generations,
        two_opt=two_opt,
        elitism=elitism or None,
    )
    if method is None:
        method = "ga-adp" if papers else "search"
    if method not in METHODS:
        hint = nearest_hint(str(method), METHODS)
        raise InputError(
            f"the method must be one of {', '.join(METHODS)}; got {quoted(method)}.{hint}"
        )
    genetic = method in ALGORITHMS
    for option in ours if genetic else papers:
        owners = "search and exact" if genetic else "the paper's methods"
        raise InputError(f"{method} cannot honour {option}, which is for {owners}. Leave it out.")

    if backend not in (None, "fast", "ref"):
        raise InputError(f"the backend must be 'fast' or 'ref'; got {quoted(backend)}.")
    if time_limit is not None and amount("the time limit", time_limit) == 0:
        raise InputError("the time limit must be more than 0 seconds.")
    if threads is not None and whole("the number of threads", threads, 1) > MOST_THREADS:
        raise InputError(f"there can be at most {MOST_THREADS} threads; got {threads}.")
    return Settings(
        method,
        valid_seed(seed),
        None if time_limit is None else float(time_limit),
        None
        if iterations is None
        else min(10**15, whole("the number of iterations", iterations, 1)),
        int(threads or cores()),
        backend or "fast",
        paper_parameters(method, population, generations, two_opt, elitism) if genetic else None,
    )


def beyond_the_paper(problem: Problem) -> list[str]:
    """Its rules that the paper does not have, but for a fleet that is not exact."""
    beyond = ["time windows"] * problem.has_windows + _given(
        leave_at=problem.leave_at,
        objective=None if problem.objective == "total" else problem.objective,
        max_duration=problem.max_duration,
        durations=problem.durations,
        max_stops=problem.max_stops,
        end=problem.end,
    )
    beyond += ["vehicle types"] * bool(problem.vehicle_types)
    beyond += ["several kinds of load"] * (len(problem.amounts) > 1)
    return beyond or fields_beyond(problem, PAPERS_FIELDS)


def require_papers_problem(problem: Problem) -> None:
    for option in beyond_the_paper(problem):
        raise InputError(
            f"the paper's methods cannot honour {option}: they know only the "
            "total, one limit on length, and a capacity. Use the method search or exact."
        )
    if problem.vehicles is None:
        raise NoExactFleet("the paper's methods need the number of vehicles: give --vehicles.")
    if problem.fleet != "exact":
        raise NoExactFleet("the paper's methods know only the exact fleet: leave out --fleet.")


def valid_seed(seed: int) -> int:
    if whole("the seed", seed, 0) >= 2**64:
        raise InputError(f"the seed must be below 2^64; got {seed}.")
    return int(seed)


def paper_parameters(
    method: str,
    population: int | None,
    generations: int | None,
    two_opt: bool | None,
    elitism: bool,
) -> Parameters:
    if generations is not None:
        whole("the number of generations", generations, 0)
    if population is None:
        population = Parameters().population_size
    if whole("the population", population, 1) > MOST_CHROMOSOMES:
        raise InputError(f"the population can be at most {MOST_CHROMOSOMES:,}; got {population:,}.")
    try:
        return Parameters(method, population, generations, two_opt=two_opt, elitism=elitism)
    except ValueError as error:
        raise InputError(f"{error}.") from None


def _given(**options: object) -> list[str]:
    """The flags of those that are set."""
    return [
        f"--{'no-' * (value is False)}{name.replace('_', '-')}"
        for name, value in options.items()
        if value is not None
    ]
