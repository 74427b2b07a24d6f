"""Our own two methods: `search`, with a bound made on the side, and `exact`, which finishes it."""

import logging
import math
from contextlib import closing
from functools import cache

from numba.core import event

from advrp.model.assignment import assign
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers import search
from advrp.solvers.exact import prover
from advrp.solvers.exact.budget import WORK_A_SECOND
from advrp.solving.settings import Settings

BOUND_SHARE = 0.1  # of the time limit
BOUND_WORK_AN_ITERATION, LEAST_BOUND_WORK = 1500, WORK_A_SECOND // 4
EXACT_SEARCH_SHARE = 0.3


class _CompileNotice(event.Listener):
    said = False

    def on_start(self, event: object) -> None:
        if not self.said:
            self.said = True
            logging.getLogger("advrp").warning(
                "Compiling the solver. This takes about half a minute, once, "
                "and is not part of the time limit."
            )

    def on_end(self, event: object) -> None:
        pass


@cache
def warm_up() -> None:
    with event.install_listener("numba:compile", _CompileNotice()):
        search.warm_up()
        prover.warm_up()


def default_iterations(size: int) -> int:
    """About a second for a hundred stops, and half a minute for thousands."""
    return min(100_000, max(2000, 80 * size))


def run(monitor: Monitor, paths: Paths, settings: Settings, start: Routes | None) -> None:
    monitor.activity = "searching"
    with monitor.share_of_the_time(0.15):
        assignment = assign(monitor.model, monitor.should_stop)
    proofs = prover.Prover(monitor, paths, assignment)
    usual = default_iterations(monitor.model.size)
    if settings.method == "search":
        iterations = settings.iterations or (None if settings.time_limit else usual)
        _search_and_bound(proofs, settings, iterations, start)
        return

    with monitor.share_of_the_time(EXACT_SEARCH_SHARE):
        _search_and_bound(proofs, settings, settings.iterations or usual, start)
    monitor.fraction = None
    proofs.tighten()
    if settings.time_limit:  # the search can use what time the proof could not
        _search_and_bound(proofs, settings, None, monitor.routes)


def _search_and_bound(
    proofs: prover.Prover, settings: Settings, iterations: int | None, start: Routes | None
) -> None:
    """The bound has two turns: early, to end an easy problem at once, and with a good plan."""
    monitor = proofs.monitor
    if monitor.should_stop():
        return
    seconds = BOUND_SHARE * monitor.seconds_left / 2
    work = (
        math.inf
        if iterations is None
        else max(LEAST_BOUND_WORK, BOUND_WORK_AN_ITERATION * iterations) / 2
    )
    turns = [(20 * monitor.model.size, 0.25), (math.inf, 0.6)]
    pauses = search.search(
        monitor, proofs.assignment, settings.seed, settings.threads, iterations, start
    )
    with closing(pauses):
        for done, share in pauses:
            while turns and (done >= turns[0][0] or share >= turns[0][1]):
                proofs.tighten(seconds, work)
                del turns[0]
    for _ in turns:
        proofs.tighten(seconds, work)
