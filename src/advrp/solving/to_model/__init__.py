"""Problem -> Model, and the way back.

Every rounding is downwards: each valid plan stays valid and is no worse, so a bound or a proof of
infeasibility holds for the user's problem.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import cycle

import numpy as np

from advrp.model import objectives
from advrp.model.assembly import assembled
from advrp.model.fleet import Profile, VehicleType, Ways
from advrp.model.model import NO_LIMIT, Integers, Model, Resource, Route, Routes
from advrp.model.stops import Prizes, Stops
from advrp.plan.measure import RouteRows, vehicle_of
from advrp.problem.problem import Problem
from advrp.problem.rules import LOAD_RULES, Rule
from advrp.problem.values.decimals import exact, exact_sum
from advrp.solving.to_model.fleet import Group, cost_factor, groups_of
from advrp.solving.to_model.usage import (
    Rounded,
    Scale,
    Sums,
    at_stops,
    ends_of,
    loading_of,
    on_arcs,
)

Rows = Sequence[Sequence[int]]  # routes, by the user's rows


@dataclass(frozen=True)
class Units:
    """The way back from a model to its problem."""

    rows: tuple[int, ...]  # the user's row of each node
    rules: dict[Resource, Rule]  # the user's rule that each resource stands for, if any
    scales: dict[Resource, Scale]  # of one route's usage
    user_cost: Scale
    user_value: Scale
    objective: objectives.Objective
    groups: Sequence[Group]  # for each of the model's types

    @property
    def lossless(self) -> bool:
        """Whether the model allows only what the problem does."""
        return all(scale.lossless for scale in self.scales.values())

    def user_routes(self, routes: Routes) -> list[RouteRows]:
        """Each type's routes go to its vehicles in turn, and come in the vehicles' order."""
        turns = [cycle(group.vehicles) for group in self.groups]
        named = [
            RouteRows((self.rows[node] for node in route), next(turns[route.vehicle], None))
            for route in routes
        ]
        return sorted(named, key=lambda rows: rows.vehicle or 0)

    def model_routes(self, routes: Rows) -> Routes:
        nodes = {row: node for node, row in enumerate(self.rows)}
        types: dict[int | None, int] = {
            vehicle: kind for kind, group in enumerate(self.groups) for vehicle in group.vehicles
        }
        return [
            Route(map(nodes.__getitem__, rows), types.get(vehicle_of(rows), 0)) for rows in routes
        ]


def build_model(problem: Problem) -> tuple[Model, Units]:
    rows = np.array([problem.depot, *problem.stop_rows])
    most = len(rows) - 1 if problem.vehicles is None else problem.vehicles
    fewest = most if problem.fleet == "exact" else int(problem.objective != "served")
    # Even a plan of forbidden arcs alone then sums to less than 2^60, as the twins demand.
    ceiling = min(10**15, 2**59 // (len(rows) - 1 + min(most, len(rows) - 1)) ** 2 - 1)
    groups, needs = groups_of(problem)
    kinds, rules = [group.kind for group in groups], _rules(problem, groups)
    factor = cost_factor(groups, math.isqrt(ceiling))
    dearest = max(1, *(math.floor(exact(kind.unit_cost) * factor) for kind in kinds))
    fixed_as_length = math.ceil(max(exact(kind.fixed_cost) for kind in kinds) * factor / dearest)

    lengths, service = on_arcs(
        problem, rules.get(Resource.LENGTH), kinds, rows, ceiling // dearest, fixed_as_length
    )
    sums = {Resource.LENGTH: lengths}
    for resource, rule in rules.items():
        if resource == Resource.DURATION:
            sums[resource], _ = on_arcs(problem, rule, kinds, rows, ceiling)
        elif resource != Resource.LENGTH:
            amounts = problem.amounts.get(rule, [1] * len(problem.labels))
            limits, room = [kind.limits.get(rule) for kind in kinds], 2**59 // len(rows)
            sums[resource] = at_stops(amounts, limits, rows, min(10**15, room))
    scales = {resource: each.scale for resource, each in sums.items()}

    types, cost = _types(groups, lengths.scale, factor, service)
    objective, value, prizes = objectives.TOTAL, cost, None
    if problem.objective == "longest":
        resource = next(each for each, rule in rules.items() if rule == problem.timed_rule)
        objective, value = objectives.Longest(resource), scales[resource]
    elif problem.objective == "vehicles":
        objective, value = objectives.Vehicles(), Scale()
    elif problem.objective == "served":
        objective, (prizes, value) = objectives.Served(), _prizes(problem, rows)
    stops = Stops(needs=needs[rows] if needs.any() else None, prizes=prizes)
    model = _with_sums(Model(stops, types, (), fewest, most), sums)
    return model, Units(tuple(rows.tolist()), rules, scales, cost, value, objective, groups)


def _with_sums(bare: Model, sums: dict[Resource, Rounded]) -> Model:
    """With its loads, windows, limits and profiles, in both sets of numbers if there are two."""

    def model_of(own: dict[Resource, Sums]) -> Model:
        loads = [each for resource, each in own.items() if resource.name == "load"]
        arcs = [each for each in own.values() if each.amounts.ndim == 2]
        windows, shifts, types = arcs[-1].windows, arcs[-1].shifts, []
        for number, vehicle in enumerate(bare.types):
            shift = shifts[number] if shifts else vehicle.shift
            types.append(replace(vehicle, shift=shift, capacity=(NO_LIMIT,) * len(loads)))
            for resource, each in own.items():
                types[-1] = types[-1].with_limit(resource, each.limits[number])
        ways = ([Ways(each.amounts, ends) for ends in each.ends] for each in arcs)
        return replace(
            bare,
            stops=replace(bare.stops, loads=tuple(each.amounts for each in loads), windows=windows),
            types=tuple(types),
            profiles=tuple(Profile(*each) for each in zip(*ways, strict=True)),
            least_excess={resource: each.least_excess for resource, each in own.items()},
        )

    model = model_of({resource: each.down for resource, each in sums.items()})
    if any(each.up for each in sums.values()):
        up = model_of({resource: each.up or each.down for resource, each in sums.items()})
        model = replace(model, rounded_up=up)
    return assembled(model)


def _rules(problem: Problem, groups: Sequence[Group]) -> dict[Resource, Rule]:
    """The lengths can carry the service too, if that adds the same to every plan's cost."""
    timed, limits = problem.timed_rule, {rule for group in groups for rule in group.kind.limits}
    one_matrix = problem.durations is None or (
        problem.durations is problem.distances and "length" not in limits
    )
    terms = {(group.kind.unit_cost, loading_of(problem, group.kind)) for group in groups}
    varies = (problem.objective == "served" or len(terms) > 1) and any(problem.service_times)
    rules: dict[Resource, Rule] = {}
    if problem.costs is not None and "length" in limits:  # then no rule is about time
        rules[Resource.DURATION] = "length"
    elif one_matrix and not varies and not problem.has_windows and problem.costs is None:
        rules[Resource.LENGTH] = timed
    else:
        if timed != "length" and problem.costs is None:
            rules[Resource.LENGTH] = "length"
        if timed in limits or problem.objective == "longest" or problem.has_windows:
            rules[Resource.DURATION] = timed
    loads = (rule for rule in LOAD_RULES if rule in limits)
    rules |= {Resource.load(dimension): rule for dimension, rule in enumerate(loads)}
    return rules | {Resource.STOPS: "stops"} if "stops" in limits else rules


