"""Branch and cut, on the arcs that could be in a plan cheaper than the best one known."""

import heapq
import math
from itertools import count

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Mask
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.exact.branching import Brancher
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cuts import lasting_cuts
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.relaxation import Relaxation
from advrp.solvers.exact.root import Root, arcs_in, prove
from advrp.solvers.exact.separation import broken_cuts
from advrp.solvers.exact.short_routes import ShortRoutes

FIRST_ROUNDS, LATER_ROUNDS = 50, 6  # of cuts at a node, unless its solution is whole
MOST_OPEN_BYTES = 2**30


class Tree:
    def __init__(
        self, paths: Paths, assignment: Assignment, root: Root, promising: Mask, budget: Budget
    ) -> None:
        self.paths, self.model, self.budget, self.monitor = (
            paths,
            paths.model,
            budget,
            budget.monitor,
        )
        self.relaxation = Relaxation(self.model, arcs_in(promising), budget)
        self.relaxation.add_cuts(lasting_cuts(paths), lasting=True)
        if root.cuts:
            self.relaxation.add_cuts(root.cuts)
        self.short_routes = ShortRoutes(self.model, root, promising, assignment.heads)
        self.brancher = Brancher(self.relaxation)

    @property
    def cutoff(self) -> int:
        """Only a plan that costs less than this is of interest."""
        return cutoff_of(self.monitor)

    def run(self) -> None:
        """Dive from the open node with the lowest bound, which is the bound of the whole."""
        columns, serial = len(self.relaxation.allowed), count()
        waiting: list[tuple[float, int, bytes]] = []
        node: Mask | None = np.ones(columns, dtype=np.bool_)
        bound, rounds = float(self.monitor.bound or 0) * (1 - 2**-52), FIRST_ROUNDS
        while node is not None or waiting:
            if node is None:
                bound, _, packed = heapq.heappop(waiting)
                node = np.unpackbits(np.frombuffer(packed, np.uint8), count=columns).view(np.bool_)
            self._prove(min(bound, waiting[0][0]) if waiting else bound)
            if self.budget.exhausted() or len(waiting) * (200 + columns // 8) > MOST_OPEN_BYTES:
                return
            bound, children = self._visit(node, bound, rounds)
            node, rounds = None, LATER_ROUNDS
            if children:
                node, other = children
                heapq.heappush(waiting, (bound, -next(serial), np.packbits(other).tobytes()))
        self._prove(math.inf)

    def _prove(self, bound: float) -> None:
        """Cheaper plans than the best one known cost at least this."""
        if bound > self.cutoff - 1:
            self.monitor.prove(self.model.forbidden if self.monitor.cost is None else self.cutoff)
        else:
            prove(self.monitor, bound)

    def _visit(
        self, node: Mask, bound: float, rounds: int
    ) -> tuple[float, tuple[Mask, Mask] | None]:
        relaxation, x = self.relaxation, None
        for done in range(200):
            if bound > self.cutoff - 1:
                return bound, None
            relaxation.allow(node)
            y, x = relaxation.solve(self.cutoff - 0.5)
            reduced = relaxation.reduced_costs(y)
            own = y.bound(reduced[node])
            bound = max(bound, own)
            if not y.is_ray:
                node = node & ~too_dear(own, reduced, self.cutoff)
            if x is None or self.budget.exhausted():
                break
            self._offer(x > 0.5)
            whole = np.abs(x - x.round()).max() < 1e-4
            if bound > self.cutoff - 1 or (done >= rounds and not whole):
                break
            cuts = broken_cuts(self.paths, relaxation.arcs, x)
            cuts += self.short_routes.cuts(relaxation.arcs, x, self.monitor.bound or 0)
            if not cuts:
                break
            relaxation.drop_idle_cuts(20)
            relaxation.add_cuts(cuts)
        if bound > self.cutoff - 1:
            return bound, None
        children = self.brancher.children(node, x, bound, self.cutoff - 0.5)
        if children is None:
            self._offer(node)
        return bound, children

    def _offer(self, chosen: Mask) -> None:
        """The plan in which each stop goes on by a chosen arc, if that is a plan."""
        tails, heads = self.relaxation.arcs.where(chosen & (self.relaxation.arcs.tails > 0))
        following = dict(zip(tails.tolist(), heads.tolist(), strict=True))
        if len(following) < self.model.size - 1:
            return
        following = {tail: head for tail, head in following.items() if tail != head}
        routes = [[first] for first in sorted(following.keys() - following.values())]
        for route in routes:
            while following.get(route[-1]):
                route.append(following.pop(route[-1]))
        if self.model.allows(routes) and self.model.cost(routes) < self.cutoff:
            self.monitor.offer(routes)


def cutoff_of(monitor: Monitor) -> int:
    return monitor.model.cost_limit + 1 if monitor.cost is None else monitor.cost


def too_dear(bound: float, reduced: Floats, cutoff: int) -> Mask:
    """The arcs that no plan below the cutoff can drive. The factor covers this sum's rounding."""
    return np.asarray(reduced > (cutoff - 1 - bound) + 2**-50 * (cutoff + abs(bound)))
