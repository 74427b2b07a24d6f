"""The problem as the labels see it: one or two limits, and each stop's neighbours.

Every valid route stays within them. The other limits are left to the cuts.
"""

import copy

import numpy as np
from numpy.typing import NDArray

from advrp.model.model import Mask, Model, Resource, Routes
from advrp.model.paths import Paths
from advrp.solvers.exact.cuts import Arcs
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.routes.discretised import (
    Discretised,
    Line,
    discretised,
    discretised_time,
    lines_of,
    no_resource,
)
from advrp.solvers.exact.routes.labels import BARRED

# A second limit makes the labels many times more, so it must bind on that share of the routes.
BINDING_SHARE, FULL = 0.15, 0.93
MOST_STOPS_A_ROUTE = 40  # on longer routes, the labels of two limits would overflow


class Network:
    def __init__(self, paths: Paths, guide: Routes) -> None:
        """The guide shows which limits bind."""
        self.paths, self.model, self.usable = paths, paths.model, paths.usable()
        first = None if self.model.windows else tightest(self.model, guide)
        second = _second(self.model, guide, first)
        self.first = (
            discretised_time(paths, self.usable)
            if first is None
            else discretised(paths, self.usable, first)
        )
        self.second = (
            no_resource(self.model.size)
            if second is None
            else discretised(paths, self.usable, second)
        )

    def by_first_alone(self) -> "Network":
        other = copy.copy(self)
        other.second = no_resource(self.model.size)
        return other

    @property
    def resources(self) -> tuple[Discretised, Discretised]:
        return self.first, self.second

    def lines(self) -> list[list[Line]]:
        """For each resource."""
        return [lines_of(each, self.usable, self.model.costs) for each in self.resources]


def _second(model: Model, routes: Routes, first: Resource | None) -> Resource | None:
    if model.windows and model.size > MOST_STOPS_A_ROUTE * len(routes):
        return None
    shares = {
        resource: sum(each.of(route) > FULL * each.limit for route in routes)
        for resource, each in model.binding.items()
        if resource != first
    }
    fullest = max(shares, key=lambda resource: shares[resource], default=None)
    return fullest if shares and max(shares.values()) > BINDING_SHARE * len(routes) else None


class Memory:
    """Which stops a path remembers at each stop."""

    def __init__(self, remote: Floats, width: int) -> None:
        size = len(remote)
        round_trips = remote + remote.T
        round_trips[:, 0] = np.inf
        np.fill_diagonal(round_trips, np.inf)
        width = min(width, size - 1)
        self.neighbours = np.argpartition(round_trips, width - 1, axis=1)[:, :width].astype("u2")
        self.bits = np.zeros((size, size), dtype=np.uint16)
        np.put_along_axis(self.bits, self.neighbours, 1 << np.arange(width, dtype=np.uint16), 1)
        self.bits[0] = self.bits[:, 0] = 0
        np.fill_diagonal(self.bits, 0)
        known = (self.bits > 0) | np.eye(size, dtype=np.bool_)
        self.near: Mask = known | known.T  # the arcs along which something may be remembered
        for column in self.neighbours.T:
            self.near |= known.T[column]

    def carried(self, arcs: Arcs) -> NDArray[np.uint16]:
        """For each arc, and each value of each half of the memory at its tail: that at its head."""
        held, heads = self.neighbours[arcs.tails], arcs.heads[:, None]
        bits = np.zeros((len(heads), 8), dtype=np.uint16)
        bits[:, : held.shape[1]] = np.where(held == heads, BARRED, self.bits[heads, held])
        carried = np.empty((len(heads), 2, 16), dtype=np.uint16)
        carried[:, :, 0] = self.bits[heads, arcs.tails[:, None]]
        for bit in range(4):
            carried[:, :, 2**bit : 2 ** (bit + 1)] = carried[:, :, : 2**bit] | bits[:, bit::4, None]
        return carried


def tightest(model: Model, routes: Routes) -> Resource:
    """The limit that these routes come nearest to."""
    shares = {
        resource: sum(each.of(route) for route in routes) / max(1, each.limit)
        for resource, each in model.binding.items()
    }
    return max(shares, key=lambda resource: shares[resource], default=Resource.LENGTH)
