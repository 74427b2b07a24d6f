"""One thread's memory, and the two tasks that it performs: raise a member, and breed one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from advrp.model.clock import now
from advrp.model.model import Integers
from advrp.solvers.search.goals import Goal
from advrp.solvers.search.graph.graph import RESOURCES, Graph
from advrp.solvers.search.operators.annealing import Spell, anneal
from advrp.solvers.search.operators.breeding import breed
from advrp.solvers.search.operators.chains import Chains, anneal_by_chains
from advrp.solvers.search.operators.crossover import Cycles
from advrp.solvers.search.operators.descent import Agenda, descend_from
from advrp.solvers.search.operators.moves import Move
from advrp.solvers.search.operators.recreate import complete
from advrp.solvers.search.operators.workspace import new_workspace
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.penalties import HIGHEST, Penalties, first_penalties, scaled
from advrp.solvers.search.solution.record import NO_COST, NO_SCORE, Record, Score, remember
from advrp.solvers.search.solution.refresh import restore
from advrp.solvers.search.solution.tours import new_tours

Arrays = TypeVar("Arrays", bound=tuple[Any, ...])

# Compiled code cannot be interrupted, so it is called for about 10 ms at a time.
STEPS_A_CALL = 2000
PLACES_A_CALL = 10**6
LEAST_CALLS = 4  # the goal's aim moves only between calls

PENALTY_PACE = 0.003  # the share by which a step may change a penalty
# A short annealing must adapt sooner: its penalties may move by so many powers of e in all.
PENALTY_TRAVEL, FASTEST_PACE = 10, 0.05
CEILING_RISE = 100  # in the course of one annealing, and mostly near its end
BUILDING_STRICTNESS = 30  # on the penalties under windows: else the first routes are too few


@dataclass
class Member:
    """A solution of the population, and the best feasible one that it has ever been."""

    links: Nodes
    record: Record
    cost: int = NO_COST
    excess: Integers = field(default_factory=lambda: np.zeros(RESOURCES, dtype=np.int64))
    steps: int = 0  # of its annealing
    children: int = 0  # in its last generation
    arcs_tried: int = 0  # by the local search, in its last task
    penalties: Penalties | None = None  # as its annealing left them

    @classmethod
    def starting_from(cls, links: Nodes) -> "Member":
        return cls(links.copy(), Record(links.copy(), np.array(NO_SCORE)))

    @property
    def score(self) -> Score:
        """Of its record."""
        return int(self.record.score[0]), int(self.record.score[1])


@dataclass(frozen=True)
class Cooling:
    steps: int
    hot: float  # in detours
    cold: float
    seconds: float = math.inf  # if the steps take longer, it cools by the clock instead
    penalty_travel: float = PENALTY_TRAVEL
    ceiling: float = math.inf  # on the penalties at its start, until it has kept the limits
    chained: bool = False  # whether half of its steps are ejection chains

    def temperature(self, share: float) -> float:
        return float(self.hot * (self.cold / self.hot) ** share)


class Worker:
    def __init__(
        self, graph: Graph, goal: Goal, slots: int, carry_on: Callable[[Member], bool] = bool
    ) -> None:
        self.graph, self.goal, self.carry_on = graph, goal, carry_on
        self.tours, self.child = new_tours(graph, slots), new_tours(graph, slots)
        self.child = self.child._replace(penalties=self.tours.penalties)
        room = 8 * len(self.tours.nodes)
        ports = 2 * len(self.tours.nodes)
        self.space = new_workspace(len(self.tours.nodes))
        self.cycles, self.agenda = _empty(Cycles, ports, np.uint32), _empty(Agenda, room, np.uint32)
        self.move, self.chains = _empty(Move, room, np.int64), _empty(Chains, room, np.int64)
        self.rng = np.zeros(1, dtype=np.uint64)

    def raise_member(
        self, member: Member, penalties: Penalties, cooling: Cooling, seed: int
    ) -> None:
        """Put in the stops that the member lacks, anneal it, and take it to a local optimum."""
        generator = np.random.default_rng(seed)
        order = generator.permutation(np.arange(1, len(self.tours.nodes), dtype=np.uint32))
        batches = np.array_split(order, 1 + len(order) ** 2 // PLACES_A_CALL)
        weight_draw = generator.uniform(-1, 1)
        self._begin(member.links, self.goal.weighted(self.graph, penalties, weight_draw), seed)
        if not self._complete(member, batches):
            return
        if cooling.steps:
            self._anneal(member, cooling)
            self.descend(member, batches)
        member.links = self.links()
        member.penalties = self.tours.penalties.copy()
        self._finish(member)
        if self.goal.tops_up:
            self._top_up(member, batches, seed)

    def breed(
        self, member: Member, mate: Nodes, population: Nodes, penalties: Penalties, seed: int
    ) -> None:
        """Replace the member by its best child with the mate."""
        self._begin(member.links, penalties, seed)
        scratch = self.child, self.cycles, self.agenda, self.move, self.rng
        member.children = breed(
            self.graph, self.tours, *scratch, member.record, member.links, mate, population
        )
        restore(self.graph, self.tours, member.links)
        self._finish(member)

    def score(self, links: Nodes) -> Score:
        member = Member.starting_from(links)
        restore(self.graph, self.tours, links)
        remember(self.graph, self.tours, member.record)
        return member.score

    def _top_up(self, member: Member, batches: list[Nodes], seed: int) -> None:
        """Allow no excess at all: drop stops until there is a record, and add what still fits."""
        strict = scaled(self.graph, first_penalties(self.graph), np.inf)
        if member.score == NO_SCORE:
            self._begin(member.links, strict, seed)
            steps = member.steps + len(self.graph.lengths)
            self._anneal(member, Cooling(steps, 1.0, 1.0, penalty_travel=0))
        if member.score < NO_SCORE:
            self._begin(member.record.links, strict, seed)
            self._complete(member, batches)

    def _complete(self, member: Member, batches: list[Nodes]) -> bool:
        """Whether it had the time."""
        strictness = BUILDING_STRICTNESS if self.graph.windowed else 1
        self.tours.penalties[:] *= strictness
        for batch in batches:
            stops = batch[batch < len(self.graph.lengths)]
            complete(self.graph, self.tours, self.space, self.rng, stops)
            if len(batches) > 1 and not self.carry_on(member):
                return False
        self.tours.penalties[:] /= strictness
        self.descend(member, batches)
        return True

    def descend(self, member: Member, batches: list[Nodes]) -> None:
        remember(self.graph, self.tours, member.record)
        for batch in [] if self.graph.windowed else batches:
            descend_from(self.graph, self.tours, self.agenda, self.move, batch)
            remember(self.graph, self.tours, member.record)
            if not self.carry_on(member):
                break

    def _anneal(self, member: Member, cooling: Cooling) -> None:
        unit = self.goal.temperature_unit(self.graph, self.tours.penalties)
        pace = max(PENALTY_PACE, min(FASTEST_PACE, cooling.penalty_travel / cooling.steps))
        began, steps = now(), min(STEPS_A_CALL, math.ceil(cooling.steps / LEAST_CALLS))
        while member.steps < cooling.steps and self.carry_on(member):
            late = (now() - began) / max(1e-9, cooling.seconds)
            if late >= 1:
                break
            share = max(late, (member.steps + steps) / cooling.steps)
            hot, cold = (
                unit * cooling.temperature(max(late, done / cooling.steps))
                for done in (member.steps, member.steps + steps)
            )
            ceiling = (
                cooling.ceiling * CEILING_RISE ** (share**2)
                if member.score == NO_SCORE
                else HIGHEST
            )
            graph = self._aimed(self.goal.followed(self.graph, self.tours))
            own = math.ceil(steps / (1 + cooling.chained))
            spell = Spell(own, hot, (cold / hot) ** (1 / own), pace, min(ceiling, HIGHEST))
            anneal(graph, self.tours, self.space, self.rng, member.record, spell)
            if cooling.chained:
                scratch = self.chains, self.move, self.rng
                anneal_by_chains(graph, self.tours, *scratch, member.record, spell)
            member.steps += steps
        self._aimed(self.graph)

    def _aimed(self, graph: Graph) -> Graph:
        """Count the excess again, as the goal's limit may have moved."""
        if not self.goal.follows_cost:
            restore(graph, self.tours, self.links())
        return graph

    def links(self) -> Nodes:
        return np.append(self.tours.nodes["next"], self.tours.routes["vehicle"].astype(np.uint32))

    def _begin(self, links: Nodes, penalties: Penalties, seed: int) -> None:
        self.tours.penalties[:] = penalties
        # Nothing of its last task may count, or the plan would depend on the threads.
        self.rng[0], self.agenda.tried[0], self.space.long_arc_count[0] = seed, 0, 0
        self.tours.nodes["previous"] = 0
        restore(self.graph, self.tours, links)

    def _finish(self, member: Member) -> None:
        totals = self.tours.totals[0]
        member.cost, member.excess = int(totals["cost"]), totals["excess"].copy()
        member.arcs_tried = int(self.agenda.tried[0])
        self.carry_on(member)


def _empty(arrays: type[Arrays], length: int, dtype: type) -> Arrays:
    return arrays(*np.zeros((len(arrays._fields), length), dtype))  # type: ignore[attr-defined]
