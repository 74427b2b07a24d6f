"""How the search grows, keeps time, starts up and uses threads: python -m benchmarks.scale"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import fmean, median, stdev

import numpy as np

import advrp
from advrp.model.paths import Paths
from advrp.solving.to_model import build_model
from benchmarks.cases import suite
from benchmarks.data import peak_megabytes

SEEDS = 30


def town(stops: int) -> np.ndarray:
    """Points in a square with the depot in its middle, and detours that differ by direction."""
    rng = np.random.default_rng(stops)
    points = np.append(5000 + 5000j, 10_000 * (rng.random(stops) + 1j * rng.random(stops)))
    return np.array(
        [(abs(point - points) * rng.uniform(1, 1.3, stops + 1)).round() for point in points]
    )


def solve_one(stops: int) -> None:
    problem = advrp.Problem(town(stops), max_distance=30_000)
    plan = advrp.solve(problem, time_limit=10, threads=1)
    print(
        json.dumps([len(plan.routes), plan.history[0][0], plan.seconds, plan.gap, peak_megabytes()])
    )


def growth() -> None:
    print("| stops | routes | first plan, s | ended, s | gap to the bound | peak memory, MB |")
    print("|--:|--:|--:|--:|--:|--:|")
    for stops in (500, 1000, 2000, 5000):
        command = [sys.executable, "-m", "benchmarks.scale", str(stops)]
        routes, first, ended, gap, memory = json.loads(subprocess.check_output(command))
        print(f"| {stops:,} | {routes} | {first:.2f} | {ended:.2f} | {gap:.1%} | {memory:.0f} |")


def time_keeping() -> None:
    matrix = town(500)
    matrix[np.random.default_rng(0).random(matrix.shape) < 0.9] = np.inf
    paths = Paths.of(build_model(advrp.Problem(matrix))[0])
    problem = advrp.Problem(matrix, 50, int((paths.out + paths.back).max()), fleet="at-most")
    for method in ("search", "exact"):
        started = time.perf_counter()
        plan = advrp.solve(problem, method, time_limit=2)
        print(
            f"Sparse, with a hopeless limit, {method}, 2 s: "
            f"{plan.status} after {time.perf_counter() - started:.2f} s"
        )


def start_up() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "pair.json"
        file.write_text("[[0, 1], [2, 0]]")
        command = [sys.executable, "-m", "advrp", "solve", str(file)]
        seconds = []
        for _ in range(6):
            started = time.perf_counter()
            subprocess.run(
                command,
                env=os.environ | {"NUMBA_CACHE_DIR": folder},
                capture_output=True,
                check=True,
            )
            seconds.append(time.perf_counter() - started)
    print(
        f"A whole command on one stop: {seconds[0]:.0f} s the first time, "
        f"then {median(seconds[1:]):.2f} s"
    )


def threads() -> None:
    """Many seeds, since one seed differs from the next by more than a thread adds."""
    print("| case, 1 s | one thread | two | difference, with its standard error |")
    print("|---|--:|--:|--:|")
    for case in (case for case in suite("versus") if case.seconds > 3):
        costs = [
            [advrp.solve(case.problem, seed=seed, time_limit=1, threads=n).cost for n in (1, 2)]
            for seed in range(SEEDS)
        ]
        one, two = 100 * (np.transpose(costs) / case.best_known - 1)
        gain = f"{fmean(one - two):.2f} ± {stdev(one - two) / SEEDS**0.5:.2f}"
        print(f"| {case.name} | {fmean(one):.2f} | {fmean(two):.2f} | {gain} |")


if __name__ == "__main__":
    if sys.argv[1:]:
        solve_one(int(sys.argv[1]))
    else:
        advrp.solve(advrp.Problem([[0, 1], [2, 0]]))
        for part in (growth, time_keeping, start_up, threads):
            part()
