"""CVRPLIB's .sol, which numbers the stops from 1 in row order without the depot; TSPLIB tours."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from advrp.errors import InputError, quoted
from advrp.files.text.source import Source
from advrp.files.text.tsplib_text import entries, number_at, rows
from advrp.plan.measure import route_rows_of
from advrp.plan.plan import Plan
from advrp.plan.stated import numbered, stated_plan
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import exact, plain, shown
from advrp.problem.values.times import time_text

_ROUTE = re.compile(r"\s*route\s*#?\s*(\d+)\s*:(.*)", re.I)
_COST = re.compile(r"\s*cost\s*[:=]?\s*(\S+)\s*", re.I)
SLACK = Fraction(1, 1000)
SCALED_SLACK = Fraction(1, 10**5)  # of the cost; it allows for arcs that were rounded once scaled


def is_sol(source: Source) -> bool:
    """A plan with no route begins with its cost."""
    opening = rb"(?im)^[ \t]*+route[ \t]*+#?[ \t]*+\d++[ \t]*+:|\Acost 0$"
    return re.search(opening, source.data) is not None


def sol_text(problem: Problem, plan: Plan) -> str:
    def numbers(rows: Iterable[int]) -> str:
        return " ".join(str(row + (row < problem.depot)) for row in rows)

    routes: dict[int, Iterable[int]] = dict.fromkeys(range(len(problem.fleet_vehicles)), ())
    timetables = []
    for place, route in enumerate(plan.routes):
        rows = route_rows_of(problem, route)
        number = (route.number or place + 1) - 1 if rows.vehicle is None else rows.vehicle
        routes[number] = rows
        if route.departure is not None:
            times = (time_text(t, problem.duration_unit) for t in (route.departure, *route.times))
            timetables.append(f"Times #{number + 1}: {' '.join(times)}")
    lines = [f"Route #{k + 1}: {numbers(rows)}".rstrip() for k, rows in routes.items()]
    lines.append(f"Cost {shown(plan.cost or 0)}")
    if plan.unserved:
        lines.append(f"Unserved {numbers(map(problem.row, plan.unserved))}")
    return "\n".join([*lines, *timetables, ""])


def read_sol(source: Source, problem: Problem) -> Plan:
    """With vehicle types, route k is vehicle k's."""
    names = {number: each.name for number, each in enumerate(problem.fleet_vehicles, 1)}
    routes, vehicles, titles, printed = [], [], [], None
    for line, text in enumerate(source.data.decode().split("\n"), 1):
        if route := _ROUTE.fullmatch(text):
            numbers = [_stop_number(word, line) for word in route[2].split()]
            routes.append([k - (k <= problem.depot) if k else problem.depot for k in numbers])
            titles.append(route[1])
            if names:
                vehicles.append(names.get(_stop_number(route[1], line), f"#{route[1]}"))
        elif cost := _COST.fullmatch(text):
            number = number_at(cost[1], line, "the cost")
            printed = cost[1] if len(cost[1]) < 20 else repr(number)  # Decimal's exponent is bound
        elif text.strip().lower().startswith("route"):
            raise InputError(f"line {line}: expected `Route #1: 3 1 2`; found {quoted(text)}.")
    plan = numbered(stated_plan(problem, routes, vehicles), titles)
    if printed is None or (plan.cost is not None and _agrees(printed, exact(plan.cost))):
        return plan
    if plan.cost and (scale := _scale(problem, exact(float(printed)), exact(plan.cost))):
        note = f"The file's cost, {printed}, is read as scaled by {shown(scale)}."
        return replace(plan, notes=(note,))
    return replace(plan, cost=plain(exact(float(printed))))


def read_tour(source: Source, problem: Problem) -> Plan:
    """A cycle of node ids. LKH writes a route's end as an id above the last."""
    section = entries(source).get("TOUR_SECTION")
    if section is None:
        raise InputError("this is a problem and not a plan: it has no TOUR_SECTION.")
    ids = [_stop_number(w, line) for line, own in rows(source, section) for w in own if w != "-1"]
    known = {label: row for row, label in enumerate(problem.labels)}
    by_label = all(str(node) in known for node in ids)
    tour = [known[str(node)] if by_label else node - 1 for node in ids]
    ends = {*problem.terminals, *range(len(known), 2 * len(known))}
    start = next((place for place, row in enumerate(tour) if row in ends), 0)
    routes: list[list[int]] = [[]]
    for row in tour[start:] + tour[:start]:
        if row in ends:
            routes.append([])
        else:
            routes[-1].append(row)
    return stated_plan(problem, [route for route in routes if route])


def _stop_number(word: str, line: int) -> int:
    if not (word.isdecimal() and len(word) < 19):
        raise InputError(f"line {line}: expected a stop's number, and found {quoted(word)}.")
    return int(word)


def _agrees(printed: str, cost: Fraction) -> bool:
    """Published costs are rounded or cut: they agree to the digits printed, or within 0.001."""
    last_digit = Fraction(10) ** max(-30, min(0, int(Decimal(printed).as_tuple().exponent)))
    return abs(exact(float(printed)) - cost) <= max(last_digit / 2, SLACK)


def _scale(problem: Problem, printed: Fraction, cost: Fraction) -> Fraction | None:
    """Published plans give costs in tenths; for mixed fleets, in hundreds or in thousandths."""
    if problem.rounding == "dimacs" and printed == 10 * cost:
        return Fraction(10)
    scales = (Fraction(1, 100), Fraction(1000)) if problem.vehicle_types else ()
    return next((s for s in scales if abs(printed / s - cost) <= SCALED_SLACK * cost), None)
