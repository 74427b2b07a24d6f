"""One round: raise a population, breed it until it stalls, and then refine the champion."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from advrp.model.model import Routes
from advrp.solvers.search.ledger import Ledger
from advrp.solvers.search.population import Population
from advrp.solvers.search.refinement import refine
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.penalties import Penalties
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.worker import Cooling, Member

HOT, WARM, COLD = 5.0, 1.0, 0.12  # temperatures, in detours
WINDOWED_HOT, WINDOWED_COLD = 10.0, 0.2  # windows make a move dearer than its arcs suggest
STUCK_HEAT = 3  # times as much while there is no plan: all routes must find their places at once
PATIENCE = 15  # generations without a record
DEEP_WORK, LONG_WORK = 50, 450  # for each member and stop, which those rounds need
# And that which breeding gets before it must set records to go on, without and with the champion.
BREEDING_WORK, CHAMPION_WORK = 20, 5
LAST_ROUND = 1 / 4  # a round that takes this share of what is left takes all of it
CUT_SHORT = 0.6  # a round with less than this share of its members starts from the champion
# Few members have little to gain by breeding, so each takes only this share from the annealing.
BREEDING_SHARE_A_MEMBER, LEAST_ANNEALING_SHARE = 1 / 16, 0.55
EARLY_REFINING = 0.5  # an earlier round's share, against the last one's


@dataclass
class Recipe:
    """A style's next round."""

    penalties: Penalties
    members: int
    steps_a_stop: int
    cooling: Cooling
    growth: tuple[float, int]  # of the members and of the steps, from one round to the next
    origin: Routes = field(default_factory=list)
    started: list[Nodes] = field(default_factory=list)  # members that the user's start gives
    refining: float = 0  # its share of the last round
    least_work: int = DEEP_WORK  # for each member and stop. Short of that, there are fewer members
    breeding: float = BREEDING_SHARE_A_MEMBER
    last_round: float = LAST_ROUND
    played: bool = False

    @classmethod
    def deep(cls, penalties: Penalties) -> "Recipe":
        return cls(penalties, 10, 20, Cooling(0, HOT, COLD), growth=(1, 6))

    @classmethod
    def long(cls, penalties: Penalties, windowed: bool) -> "Recipe":
        recipe = cls(
            penalties, 1, 100, Cooling(0, HOT, COLD), (3, 3), least_work=LONG_WORK, breeding=0
        )
        if windowed:  # one long annealing ends better than a short one and then another
            return replace(recipe, cooling=Cooling(0, WINDOWED_HOT, WINDOWED_COLD), last_round=0.06)
        return recipe

    @classmethod
    def wide(cls, penalties: Penalties) -> "Recipe":
        return cls(penalties, 30, 0, Cooling(0, HOT, COLD), growth=(1.5, 1))

    @classmethod
    def chained(cls, penalties: Penalties, origin: Routes) -> "Recipe":
        """It is cool, since no annealing could find its way back to the assignment."""
        return cls(penalties, 1, 10, Cooling(0, 0.4, 0.03, chained=True), (1, 3), origin)

    def grow(self) -> None:
        self.members = int(self.members * self.growth[0])
        self.steps_a_stop *= self.growth[1]
        self.started, self.played = [], True


def play(ledger: Ledger, recipe: Recipe, share: float) -> Iterator[None]:
    """With at most this share of what is left. Yields whenever the threads are at rest."""
    work, seconds, began = share * ledger.work_left, share * ledger.seconds_left, ledger.work
    ends = ledger.monitor.clock.share(share).limit, began + share * (ledger.effort.steps - began)
    count, cooling, last = _dimensions(ledger, recipe, work, seconds)
    cooling = replace(cooling, ceiling=ledger.ceiling())
    if cooling.ceiling < math.inf and not recipe.origin:
        cooling = replace(cooling, hot=STUCK_HEAT * cooling.hot, cold=STUCK_HEAT * cooling.cold)
    origin, warm = recipe.origin, replace(cooling, hot=min(WARM, cooling.hot))
    cut_short = recipe.played and recipe.breeding and count < CUT_SHORT * recipe.members
    if cooling.steps and cut_short and ledger.champion:
        origin, cooling = ledger.champion, warm  # too little is left to catch up from nothing
    population = ledger.population(recipe.penalties)
    if recipe.started:
        ledger.take_stock(population, population.add(recipe.started, warm))
    origins = [ledger.links(origin)] * max(bool(recipe.origin), count - len(recipe.started))
    ledger.take_stock(population, population.add(origins, cooling))
    recipe.penalties = population.penalties
    yield

    size = ledger.model.size
    fair_work = int(
        min(work, count * max(BREEDING_WORK * size, cooling.steps * 8 * recipe.breeding))
    )
    yield from _breed(ledger, population, PATIENCE, fair_work)
    if ledger.score < population.best_score:
        # Brought in any sooner, the champion would take the population over.
        population.members.append(Member.starting_from(ledger.links(ledger.champion)))
        population.converged = False
        yield from _breed(ledger, population, PATIENCE // 2, count * CHAMPION_WORK * size)
    if not cooling.steps:
        recipe.penalties = population.penalties
    elif recipe.refining:
        early = EARLY_REFINING * (ledger.work - began) * recipe.refining / (1 - recipe.refining)
        if not last:
            ends = ends[0], ledger.work + early
        yield from refine(ledger, recipe.penalties, *ends)


def _dimensions(
    ledger: Ledger, recipe: Recipe, work: float, seconds: float
) -> tuple[int, Cooling, bool]:
    """The round's size, cut so that it has the time to converge, and whether it is the last."""
    left, count, size = work * (1 - recipe.refining), recipe.members, ledger.model.size
    if recipe.steps_a_stop:
        count = int(max(1, min(count, left / (recipe.least_work * size))))
    breeding_share = 0 if ledger.graph.optional else count * recipe.breeding
    annealing_share = max(LEAST_ANNEALING_SHARE, 1 - breeding_share)
    count, steps = ledger.threads.rounded_up(count), recipe.steps_a_stop * size
    last = steps * count > recipe.last_round * left
    if last:
        steps = int(annealing_share * left / count)
    seconds *= (1 - recipe.refining) * (1 + annealing_share) / 2
    turns = math.ceil(count / ledger.threads.count)
    return count, replace(recipe.cooling, steps=steps, seconds=seconds / turns), last


def _breed(ledger: Ledger, population: Population, patience: int, fair_work: int) -> Iterator[None]:
    """Until it stalls. Past its fair share of work, it goes on only while it sets records."""
    stalled, began = 0, ledger.work
    while not ledger.graph.optional and stalled < patience and not population.converged:
        before = population.best_score
        ledger.take_stock(population, population.breed())
        stalled = 0 if population.best_score < before else stalled + 1
        leading = population.best_score == ledger.score < NO_SCORE
        yield
        if ledger.work - began > fair_work and not (leading and stalled <= patience // 2):
            break
