"""A Problem's rules in whole numbers, rounded so that a plan which keeps those keeps its own."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.errors import InputError, quoted
from advrp.plan.route_rows import RouteRows
from advrp.problem.problem import Problem, fields_beyond
from advrp.problem.values.decimals import Number, exact
from advrp.problem.values.matrix import Matrix
from advrp.problem.vehicles import ResolvedType
from advrp.study.peers.request import Answer, Integers, Kind, Request

FRACTIONS = 1000  # decimals become thousandths, as PyVRP's own reader makes them
# The declared fields that a request can hold. A problem with any other is refused.
STATED = {
    *("windows", "service_times", "demands", "loads", "prizes", "needs", "required", "pinned"),
    *("start", "end", "open_route", "max_duration", "window", "unit_cost", "fixed_cost"),
    *("max_distance", "max_stops", "count", "capacity", "skills", "name"),
}


class Unsupported(InputError):
    """The problem has a rule that this peer cannot state."""


class Terminal(NamedTuple):
    row: int | None  # None for where open routes end
    unloads: bool = False  # whether routes end here that began elsewhere, so that it is served


@dataclass
class Translation:
    """The request has no objective yet but the least cost, and no fleet but the at-most."""

    request: Request
    rows: list[int]  # of each node
    vehicles: list[list[int | None]]  # the numbers of those of each kind

    def routes(self, answer: Answer) -> list[RouteRows]:
        unused = [iter(numbers) for numbers in self.vehicles]
        return [
            RouteRows((self.rows[node] for node in nodes), next(unused[kind]))
            for kind, nodes in answer
            if nodes
        ]


def translated(problem: Problem, seconds: float, seed: int) -> Translation:
    if problem.costs is not None:
        raise Unsupported("costs that are not the distances")
    if beyond := fields_beyond(problem, STATED):
        raise Unsupported("; nor ".join(beyond))
    nodes = _Nodes(problem)
    costs = nodes.arcs(problem.distances, with_service=False)
    lengths = nodes.arcs(problem.distances, with_service=problem.durations is None)
    durations = None if problem.durations is None else nodes.arcs(problem.durations, True)
    longest = None
    if (forbidden := nodes.forbidden()).any():  # no peer has those, but each has a limit on length
        longest = int(lengths.max(axis=1).sum())
        costs[forbidden] = lengths[forbidden] = longest + 1

    fleet: dict[Kind, list[int | None]] = defaultdict(list)
    for number, kind in _vehicles(problem):
        fleet[nodes.kind(kind, number, longest)] += [number]
    fleet = {kind: numbers for kind, numbers in fleet.items() if _can_leave(kind)}
    cost_unit = 1 / (nodes.factor * nodes.cost_factor)
    request = Request(
        costs,
        lengths,
        durations,
        len(nodes.terminals),
        [(kind, min(len(numbers), len(problem.stop_rows))) for kind, numbers in fleet.items()],
        list(nodes.loads.values()),
        nodes.windows(),
        {},
        False,
        None if problem.coordinates is None else problem.coordinates[nodes.rows],
        seconds,
        seed,
        cost_unit,
    )
    return Translation(request, nodes.rows, list(fleet.values()))


class _Nodes:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.stops, types = problem, problem.stop_rows, problem.types
        starts = [Terminal(kind.start) for kind in types]
        self.terminals = list(dict.fromkeys([*starts, *map(_end_of, types)]))
        self.rows = [each.row or 0 for each in self.terminals] + self.stops
        self.factor = 1 if _is_whole(problem) else FRACTIONS
        unit_costs = (exact(kind.unit_cost).denominator for kind in types)
        self.cost_factor = min(FRACTIONS, math.lcm(*unit_costs))
        self.loads = {
            rule: [
                self._up(amounts[row]) if node >= len(self.terminals) else 0
                for node, row in enumerate(self.rows)
            ]
            for rule, amounts in problem.amounts.items()
            if any(rule in kind.limits for kind in types)
        }
        self._barred: dict[tuple[frozenset[str], int | None], frozenset[int]] = {}
        self._pinned = any(pin is not None for pin in problem.pins)

    def arcs(self, matrix: Matrix, with_service: bool) -> Integers:
        given = np.nan_to_num(matrix[np.ix_(self.rows, self.rows)], copy=False, posinf=0)
        nearest = np.rint(given * self.factor)
        arcs: Integers = (nearest + (nearest / self.factor < given)).astype(np.int64)
        service = [self._up(self.problem.service_times[row]) * with_service for row in self.rows]
        for node, terminal in enumerate(self.terminals):
            if terminal.row is None:
                arcs[:, node] = 0
            elif terminal.unloads:
                arcs[:, node] += service[node]
        arcs += np.array(service)[:, None]
        arcs[: len(self.terminals), : len(self.terminals)] = 0  # to stay at home is free
        np.fill_diagonal(arcs, 0)
        return arcs

    def forbidden(self) -> NDArray[np.bool_]:
        forbidden: NDArray[np.bool_] = np.isinf(self.problem.distances)[
            np.ix_(self.rows, self.rows)
        ]
        forbidden[:, [node for node, each in enumerate(self.terminals) if each.row is None]] = False
        forbidden[: len(self.terminals), : len(self.terminals)] = False
        return forbidden

    def windows(self) -> list[tuple[int, int | None]]:
        """Those of the terminals are their vehicles'."""
        windows: list[tuple[int, int | None]] = [(0, None)] * len(self.terminals)
        for row in self.stops:
            earliest, latest = self.problem.windows[row]
            opens, closes = self._up(earliest or 0), self._down(latest)
            if closes is not None and closes < opens:
                label = quoted(self.problem.labels[row])
                raise Unsupported(f"the window of {label}, which holds no whole thousandth")
            windows.append((opens, closes))
        return windows

    def kind(self, kind: ResolvedType, number: int | None, longest: int | None) -> Kind:
        capacities = (
            (self._down(kind.limits.get(rule)), sum(amounts))
            for rule, amounts in self.loads.items()
        )
        lengths = self._down(kind.limits.get("length")), longest
        return Kind(
            self.terminals.index(Terminal(kind.start)),
            self.terminals.index(_end_of(kind)),
            round(exact(kind.fixed_cost) * self.factor * self.cost_factor),
            round(exact(kind.unit_cost) * self.cost_factor),
            tuple(ample if own is None else min(own, ample) for own, ample in capacities),
            int(kind.limits["stops"]) if "stops" in kind.limits else None,
            min((each for each in lengths if each is not None), default=None),
            self._down(kind.limits.get("duration")),
            self._up(kind.earliest_start or 0),
            self._down(kind.latest_start),
            self._down(kind.latest_finish),
            self._barred_to(kind.skills, number if self._pinned else None),
        )

    def _barred_to(self, skills: frozenset[str], number: int | None) -> frozenset[int]:
        if (skills, number) not in self._barred:
            needs, pins = self.problem.needs, self.problem.pins
            self._barred[skills, number] = frozenset(
                node
                for node, row in enumerate(self.stops, len(self.terminals))
                if not needs[row] <= skills or number not in (pins[row] or (number,))
            )
        return self._barred[skills, number]

    def _up(self, amount: Number | Fraction) -> int:
        return math.ceil(exact(amount) * self.factor)

    def _down(self, limit: Number | Fraction | None) -> int | None:
        return None if limit is None else math.floor(exact(limit) * self.factor)


