"""Held and Karp's bound, for problems too large for a linear program.

A plan without its arcs home is a spanning tree. Each stop has a dual for being left and one for
being entered, and those are moved until the cheapest tree looks as much like a plan as it can.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from advrp.model.assignment import Assignment
from advrp.model.model import Integers, Mask
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cutoff import prove
from advrp.solvers.exact.cuts import Arcs
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import MARGIN

WIDTH = 6  # of the core, in arcs from each stop
# Each stage moves the duals on the core, and then takes a tree of all arcs, which gives a bound.
STAGES = (50, 0.5, 0.05), (150, 0.2, 0.01)  # the moves; the first and last stride, in detours
MOMENTUM = 0.6
ROWS_A_BLOCK = 128


class Spanning:
    def __init__(self, assignment: Assignment, budget: Budget) -> None:
        self.budget, self.model = budget, budget.monitor.model
        self.tails: Floats = assignment.leaving_duals.astype(np.float64)
        self.heads: Floats = assignment.entering_duals.astype(np.float64)
        self.fewest = self.model.fewest

    def run(self) -> Iterator[None]:
        """Yields whenever it can be paused."""
        core = yield from self._core()
        detour = float(np.median(self._reduced(core.where(core.tails > 0))))
        for moves, first, last in STAGES:
            edges, drift = _Edges(core, self.model.costs), np.zeros((2, self.model.size))
            for stride in detour * np.geomspace(first, last, moves):
                tree = edges.cheapest_tree(self.tails, self.heads)
                bound, lacks = self._bound(tree)
                self._count_routes(bound)
                drift = MOMENTUM * drift + (1 - MOMENTUM) * lacks.clip(-2, 2)
                self.tails, self.heads = (self.tails, self.heads) + stride * drift
                self.budget.spend(12 * len(core.tails))
                yield
            tree = yield from self._whole_tree()
            self.fewest = self.model.fewest
            self._prove(tree)
            core = Arcs(*map(np.concatenate, zip(core, tree, strict=True)))

    def _prove(self, tree: Arcs) -> None:
        """Each route is within the limit, so a higher bound can call for more routes."""
        while self._count_routes(bound := self._bound(tree)[0]):
            pass
        prove(self.budget.monitor, bound)

    def _count_routes(self, bound: float) -> bool:
        needed = min(self.model.most, -(-math.floor(bound) // max(1, self.model.route_cost_limit)))
        more, self.fewest = needed > self.fewest, max(needed, self.fewest)
        return more

    def _reduced(self, arcs: Arcs) -> Floats:
        return np.asarray(self.model.costs[arcs] - self.tails[arcs.tails] - self.heads[arcs.heads])

    def _bound(self, tree: Arcs) -> tuple[float, Floats]:
        """With the best arcs home. Gives also what each node lacks, in being left and entered."""
        size, home = self.model.size, self.model.costs[1:, 0] - self.tails[1:] + self.tails[0]
        routes = min(max(int(np.count_nonzero(home < 0)), self.fewest), self.model.most)
        last_stops = np.argpartition(home, routes - 1)[:routes]
        terms = np.concatenate(
            (self.tails[1:], self.heads[1:], self._reduced(tree), home[last_stops])
        )
        largest = np.abs(self.tails).max() + np.abs(self.heads).max()
        lacks = 1.0 - np.array([np.bincount(ends, minlength=size) for ends in tree])
        lacks[0, last_stops + 1] -= 1
        lacks[:, 0] = lacks[0, 0] - 1 + routes, 0
        return float(terms.sum() - MARGIN * (np.abs(terms).sum() + size * largest)), lacks

    def _core(self) -> Generator[None, None, Arcs]:
        size = self.model.size
        tails, heads = [np.zeros(size - 1, dtype=np.int64)], [np.arange(1, size)]
        width = min(WIDTH, size - 2)
        for top in range(1, size, ROWS_A_BLOCK):
            block = self.model.costs[top : top + ROWS_A_BLOCK, 1:] - self.heads[1:]
            heads.append(np.argpartition(block, width, axis=1)[:, :width].ravel() + 1)
            tails.append(np.arange(top, top + len(block)).repeat(width))
            self.budget.spend(block.size // 2)
            yield
        return Arcs(np.concatenate(tails), np.concatenate(heads))

    def _whole_tree(self) -> Generator[None, None, Arcs]:
        """Prim's method. Two stops are joined by the cheaper of their two arcs."""
        costs, outside = self.model.costs, np.arange(1, self.model.size)
        nearest, links = self._reduced(Arcs(0 * outside, outside)), 0 * outside
        tails, heads, joined = self.tails[1:].copy(), self.heads[1:].copy(), []
        for last in reversed(range(len(outside))):
            place = nearest[: last + 1].argmin()
            stop = outside[place]
            joined.append((links[place], stop))
            for each in (outside, nearest, links, tails, heads):
                each[place] = each[last]
            onward = costs[stop].take(outside[:last]) - self.tails[stop] - heads[:last]
            either = np.minimum(
                onward, costs[outside[:last], stop] - tails[:last] - self.heads[stop]
            )
            links[:last][either < nearest[:last]] = stop
            np.minimum(nearest[:last], either, out=nearest[:last])
            if last % ROWS_A_BLOCK == 0:
                self.budget.spend(ROWS_A_BLOCK * (1000 + 2 * last))
                yield
        forth, back = Arcs(*np.array(joined).T), Arcs(*np.array(joined).T[::-1])
        return _turned(forth, (self._reduced(back) < self._reduced(forth)) & (forth.tails > 0))


class _Edges:
    """Pairs of nodes, the lower first."""

    def __init__(self, arcs: Arcs, costs: Integers) -> None:
        self.size, pairs = len(costs), np.sort(arcs.where(arcs.tails != arcs.heads), axis=0)
        self.keys = np.unique(pairs[0] * self.size + pairs[1])
        self.ends = low, high = Arcs(*np.divmod(self.keys, self.size))
        self.up, self.down = costs[low, high], np.where(low > 0, costs[high, low], np.inf)

    def cheapest_tree(self, tails: Floats, heads: Floats) -> Arcs:
        low, high = self.ends
        up, down = self.up - tails[low] - heads[high], self.down - tails[high] - heads[low]
        weights = np.minimum(up, down)
        starts = np.searchsorted(low, np.arange(self.size + 1))
        # scipy takes a weight of 0 for no edge.
        graph = csr_array(
            (weights - 2 * weights.min(initial=0) + 1, high, starts), (self.size,) * 2
        )
        tree = minimum_spanning_tree(graph, overwrite=False).tocoo()
        chosen = np.searchsorted(self.keys, tree.row.astype(np.int64) * self.size + tree.col)
        return _turned(self.ends.where(chosen), down[chosen] < up[chosen])


def _turned(arcs: Arcs, which: Mask) -> Arcs:
    return Arcs(np.where(which, arcs.heads, arcs.tails), np.where(which, arcs.tails, arcs.heads))
