"""Choose the solver: the cheap proofs first, then the method, then advice if there is no plan."""

from collections.abc import Callable, Sequence

from advrp.model.model import Routes, Usage
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers import paper, subsets
from advrp.solvers.diagnosis import Diagnosis
from advrp.solvers.diagnosis.causes import Exhausted, Stranded, cheap_cause
from advrp.solvers.diagnosis.remedies import Adviser
from advrp.solvers.effort import MOST_STOPS_UNHURRIED
from advrp.solvers.loading import load_solvers
from advrp.solvers.nearest import nearest_neighbours
from advrp.solving.settings import Settings

MOST_STOPS_ADVISED = 600  # unasked; with a time limit there is no such bound


def dispatch(
    monitor: Monitor,
    diagnosis: Diagnosis,
    settings: Settings,
    start: Routes | None,
    unrounded: Callable[[int], Sequence[Usage]],
) -> None:
    """The results are left in the monitor and the diagnosis."""
    if monitor.model.allows([]):
        monitor.best.offer([])
    if start:
        monitor.best.offer(start)
    elif monitor.model.size > MOST_STOPS_UNHURRIED and not settings.parameters:
        _offer_rough_plan(monitor)
    paths = Paths.of(monitor.model)
    diagnosis.cause = cheap_cause(paths)
    if diagnosis.cause is None:
        if settings.parameters:
            paper.evolve(monitor, settings.parameters, settings.backend, settings.seed)
        elif not subsets.solve_small(monitor, unrounded):
            _run_portfolio(monitor, paths, settings, start)
        diagnosis.cause = Exhausted() if monitor.best.infeasible else None
    if diagnosis.cause is None or isinstance(diagnosis.cause, Stranded):
        return
    if settings.time_limit or monitor.model.size <= MOST_STOPS_ADVISED:
        monitor.reporter.activity, monitor.reporter.fraction = (
            "no plan exists; looking for what would help",
            None,
        )
        diagnosis.remedies.extend(Adviser(monitor, settings.seed).remedies(diagnosis.cause))


def _offer_rough_plan(monitor: Monitor) -> None:
    from advrp.model.best_vehicles import with_best_vehicles

    routes = with_best_vehicles(monitor.model, nearest_neighbours(monitor.model))
    if monitor.model.allows(routes):
        monitor.best.offer(routes)


def _run_portfolio(
    monitor: Monitor, paths: Paths, settings: Settings, start: Routes | None
) -> None:
    load_solvers(monitor)
    from advrp.solvers.portfolio import Request, run

    exact = settings.method == "exact"
    request = Request(exact, settings.seed, settings.threads, settings.iterations)
    run(monitor, paths, request, start and start[: monitor.model.most])
