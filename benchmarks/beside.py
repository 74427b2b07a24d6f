"""This clone beside another, such as a release: python -m benchmarks.beside OTHER SUITE:SECONDS...

OTHER is a clone with an environment of its own in .venv. Each solve has one thread, and the two
clones work on the same case at the same time. A gap is against the best known value, or else the
best of all these runs. `windows:4:10` gives this clone 4 seconds and the other 10.
With no suite, it times a first solve of 70 stops from an empty cache, in each clone by turns.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.cases import NO_PLAN, STUDY, suite
from benchmarks.data import data_file

SEEDS = 3
SOLVER = """
import os, sys, advrp
os.environ["ADVRP_DATA"], study, name, seconds = sys.argv[1:]
from benchmarks import cases
cases.STUDY = study
problems = [case.problem for case in cases.suite(name)]
for line in sys.stdin:
    number, seed = map(int, line.split())
    plan = advrp.solve(problems[number], time_limit=float(seconds), seed=seed, threads=1)
    print(float(plan.value) if plan.found else "nan", flush=True)
"""
FIRST_SOLVE = """
from advrp import Problem, VehicleType, solve
from benchmarks.scale import town
roads = town(70)
assert solve(Problem(roads, {}), iterations=100).found
"""
KINDS = {
    "long routes": "2",
    "short routes": "max_distance=18000",
    "windows": "durations=roads, windows={stop: (0, 18000) for stop in range(1, 71)}",
    "a mixed fleet": "vehicle_types=[VehicleType(f'{n}', count=9, max_stops=n) for n in (6, 12)]",
}


def first_solve(clone: Path, rules: str) -> float:
    with tempfile.TemporaryDirectory() as cache:
        command = clone / ".venv/bin/python", "-c", FIRST_SOLVE.replace("{}", rules)
        began, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
        subprocess.run(command, cwd=clone, env=environment, capture_output=True, check=True)
        return time.perf_counter() - began


def compare_first_solves(clones: list[Path]) -> None:
    print("| 70 stops with | this clone, s | the other, s | ratio |")
    for kind, rules in KINDS.items():
        times = [[first_solve(clone, rules) for clone in clones] for _ in range(SEEDS)]
        own, other = np.median(times, axis=0)
        print(f"| {kind} | {own:.1f} | {other:.1f} | {own / other:.2f} |", flush=True)


def values(clones: list[Path], name: str, seconds: list[str], cases: int) -> np.ndarray:
    """[clone, case, seed]"""
    arguments = "-c", SOLVER, data_file(""), STUDY.resolve(), name
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    solvers = [
        subprocess.Popen([clone / ".venv/bin/python", *arguments, own], cwd=clone, **pipes)
        for clone, own in zip(clones, seconds, strict=True)
    ]
    found = np.empty((len(clones), cases, SEEDS))
    for number, seed in np.ndindex(cases, SEEDS):
        for solver in solvers:
            print(number, seed + 1, file=solver.stdin, flush=True)
        found[:, number, seed] = [float(solver.stdout.readline()) for solver in solvers]
    for solver in solvers:
        solver.communicate()
    return found


def main(other: str, *runs: str) -> None:
    clones = [STUDY.resolve().parent.parent, Path(other).resolve()]
    if not runs:
        compare_first_solves(clones)
        return
    print("| suite | seconds | this clone | the other | error of the difference |")
    for name, *seconds in (run.split(":") for run in runs):
        cases = suite(name)
        found = values(clones, name, [seconds[0], seconds[-1]], len(cases))
        sign = -1 if cases[0].problem.objective == "served" else 1
        planned = ~np.isnan(found).all(axis=(0, 2))  # the other cases tell nothing
        found, known = found[:, planned], np.array([case.best_known for case in cases], float)
        of_runs = sign * np.nanmin(sign * found, axis=(0, 2))
        best = np.where(np.isnan(known[planned]), of_runs, known[planned])
        gaps = 100 * sign * (found - best[:, None]) / np.where(best, best, 1)[:, None]
        gaps = np.nan_to_num(gaps, nan=NO_PLAN)
        error = np.sqrt(gaps.var(axis=2, ddof=1).sum() / SEEDS) / len(best)
        means = " | ".join(f"{each:z.2f}" for each in gaps.mean(axis=(1, 2)))
        print(f"| {name} | {' and '.join(seconds)} | {means} | {error:.2f} |", flush=True)
        print(gaps.mean(axis=2).round(2), file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
