"""A limit also makes routes too short: what one route leaves undone, the others must fit in.

A plan costs at least the bound, and its other routes drive at most a limit each. So every route
is at least as long as the difference, and a set of stops that allows no such route holds none.
"""

from collections.abc import Iterator

import numpy as np

from advrp.model.model import Integers, Mask, Model
from advrp.solvers.exact.cuts import Arcs, Cut, no_route_cut
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.separation import VIOLATION, ZERO, as_matrix

LARGEST_SET = 25
MARGIN = 1e-9  # of the sizes summed: far more than floats can lose here


class ShortRoutes:
    def __init__(
        self, model: Model, bound: float, reduced: Floats, promising: Mask, heads: Integers
    ) -> None:
        """The bound and the reduced costs are those of the root."""
        self.model, self.root_bound = model, bound
        self.others = (model.most - 1) * model.route_cost_limit
        # Potentials cancel along a route, and they make a row's largest entry a closer bound.
        shift = heads[:, None] - heads
        self.lengths = np.where(promising, model.costs + shift, -np.inf)
        # A route's reduced costs raise the plan's cost, and so the length that it needs.
        self.priced = self.lengths - np.where(promising, np.maximum(reduced, 0), 0)
        self.margin = MARGIN * (
            abs(bound) + np.abs(shift).max() + model.route_cost_limit * model.most
        )

    def cuts(self, columns: Arcs, values: Floats, bound: int) -> Iterator[Cut]:
        """`bound` must hold for every plan that is still of interest."""
        if bound <= self.others or self.model.prizes:
            return
        x = as_matrix(self.model, columns.where(values > ZERO), values[values > ZERO])
        links = x + x.T
        found = {}
        for seed in np.flatnonzero(links[0]).tolist():
            for inside in self._broken_sets(links, seed):
                if not self._too_small(inside, bound):
                    break
                found[seed] = inside
        yield from map(no_route_cut, {each.tobytes(): each for each in found.values()}.values())

    def _broken_sets(self, links: Floats, newest: int) -> Iterator[Mask]:
        """Grow a set from one stop, and give each stage that breaks its cut the most so far."""
        inside, pull = np.zeros(len(links), dtype=np.bool_), links[0].copy()
        pull[0], violation, worst = -np.inf, 0.0, VIOLATION
        for _ in range(min(LARGEST_SET, len(links) - 1)):
            violation += pull[newest] - 1
            inside[newest], pull[newest] = True, -np.inf
            pull += links[newest]
            if violation > worst - ZERO:
                worst = violation
                yield inside.copy()
            newest = int((pull - links[0] / 2).argmax())

    def _too_small(self, inside: Mask, bound: int) -> bool:
        nodes = np.append(0, np.flatnonzero(inside))
        for weights, least in ((self.lengths, bound), (self.priced, self.root_bound)):
            longest = weights[np.ix_(nodes, nodes)].max(axis=1)
            if longest[0] + np.maximum(longest[1:], 0).sum() + self.margin < least - self.others:
                return True
        return False
