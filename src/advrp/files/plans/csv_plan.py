"""A plan as a driver would follow it: a row for each call, from the depot and back."""

import csv
import io

from advrp.errors import InputError
from advrp.files.text.table import Table
from advrp.plan.calls import calls_of
from advrp.plan.formatting import harmless
from advrp.plan.measure import stated_plan
from advrp.plan.plan import Plan
from advrp.problem.decimals import shown
from advrp.problem.labels import Index
from advrp.problem.problem import Problem

UNSERVED = "unserved"  # in place of a route's number
FORMULA_STARTS = ("=", "+", "-", "@", "'")  # the last so that the guard can be taken off again


def csv_text(problem: Problem, plan: Plan) -> str:
    extras = {
        "name": problem.names != problem.labels,
        "demand": any(problem.demands),
        "duration_so_far": problem.durations is not None,
    }
    headings = ["route", "order", "stop", "leg", "distance_so_far", *filter(extras.get, extras)]
    text = io.StringIO()
    writer = csv.DictWriter(text, headings, extrasaction="ignore")
    writer.writeheader()

    def place(row: int) -> dict[str, object]:
        label, name = as_text(problem.labels[row]), as_text(problem.names[row])
        return {"stop": label, "name": name, "demand": shown(problem.demands[row])}

    for number, route in enumerate(plan.routes, 1):
        for order, call in enumerate(calls_of(problem, route.indices)):
            sums = {
                "leg": call.leg,
                "distance_so_far": call.distance,
                "duration_so_far": call.duration,
            }
            figures = {heading: shown(amount or 0) for heading, amount in sums.items()}
            writer.writerow({"route": number, "order": order} | place(call.row) | figures)
    writer.writerows({"route": UNSERVED} | place(problem.row(label)) for label in plan.unserved)
    return for_excel(text.getvalue())


def for_excel(text: str) -> str:
    """Without the mark, Excel reads accented names in the local code page."""
    return text if text.isascii() else "\ufeff" + text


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
        if call["route"] == UNSERVED and not call.get("order"):
            continue
        order = table.numerals.value(call.get("order", "0"), f"line {line}, column 'order'")
        if not call["route"] or not order >= 0:
            raise InputError(f"line {line}: expected a route and an order. Fill them in.")
        calls.setdefault(call["route"], []).append((order, labels.get(call["stop"], call["stop"])))

    routes, index = [], Index(problem.labels)
    for route in calls.values():
        stops = [stop for _, stop in sorted(route, key=lambda call: call[0])]
        leaves = index.find(stops[0]) == problem.depot
        returns = index.find(stops[-1]) == problem.terminals[-1]
        routes.append(stops[leaves : len(stops) - returns])
    return stated_plan(problem, routes)


def as_text(label: str) -> str:
    """A spreadsheet would run =SUM(A1); after an apostrophe it is text."""
    text = harmless(label)
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
