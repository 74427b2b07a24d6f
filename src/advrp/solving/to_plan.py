"""What a solver left with its monitor, checked and put in the user's labels and units."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from advrp.errors import counted, quoted
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.plan.check import check
from advrp.plan.plan import Plan, arcs_of, cost_of, measured
from advrp.problem.decimals import plain, plain_below, shown
from advrp.problem.matrix import longest_ordinary
from advrp.problem.problem import Problem
from advrp.solvers.diagnosis import Diagnosis
from advrp.solving.reasons import reason_for
from advrp.solving.to_model import Units

NO_ANSWER = "No feasible plan was found, and no proof that none exists."
NOT_BEGUN = f"{NO_ANSWER} The solve was stopped before its first attempt: allow more time."


def judge_for(problem: Problem, units: Units) -> Callable[[Routes], bool]:
    """Where the model's numbers are rounded, the user's own have the last word on a plan."""
    return lambda routes: units.lossless or not check(problem, units.user_routes(routes))


def to_plan(
    plan: Plan,
    problem: Problem,
    units: Units,
    monitor: Monitor,
    diagnosis: Diagnosis,
    start: Routes,
) -> Plan:
    plan = replace(plan, seconds=round(monitor.seconds, 3))
    if diagnosis.cause or monitor.infeasible:
        return replace(plan, status="infeasible", reason=reason_for(diagnosis, problem, units))
    bound = None if monitor.bound is None else units.user_cost(monitor.bound)
    plan = replace(plan, lower_bound=None if bound is None else plain_below(bound))
    candidates = [units.user_routes(monitor.routes)] if monitor.routes else []
    if start and not check(problem, start):  # it may be shorter by less than the rounding
        candidates.append(start)
    if not candidates:
        return replace(plan, reason=_how_near(problem, monitor, units, plan.method))

    routes = min(candidates, key=lambda routes: cost_of(problem, routes))
    cost = cost_of(problem, routes)
    if (broken := check(problem, routes)) or (bound is not None and bound > cost):
        raise AssertionError(f"a fault in advrp, please report it: {broken or 'a false bound'}")
    return replace(
        _with_routes(plan, problem, routes),
        status="optimal" if bound == cost else "feasible",
        lower_bound=plain(cost) if bound == cost else plan.lower_bound,
        notes=(*plan.notes, *_rounding(monitor, units, cost), *_dwarfing(problem, routes)),
        history=tuple((when, plain(units.user_cost(each))) for when, each in monitor.history),
    )


def unsolved(plan: Plan, problem: Problem, start: Routes, seconds: float) -> Plan:
    """No solver began, so the only plan there can be is a valid start."""
    plan = replace(plan, seconds=round(seconds, 3))
    if start and not check(problem, start):
        return _with_routes(plan, problem, start)
    return replace(plan, reason=NOT_BEGUN)


def _with_routes(plan: Plan, problem: Problem, routes: Routes) -> Plan:
    return replace(
        plan,
        status="feasible",
        cost=plain(cost_of(problem, routes)),
        routes=tuple(measured(problem, route) for route in routes),
    )


def _how_near(problem: Problem, monitor: Monitor, units: Units, method: str | None) -> str:
    if monitor.nearest is None:
        return NOT_BEGUN
    worst_first = sorted(monitor.nearest, key=monitor.model.length, reverse=True)
    broken = check(problem, units.user_routes(worst_first))
    more = f" It breaks {counted(len(broken) - 1, 'more rule')}." if len(broken) > 1 else ""
    advice = "Allow more time." if method == "exact" else "Allow more time, or try --method exact."
    return f"{NO_ANSWER} In the nearest attempt: {broken[0]}{more} {advice}"


def _rounding(monitor: Monitor, units: Units, cost: Fraction) -> Iterator[str]:
    if units.rounded:
        yield (
            f"Solved to a precision of {shown(units.length)}, rounding down so that the "
            "bound holds. The check and the totals use every digit."
        )
    if monitor.settled and monitor.bound is not None and units.user_cost(monitor.bound) < cost:
        yield "No plan is shorter in the rounded numbers. In yours, one may be shorter by a hair."


def _dwarfing(problem: Problem, routes: Routes) -> Iterator[str]:
    arcs = [arc for route in routes for arc in arcs_of(problem, route)]
    tail, head = max(arcs, key=lambda arc: problem.distances[arc])
    longest = float(problem.distances[tail, head])
    driven = sorted(filter(None, (problem.distances[arc] for arc in arcs)))
    leaps = any(longer > 1000 * shorter for shorter, longer in pairwise(driven))
    suspect = leaps or len(problem.labels) <= 100  # else spare the passes over the matrix
    if suspect and longest > longest_ordinary(problem.distances):
        yield (
            f"Warning: the plan drives from {quoted(problem.labels[tail])} to "
            f"{quoted(problem.labels[head])}, whose distance of {shown(longest)} dwarfs the rest. "
            "If that stands for no road, leave the cell empty."
        )
