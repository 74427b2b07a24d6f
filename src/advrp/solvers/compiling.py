"""The compiled code comes in parts. Those that the cache lacks are compiled side by side.

numba compiles on one thread, so each share of the parts gets a process, which fills the cache.
Whatever is missing after that is compiled here, so a process that fails only costs time.
"""

import gc
import logging
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout

from advrp.model.compiled import NotCached, only_cached
from advrp.model.compiled.cache import cache_folder
from advrp.model.incumbent import Incumbent
from advrp.model.objectives import TOTAL
from advrp.model.reporter import Reporter
from advrp.solvers.cores import cores
from advrp.solvers.exact import prover, routes
from advrp.solvers.search import warm_up
from advrp.solvers.search.graph.from_model import kind_of
from advrp.solvers.search.graph.graph import GeneralGraph, Graph, WindowedGraph
from advrp.solvers.search.state import breeds

POLL_SECONDS = 0.1
NOTICE = (
    "Compiling the solver for this kind of problem. That is done once for each of a few kinds and "
    "each version of advrp, and is not part of the time limit. `advrp compile` does them all."
)

# A function that calls all of the part, and its rough seconds. Neighbours have code in common.
PARTS: dict[str, tuple[Callable[[], None], float]] = {
    "bound by routes": (routes.warm_up, 4.3),
    "plain annealing": (partial(warm_up.annealing, Graph), 6.3),
    "bound by arcs": (prover.warm_up, 0.8),
    "plain descent": (partial(warm_up.descent, Graph), 4.5),
    "plain breeding": (partial(warm_up.breeding, Graph), 4.0),
    "plain chains": (partial(warm_up.chains, Graph), 1.0),
    "general annealing": (partial(warm_up.annealing, GeneralGraph), 10.0),
    "general descent": (partial(warm_up.descent, GeneralGraph), 6.0),
    "general breeding": (partial(warm_up.breeding, GeneralGraph), 5.0),
    "general chains": (partial(warm_up.chains, GeneralGraph), 1.0),
    "windowed annealing": (partial(warm_up.annealing, WindowedGraph), 11.0),
}
KINDS = {Graph: "plain", GeneralGraph: "general", WindowedGraph: "windowed"}
_loaded: set[str] = set()  # only to save time: loading a part again would change nothing


def parts_for(best: Incumbent) -> list[str]:
    """Those that a solve of this problem may need."""
    kind = KINDS[kind_of(best.model)]
    wanted = {"bound by arcs", f"{kind} annealing", f"{kind} descent"}
    if breeds(best.model):
        wanted |= {f"{kind} breeding", f"{kind} chains"}
    if "bound by routes" in _loaded or best.objective != TOTAL or routes.suit(best.model):
        wanted.add("bound by routes")
    return [name for name in PARTS if name in wanted]


def load(parts: Sequence[str], reporter: Reporter, notice: str = NOTICE) -> None:
    if missing := _not_cached(parts):
        logging.getLogger("advrp").warning(notice)
        with reporter.doing("compiling"):
            reporter.fraction = 0
            if folder := cache_folder():
                with suppress(OSError), _turn_at(folder, reporter):
                    _side_by_side(_not_cached(missing), reporter)
            for name in missing:
                PARTS[name][0]()
                _loaded.add(name)


def _not_cached(parts: Sequence[str]) -> list[str]:
    """The others get loaded."""
    for name in set(parts) - _loaded:
        with suppress(NotCached), only_cached():
            PARTS[name][0]()
            _loaded.add(name)
    return [name for name in parts if name not in _loaded]


def _turn_at(folder: Path, reporter: Reporter) -> ExitStack:
    """Solves that begin together, as a study's do, wait for the first and use its code."""
    lock, held = FileLock(folder / "compiling.lock"), ExitStack()
    while True:
        with suppress(Timeout):
            held.enter_context(lock.acquire(timeout=POLL_SECONDS))
            return held
        reporter.report()


def _side_by_side(parts: Sequence[str], reporter: Reporter) -> None:
    if not parts or getattr(sys, "frozen", False) or not sys.executable:
        return
    done: list[str] = []
    with ThreadPoolExecutor(len(parts)) as pool, ExitStack() as stack:
        processes = [stack.enter_context(_started(each)) for each in shares(parts, cores())]
        for process in processes:
            stack.callback(process.kill)
        readers = [
            pool.submit(done.extend, map(str.strip, each.stdout or ())) for each in processes
        ]
        while wait(readers, POLL_SECONDS).not_done:
            reporter.fraction = _seconds([each for each in parts if each in done]) / _seconds(parts)
            reporter.report()


def shares(parts: Sequence[str], count: int) -> list[list[str]]:
    """At most so many runs of neighbouring parts, of about the same seconds."""
    runs: dict[int, list[str]] = {}
    for place, name in enumerate(parts):
        middle = _seconds(parts[:place]) + _seconds([name]) / 2
        runs.setdefault(int(count * middle / _seconds(parts)), []).append(name)
    return list(runs.values())


def _seconds(parts: Sequence[str]) -> float:
    return sum(PARTS[name][1] for name in parts)


def _started(parts: Sequence[str]) -> "subprocess.Popen[str]":
    """With our own search path, so that it compiles the same source."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, *parts],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


if __name__ == "__main__":
    gc.disable()  # a tenth of the time, and the process soon ends
    for part in sys.argv[1:]:
        PARTS[part][0]()
        print(part, flush=True)
