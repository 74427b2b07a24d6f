"""Why no type of vehicle can serve a stop, even with no other stop to serve."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from advrp.errors import quoted
from advrp.model.model import Model, Resource
from advrp.model.paths import Paths
from advrp.model.variants import of_type
from advrp.plan.plan import Plan
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import exact, plain_below, shown
from advrp.problem.values.times import time_text
from advrp.problem.vehicles import ResolvedType
from advrp.solving.to_model import Units, build_model

MOST_TYPES_NAMED = 6
NO_ROOM = "The vehicles that could serve it have no room or time left."


def reasons_left_out(problem: Problem, plan: Plan) -> Sequence[str]:
    """One for each stop that is left out, also where the plan does not have them."""
    if len(plan.unserved_reasons) == len(plan.unserved):
        return plan.unserved_reasons
    model, units = build_model(problem)
    nodes = [units.rows.index(problem.row(label)) for label in plan.unserved]
    return [each or NO_ROOM for each in obstacles(problem, units, model, nodes)]


def obstacles(problem: Problem, units: Units, model: Model, nodes: Sequence[int]) -> list[str]:
    """For each node, a sentence with each type's obstacle, or "" if some type has none."""
    found: dict[int, dict[str, list[str]]] = {node: {} for node in nodes}
    for number, group in enumerate(units.groups):
        if not (waiting := [node for node in found if "" not in found[node]]):
            break
        paths, named = Paths.of(of_type(model, number)), len(group.vehicles) > 0
        name = problem.fleet_vehicles[group.vehicles[0]].name if named else "any vehicle"
        name = group.kind.name if len(group.vehicles) > 1 else name
        for node in waiting:
            why = next(_obstacles(problem, units, paths, number, node), "")
            found[node].setdefault(why, []).append(name)
    if not problem.vehicle_types:
        return [f"{why[:1].upper()}{why[1:]}." * bool(why) for (why,) in found.values()]
    return ["" if "" in each else _sentence(each) for each in found.values()]


def _obstacles(
    problem: Problem, units: Units, paths: Paths, number: int, node: int
) -> Iterator[str]:
    group, row = units.groups[number], units.rows[node]
    if (pin := problem.pins[row]) and group.vehicles[0] not in pin:
        yield "it is pinned to another vehicle"
    if lacking := sorted(problem.needs[row] - group.kind.skills):
        yield f"it needs {' and '.join(map(quoted, lacking))}"
    if paths.round_trips(Resource.LENGTH)[node] >= paths.model.forbidden:
        yield "no road leads there and on to the end"
    for resource, usage in reversed(paths.model.usage.items()):
        trip, rule = int(paths.round_trips(resource)[node]), units.rules.get(resource)
        if rule and rule in group.kind.limits and trip > usage.limit:
            limit, least = shown(group.kind.limits[rule]), plain_below(units.scales[resource](trip))
            if rule in problem.amounts:
                load = f"{shown(problem.amounts[rule][row])} {problem.load_names[rule]}".strip()
                yield f"its load of {load} is over the capacity of {limit}"
            else:
                trip_is = "shortest trip is" if rule == "length" else "quickest trip takes"
                yield f"it is too far: the {trip_is} {shown(least)}, and the limit is {limit}"
    if paths.model.windows and np.greater(*paths.times())[node]:
        yield _too_late(problem, units, paths, group.kind, node)


def _too_late(problem: Problem, units: Units, paths: Paths, kind: ResolvedType, node: int) -> str:
    assert paths.model.windows
    row, scale = units.rows[node], units.scales[Resource.DURATION]
    time = partial(time_text, unit=problem.duration_unit, precise=True)
    served, latest = int(paths.times()[0][node]), problem.windows[row][1]
    if paths.model.windows.shift.latest_finish < 0:
        return "the vehicle's own hours begin after its start has closed"
    if served > paths.model.windows.latest[node] and latest is not None:
        arrival = scale(served) - exact(problem.service_times[row])
        return f"the earliest arrival is {time(arrival)}, and its window ends at {time(latest)}"
    done = scale(served + int(paths.back[Resource.DURATION][node]))
    return (
        f"a route through it is done at {time(done)} at the earliest, "
        f"and must be by {time(kind.latest_finish or 0)}"
    )


def _sentence(names_by_obstacle: dict[str, list[str]]) -> str:
    parts = [
        f"For {', '.join(names[:3])}{' and others' * (len(names) > 3)}, {why}."
        for why, names in names_by_obstacle.items()
    ]
    return " ".join(parts[:MOST_TYPES_NAMED])