def _types(
    groups: Sequence[Group], length: Scale, factor: Fraction, service: int
) -> tuple[tuple[VehicleType, ...], Scale]:
    """Without their limits. And the scale of their costs, given the service in the lengths."""
    unit, ends = length.unit / factor, ends_of([group.kind for group in groups])
    costs = [(exact(g.kind.fixed_cost) / unit, exact(g.kind.unit_cost) * factor) for g in groups]
    types = tuple(
        VehicleType(
            count=len(group.vehicles) or NO_LIMIT,
            profile=ends.index((group.kind.start, group.kind.end)),
            fixed_cost=math.floor(fixed),
            unit_cost=math.floor(rate),
            lacks=~group.skills,
        )
        for group, (fixed, rate) in zip(groups, costs, strict=True)
    )
    rounded = length.rounded or any(cost.denominator > 1 for pair in costs for cost in pair)
    return types, Scale(unit, -service * math.floor(costs[0][1]) * unit, rounded)


def _prizes(problem: Problem, rows: Integers) -> tuple[Prizes, Scale]:
    """The model counts the prize that is lost, so the scale runs down from all that there is."""
    sums, _, scale = at_stops(problem.prizes, [None], rows, 10**15 // len(rows))
    required = np.array(problem.required)[rows] | (rows == problem.depot)
    value = replace(scale, unit=-scale.unit, offset=exact_sum(problem.prizes))
    return Prizes(sums.amounts, required, int(sums.amounts.sum())), value