def _end_of(kind: ResolvedType) -> Terminal:
    return Terminal(kind.end, kind.end not in (None, kind.start))


def _vehicles(problem: Problem) -> Iterator[tuple[int | None, ResolvedType]]:
    types = problem.types
    if problem.vehicle_types:
        return ((k, types[each.type_number]) for k, each in enumerate(problem.fleet_vehicles))
    stops = len(problem.stop_rows)
    return ((None, types[0]) for _ in range(min(stops, problem.vehicles or stops)))


def _can_leave(kind: Kind) -> bool:
    """The peers refuse a shift that ends before it begins."""
    ends = kind.latest_start, kind.latest_finish
    return all(end is None or kind.earliest_start <= end for end in ends)


def _is_whole(problem: Problem) -> bool:
    """A limit may have decimals, since whole sums lose nothing if it is rounded down."""
    times = (side for window in problem.windows for side in window if side is not None)
    own = (each for kind in problem.types for each in (kind.fixed_cost, kind.earliest_start or 0))
    loads = (amount for amounts in problem.amounts.values() for amount in amounts)
    matrices = (each for each in (problem.distances, problem.durations) if each is not None)
    return all(
        each == int(each) for each in (*times, *own, *loads, *problem.service_times)
    ) and all(np.array_equal(each, np.rint(each)) for each in matrices)
