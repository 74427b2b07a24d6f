"""Our own two methods: `search`, with a bound made on the side, and `exact`, which finishes it."""

import math
from contextlib import closing
from functools import cache

from advrp.model.assignment import assign
from advrp.model.compiled import announced
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers import search
from advrp.solvers.exact import prover
from advrp.solvers.exact.budget import WORK_A_SECOND

BOUND_SHARE = 0.1  # of the time limit
BOUND_WORK_AN_ITERATION, LEAST_BOUND_WORK = 1500, WORK_A_SECOND // 4
EXACT_SEARCH_SHARE = 0.3
ASSIGNMENT_SHARE = 0.15
# The bound's early turn comes after so many iterations a stop, or that share of the search.
EARLY_ITERATIONS, EARLY_SHARE, LATE_SHARE = 20, 0.25, 0.6
# With no options: about a second for a hundred stops, and half a minute for thousands.
ITERATIONS_A_STOP, LEAST_ITERATIONS, MOST_ITERATIONS = 80, 2000, 100_000


@cache
def warm_up() -> None:
    with announced("Compiling the solver. This takes about half a minute, once"):
        search.warm_up()
        prover.warm_up()


class Portfolio:
    def __init__(self, monitor: Monitor, paths: Paths, seed: int, threads: int) -> None:
        self.monitor, self.seed, self.threads = monitor, seed, threads
        monitor.activity = "searching"
        with monitor.share_of_the_time(ASSIGNMENT_SHARE):
            assignment = assign(monitor.model, monitor.should_stop)
        self.prover = prover.Prover(monitor, paths, assignment)
        self.timed = monitor.time_limit < math.inf
        self.usual_iterations = min(
            MOST_ITERATIONS, max(LEAST_ITERATIONS, ITERATIONS_A_STOP * monitor.model.size)
        )

    def search(self, iterations: int | None, start: Routes | None) -> None:
        self._take_turns(iterations or (None if self.timed else self.usual_iterations), start)

    def exact(self, iterations: int | None, start: Routes | None) -> None:
        with self.monitor.share_of_the_time(EXACT_SEARCH_SHARE):
            self._take_turns(iterations or self.usual_iterations, start)
        self.monitor.fraction = None
        self.prover.tighten()
        if self.timed:  # the search can use what time the proof could not
            self._take_turns(None, self.monitor.routes)

    def _take_turns(self, iterations: int | None, start: Routes | None) -> None:
        """The bound has two turns: early, to end an easy problem at once, and with a good plan."""
        monitor = self.monitor
        if monitor.should_stop():
            return
        seconds = BOUND_SHARE * monitor.seconds_left / 2
        work = (
            math.inf
            if iterations is None
            else max(LEAST_BOUND_WORK, BOUND_WORK_AN_ITERATION * iterations) / 2
        )
        turns = [(EARLY_ITERATIONS * monitor.model.size, EARLY_SHARE), (math.inf, LATE_SHARE)]
        pauses = search.search(
            monitor, self.prover.assignment, self.seed, self.threads, iterations, start
        )
        with closing(pauses):
            for done, share in pauses:
                while turns and (done >= turns[0][0] or share >= turns[0][1]):
                    self.prover.tighten(seconds, work)
                    del turns[0]
        for _ in turns:
            self.prover.tighten(seconds, work)
