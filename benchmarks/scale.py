"""How the search grows, keeps time, starts up and uses threads: python -m benchmarks.scale

Name some of the parts to run only those.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, stdev

import numpy as np

import advrp
from advrp.model.model import Resource
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.model.reporter import Reporter
from advrp.solvers import compiling
from advrp.solvers.portfolio import search_alone
from advrp.solvers.search import Effort
from advrp.solving.to_model import build_model
from benchmarks.cases import suite, value_by
from benchmarks.data import peak_megabytes

SEEDS = 1, 2, 3
LIMIT = 30_000


def town(stops: int) -> np.ndarray:
    """Points in a square with the depot in its middle, and detours that differ by direction."""
    rng = np.random.default_rng(stops)
    points = np.append(5000 + 5000j, 10_000 * (rng.random(stops) + 1j * rng.random(stops)))
    rows = ((abs(point - points) * rng.uniform(1, 1.3, stops + 1)).round() for point in points)
    return np.fromiter(rows, (np.int32, stops + 1), stops + 1)


def solve_one(stops: int) -> None:
    problem = advrp.Problem(town(stops), max_distance=LIMIT)
    plan = advrp.solve(problem, time_limit=10, threads=1)
    figures = [len(plan.routes), plan.history[0][0], plan.seconds, plan.gap, peak_megabytes()]
    print(json.dumps([*figures, step_time(problem)]))


def step_time(problem: advrp.Problem) -> float:
    """In microseconds, over a whole search of ten seconds."""
    model, _ = build_model(problem)
    monitor = Monitor.of(model, 10)
    steps = search_alone(monitor, 0, Effort(by_work=False))
    return 1e6 * monitor.clock.seconds / steps


def growth() -> None:
    print(
        "| stops | routes | first plan, s | ended, s | gap to the bound | memory, MB | step, µs |"
    )
    print("|--:" * 7 + "|")
    for stops in (500, 1000, 2000, 5000):
        command = [sys.executable, "-m", "benchmarks.scale", str(stops)]
        routes, first, ended, gap, memory, step = json.loads(subprocess.check_output(command))
        times = f"{first:.2f} | {ended:.2f}"
        print(f"| {stops:,} | {routes} | {times} | {gap:.1%} | {memory:.0f} | {step:.1f} |")


def largest() -> None:
    problem = advrp.Problem(town(5000), max_distance=LIMIT)
    started = time.perf_counter()
    plan = advrp.solve(problem, time_limit=1, threads=1)
    print(f"5,000 stops, 1 s: {plan.status} after {time.perf_counter() - started:.2f} s")
    for solver in ("search", "pyvrp"):
        print(f"5,000 stops, 60 s, {solver}: {value_by(solver, problem, 60, 1)}")


def time_keeping() -> None:
    matrix = town(500).astype(float)
    matrix[np.random.default_rng(0).random(matrix.shape) < 0.9] = np.inf
    paths = Paths.of(build_model(advrp.Problem(matrix))[0])
    problem = advrp.Problem(
        matrix, 50, int(paths.round_trips(Resource.LENGTH).max()), fleet="at-most"
    )
    for method in ("search", "exact"):
        started = time.perf_counter()
        plan = advrp.solve(problem, method, time_limit=2)
        print(
            f"Sparse, with a hopeless limit, {method}, 2 s: "
            f"{plan.status} after {time.perf_counter() - started:.2f} s"
        )


def fleet_size() -> None:
    """Seconds for the same work, with 500 vehicles of 5 types stated in two ways."""
    demands = [0, *np.random.default_rng(0).integers(1, 9, 1000)]
    kinds = [{"capacity": 20 + 10 * k, "fixed_cost": 3000 * k} for k in range(5)]
    for title, types in (
        ("5 types of 100", [advrp.VehicleType(count=100, **kind) for kind in kinds]),
        ("500 single vehicles", [advrp.VehicleType(**kind) for kind in kinds for _ in range(100)]),
    ):
        problem = advrp.Problem(town(1000), demands=demands, vehicle_types=types)
        plan = advrp.solve(problem, iterations=5000, threads=1)
        print(f"{title}: {plan.cost} in {plan.seconds:.2f} s")


def start_up() -> None:
    """Whole commands, each from an empty cache and then once more."""
    for title, stops, options in (
        ("15 stops with a limit", 15, ["--max-distance", "20000"]),
        ("100 stops, one vehicle", 100, ["--vehicles", "1", "--iterations", "1"]),
        ("100 stops, short routes", 100, ["--max-distance", "18000", "--iterations", "100"]),
        ("advrp compile", 0, []),
    ):
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(file := Path(folder) / "town.csv", town(stops), "%d", ",")
            arguments = ["solve", str(file), *options] if stops else ["compile"]
            first, second = (_seconds_of(arguments, folder) for _ in range(2))
        print(f"{title}: {first:.1f} s the first time, then {second:.1f} s", flush=True)


def _seconds_of(arguments: list[str], cache: str) -> float:
    started, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
    command = [sys.executable, "-m", "advrp", *arguments]
    subprocess.run(command, env=environment, capture_output=True, check=True)
    return time.perf_counter() - started


def searched(problem: advrp.Problem, seed: int, seconds: float, threads: int) -> float:
    """The cost of the search alone, with no bound to take a share of the threads."""
    model, units = build_model(problem)
    monitor = Monitor.of(model, seconds)
    search_alone(monitor, seed, Effort(by_work=False, threads=threads))
    return float(units.user_cost(monitor.best.cost))


def threads() -> None:
    """On `shifts`. One seed differs from the next by more than a thread adds."""
    gaps = [
        [searched(case.problem, seed, *effort) / case.best_known for effort in ((18, 1), (10, 2))]
        for case in suite("shifts")
        for seed in SEEDS
    ]
    one, two = 100 * (np.transpose(gaps) - 1)
    error = stdev(one - two) / len(gaps) ** 0.5
    print(f"One thread for 18 s: {fmean(one):.2f}%. Two for 10 s: {fmean(two):.2f}% ± {error:.2f}")


PARTS = {
    part.__name__: part for part in (growth, largest, time_keeping, fleet_size, start_up, threads)
}

if __name__ == "__main__":
    compiling.load(list(compiling.PARTS), Reporter())
    for name in sys.argv[1:] or PARTS:
        solve_one(int(name)) if name.isdecimal() else PARTS[name]()
