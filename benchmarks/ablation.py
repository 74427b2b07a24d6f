"""What each part of the search is worth: python -m benchmarks.ablation [PART...]

A part is switched off in a process of its own, and tried where it was seen to gain most. Two
such processes run at a time. A figure is the rise in the mean gap, in points, with its error.
"""

import importlib
import math
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

import numpy as np

import advrp
from benchmarks.cases import NO_PLAN, suite


class Trial(NamedTuple):
    experiment: str
    seconds: float
    cases: slice = slice(None)
    seeds: int = 2  # without a part. The whole search gets twice as many, and other ones


TRIALS = {
    "acvrp": Trial("acvrp", 0.5),
    "binding": Trial("binding", 1, seeds=4),
    "crane": Trial("structured", 10, slice(5, 6), seeds=8),
    "cvrp": Trial("cvrp", 3),
    "fleets": Trial("fleets", 3, seeds=3),
    "limited": Trial("limited", 1),
    "minmax": Trial("minmax", 4, slice(12, None), seeds=4),
    "one vehicle": Trial("structured", 2, slice(5)),
    "parcels": Trial("parcels", 1),
    "postal": Trial("postal", 4, seeds=4),
    "shifts": Trial("shifts", 3),
    "sites": Trial("sites", 8, seeds=3),
    "timed": Trial("timed", 1, slice(3, None), seeds=4),
    "windows": Trial("windows", 4, seeds=3),
}


def nothing(*arguments: object) -> None:
    pass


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
    "a ceiling on penalties": ("crane", {"state.SearchState.ceiling": lambda _: math.inf}),
    "candidates by reduced cost": ("limited", {"graph.from_model.candidates": by_lengths}),
    "insertion bounds": ("windows", {"graph.from_model._insertion_bounds": no_bounds}),
    "long arcs": ("postal", {"operators.places.LONG_ARCS_TRIED": 0}),
    "ruins at broken routes": ("crane", {"operators.ruin.BROKEN_DRAWS": 0}),
    "tail exchanges in a step": ("windows", {"operators.tails.DEAREST": -1e9}),
    "local search": ("timed", {"operators.descent.FIRST_WIDTH": 0}),
    "reversals": ("binding", {"operators.descent._try_reversals": never}),
    "crossover": ("timed", {"operators.breeding.MOST_CHILDREN": 0}),
    "wide rounds": ("one vehicle", {"strategies.WIDE_WORK": math.inf}),
    "ejection chains": ("limited", {"patching.LONG_SUBTOUR": math.inf}),
    "route elimination": ("shifts", {"refinement.TRIALS": ()}),
    "decomposition": ("cvrp", {"strategies.regions": lambda *_: 1}),
    "recombination": ("sites", {"state.MOST_POOLED": 0}),
    "merged addresses": ("parcels", {"addresses.WORTHWHILE": 0}),
    "forced vehicles": ("fleets", {"operators.annealing.FORCED": 2**30}),
    "assignment of vehicles": ("sites", {"worker.cheapest_types": nothing}),
    "each solution's own aim": ("minmax", {"goals.FOLLOWING": -1e6}),
    "closing in": ("minmax", {"strategies.REACHES": ()}),
    "warm starts": ("one vehicle", {"rounds.CUT_SHORT": 0}),
    "members of different heat": ("acvrp", {"worker.HEAT_SPREAD": 1}),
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


def values(name: str, part: str | None = None) -> np.ndarray:
    """[case, seed]"""
    (experiment, seconds, cases, count), changes = TRIALS[name], WITHOUT[part][1] if part else {}
    seeds = range(count) if part else range(count, 3 * count)
    with tempfile.TemporaryDirectory() as folder:
        if any(each.startswith("operators") for each in changes):
            os.environ["NUMBA_CACHE_DIR"], sys.frozen = folder, True  # so it compiles by itself
        switch_off(changes)
        plans = [
            [advrp.solve(case.problem, time_limit=seconds, seed=seed, threads=1) for seed in seeds]
            for case in suite(experiment)[cases]
        ]
    return np.array([[plan.value if plan.found else None for plan in row] for row in plans], float)


def rise(whole: np.ndarray, without: np.ndarray) -> str:
    usual = np.nanmean(whole, axis=1, keepdims=True)
    gaps = [np.nan_to_num(100 * (each / usual - 1), nan=NO_PLAN) for each in (whole, without)]
    variance = sum(each.var(axis=1, ddof=1).sum() / each.shape[1] for each in gaps)
    return f"{gaps[1].mean() - gaps[0].mean():.2f} ± {variance**0.5 / len(whole):.2f}"


def main(*chosen: str) -> None:
    parts = {part: WITHOUT[part][0] for part in chosen or WITHOUT}
    with ProcessPoolExecutor(2, get_context("spawn"), max_tasks_per_child=1) as pool:
        whole = {name: pool.submit(values, name) for name in dict.fromkeys(parts.values())}
        without = {part: pool.submit(values, name, part) for part, name in parts.items()}
        for part, name in parts.items():
            figure = rise(whole[name].result(), without[part].result())
            print(f"| {part} | {name} | {TRIALS[name].seconds} | {figure} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
