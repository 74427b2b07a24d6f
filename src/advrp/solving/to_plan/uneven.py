"""Under `longest`, one far stop can set the value. The other routes then need not be even."""

import math
from collections.abc import Iterator
from fractions import Fraction

from advrp.errors import counted, quoted
from advrp.plan.measure import RouteRows, amount_of, arcs_of, route_rows_of
from advrp.plan.plan import Plan
from advrp.problem.problem import Problem

NEARLY = Fraction(19, 20)  # of the longest route, which the trip to that stop alone takes
UNEVEN = 1.5  # times an even share of the stops


def uneven_notes(problem: Problem, plan: Plan) -> Iterator[str]:
    fleet = problem.vehicles or 0
    if problem.objective != "longest" or not plan.value or fleet < 3:
        return

    def span(route: RouteRows) -> Fraction:
        passable = all(math.isfinite(problem.distances[arc]) for arc in arcs_of(problem, route))
        return amount_of(problem, problem.timed_rule, route) if passable else Fraction(0)

    longest, *others = sorted(
        (route_rows_of(problem, r) for r in plan.routes), key=span, reverse=True
    )
    far = max(longest, key=lambda row: span(RouteRows([row], longest.vehicle)))
    if span(RouteRows([far], longest.vehicle)) < NEARLY * span(longest):
        return
    share = math.ceil((len(problem.stop_rows) - 1) / (fleet - 1))
    most, idle = max(map(len, (longest, *others))), fleet - len(plan.routes)
    if most > UNEVEN * share:
        home = f"{counted(idle, 'vehicle')} at home and " * bool(idle)
        yield (
            f"The trip to {quoted(problem.names[far])} alone sets the longest route, so the rest "
            f"is planned for the least total, with {home}{most} stops on one route. To even the "
            f"routes, give --max-stops {share}."
        )
