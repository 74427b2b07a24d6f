"""Cheap proofs that no plan exists, put in the user's labels and units. They load no solver."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from advrp.errors import counted, quoted
from advrp.model.paths import Paths
from advrp.problem.decimals import exact, exact_sum, plain_below, shown
from advrp.problem.matrix import row_blocks
from advrp.problem.problem import Problem
from advrp.solving.to_model import Units


@dataclass(frozen=True)
class Proof:
    reason: str
    vehicles: int = 1  # that any plan needs
    curable: bool = True  # by other vehicles, another limit or another capacity


def cheap_proof(problem: Problem, paths: Paths, units: Units) -> Proof | None:
    kinds = _stranded, _demands, _round_trips, _fleet
    return next((proof for kind in kinds for proof in kind(problem, paths, units)), None)


def exhaustive_proof(problem: Problem) -> Proof:
    """The words for what only the lower bounds could prove."""
    fleet = f" with {counted(problem.vehicles, 'vehicle')}" if problem.vehicles else ""
    limits = {"the limit": problem.max_distance, "the capacity": problem.capacity}
    rules = [
        f"keeps to {name} of {shown(value)}" for name, value in limits.items() if value is not None
    ]
    rules += ["avoids the forbidden arcs"] * bool(problem.forbidden_arcs)
    return Proof(
        f"No plan{fleet} {' and '.join(rules)}: every way to share out the stops was ruled out."
    )


def _stop(problem: Problem, row: int) -> str:
    name = problem.names[row]
    return f"Stop {quoted(problem.labels[row])}" + (
        f" ({quoted(name)})" if name != problem.labels[row] else ""
    )


def _others(count: int) -> str:
    return f" The same goes for {counted(count - 1, 'other stop')}." if count > 1 else ""


def _stranded(problem: Problem, paths: Paths, units: Units) -> Iterator[Proof]:
    for lengths, fault in (
        (paths.out, "cannot be reached from the depot"),
        (paths.back, "has no way back to the depot"),
    ):
        nodes = np.flatnonzero(lengths >= paths.model.forbidden)
        if nodes.size:
            stop = _stop(problem, units.rows[nodes[0]])
            yield Proof(
                f"{stop} {fault}: every way has a forbidden arc.{_others(nodes.size)}",
                curable=False,
            )


def _demands(problem: Problem, paths: Paths, units: Units) -> Iterator[Proof]:
    if problem.capacity is None:
        return
    capacity, total = exact(problem.capacity), exact_sum(problem.demands)
    if heavy := [row for row, demand in enumerate(problem.demands) if demand > problem.capacity]:
        row = max(heavy, key=lambda row: problem.demands[row])
        yield Proof(
            f"{_stop(problem, row)} has a demand of {shown(problem.demands[row])}, over the "
            f"capacity of {shown(capacity)}.{_others(len(heavy))}"
        )
    elif total > capacity * paths.model.most:
        cause = f"The total demand is {shown(total)} and the capacity {shown(capacity)}"
        yield _too_few(problem, cause, math.ceil(total / capacity))


def _round_trips(problem: Problem, paths: Paths, units: Units) -> Iterator[Proof]:
    trips = paths.out + paths.back
    too_far = np.count_nonzero(trips > paths.model.limit)
    if (
        too_far
        and problem.max_distance is not None
        and trips.max() * units.length > exact(problem.max_distance)
    ):
        trip = "way from the depot" if problem.open_routes else "round trip"
        service = ", with service," if any(problem.service_times) else ""
        length = ("at least " if units.rounded else "") + _length(int(trips.max()), units)
        yield Proof(
            f"{_stop(problem, units.rows[trips.argmax()])} is too far: its shortest "
            f"{trip}{service} is {length}, and the limit is "
            f"{shown(problem.max_distance)}.{_others(int(too_far))}"
        )


def _fleet(problem: Problem, paths: Paths, units: Units) -> Iterator[Proof]:
    model = paths.model
    if model.fewest > model.most:
        yield Proof(
            f"There are more vehicles ({model.fewest}) than stops ({model.size - 1}), and with the "
            "exact fleet each vehicle needs a stop."
        )
    if model.most == model.size - 1 and model.fewest == 1:
        return

    entered, left = np.zeros(model.size, dtype=np.bool_), np.zeros(model.size, dtype=np.bool_)
    shortest_out = np.zeros(model.size, dtype=np.int64)
    for rows in row_blocks(model.size):
        usable = paths.usable(rows)
        shortest_out[rows] = np.where(usable, model.lengths[rows], model.limit).min(axis=1)
        entered |= usable[rows.start == 0 :].any(axis=0)
        left[rows] = usable[:, 1:].any(axis=1)

    ends = min(
        int(np.count_nonzero(arcs < model.forbidden))
        for arcs in (model.lengths[0, 1:], model.lengths[1:, 0])
    )
    if ends < model.fewest:
        yield Proof(
            f"The depot has roads for only {counted(ends, 'route')}, "
            f"and the fleet is exactly {model.fewest}."
        )
    for linked, place in ((entered, "first"), (left, "last")):
        if (alone := int(np.count_nonzero(~linked[1:]))) > model.most:
            yield _too_few(problem, f"{alone} stops can only come {place} on a route", alone)
    total = sum(shortest_out.tolist())
    if problem.max_distance and total * units.length > exact(problem.max_distance) * model.most:
        limit = shown(problem.max_distance)
        cause = f"Routes within the limit of {limit} add up to at least {_length(total, units)}"
        yield _too_few(
            problem, cause, math.ceil(total * units.length / exact(problem.max_distance))
        )


def _too_few(problem: Problem, cause: str, needed: int) -> Proof:
    return Proof(
        f"{cause}, so at least {needed} vehicles are needed, not {problem.vehicles}.", needed
    )


def _length(model_length: int, units: Units) -> str:
    return shown(plain_below(Fraction(model_length) * units.length))
