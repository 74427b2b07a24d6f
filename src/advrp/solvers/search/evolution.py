"""The search as a whole: rounds of raising a population and breeding it until it stalls.

Two styles of round take turns, and the one that has done better gets most of the work. A wide
round breeds many plain local optima, which suits a few long routes. A deep round first anneals
each of a few members, which suits many short routes and tight loads. Each is larger than its last.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from advrp.model.model import Routes
from advrp.solvers.search.goal import aimed
from advrp.solvers.search.graph import COST
from advrp.solvers.search.population import Population
from advrp.solvers.search.prices import Prices, first_prices
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.sums import LOST
from advrp.solvers.search.threads import Threads
from advrp.solvers.search.tours import NO_COST, links_of, routes_of
from advrp.solvers.search.worker import NO_SCORE, Cooling, Member

HOT, WARM, COLD = 2.5, 1.0, 0.12  # temperatures, in detours
PILOT_STEPS = 2000
REACHES = 0.9, 0.5, 0.25, 0.1, 0.05, 0.02  # the shares by which the pilot aims below its best
FEW_ROUTES = 6  # up to this many, the wide style goes first
FAVOUR = 4  # the work that the better style gets, for each unit that the other does
PATIENCE = 15  # generations without a record

# The first round of each style, and how much larger each next one is. Larger rounds end better,
# and take longer to give anything.
DEEP_MEMBERS, DEEP_STEPS_A_STOP, DEEP_GROWTH = 10, 20, 6
WIDE_MEMBERS, WIDE_GROWTH = 30, 1.5
# The work, for each member and stop, that a round needs in order to converge.
DEEP_WORK, WIDE_WORK = 35, 10
# And that which breeding gets before it must set records to go on, without and with the champion.
BREEDING_WORK, CHAMPION_WORK = 20, 5
LAST_ROUND = 1 / 4  # a round that takes this share of what is left takes all of it
CUT_SHORT = 0.6  # a round with less than this share of its members starts from the champion
# Few members have little to gain by breeding, so each takes only this share from the annealing.
BREEDING_SHARE_A_MEMBER, LEAST_ANNEALING_SHARE = 1 / 16, 0.55


@dataclass
class Style:
    members: int
    steps_a_stop: int
    prices: Prices
    best: int = NO_COST  # found by its own members
    work: int = 0


class Evolution:
    def __init__(self, threads: Threads, seed: int, budget: float) -> None:
        self.threads, self.monitor, self.budget = threads, threads.monitor, budget
        self.size, self.slots = self.monitor.model.size, self.monitor.model.most
        self.rng = np.random.default_rng(seed)
        self.work = 0
        self.nothing = links_of([], self.size, self.slots)
        self.champion, self.champion_score = self.nothing, NO_SCORE
        self._least_excess = math.inf
        self._began = self.monitor.seconds
        self._graph = threads.graph  # with the goal's own limit
        threads.aim(aimed(self._graph, NO_COST))

    def run(self, start: Routes | None) -> Iterator[None]:
        """Yields whenever the threads are at rest."""
        # A short pilot gives a first plan, the prices and the speed.
        pilot = Population(self.threads, self.rng, first_prices(self.threads.graph))
        origin = links_of(start or [], self.size, self.slots)
        self._take_stock(
            pilot, pilot.add([origin], Cooling(int(min(self.budget, PILOT_STEPS)), COLD, COLD))
        )
        yield
        if self._graph.goal not in (COST, LOST):
            yield from self._close_in(pilot)

        deep = Style(DEEP_MEMBERS, DEEP_STEPS_A_STOP, pilot.prices)
        wide = Style(WIDE_MEMBERS, 0, first_prices(self.threads.graph))
        wide_first = len(routes_of(pilot.best.links, self.size)) <= FEW_ROUTES
        wide.best -= wide_first
        started = [pilot.best.links] if start else []
        while not self.finished:
            lead = FAVOUR ** ((deep.best < wide.best) - (wide.best < deep.best))
            wide_fits = self.breeds and self.work_left > WIDE_WORK * wide.members * self.size
            style = wide if wide_fits and deep.work + wide_first > lead * wide.work else deep
            before = self.work
            yield from self._round(style, started)
            style.work += self.work - before
            style.members = int(style.members * (WIDE_GROWTH if style is wide else 1))
            style.steps_a_stop *= DEEP_GROWTH
            started = []

    def _close_in(self, pilot: Population) -> Iterator[None]:
        """Short annealings, aimed ever nearer to the best, bring the goal's limit down quickly."""
        for reach in REACHES:
            if self.finished or self.champion_score == NO_SCORE:
                break
            best = self.champion_score[0]
            aim = max(self.monitor.bound or 0, int(best * (1 - reach)))
            self.threads.aim(aimed(self._graph, aim))
            steps = int(min(self.budget / len(REACHES), PILOT_STEPS))
            self._take_stock(pilot, pilot.add([self.champion], Cooling(steps, WARM, COLD)))
            yield
        self.threads.aim(aimed(self._graph, self.champion_score[0] - 1))

    @property
    def breeds(self) -> bool:
        """The crossover needs parents that serve the same stops."""
        return not self._graph.optional

    @property
    def spent(self) -> float:
        return min(
            1.0, max(self.work / self.budget, self.monitor.seconds / self.monitor.time_limit)
        )

    @property
    def finished(self) -> bool:
        return (
            self.threads.halted or self.monitor.should_stop(self.spent) or self.work >= self.budget
        )

    @property
    def work_left(self) -> float:
        speed = self.work / max(1e-9, self.monitor.seconds - self._began)
        return max(0, min(self.budget - self.work, speed * self.monitor.seconds_left))

    def _round(self, style: Style, started: list[Nodes]) -> Iterator[None]:
        count, cooling = self._dimensions(style)
        origin, warm = self.nothing, replace(cooling, hot=WARM)
        if (
            cooling.steps
            and style.work
            and count < CUT_SHORT * style.members
            and self.champion_score < NO_SCORE
        ):
            origin, cooling = self.champion, warm  # too little is left to catch up from nothing
        population = Population(self.threads, self.rng, style.prices)
        if started:
            self._take_stock(population, population.add(started, warm))
        self._take_stock(population, population.add([origin] * (count - len(started)), cooling))
        style.prices = population.prices
        yield

        yield from self._breed(
            population, PATIENCE, count * max(BREEDING_WORK * self.size, cooling.steps // 2)
        )
        style.best = min(style.best, population.best_score[0])
        if self.champion_score < population.best_score:
            # Brought in any sooner, the champion would take the population over.
            population.members.append(Member.starting_from(self.champion))
            population.converged = False
            yield from self._breed(population, PATIENCE // 2, count * CHAMPION_WORK * self.size)
        if not style.steps_a_stop:
            style.prices = population.prices

    def _dimensions(self, style: Style) -> tuple[int, Cooling]:
        """The round's size, cut to the work that is left so that it has the time to converge."""
        workers, left, count = len(self.threads.workers), self.work_left, style.members
        if style.steps_a_stop:
            count = max(2, min(count, int(left / (DEEP_WORK * self.size))))
        annealing_share = max(
            LEAST_ANNEALING_SHARE, 1 - self.breeds * count * BREEDING_SHARE_A_MEMBER
        )
        turns = math.ceil(count / workers)
        if self.monitor.time_limit < math.inf:  # else the threads must not change the plan
            count = turns * workers
        steps = style.steps_a_stop * self.size
        if steps * count > LAST_ROUND * left:
            steps = int(annealing_share * left / count)
        seconds = self.monitor.seconds_left * (1 + annealing_share) / 2 / turns
        return count, Cooling(steps, HOT, COLD, seconds)

    def _breed(self, population: Population, patience: int, fair_work: int) -> Iterator[None]:
        """Until it stalls. Past its fair share of work, it goes on only while it sets records."""
        stalled, began = 0, self.work
        while self.breeds and stalled < patience and not population.converged and not self.finished:
            before = population.best_score
            self._take_stock(population, population.breed())
            stalled = 0 if population.best_score < before else stalled + 1
            leading = population.best_score == self.champion_score < NO_SCORE
            if self.work - began > fair_work and not (leading and stalled <= patience // 2):
                break
            yield

    def _take_stock(self, population: Population, work: int) -> None:
        self.work += work
        if population.best_score < self.champion_score:
            self.champion, self.champion_score = (
                population.best.record.links.copy(),
                population.best_score,
            )
            self.monitor.offer(routes_of(self.champion, self.size))
            self.threads.aim(aimed(self._graph, self.champion_score[0] - 1))
        for member in population.members if self.champion_score == NO_SCORE else ():
            excess = float(member.over @ self.threads.graph.units)
            if member.cost < NO_COST and excess < self._least_excess:
                self._least_excess = excess
                self.monitor.offer(routes_of(member.links, self.size))
