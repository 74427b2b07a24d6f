"""An instance as arrays, derived here from its input so that the backends share no arithmetic."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from advrp_ref.instance import Instance

Genes = NDArray[np.intp]  # a chromosome, or a population with a chromosome a row
Numbers = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]


class Network:
    """Table 4's matrix and the limits, indexed by gene."""

    def __init__(self, instance: Instance) -> None:
        self.cities, self.vehicles = instance.cities, instance.vehicles
        self.genes = self.cities + self.vehicles - 1
        self.places = np.arange(self.genes)
        self.is_depot = (self.places == 0) | (self.places >= self.cities)
        city = np.where(self.is_depot, 0, self.places)

        arcs = np.array([[-1 if arc is None else arc for arc in row] for row in instance.rows])
        self.forbidden = 1 + self.genes * max(0, int(arcs.max()))
        missing = arcs < 0
        arcs[missing] = self.forbidden
        # A delta sums fewer than 2L + 8 weights, and narrow integers halve the memory traffic.
        narrow = (2 * self.genes + 8) * self.forbidden < 2**31
        self.outward: Numbers = arcs[np.ix_(city, city)].astype(np.int32 if narrow else np.int64)
        self.inward: Numbers = np.ascontiguousarray(self.outward.T)
        self.turned: Numbers = self.inward - self.outward  # what driving an arc backwards adds
        self.weight_lists: list[list[int]] = self.outward.tolist()

        self.limit = self.forbidden - 1
        if instance.max_distance is not None:
            self.limit = min(self.limit, instance.max_distance)
        self.demands: Numbers = np.array(instance.demands, dtype=np.int64)[city]
        self.demand_list: list[int] = self.demands.tolist()
        total_demand = sum(self.demand_list)
        self.capacity = total_demand
        if instance.capacity is not None:
            self.capacity = min(self.capacity, instance.capacity)
        self.capacity_binds = self.capacity < total_demand
        # With no limit, capacity or missing road, a customer always fits the route before it.
        self.may_overflow = self.may_exceed(self.forbidden - 1) or missing.sum() > self.cities

    def arcs(self, tails: Genes, heads: Genes) -> Numbers:
        """The weight of each arc from `tails` to `heads`, which broadcast."""
        return self.outward.take(tails * self.genes + heads, mode="wrap")

    def may_exceed(self, cost: int) -> bool:
        """Whether any chromosome of at most this cost can have an excess."""
        return self.capacity_binds or cost > self.limit


_networks: WeakKeyDictionary[Instance, Network] = WeakKeyDictionary()


def network_of(instance: Instance) -> Network:
    if instance not in _networks:
        _networks[instance] = Network(instance)
    return _networks[instance]
