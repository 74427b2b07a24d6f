"""Our own two methods: `search`, with a bound made on the side, and `exact`, which finishes it."""

import math
from contextlib import closing
from functools import cache

from advrp.model.assignment import assign
from advrp.model.compiled import announced
from advrp.model.model import Model, Routes
from advrp.model.monitor import Aside, Monitor
from advrp.model.objectives import TOTAL, Longest, Served, Vehicles
from advrp.model.paths import Paths
from advrp.solvers import search
from advrp.solvers.effort import usual_iterations
from advrp.solvers.exact import prover
from advrp.solvers.exact.budget import WORK_A_SECOND
from advrp.solvers.exact.rivals import RivalProver
from advrp.solvers.search.fleet import fewest_routes
from advrp.solvers.search.graph import is_plain

BOUND_SHARE = 0.1  # of the time limit
BOUND_WORK_AN_ITERATION, LEAST_BOUND_WORK = 1500, WORK_A_SECOND // 4
EXACT_SEARCH_SHARE = 0.3
ASSIGNMENT_SHARE = 0.15
# The bound's early turn comes after so many iterations a stop, or that share of the search.
EARLY_ITERATIONS, EARLY_SHARE, LATE_SHARE = 20, 0.25, 0.6
# Kept for the cost, where the value is not proved sooner. Few plans tie but in their routes.
TIE_SHARES = {Longest: 0.04, Served: 0.04, Vehicles: 0.35}


def warm_up(model: Model | None = None) -> None:
    """Load or compile the code that this model needs, or with None all of it."""
    for plain in (True, False) if model is None else [is_plain(model)]:
        _warm_up(plain)


@cache
def _warm_up(plain: bool) -> None:
    with announced("Compiling the solver. This takes about half a minute, once"):
        search.warm_up(plain)
        prover.warm_up()


def run(
    monitor: Monitor,
    paths: Paths,
    exact: bool,
    seed: int,
    threads: int,
    iterations: int | None,
    start: Routes | None,
) -> None:
    """First the objective's value, and then the least cost among the plans that have it."""
    method = Portfolio.exact if exact else Portfolio.search
    if monitor.objective == TOTAL:
        method(Portfolio(monitor, paths, seed, threads), iterations, start)
        return
    share = TIE_SHARES[type(monitor.objective)]
    with monitor.share_of_the_time(1 - share):
        portfolio = Portfolio(monitor, paths, seed, threads)
        method(portfolio, iterations, start)
    if monitor.routes is None or monitor.value is None or monitor.out_of_time():
        return
    if not monitor.settled and (iterations or not portfolio.timed):
        iterations = math.ceil(share * (iterations or portfolio.usual_iterations))
    ties = Aside(monitor, monitor.objective.at_most(monitor.model, monitor.value))
    ties.offer(monitor.routes)
    method(Portfolio(ties, Paths.of(ties.model), seed, threads), iterations, monitor.routes)


class Portfolio:
    def __init__(self, monitor: Monitor, paths: Paths, seed: int, threads: int) -> None:
        self.monitor, self.seed, self.threads = monitor, seed, threads
        monitor.activity = "searching"
        with monitor.share_of_the_time(ASSIGNMENT_SHARE):
            self.assignment = assign(monitor.model, monitor.should_stop)
        self.prover = (
            prover.Prover(monitor, paths, self.assignment)
            if monitor.objective == TOTAL
            else RivalProver(monitor, paths)
        )
        self.timed = monitor.time_limit < math.inf
        self.usual_iterations = usual_iterations(monitor.model.size)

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
        finder = fewest_routes if isinstance(monitor.objective, Vehicles) else search.search
        pauses = finder(monitor, self.assignment, self.seed, self.threads, iterations, start)
        with closing(pauses):
            for done, share in pauses:
                while turns and (done >= turns[0][0] or share >= turns[0][1]):
                    self.prover.tighten(seconds, work)
                    del turns[0]
        for _ in turns:
            self.prover.tighten(seconds, work)
