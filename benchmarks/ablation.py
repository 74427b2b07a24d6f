"""What each part of the search is worth: python -m benchmarks.ablation [PART...]

A part is switched off in one process, while the whole search runs on the same cases in another, so
that the machine's changing speed touches both alike. A figure is the rise in the mean gap, in
points, with its standard error. Each part is tried where it was seen to gain most.
"""

import importlib
import math
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from threading import Barrier
from typing import NamedTuple

import numpy as np

import advrp
from benchmarks.cases import NO_PLAN, suite

PATIENCE = 300  # seconds, in which the other process may compile


class Trial(NamedTuple):
    experiment: str
    seconds: float
    cases: slice = slice(None)
    seeds: int = 3


TRIALS = {
    "crane": Trial("structured", 10, slice(5, 6), seeds=8),
    "cvrp": Trial("cvrp", 3),
    "drill": Trial("structured", 20, slice(1), seeds=5),
    "fleets": Trial("fleets", 3, seeds=6),
    "limited": Trial("limited", 1),
    "minmax": Trial("minmax", 4, slice(12, None), seeds=4),
    "one vehicle": Trial("structured", 5, slice(5)),
    "parcels": Trial("parcels", 1),
    "postal": Trial("postal", 15, slice(3, None), seeds=6),
    "shifts": Trial("shifts", 3, seeds=9),
    "unseen": Trial("unseen", 1, seeds=16),
    "windows": Trial("windows", 4, seeds=4),
}


def nothing(*arguments: object) -> None:
    pass


def no_ceiling(state: object) -> float:
    return math.inf


def one_region(stops: int, routes: int) -> int:
    return 1


def never(graph: object, tours: object, a: int, b: int) -> bool:
    return False


def by_lengths(lengths: np.ndarray, leaving: np.ndarray, entering: np.ndarray, width: int) -> tuple:
    from advrp.solvers.search.graph.candidates import candidates

    return candidates(lengths, 0 * leaving, 0 * entering, width)


def no_bounds(model: object, *_: object) -> np.ndarray:
    return np.zeros(model.size, dtype=np.int64)


# The trial, and the names in `advrp.solvers.search` that are given other values.
WITHOUT = {
    "annealing": ("shifts", {"worker.anneal": nothing}),
    "penalties that adapt": ("cvrp", {"worker.PENALTY_PACE": 0, "worker.FASTEST_PACE": 0}),
    "a ceiling on penalties": ("crane", {"state.SearchState.ceiling": no_ceiling}),
    "candidates by reduced cost": ("limited", {"graph.from_model.candidates": by_lengths}),
    "insertion bounds": ("windows", {"graph.from_model._insertion_bounds": no_bounds}),
    "long arcs": ("unseen", {"operators.places.LONG_ARCS_TRIED": 0}),
    "ruins at broken routes": ("windows", {"operators.ruin.BROKEN_DRAWS": 0}),
    "tail exchanges in a step": ("windows", {"operators.tails.DEAREST": -1e9}),
    "local search": ("drill", {"operators.descent.FIRST_WIDTH": 0}),
    "reversals": ("drill", {"operators.descent._try_reversals": never}),
    "crossover": ("one vehicle", {"operators.breeding.MOST_CHILDREN": 0}),
    "crossover on two-way roads": ("postal", {"graph.from_model.TWO_WAY": -1}),
    "wide rounds": ("drill", {"strategies.WIDE_WORK": math.inf}),
    "ejection chains": ("limited", {"patching.LONG_SUBTOUR": math.inf}),
    "route elimination": ("shifts", {"refinement.TRIALS": ()}),
    "decomposition": ("cvrp", {"strategies.regions": one_region}),
    "merged addresses": ("parcels", {"addresses.WORTHWHILE": 0}),
    "forced vehicles": ("fleets", {"operators.annealing.FORCED": 2**30}),
    "each solution's own aim": ("minmax", {"goals.FOLLOWING": -1e6}),
    "closing in": ("minmax", {"strategies.REACHES": ()}),
}


def switch_off(changes: dict[str, object]) -> None:
    for name, value in changes.items():
        *path, attribute = name.split(".")
        owner = path.pop() if path[-1][0].isupper() else None
        module = importlib.import_module(".".join(["advrp.solvers.search", *path]))
        target = getattr(module, owner) if owner else module
        if hasattr(getattr(target, attribute), "py_func"):  # a name that is gone raises an error
            inner = importlib.import_module("advrp.model.compiled").inner
            value = inner(value) if name.startswith("operators") else value
        setattr(target, attribute, value)


def values(trial: Trial, changes: dict[str, object], together: Barrier) -> np.ndarray:
    """[case, seed]"""
    cases = suite(trial.experiment)[trial.cases]
    found = np.full((len(cases), trial.seeds), np.nan)
    with tempfile.TemporaryDirectory() as folder:
        if any(name.startswith("operators") for name in changes):
            os.environ["NUMBA_CACHE_DIR"], sys.frozen = folder, True  # so it compiles by itself
        switch_off(changes)
        for number, seed in np.ndindex(found.shape):
            together.wait(PATIENCE)
            problem = cases[number].problem
            plan = advrp.solve(problem, time_limit=trial.seconds, seed=seed, threads=1)
            found[number, seed] = plan.value if plan.found else np.nan
    return found


def rise(trial: Trial, changes: dict[str, object]) -> str:
    context = get_context("spawn")
    with context.Manager() as manager, ProcessPoolExecutor(2, context) as pool:
        found = np.array([*pool.map(values, [trial] * 2, [{}, changes], [manager.Barrier(2)] * 2)])
    found = found[:, ~np.isnan(found).all(axis=(0, 2))]
    gaps = 100 * (found / np.nanmin(found, axis=(0, 2), keepdims=True) - 1)
    rises = np.diff(np.nan_to_num(gaps, nan=NO_PLAN), axis=0)[0]
    error = math.sqrt(rises.var(axis=1, ddof=1).sum() / trial.seeds) / len(rises)
    return f"{rises.mean():.2f} ± {error:.2f}"


def main(*parts: str) -> None:
    for part in parts or WITHOUT:
        name, changes = WITHOUT[part]
        print(f"| {part} | {name} | {TRIALS[name].seconds} | {rise(TRIALS[name], changes)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
