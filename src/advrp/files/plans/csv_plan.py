"""A plan as a driver would follow it: a row for each call, from the depot and back."""

import csv
import io
from fractions import Fraction

from advrp.errors import InputError
from advrp.files.text.table import Table
from advrp.plan.formatting import harmless
from advrp.plan.plan import Plan, arcs_of, stated_plan
from advrp.problem.decimals import exact, shown
from advrp.problem.labels import Index
from advrp.problem.problem import Problem

FORMULA_STARTS = ("=", "+", "-", "@", "'")  # the last so that the guard can be taken off again


def csv_text(problem: Problem, plan: Plan) -> str:
    named, loaded = problem.names != problem.labels, any(problem.demands)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(
        ["route", "order", "stop", "leg", "distance_so_far"]
        + ["name"] * named
        + ["demand"] * loaded
    )
    for number, route in enumerate(plan.routes, 1):
        so_far = Fraction(0)
        for order, arc in enumerate(
            [(problem.depot, problem.depot), *arcs_of(problem, route.indices)]
        ):
            leg, row = exact(problem.distances[arc]), arc[1]
            so_far += leg
            cells = [number, order, as_text(problem.labels[row]), shown(leg), shown(so_far)]
            writer.writerow(
                cells
                + [as_text(problem.names[row])] * named
                + [shown(problem.demands[row])] * loaded
            )
    # Without the mark, Excel reads accented names in the local code page.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def read_csv_plan(table: Table, problem: Problem) -> Plan:
    """The legs are not read: after an edit by hand they are stale, and the order is what counts."""
    records = table.records()
    headings = [heading.lower() for heading in next(records)[1]]
    if not {"route", "stop"} <= set(headings):
        raise InputError(
            "this is not a plan. Expected our JSON, a .sol file, a TSPLIB tour, or a table with "
            "the columns route, order and stop."
        )
    labels = {as_text(label): label for label in problem.labels}
    calls: dict[str, list[tuple[float, str]]] = {}
    for line, cells in records:
        call = dict(zip(headings, cells, strict=True))
        order = table.numerals.value(call.get("order", "0"), f"line {line}, column 'order'")
        if not call["route"] or not order >= 0:
            raise InputError(f"line {line}: expected a route and an order. Fill them in.")
        calls.setdefault(call["route"], []).append((order, labels.get(call["stop"], call["stop"])))

    routes, index = [], Index(problem.labels)
    for route in calls.values():
        stops = [stop for _, stop in sorted(route, key=lambda call: call[0])]
        leaves, returns = (index.find(stops[end]) == problem.depot for end in (0, -1))
        routes.append(stops[leaves : len(stops) - returns])
    return stated_plan(problem, routes)


def as_text(label: str) -> str:
    """A spreadsheet would run =SUM(A1); after an apostrophe it is text."""
    text = harmless(label)
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
