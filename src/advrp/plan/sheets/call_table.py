"""A plan as one table, with a row for each call: for a CSV file and for a DataFrame."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from advrp.errors import InputError
from advrp.plan.measure import measured, unserved_of
from advrp.plan.route import Route
from advrp.plan.rules import as_route_rows, broken_rules, require_valid
from advrp.plan.sheets.calls import Call, calls_of
from advrp.plan.vehicles import limit_fields, load_field
from advrp.problem.labels import distinct
from advrp.problem.problem import Problem, arguments_of, reading_of
from advrp.problem.values.decimals import Number, exact, plain
from advrp.problem.values.times import time_text

UNSERVED = "unserved"  # in place of a route's number
TIME_FIELDS = ("time", "waiting", "earliest", "latest")


def call_table(problem: Problem, routes: Sequence[Route]) -> tuple[list[str], list[list[Any]]]:
    """The headings that apply, and the rows. The order's own columns come last."""
    loads = {rule: amounts for rule, amounts in problem.amounts.items() if any(amounts)}
    limits = [limit_fields(problem, route) for route in routes]
    extras = {
        "vehicle": bool(problem.vehicle_types),
        "name": problem.names != problem.labels,
        **{load_field(problem, "demand", rule): True for rule in loads},
        "duration_so_far": problem.durations is not None,
        **dict.fromkeys(TIME_FIELDS, problem.has_windows),
        "time": problem.on_the_clock,
        **{heading: True for own in limits for heading in own},
        "arrival": problem.durations is not None,
        "service": any(problem.service_times),
        **{load_field(problem, "on_board", rule): True for rule in loads},
    }
    headings = ["route", "order", "stop", "leg", "distance_so_far", *filter(extras.get, extras)]

    def row_of(row: int, **fields: Any) -> list[Any]:
        fields |= {"stop": problem.labels[row], "name": problem.names[row]}
        fields |= {load_field(problem, "demand", rule): each[row] for rule, each in loads.items()}
        return [*map(fields.get, headings), *(cells[row] for cells in problem.details.values())]

    rows = []
    for place, route in enumerate(routes):
        own = {"route": route.number or place + 1, "vehicle": route.vehicle, **limits[place]}
        calls = list(calls_of(problem, route))
        for order, call in enumerate(calls):
            fields = _figures(problem, call, calls[-1], order > 0 and call.row == calls[0].row)
            rows.append(
                row_of(call.row, order=order, **own, **fields, **time_fields(problem, call))
            )
    unserved = unserved_of(problem, [route.indices for route in routes])
    rows += (row_of(row, route=UNSERVED) for row in unserved)
    return distinct([*headings, *problem.details]), rows


def call_frame(problem: Problem, routes: Sequence[Route]) -> Any:
    """Ids and the order's own numbers have the type that they came in, so that a merge works."""
    try:
        import pandas
    except ImportError:
        raise InputError("a DataFrame needs pandas. Install it with: pip install pandas") from None
    known, strangers = as_route_rows(problem, ((r.vehicle, r.stops or r.indices) for r in routes))
    require_valid([*strangers, *broken_rules(problem, known)])
    driven = ((route, stops) for route, stops in zip(routes, known, strict=True) if stops)
    fresh = [replace(measured(problem, stops), number=route.number) for route, stops in driven]
    headings, rows = call_table(problem, fresh)
    frame = pandas.DataFrame(rows, columns=headings)
    places, ids = list(map(problem.row, frame["stop"])), arguments_of(problem)["labels"]
    frame["stop"] = [ids[row] for row in places]
    for heading, own in zip(reversed(headings), reversed(list(problem.details)), strict=False):
        if numbers := reading_of(problem).numbers.get(own):
            frame[heading] = pandas.array([numbers[row] for row in places])
    return frame


def _figures(problem: Problem, call: Call, last: Call, is_back: bool) -> dict[str, Any]:
    fields: dict[str, Any] = {"leg": plain(call.leg), "distance_so_far": plain(call.distance)}
    fields["service"] = 0 if is_back else plain(exact(problem.service_times[call.row]))
    if call.duration is not None and call.arrival is not None:
        arrival = plain(call.arrival)
        fields["duration_so_far"] = plain(call.duration)
        fields["arrival"] = time_field(problem, arrival) if problem.on_the_clock else arrival
    for rule, load in call.loads.items():
        fields[load_field(problem, "on_board", rule)] = plain(last.loads[rule] - load)
    return fields


def time_fields(problem: Problem, call: Call) -> dict[str, Number | str]:
    """Those that it has. Waiting is a number, in the unit of the durations."""
    if call.time is None:
        return {}
    earliest, latest = problem.windows[call.row]
    times = {"time": plain(call.time), "earliest": earliest, "latest": latest}
    fields = {name: time_field(problem, time) for name, time in times.items() if time is not None}
    return fields | {"waiting": plain(call.waiting)}


def time_field(problem: Problem, time: Number) -> Number | str:
    """A text such as 08:35 if it is a time of day, and else the number."""
    return time_text(time, problem.duration_unit) if problem.duration_unit else time
