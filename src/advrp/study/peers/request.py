"""A problem as every peer gets it: in whole numbers, with the terminals before the stops.

Service is part of the arcs, and an open route ends at a terminal that is free to reach.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Answer = list[tuple[int, list[int]]]  # each route's place in the fleet, and its stops as nodes
Settings = dict[str, Any]  # under the peer's own names; a dot leads into a group of them


class Kind(NamedTuple):
    """All that tells one vehicle from another. None is no limit."""

    start: int
    end: int
    fixed_cost: int
    unit_cost: int
    capacities: tuple[int, ...]
    max_stops: int | None
    max_length: int | None
    max_duration: int | None  # which counts the waiting
    earliest_start: int
    latest_start: int | None
    latest_finish: int | None
    barred: frozenset[int]  # the stops that it may not serve


@dataclass(frozen=True)
class Request:
    costs: Integers  # for a unit cost of 1
    lengths: Integers  # what `max_length` is on
    durations: Integers | None  # from the beginning of one service to that of the next
    terminals: int
    fleet: list[tuple[Kind, int]]  # each with its count
    loads: list[list[int]]  # of each kind, by node
    windows: list[tuple[int, int | None]]  # by node
    prizes: dict[int, int]  # of the stops that may be left out, as costs
    even: bool  # whether the longest route is to be short
    coordinates: NDArray[np.float64] | None
    seconds: float
    seed: int
    cost_unit: float  # what a cost of 1 is in the problem's own numbers
    settings: Settings = field(default_factory=dict)  # those that the study gives

    @property
    def stops(self) -> range:
        return range(self.terminals, len(self.costs))

    @property
    def times(self) -> Integers:
        """What the service counts towards, and the longest route is measured by."""
        return self.lengths if self.durations is None else self.durations

    @property
    def kinds(self) -> list[Kind]:
        return [kind for kind, _ in self.fleet]

    @property
    def vehicles(self) -> list[int]:
        """The place in the fleet of each single one."""
        return [place for place, (_, count) in enumerate(self.fleet) for _ in range(count)]

    @property
    def bars(self) -> list[frozenset[int]]:
        """Each set of stops that some kind may not serve."""
        return list(dict.fromkeys(kind.barred for kind in self.kinds if kind.barred))

    @property
    def may_wait(self) -> bool:
        return any(earliest for earliest, _ in self.windows)

    @property
    def has_deadlines(self) -> bool:
        return any(latest is not None for _, latest in self.windows) or self.limits("latest_finish")

    def limits(self, name: str) -> bool:
        """Whether any kind has this limit."""
        return any(getattr(kind, name) is not None for kind in self.kinds)

    def beyond_one_fleet(self) -> Iterator[str]:
        """Its rules that a solver lacks if it has one depot, one load and vehicles all alike."""
        kind = self.kinds[0]
        rules = {
            "vehicles that differ": len(self.fleet) > 1 or bool(kind.barred),
            "routes that end elsewhere": self.terminals > 1,
            "several loads": len(self.loads) > 1,
            "a limit on stops": kind.max_stops is not None,
            "stops that may be left out": bool(self.prizes),
            "the objective longest": self.even,
        }
        return (rule for rule, holds in rules.items() if holds)


def grouped(settings: Settings) -> Settings:
    """{"a.b": 1} as {"a": {"b": 1}}."""
    groups: Settings = {}
    for key, value in settings.items():
        *path, name = key.split(".")
        group = groups
        for step in path:
            group = group.setdefault(step, {})
        group[name] = value
    return groups
