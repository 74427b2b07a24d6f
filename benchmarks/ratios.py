"""How much faster the fast backend and the port in C are: python -m benchmarks.ratios

The backends take turns throughout, so that a machine whose speed drifts favours neither.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from statistics import fmean
from typing import Any

from matplotlib.figure import Figure

import advrp_fast
import advrp_ref
from advrp.ports.compare import run_request
from advrp.ports.program import Program
from advrp_ref import Generation, Instance, Parameters, Step
from benchmarks.data import DOCS, data_file, tsplib_instance

SEED, VEHICLES, TURNS = 1, 2, 5
TABLE = [("ftv70", None), ("ftv70", 1744), ("ftv170", None), ("ftv170", 2610)]
GROWTH = ["br17", "ftv33", "ftv70", "ftv170", "rbg443"]
TIMED_WHOLE_UP_TO = 71  # cities


def seconds(function: Callable[..., object], *arguments: Any) -> float:
    started = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - started


def timed_whole(instance: Instance, parameters: Parameters) -> tuple[float, float]:
    """The seconds of the reference and of the fast backend, whose results must be equal."""
    fast = []

    def take_turn(generation: Generation) -> None:
        if generation.number % (parameters.generations // (TURNS - 1)) == 0:
            fast.append(seconds(advrp_fast.solve, instance, parameters, SEED))

    started = time.perf_counter()
    result = advrp_ref.solve(instance, parameters, SEED, progress=take_turn)
    reference = time.perf_counter() - started - sum(fast)
    assert result == advrp_fast.solve(instance, parameters, SEED)
    return reference, fmean(fast)


def estimated(instance: Instance, parameters: Parameters) -> tuple[float, float]:
    """As `timed_whole` for a hybrid, from samples of the reference's operators and their counts."""
    size, generations = parameters.population_size, parameters.generations
    steps: list[Step] = []
    result = advrp_fast.solve(instance, parameters, SEED, trace=steps.append)
    births = size + sum(entry.immigrated for entry in result.history) * -(-size // 10)
    newborn = advrp_fast.create(instance, range(births), False, SEED)
    two_opt_sweeps = sum(_sweeps_to_settle(instance, chromosome) for chromosome in newborn)

    reference, fast = [], []
    samples = [step for step in steps if step.operator == "mutate"][:: generations // TURNS]
    for (generation, _, population), random_chromosome in zip(samples, newborn, strict=False):
        searches = (advrp_ref.insertion_search, advrp_ref.inversion_search, advrp_ref.swap_search)
        sweep = fmean(seconds(search, instance, population[0]) for search in searches)
        breeding = (
            seconds(advrp_ref.select, instance, population, SEED, generation)
            + seconds(advrp_ref.cross, instance, population, 1.0, SEED, generation)
            + seconds(advrp_ref.mutate, instance, population, 0.1, SEED, generation)
        )
        two_opt_sweep = seconds(advrp_ref.inversion_search, instance, random_chromosome)
        reference.append(generations * (breeding + size * sweep) + two_opt_sweeps * two_opt_sweep)
        fast.append(seconds(advrp_fast.solve, instance, parameters, SEED))
    return fmean(reference), fmean(fast)


def _sweeps_to_settle(instance: Instance, chromosome: tuple[int, ...]) -> int:
    improved = advrp_fast.inversion_search(instance, chromosome)
    return 1 if improved == chromosome else 1 + _sweeps_to_settle(instance, improved)


def port_seconds(instance: Instance, parameters: Parameters) -> float:
    """Of the port in C, whose result must be the same."""
    request = run_request(instance, parameters, SEED) | {"steps": False}
    with tempfile.TemporaryDirectory() as folder:
        sources = (DOCS.parent / "examples/port").glob("*.c")
        subprocess.run(["cc", "-std=c11", "-O2", *sources, "-o", f"{folder}/port"], check=True)
        with Program(f"{folder}/port", 600) as port:
            best = tuple(port(request)["result"]["chromosome"])
            assert best == advrp_fast.solve(instance, parameters, SEED).chromosome
            return fmean(seconds(port, request) for _ in range(TURNS))


def command_megabytes(name: str) -> float:
    """The peak memory of a whole `advrp solve` process."""
    arguments = ["solve", str(data_file(f"tsplib/{name}.atsp")), "--vehicles=2", "--method=ga-adp"]
    program = (
        "import atexit, advrp.cli; from benchmarks.data import peak_megabytes; "
        f"atexit.register(lambda: print(peak_megabytes())); advrp.cli.main({arguments})"
    )
    return float(subprocess.check_output([sys.executable, "-c", program]).split()[-1])


def plot(growth: dict[int, tuple[float, float]]) -> None:
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.subplots()
    cities = sorted(growth)
    whole = [n for n in cities if n <= TIMED_WHOLE_UP_TO]
    rest = cities[len(whole) - 1 :]
    axes.loglog(
        rest, [growth[n][0] for n in rest], "o--", c="C1", mfc="w", label="advrp_ref, estimate"
    )
    axes.loglog(whole, [growth[n][0] for n in whole], "o-", c="C1", label="advrp_ref")
    axes.loglog(cities, [growth[n][1] for n in cities], "o-", c="C0", label="advrp_fast")
    axes.set_xticks(cities, [f"{n}\n{name}" for n, name in zip(cities, GROWTH, strict=True)])
    axes.set_xticks([], minor=True)
    axes.set(xlabel="cities", ylabel="seconds", title="A whole default ga-adp run, 2 vehicles")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(DOCS / "img" / "twins-growth.png", dpi=120)


def main() -> None:
    growth = {}
    print("| method | instance | limit | advrp_ref, s | advrp_fast, s | times faster | port, s |")
    print("|---|---|--:|--:|--:|--:|--:|")
    runs = [
        ("ga-adp", *case) for case in dict.fromkeys([*TABLE, *((name, None) for name in GROWTH)])
    ]
    for algorithm, name, limit in [
        *runs,
        *(("ga", name, None) for name in ("br17", "ftv70", "ftv170")),
    ]:
        instance, parameters = tsplib_instance(name, VEHICLES, limit), Parameters(algorithm)
        whole = algorithm == "ga" or instance.cities <= TIMED_WHOLE_UP_TO
        reference, fast = (timed_whole if whole else estimated)(instance, parameters)
        if algorithm == "ga-adp" and limit is None:
            growth[instance.cities] = reference, fast
        label = "" if whole else " (estimate)"
        figures = f"{reference:,.1f}{label} | {fast:.2f} | {reference / fast:,.0f}{label}"
        figures += f" | {port_seconds(instance, parameters):.2f}"
        print(f"| `{algorithm}` | {name} | {limit or 'none'} | {figures} |", flush=True)
    reference, fast = estimated(tsplib_instance("ftv70", VEHICLES), Parameters())
    print(f"\nAs a check on the method, its estimate for ftv70: {reference / fast:,.0f} times.")
    print(f"Peak memory on rbg443: {command_megabytes('rbg443'):.0f} MB.")
    plot(growth)


if __name__ == "__main__":
    main()
