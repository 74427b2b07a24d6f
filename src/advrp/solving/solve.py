"""Problem -> model -> the cheap proofs -> a method -> check -> Plan."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from types import ModuleType

from advrp.errors import InputError
from advrp.model.model import Routes
from advrp.model.monitor import Monitor, now
from advrp.model.paths import Paths
from advrp.plan.check import check, rows_of
from advrp.plan.plan import Plan
from advrp.problem.problem import Problem
from advrp.solvers import paper as twins
from advrp.solvers.diagnosis.causes import Proof, cheap_proof, exhaustive_proof
from advrp.solving.progress import Progress, listener_for
from advrp.solving.settings import Settings, settings_for
from advrp.solving.to_model import build_model
from advrp.solving.to_plan import with_outcome

MOST_STOPS_ADVISED = 600  # unasked; with a time limit there is no such bound


def solve(
    problem: Problem,
    method: str | None = None,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int | None = None,
    start: Plan | Iterable[Iterable[int | str]] | None = None,
    backend: str | None = None,
    population: int | None = None,
    generations: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Find a plan, or the reason why there is none. Ctrl-C gives back the best plan so far.

    Args:
        method: "search" (the default), "exact", or one of the paper's: "ga", "ga-ins", "ga-inv",
            "ga-swp", "ga-adp".
        time_limit: in seconds. Without one, the same arguments always give the same plan.
        iterations: the search's work. With neither this nor a time limit, it follows the size.
        threads: by default, one for each core.
        start: an earlier plan or its routes, feasible or not.
        backend, population, generations: for the paper's methods; alone they select "ga-adp".
        progress: called often with a Progress. Returning True ends the solve.

    Raises:
        InputError: for a bad argument, or one that the method cannot honour.
    """
    if not isinstance(problem, Problem):
        raise InputError("solve needs a Problem: make one with advrp.Problem or advrp.read.")
    settings = settings_for(
        method,
        seed,
        time_limit,
        iterations=iterations,
        threads=threads,
        start=start,
        backend=backend,
        population=population,
        generations=generations,
    )
    if settings.parameters:
        twins.require_exact_fleet(problem)
    first_routes = None if start is None else _start_routes(problem, start)

    started = now()
    model, units = build_model(problem)

    def judge(routes: Routes) -> bool:
        return units.lossless or not check(problem, units.user_routes(routes))

    monitor = Monitor(model, settings.time_limit, listener_for(progress, units), judge, started)
    plan = Plan("unknown", method=settings.method, seed=settings.seed)
    model_start = units.model_routes(first_routes) if first_routes else None
    if model_start:
        monitor.offer(model_start)
    proof: Proof | None = None
    remedies: list[str] = []
    try:
        paths = Paths.of(model)
        proof = cheap_proof(problem, paths, units)
        if proof is None and settings.parameters:
            twins.evolve(monitor, settings.parameters, settings.backend, settings.seed)
        elif proof is None:
            _compiled(monitor).run(
                monitor, paths, settings, model_start and model_start[: model.most]
            )
            proof = exhaustive_proof(problem) if monitor.infeasible else None
        if proof and proof.curable and (settings.time_limit or model.size <= MOST_STOPS_ADVISED):
            _advise(problem, monitor, settings, proof, remedies)
    except KeyboardInterrupt:
        plan = replace(plan, interrupted=True)

    plan = replace(plan, seconds=round(monitor.seconds, 3))
    if proof or monitor.infeasible:
        return replace(
            plan,
            status="infeasible",
            reason=(proof or exhaustive_proof(problem)).reason + _would_do(remedies),
        )
    return with_outcome(plan, problem, monitor, units, first_routes)


def _compiled(monitor: Monitor) -> ModuleType:
    """numba and HiGHS are loaded only by a solve that needs them."""
    with monitor.off_the_clock("loading the solver"):
        from advrp.solvers import portfolio as methods

        methods.warm_up()
    return methods


def _advise(
    problem: Problem, monitor: Monitor, settings: Settings, proof: Proof, remedies: list[str]
) -> None:
    """Adds to `remedies` one by one, so that Ctrl-C keeps those that were found."""
    _compiled(monitor)
    from advrp.solvers.diagnosis.remedies import Adviser

    monitor.activity, monitor.fraction = "no plan exists; looking for what would help", None
    remedies.extend(Adviser(problem, monitor, settings.seed).remedies(proof.vehicles))


def _would_do(remedies: list[str]) -> str:
    if len(remedies) > 1:
        return f" Seen to be enough: {', or '.join(remedies)}, would do."
    return f" Seen to be enough: {remedies[0]} would do." if remedies else ""


def _start_routes(problem: Problem, start: Plan | Iterable[Iterable[int | str]]) -> Routes:
    """Its routes without repeated stops. The search puts in whichever stops are missing."""
    routes, strangers = rows_of(problem, start)
    if strangers:
        raise InputError(
            f"the start is not a plan for this problem. {strangers[0]} "
            "Correct it or take it out: a start may lack any of the stops."
        )
    seen: set[int] = set()
    for route in routes:
        route[:] = [row for row in dict.fromkeys(route) if row not in seen]
        seen.update(route)
    return [route for route in routes if route]
