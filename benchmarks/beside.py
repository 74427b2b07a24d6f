"""This clone beside another, such as a release: python -m benchmarks.beside OTHER SUITE:SECONDS...

OTHER is a clone with an environment of its own in .venv. Each solve has one thread, and the two
clones work on the same case at the same time. A gap is against the best known value, or else the
best of all these runs. `windows:4:10` gives this clone 4 seconds and the other 10.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks.cases import STUDY, suite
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
    print("| suite | seconds | this clone | the other | error of the difference |")
    for name, *seconds in (run.split(":") for run in runs):
        cases = suite(name)
        found = values(clones, name, [seconds[0], seconds[-1]], len(cases))
        sign = -1 if cases[0].problem.objective == "served" else 1
        of_runs = sign * np.nanmin(sign * found, axis=(0, 2))
        best = np.array([case.best_known or own for case, own in zip(cases, of_runs, strict=True)])
        gaps = 100 * sign * (found - best[:, None]) / np.where(best, best, 1)[:, None]
        error = np.sqrt(gaps.var(axis=2, ddof=1).sum() / SEEDS) / len(cases)
        means = " | ".join(f"{each:z.2f}" for each in gaps.mean(axis=(1, 2)))
        print(f"| {name} | {' and '.join(seconds)} | {means} | {error:.2f} |", flush=True)
        print(gaps.mean(axis=2).round(2), file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
