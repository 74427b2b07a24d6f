"""What a solver left as its best, checked and put in the user's labels and units."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from advrp.errors import counted, quoted
from advrp.model.incumbent import Incumbent
from advrp.model.model import Resource, Routes
from advrp.model.paths import Paths
from advrp.plan.check import check
from advrp.plan.measure import arcs_of, rank_of, unserved_of, value_of
from advrp.plan.plan import Plan
from advrp.plan.stated import with_routes
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number, plain, shown
from advrp.problem.values.matrix import longest_ordinary
from advrp.solvers.diagnosis import Diagnosis
from advrp.solving.progress import plain_bound
from advrp.solving.to_model import Rows, Units
from advrp.solving.to_plan.gaps import gap_notes
from advrp.solving.to_plan.reasons import reason_for
from advrp.solving.to_plan.uneven import uneven_notes
from advrp.solving.to_plan.unservable import NO_ROOM, obstacles

TOLERANCE = Fraction(1, 10**6)
NEARLY_EXACT = "No plan is better by more than one part in a million."
NO_ANSWER = "No feasible plan was found, and no proof that none exists."
NOT_BEGUN = f"{NO_ANSWER} The solve was stopped before its first attempt: allow more time."


def judge_for(problem: Problem, units: Units) -> Callable[[Routes], bool] | None:
    """Where the model's numbers are rounded, the user's own have the last word on a plan."""
    return None if units.lossless else lambda routes: not check(problem, units.user_routes(routes))


def to_plan(
    plan: Plan,
    problem: Problem,
    units: Units,
    best: Incumbent,
    diagnosis: Diagnosis,
    start: Rows,
) -> Plan:
    plan = replace(plan, seconds=round(best.clock.seconds, 3))
    if diagnosis.cause or best.infeasible:
        return replace(
            plan, status="infeasible", reason=reason_for(diagnosis, problem, units, best.model)
        )
    bound = None if best.bound is None else units.user_value(best.bound)
    plan = _with_bound(plan, plain_bound(best, units))
    candidates: list[Rows] = [] if best.routes is None else [units.user_routes(best.routes)]
    if start and not check(problem, start):  # it may be better by less than the rounding
        candidates.append(start)
    if not candidates:
        return replace(plan, reason=_how_near(problem, best, units, plan.method))

    routes = min(candidates, key=lambda routes: rank_of(problem, routes))
    value, sign = value_of(problem, routes), units.user_value.unit
    if (broken := check(problem, routes)) or (bound is not None and (bound - value) * sign > 0):
        raise AssertionError(f"a fault in advrp, please report it: {broken or 'a false bound'}")
    # Rounded down, the same plan is a hair better in the model than it is in the user's numbers.
    near = bound is not None and abs(bound - value) <= TOLERANCE * value
    optimal = bound == value or (near and best.solved and units.user_value.rounded)
    remarks = (
        *_rounding(best, units, value, optimal),
        *_dwarfing(problem, routes),
        *_out_of_reach(problem, best, units, routes),
    )
    plan = replace(
        with_routes(_with_bound(plan, plain(value)) if bound == value else plan, problem, routes),
        status="optimal" if optimal else "feasible",
        notes=(*plan.notes, *remarks),
        history=tuple((when, plain(units.user_value(each))) for when, each in best.history),
    )
    reasons = _unserved_reasons(problem, best, units, routes)
    notes = *plan.notes, *gap_notes(plan, best), *uneven_notes(problem, plan)
    return replace(plan, notes=notes, unserved_reasons=reasons)


def unsolved(plan: Plan, problem: Problem, start: Rows, seconds: float) -> Plan:
    """No solver began, so the only plan there can be is a valid start."""
    plan = replace(plan, seconds=round(seconds, 3))
    if start and not check(problem, start):
        return with_routes(replace(plan, status="feasible"), problem, start)
    return replace(plan, reason=NOT_BEGUN)


def _with_bound(plan: Plan, bound: Number | None) -> Plan:
    return replace(
        plan, value_bound=bound, lower_bound=bound if plan.objective == "total" else None
    )


def _how_near(problem: Problem, best: Incumbent, units: Units, method: str | None) -> str:
    if best.nearest is None:
        return NOT_BEGUN
    worst_first = sorted(best.nearest, key=best.model.usage[Resource.LENGTH].of, reverse=True)
    broken = check(problem, units.user_routes(worst_first))
    more = f" It breaks {counted(len(broken) - 1, 'more rule')}." if len(broken) > 1 else ""
    advice = "Allow more time." if method == "exact" else "Allow more time, or try --method exact."
    return f"{NO_ANSWER} In the nearest attempt: {broken[0]}{more} {advice}"


def _rounding(best: Incumbent, units: Units, value: Fraction, optimal: bool) -> Iterator[str]:
    scales = (units.user_value, units.user_cost, units.scales.get(Resource.DURATION))
    if scale := next((each for each in scales if each and each.rounded), None):
        yield (
            f"Solved to a precision of {shown(abs(scale.unit))}, rounding down so that the "
            "bound holds. The check and the totals use every digit."
        )
    if best.solved and best.bound is not None and units.user_value(best.bound) != value:
        yield (
            NEARLY_EXACT
            if optimal
            else "No plan is better in the rounded numbers. In yours, one may be better by a hair."
        )


def _out_of_reach(problem: Problem, best: Incumbent, units: Units, routes: Rows) -> Iterator[str]:
    if unserved_of(problem, routes) and not (problem.vehicle_types or problem.has_windows):
        nodes = np.flatnonzero(~Paths.of(best.model).reachable()[1:]) + 1
        if labels := [quoted(problem.labels[units.rows[node]]) for node in nodes]:
            yield f"No vehicle could serve {', '.join(labels)}, even with no other stop to serve."


def _unserved_reasons(
    problem: Problem, best: Incumbent, units: Units, routes: Rows
) -> tuple[str, ...]:
    """Only with vehicle types or windows, so that other plans are saved as they always were."""
    if not (problem.vehicle_types or problem.has_windows) or problem.objective != "served":
        return ()
    nodes = [units.rows.index(row) for row in unserved_of(problem, routes)]
    return tuple(each or NO_ROOM for each in obstacles(problem, units, best.model, nodes))


def _dwarfing(problem: Problem, routes: Rows) -> Iterator[str]:
    arcs = [arc for route in routes for arc in arcs_of(problem, route)]
    if not arcs:
        return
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
