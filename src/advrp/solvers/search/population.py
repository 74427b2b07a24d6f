"""A population: its members are raised side by side, and then bred a generation at a time."""

from collections.abc import Sequence

import numpy as np

from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.penalties import Penalties, scaled
from advrp.solvers.search.solution.record import Score
from advrp.solvers.search.threads import Threads
from advrp.solvers.search.worker import Cooling, Member, Worker

# Work is counted in annealing steps. Each of these takes about as long as one.
ARCS_TRIED, NODES_COPIED, PLACES_TRIED = 10, 150, 1000
STEPS_A_TASK = 20

INFEASIBLE_SHARE = 0.3  # of the members, above which a penalty rises
PENALTY_RISE, PENALTY_FALL = 1.2, 1 / 1.1  # in a generation: faster follows sooner, and swings more


class Population:
    """Each method that puts the threads to work gives the work done."""

    def __init__(self, threads: Threads, rng: np.random.Generator, penalties: Penalties) -> None:
        self.threads, self.rng, self.penalties = threads, rng, penalties
        self.members: list[Member] = []
        self.converged = False

    @property
    def best(self) -> Member:
        return min(self.members, key=lambda member: member.score)

    @property
    def best_score(self) -> Score:
        return self.best.score

    def add(self, origins: Sequence[Nodes], cooling: Cooling) -> int:
        """Raise a member from each origin, which may lack any of the stops."""
        new, seeds = [Member.starting_from(links) for links in origins], self._seeds(len(origins))

        def task(worker: Worker, k: int) -> None:
            worker.raise_member(new[k], self.penalties, cooling, seeds[k])

        self.threads.run(task, len(new))
        self.members += new
        reached = [
            self.penalties if each.penalties is None else each.penalties for each in self.members
        ]
        self.penalties = np.median(reached, axis=0)
        building = len(self.threads.graph.lengths) ** 2 // PLACES_TRIED
        return sum(building + each.steps for each in new) + _searching(new)

    def breed(self) -> int:
        """Each member breeds with the one before it, in a ring made at random."""
        members = [self.members[k] for k in self.rng.permutation(len(self.members))]
        parents, seeds = np.array([member.links for member in members]), self._seeds(len(members))

        def task(worker: Worker, k: int) -> None:
            worker.breed(members[k], parents[k - 1], parents, self.penalties, seeds[k])

        self.threads.run(task, len(members))
        children = sum(member.children for member in members)
        self.converged = children == 0
        over = np.mean([each.excess > 0 for each in members], axis=0)
        factors = np.where(over > INFEASIBLE_SHARE, PENALTY_RISE, PENALTY_FALL)
        self.penalties = scaled(self.threads.graph, self.penalties, factors)
        copying = (
            (children + 2 * len(members)) * len(self.threads.workers[0].tours.nodes) // NODES_COPIED
        )
        return int(copying) + _searching(members)

    def _seeds(self, count: int) -> list[int]:
        return list(self.rng.integers(2**63, size=count).tolist())


def _searching(members: list[Member]) -> int:
    return sum(STEPS_A_TASK + member.arcs_tried // ARCS_TRIED for member in members)
