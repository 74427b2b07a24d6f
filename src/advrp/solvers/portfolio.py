"""Our own two methods: `search`, with a bound made on the side, and `exact`, which finishes it."""

import math
from dataclasses import dataclass, replace

from advrp.model.assignment import assign
from advrp.model.incumbent import Subproblem
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL
from advrp.model.paths import Paths
from advrp.solvers.bound import Bound
from advrp.solvers.effort import (
    ATTEMPTS,
    MOST_ITERATIONS,
    MOST_STOPS_SMALL,
    STEPS_AN_ITERATION,
    usual_iterations,
)
from advrp.solvers.schedule import (
    BOUND_SHARE,
    FIRST_BOUND_SHARE,
    PROOF_SHARE,
    next_strategy,
    next_task,
    owed,
)
from advrp.solvers.search import Effort, Search

ASSIGNMENT_SHARE = 0.3  # of the time, at most
TIE_SHARE = 0.04  # kept for the cost, where the value is not proved sooner
# The bound needs a fair plan, so it waits for so many steps a stop, or that share of the search.
HEAD_START_STEPS, HEAD_START_SHARE = 1000, 0.2
LEAST_BOUND_STEPS = 25_000  # however few the iterations, if they are what ends the solve


@dataclass(frozen=True)
class Request:
    exact: bool
    seed: int
    threads: int
    iterations: int | None


def run(monitor: Monitor, paths: Paths, request: Request, start: Routes | None) -> None:
    """First the objective's value, and then the least cost among the plans that have it."""
    best = monitor.best
    if best.objective == TOTAL:
        _solve(monitor, paths, request, 1, start)
        return
    _solve(monitor.within(1 - TIE_SHARE), paths, request, 1, start)
    if best.routes is not None and best.value is not None and not monitor.out_of_time():
        ties = Subproblem(best, best.objective.at_most(best.model, best.value))
        ties.offer(best.routes)
        share = 1 if best.solved else TIE_SHARE
        _solve(monitor.about(ties), Paths.of(ties.model), request, share, best.routes)


def _solve(
    monitor: Monitor, paths: Paths, request: Request, work_share: float, start: Routes | None
) -> None:
    """The main loop."""
    monitor.reporter.activity = "searching"
    assignment = assign(monitor.model, monitor.within(ASSIGNMENT_SHARE).should_stop)
    effort, share = _efforts(monitor, request, work_share)
    beside = request.threads > 1 and not effort.by_work
    seconds = monitor.clock.seconds_left * (1 if beside else share)
    with Bound(monitor, paths, assignment, seconds, effort.by_work, beside) as bound:
        effort = replace(effort, lent=lambda: bound.has_thread, share=1 if beside else 1 - share)
        with Search(monitor, assignment, request.seed, effort, start) as search:
            while not search.finished and not _has_given_up(monitor, request, bound):
                due = _bound_share(search, bound, share)
                bound.owed = owed(bound, search.strategies, due)
                proving = request.exact and bound.has_thread
                monitor.reporter.activity = "proving" if proving else "searching"
                next_task(bound, search.strategies, due).advance()
        if effort.by_work and not monitor.should_stop():
            bound.tighten(
                max(LEAST_BOUND_STEPS - bound.spent, owed(bound, search.strategies, share))
            )


def search_alone(monitor: Monitor, seed: int, effort: Effort, first_plan: bool = False) -> int:
    """With no bound beside it, and perhaps only until it has a plan. Gives the steps done."""
    with Search(monitor, assign(monitor.model), seed, effort) as search:
        while not search.finished and not (first_plan and monitor.best.routes is not None):
            next_strategy(search.strategies).advance()
    return search.work


def _efforts(monitor: Monitor, request: Request, work_share: float) -> tuple[Effort, float]:
    """The search's, and the bound's share beside it. `exact` has no end but its proof."""
    size, iterations = monitor.model.size, request.iterations
    by_work = iterations is not None or not monitor.clock.has_limit
    steps = work_share * STEPS_AN_ITERATION * (iterations or usual_iterations(size))
    effort = Effort(math.ceil(steps) if by_work and not request.exact else math.inf, by_work)
    proves = request.exact or (size - 1 <= MOST_STOPS_SMALL and iterations is None)
    if iterations is None and effort.steps < math.inf:
        most = work_share * STEPS_AN_ITERATION * MOST_ITERATIONS
        effort = replace(effort, attempts=min(ATTEMPTS, math.floor(most / steps)))
    return replace(effort, threads=request.threads), PROOF_SHARE if proves else BOUND_SHARE


def _bound_share(search: Search, bound: Bound, share: float) -> float:
    fair_plan = search.work > HEAD_START_STEPS * search.size or search.progress > HEAD_START_SHARE
    if not fair_plan and (share > BOUND_SHARE or not bound.beside):
        return 0
    return max(share, FIRST_BOUND_SHARE) if bound.awaits_first_result else share


def _has_given_up(monitor: Monitor, request: Request, bound: Bound) -> bool:
    """With no time limit, `exact` ends where more work would not take its proof further."""
    return request.exact and not monitor.clock.has_limit and bound.stuck
