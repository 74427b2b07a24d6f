"""What each part of the search is worth: python -m benchmarks.ablation

Each row is a process of its own, which compiles the search anew with that part switched off.
For one figure, give a part, a suite and the seconds, and name an empty NUMBA_CACHE_DIR.
"""

import importlib
import math
import os
import subprocess
import sys
import tempfile
from statistics import fmean

import numpy as np

from advrp.solvers import compiling
from advrp.solvers.search.graph.candidates import candidates
from benchmarks.cases import suite, value_by

SEEDS, OTHER_SEEDS = (1, 2), (3, 4)
SUITES = {
    "shifts": (3, 0),
    "binding": (1, 0),
    "minmax": (2, 12),
    "parcels": (1, 4),
}  # s, first case
WITHOUT = {
    "nothing": {},
    "nothing, with other seeds": {},
    "reduced costs for the candidates": {
        "graph.from_model.candidates": lambda lengths, tails, heads: candidates(
            lengths, 0 * tails, 0 * heads
        )
    },
    "penalties that adapt": {
        "worker.PENALTY_PACE": 0.0,
        "worker.FASTEST_PACE": 0.0,
        "population.PENALTY_RISE": 1,
        "population.PENALTY_FALL": 1,
    },
    "annealing": {"worker.anneal": lambda *arguments: None},
    "long arcs": {"operators.recreate.LONG_ARCS_TRIED": 0},
    "insertion bounds": {
        "graph.from_model._insertion_bounds": lambda model, *_: np.zeros(model.size, dtype=np.int64)
    },
    "local search": {"operators.descent.FIRST_WIDTH": 0},
    "crossover": {"operators.breeding.MOST_CHILDREN": 0},
    "two-way crossover": {"graph.from_model.TWO_WAY": -1},
    "wide rounds": {"strategies.WIDE_WORK": math.inf},
    "trials with fewer routes": {"refinement.TRIALS": ()},
    "trials and decomposition": {"strategies.MOST_REFINING": 0},
    "merged addresses": {"addresses.WORTHWHILE": 0},
    "ejection chains": {"patching.LONG_SUBTOUR": math.inf},
    "each solution's own aim": {"goals.FOLLOWING": -1e6},
}


def row(part: str, *chosen: str) -> None:
    for name, value in WITHOUT[part].items():
        module, attribute = name.rsplit(".", 1)
        module = importlib.import_module(f"advrp.solvers.search.{module}")
        getattr(module, attribute)  # a name that is gone must not pass unseen
        setattr(module, attribute, value)
    for call, _ in compiling.PARTS.values():  # here, since no other process has the switch
        call()
    cells = []
    suites = {chosen[0]: (float(chosen[1]), 0)} if chosen else SUITES
    for name, (seconds, first) in suites.items():
        cases = suite(name)[first:]
        ratios = [
            value_by("search", case.problem, seconds, seed) / case.best_known
            for case in cases
            for seed in (OTHER_SEEDS if "other seeds" in part else SEEDS)
        ]
        cells.append(f"{100 * (fmean(ratios) - 1):z.2f}")
    print(f"| {part} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    print(f"| without | {' | '.join(SUITES)} |\n|---{'|--:' * len(SUITES)}|", flush=True)
    for part in WITHOUT:
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "benchmarks.ablation", part]
            subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": folder}, check=True)


if __name__ == "__main__":
    row(*sys.argv[1:]) if sys.argv[1:] else main()
