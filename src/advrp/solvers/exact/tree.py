"""Branch and cut, on the arcs that could be in a plan cheaper than the best one known."""

import heapq
import math
from collections import Counter
from itertools import count

import numpy as np

from advrp.model.best_vehicles import with_best_vehicles
from advrp.model.model import Mask, Route
from advrp.solvers.exact.branching import Brancher
from advrp.solvers.exact.cutoff import cutoff_of, prove, too_dear
from advrp.solvers.exact.cuts import Cut
from advrp.solvers.exact.program import Node, Program

FIRST_ROUNDS, LATER_ROUNDS = 50, 6  # of cuts at a node, unless its solution is whole
MOST_OPEN_BYTES, MOST_PROGRAM_BYTES = 2**30, 2**29


class Tree:
    """On either relaxation. It can be left when the budget runs out, and taken up again."""

    def __init__(self, relaxation: Program) -> None:
        self.model, self.arcs, self.budget = relaxation.model, relaxation.arcs, relaxation.budget
        self.monitor, self.brancher = self.budget.monitor, Brancher(self.model, self.arcs)
        self._waiting: list[tuple[float, int, bytes, tuple[Cut, ...], Program]] = []
        self._programs: Counter[Program] = Counter()  # with their numbers of open nodes
        self._doubt = math.inf  # no bound may pass this
        self._serial, self._rounds = count(), FIRST_ROUNDS
        self._put_off(relaxation, Node(relaxation.allowed), 0.0)

    @property
    def cutoff(self) -> int:
        return cutoff_of(self.monitor)

    @property
    def full(self) -> bool:
        """Whether it can go no further."""
        if not self._waiting and self._doubt < self.cutoff:
            return True
        return len(self._waiting) * (200 + len(self.arcs.tails) // 8) > MOST_OPEN_BYTES

    def advance(self) -> None:
        """Go on from the open node with the lowest bound, which is the bound of the whole."""
        while self._waiting and not (self.budget.exhausted() or self.full):
            bound, _, packed, cuts, relaxation = heapq.heappop(self._waiting)
            self._programs -= {relaxation: 1}
            bits = np.unpackbits(np.frombuffer(packed, np.uint8), count=len(self.arcs.tails))
            node: Node | None = Node(bits.view(np.bool_), cuts)
            while node is not None:
                node, bound = self._visit(relaxation, node, bound)
            self._prove(math.inf)

    def _put_off(self, relaxation: Program, node: Node, bound: float) -> None:
        packed = np.packbits(node.arcs).tobytes()
        heapq.heappush(self._waiting, (bound, -next(self._serial), packed, node.cuts, relaxation))
        self._programs[relaxation] += 1

    def _prove(self, bound: float) -> None:
        """Given that of the node in hand."""
        prove(
            self.monitor,
            min(bound, self._waiting[0][0] if self._waiting else bound, self.cutoff, self._doubt),
        )

    def _visit(self, relaxation: Program, node: Node, bound: float) -> tuple[Node | None, float]:
        """Gives the child to go on with, if any, and the node's bound."""
        x, before = None, bound
        for done in range(200):
            if bound > self.cutoff - 1:
                break
            relaxation.move_to(node)
            own, reduced, x = relaxation.solve(self.cutoff - 0.5)
            tailing = done > 0 and own - before < relaxation.TAILING * (self.cutoff - own)
            bound, before = max(bound, own), own
            node = Node(node.arcs & ~too_dear(own, reduced, self.cutoff), node.cuts)
            self._prove(bound)
            if x is None or self.budget.exhausted():
                break
            self._offer(x > 0.5)
            whole = np.abs(x - x.round()).max() < 1e-4
            if bound > self.cutoff - 1 or ((tailing or done >= self._rounds) and not whole):
                break
            if not (cuts := relaxation.cuts_for(x)):
                break
            relaxation.drop_idle_cuts(20)
            relaxation.add_cuts(cuts)
        if bound > self.cutoff - 1:
            return None, bound
        if self.budget.exhausted():
            self._put_off(relaxation, node, bound)
            return None, bound
        self._rounds = LATER_ROUNDS
        roomy = sum(each.own_bytes for each in self._programs) < MOST_PROGRAM_BYTES
        if roomy and (closer := relaxation.narrowed(self.cutoff)):
            self._put_off(closer, node, bound)
            return None, bound
        relaxation.drop_idle_cuts(20)
        children = self.brancher.children(relaxation, node, x, bound, self.cutoff - 0.5)
        if children is None:
            self._offer(node.arcs)
            return None, bound
        self._put_off(relaxation, children[1], bound)
        if relaxation.DIVES or self.monitor.best.cost is None:
            return children[0], bound
        self._put_off(relaxation, children[0], bound)
        return None, bound

    def _offer(self, chosen: Mask) -> None:
        """The plan in which each stop goes on by a chosen arc, if that is a plan."""
        tails, heads = self.arcs.where(chosen & (self.arcs.tails > 0))
        following = dict(zip(tails.tolist(), heads.tolist(), strict=True))
        if len(following) < self.model.size - 1:
            return
        following = {tail: head for tail, head in following.items() if tail != head}
        routes = [Route([first]) for first in sorted(following.keys() - following.values())]
        for route in routes:
            while following.get(route[-1]):
                route.append(following.pop(route[-1]))
        routes, best = with_best_vehicles(self.model, routes), self.monitor.best
        if self.model.allows(routes) and (cost := self.model.cost(routes)) < self.cutoff:
            best.offer(routes)
            # The judge may have refused only these vehicles, and the tree tries no others.
            if len(self.model.types) > 1 and not best.accepts(routes):
                self._doubt = min(self._doubt, cost)
                best.offer(with_best_vehicles(self.model.cautious, routes))
