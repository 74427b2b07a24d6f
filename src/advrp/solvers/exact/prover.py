"""Raise the lower bound for as long as the budget lasts: first by cuts, and then by branching."""

import math

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.flow import starved_sets
from advrp.solvers.exact.root import RootSolver
from advrp.solvers.exact.tree import Tree, cutoff_of, too_dear

# A larger problem keeps the bound that it has, for a single step would take too long.
MOST_STOPS_CUT = 1500
MOST_ARCS_BRANCHED = 100_000


class Prover:
    def __init__(self, monitor: Monitor, paths: Paths, assignment: Assignment) -> None:
        self.monitor, self.paths, self.assignment = monitor, paths, assignment
        self.budget = Budget(monitor)
        self._root: RootSolver | None = None
        model = monitor.model
        monitor.prove(
            model.forbidden if assignment.bound > model.cost_limit else max(0, assignment.bound)
        )

    def tighten(self, seconds: float = math.inf, work: float = math.inf) -> None:
        self.budget.grant(seconds, work)
        before, self.monitor.activity = self.monitor.activity, "proving"
        self._cut_and_branch()
        self.monitor.activity = before

    def _cut_and_branch(self) -> None:
        monitor, budget, model = self.monitor, self.budget, self.monitor.model
        if model.size - 1 > MOST_STOPS_CUT or not budget.affords(25 * model.size**2):
            return
        self._root = self._root or RootSolver(self.paths, self.assignment, budget)
        self._root.advance()
        if budget.exhausted():
            return
        root, cutoff = self._root.best, cutoff_of(monitor)
        promising = np.isfinite(root.reduced) & ~too_dear(root.bound, root.reduced, cutoff)
        arcs = int(np.count_nonzero(promising))
        if arcs == 0:
            monitor.prove(model.forbidden if monitor.cost is None else cutoff)
        elif arcs <= MOST_ARCS_BRANCHED and budget.affords(2000 * arcs):
            Tree(self.paths, self.assignment, root, promising, budget).run()


def warm_up() -> None:
    starved_sets(np.array([0]), np.array([1]), np.ones(1), np.ones(2), 0)
