"""Problem -> model -> a solver -> check -> Plan."""

from collections.abc import Callable
from dataclasses import replace

from advrp import twins
from advrp.amounts import plain
from advrp.check import check
from advrp.errors import InputError, counted
from advrp.model import build_model
from advrp.monitor import Monitor
from advrp.plan import Plan, cost_of, measured
from advrp.problem import Problem
from advrp.progress import Progress, listener_for
from advrp.settings import settings_for


def solve(
    problem: Problem,
    method: str | None = None,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    backend: str | None = None,
    population: int | None = None,
    generations: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Find a plan. Ctrl-C ends the solve early with the best plan so far."""
    if not isinstance(problem, Problem):
        raise InputError("solve needs a Problem: make one with advrp.Problem or advrp.read.")
    settings = settings_for(method, seed, time_limit, backend, population, generations)
    twins.require_exact_fleet(problem)
    model, units = build_model(problem)
    plan = Plan("unknown", method=settings.method, seed=settings.seed)
    if model.fewest > model.most:
        reason = f"There are more vehicles ({model.fewest}) than stops ({model.most})."
        return replace(plan, status="infeasible", reason=reason)

    monitor = Monitor(model, time_limit, listener_for(progress, units))
    try:
        twins.evolve(monitor, settings.parameters, settings.backend, settings.seed)
    except KeyboardInterrupt:
        plan = replace(plan, interrupted=True)
    plan = replace(plan, seconds=round(monitor.seconds, 3))

    routes = units.user_routes(monitor.routes or monitor.nearest or [])
    if broken := check(problem, routes):
        nearest = f" The nearest attempt breaks {counted(len(broken), 'rule')}: {broken[0]}"
        return replace(plan, reason="No feasible plan was found." + (nearest if routes else ""))
    return replace(
        plan,
        status="feasible",
        cost=plain(cost_of(problem, routes)),
        routes=tuple(measured(problem, route) for route in routes),
        history=tuple((when, plain(units.user_cost(cost))) for when, cost in monitor.history),
    )
