"""The search's accounts: the work that is spent and left, and the best solution, its champion."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Model, Resource, Routes
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL
from advrp.model.variants import priced_by
from advrp.solvers.search.goals import goal_of
from advrp.solvers.search.graph.from_model import graph_of
from advrp.solvers.search.population import Population
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.links import links_of, routes_of
from advrp.solvers.search.solution.penalties import HIGHEST, Penalties
from advrp.solvers.search.solution.record import NO_COST, NO_SCORE, Score
from advrp.solvers.search.threads import Threads

CEILING_GROWTH = 1.4


@dataclass(frozen=True)
class Effort:
    steps: float = math.inf
    by_work: bool = True  # whether tasks are charged their steps, or else their seconds
    attempts: int = 1  # each with so many steps, until there is a plan
    threads: int = 1
    share: float = 1  # of the seconds that are left, which the search may count on
    lent: Callable[[], bool] = bool  # whether the bound has one of the threads just now


def breeds(model: Model) -> bool:
    """A child's parents must serve the same stops. With windows or types, few children are good."""
    return not (model.prizes or model.windows or len(model.types) > 1)


class SearchState:
    def __init__(self, monitor: Monitor, assignment: Assignment, seed: int, effort: Effort) -> None:
        self.monitor, self.effort, self.model = monitor, effort, monitor.model.cautious
        if self.model.has_fleet and monitor.best.objective != TOTAL:
            # A dear vehicle must not stand in the goal's way. Its cost counts only among ties.
            self.model = priced_by(self.model, Resource.LENGTH)
        self.goal = goal_of(monitor.best.objective, self.model)
        self.graph = self.goal.set_in(graph_of(self.model, assignment))  # with the user's limits
        self.threads = Threads(self.graph, self.goal, monitor, effort.threads, effort.lent)
        self.rng = np.random.default_rng(seed)
        self.work, self.seconds = 0, 0.0
        self.suits_chains = False  # whether the assignment is anything like a plan
        self.breeds = breeds(self.model)
        self.champion: Routes = []
        self.score = NO_SCORE
        self.nearest: Routes = []  # the least in excess, while there is no champion
        self._tried = False
        self._least_excess, self._ceiling = math.inf, 1 / CEILING_GROWTH
        self.aim(NO_COST)

    def close(self) -> None:
        self.threads.close()

    @property
    def finished(self) -> bool:
        return self.threads.halted or self.monitor.should_stop() or self.work >= self.effort.steps

    @property
    def seconds_left(self) -> float:
        return self.effort.share * self.monitor.clock.seconds_left

    @property
    def speed(self) -> float:
        """In steps a second."""
        return max(1, self.work) / max(1e-9, self.seconds)

    @property
    def work_left(self) -> float:
        return max(0, min(self.effort.steps - self.work, self.speed * self.seconds_left))

    def ceiling(self) -> float:
        """On the next annealing's penalties, while there is no plan.

        Penalties that rose freely would then freeze it. Each attempt gets a higher ceiling.
        """
        # With vehicles to spare, high penalties nearly always give a plan at the first attempt.
        easy, self._tried = len(self.nearest) < self.model.most and not self._tried, True
        mixed = len(self.model.types) > 1  # an excess must then outweigh a dearer vehicle
        if self.champion or easy or mixed or not self.goal.follows_cost:
            return math.inf
        self._ceiling = min(HIGHEST, CEILING_GROWTH * self._ceiling)
        return self._ceiling

    def population(self, penalties: Penalties) -> Population:
        return Population(self.threads, self.rng, penalties)

    def links(self, routes: Routes) -> Nodes:
        return links_of(routes, self.model.size, self.model.most)

    def routes(self, links: Nodes) -> Routes:
        return routes_of(links, self.model.size)

    def aim(self, amount: int) -> None:
        self.threads.aim(self.goal.aimed(self.graph, amount))

    def score_of(self, routes: Routes) -> Score:
        return self.threads.workers[0].score(self.links(routes))

    def offer(self, routes: Routes, score: Score) -> None:
        if score < self.score:
            self.champion, self.score = routes, score
            self.monitor.best.offer(routes)
            self.aim(score[0] - 1)

    def take_stock(self, population: Population, work: int) -> None:
        self.work += work
        if population.best_score < self.score:
            self.offer(self.routes(population.best.record.links), population.best_score)
        for member in population.members if self.score == NO_SCORE else ():
            excess = float(member.excess @ self.graph.units)
            if member.cost < NO_COST and excess < self._least_excess:
                self._least_excess, self.nearest = excess, self.routes(member.links)
                self.monitor.best.offer(self.nearest)
