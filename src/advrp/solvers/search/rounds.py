"""One round: raise a population, breed it until it stalls, and then refine the champion."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from advrp.model.model import Routes
from advrp.solvers.search.population import Population
from advrp.solvers.search.refinement import refine
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.penalties import Penalties
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.state import SearchState
from advrp.solvers.search.worker import Cooling, Member

HOT, WARM, COLD = 5.0, 1.0, 0.12  # temperatures, in detours
# A long annealing has so many steps for each pair of stops, but at most so many for each stop.
LONG_STEPS, MOST_LONG_STEPS = 12, 2000
STUCK_HEAT = 3  # times as much while there is no plan: all routes must find their places at once
PATIENCE = 15  # generations without a record
DEEP_WORK = 50  # for each member and stop. Short of that, a round has fewer members
# And that which breeding gets before it must set records to go on, without and with the champion.
BREEDING_WORK, CHAMPION_WORK = 20, 5
LAST_ROUND = 1 / 4  # a round that takes this share of what is left takes all of it
# Few members have little to gain by breeding, so each takes only this share from the annealing.
BREEDING_SHARE_A_MEMBER, LEAST_ANNEALING_SHARE = 1 / 16, 0.55
ANOTHER_ROUND = 0.6  # of this one's work, which must be left for it. Else the refinement gets that


@dataclass
class Parameters:
    """A strategy's next round."""

    penalties: Penalties
    members: int
    steps_a_stop: int
    cooling: Cooling
    growth: tuple[float, float]  # of the members and of the steps, from one round to the next
    origin: Routes = field(default_factory=list)
    started: list[Nodes] = field(default_factory=list)  # members that the user's start gives
    refining: float = 0  # its share of the last round
    breeding: float = BREEDING_SHARE_A_MEMBER
    last_round: float = LAST_ROUND
    has_run: bool = False

    @classmethod
    def deep(cls, penalties: Penalties) -> "Parameters":
        return cls(penalties, 10, 20, Cooling(0, HOT, COLD), growth=(1, 6))

    @classmethod
    def long(cls, penalties: Penalties, size: int) -> "Parameters":
        steps, cooling = min(MOST_LONG_STEPS, LONG_STEPS * size), Cooling(0, HOT, COLD)
        return cls(penalties, 1, steps, cooling, (1, 1.2), breeding=0, last_round=0.5)

    @classmethod
    def wide(cls, penalties: Penalties) -> "Parameters":
        return cls(penalties, 30, 0, Cooling(0, HOT, COLD), growth=(1.5, 1))

    @classmethod
    def chained(cls, penalties: Penalties, origin: Routes) -> "Parameters":
        """It is cool, since no annealing could find its way back to the assignment."""
        return cls(penalties, 1, 10, Cooling(0, 0.4, 0.03, chained=True), (1, 3), origin)

    def grow(self) -> None:
        self.members = int(self.members * self.growth[0])
        self.steps_a_stop = int(self.steps_a_stop * self.growth[1])
        self.started, self.has_run = [], True


def run_round(state: SearchState, parameters: Parameters, share: float) -> Iterator[None]:
    """With at most this share of what is left. Yields whenever the threads are at rest."""
    began, work = state.work, share * state.work_left
    last_second = state.monitor.clock.share(share).limit
    last_work = began + share * (state.effort.steps - began)
    count, cooling = _dimensions(state, parameters, share)
    population = _raised(state, parameters, count, cooling)
    yield

    size = state.model.size
    fair_work = count * max(BREEDING_WORK * size, cooling.steps * 8 * parameters.breeding)
    yield from _breed(state, population, PATIENCE, min(work, fair_work))
    if state.breeds and state.score < population.best_score:
        # Brought in any sooner, the champion would take the population over.
        population.members.append(Member.starting_from(state.links(state.champion)))
        population.converged = False
        yield from _breed(state, population, PATIENCE // 2, count * CHAMPION_WORK * size)
    if not cooling.steps:
        parameters.penalties = population.penalties
    elif parameters.refining:
        due = (state.work - began) * parameters.refining / (1 - parameters.refining)
        if state.work_left > due + ANOTHER_ROUND * (state.work - began + due):
            last_work = min(last_work, state.work + due)
        found = population.best_score < NO_SCORE
        routes = state.routes(population.best.record.links) if found else []
        yield from refine(state, routes, parameters.penalties, last_second, last_work)


def _dimensions(state: SearchState, parameters: Parameters, share: float) -> tuple[int, Cooling]:
    """The round's members and their annealing, cut so that it has the time to converge."""
    share, count, size = share * (1 - parameters.refining), parameters.members, state.model.size
    left, steps = share * state.work_left, parameters.steps_a_stop * size
    if steps:
        count = int(max(1, min(count, left / (DEEP_WORK * size))))
    annealing = max(LEAST_ANNEALING_SHARE, 1 - count * parameters.breeding * state.breeds)
    count = state.threads.rounded_up(count)
    if steps * count > parameters.last_round * left:
        # The pilot is too short to show the speed, so in a first round the clock does the cutting.
        wanted = min(steps, annealing * share * (state.effort.steps - state.work) / count)
        steps = int(max(annealing * left / count, 0 if parameters.has_run else wanted))
    seconds = share * state.seconds_left * (1 + annealing) / 2
    turns = math.ceil(count / state.threads.count)
    return count, replace(parameters.cooling, steps=steps, seconds=seconds / turns)


def _raised(state: SearchState, parameters: Parameters, count: int, cooling: Cooling) -> Population:
    cooling = replace(cooling, ceiling=state.ceiling())
    if cooling.ceiling < math.inf and not parameters.origin:
        cooling = replace(cooling, hot=STUCK_HEAT * cooling.hot, cold=STUCK_HEAT * cooling.cold)
    population = state.population(parameters.penalties)
    if parameters.started:
        warm = replace(cooling, hot=min(WARM, cooling.hot))
        state.take_stock(population, population.add(parameters.started, warm))
    count = max(bool(parameters.origin), count - len(parameters.started))
    origins = [state.links(parameters.origin)] * count
    state.take_stock(population, population.add(origins, cooling))
    if population.best_score < NO_SCORE:  # else they have only risen, and would freeze the next
        parameters.penalties = population.penalties
    return population


def _breed(
    state: SearchState, population: Population, patience: int, fair_work: float
) -> Iterator[None]:
    """Until it stalls. Past its fair share of work, it goes on only while it sets records."""
    stalled, began = 0, state.work
    while state.breeds and stalled < patience and not population.converged:
        before = population.best_score
        state.take_stock(population, population.breed())
        stalled = 0 if population.best_score < before else stalled + 1
        leading = population.best_score == state.score < NO_SCORE
        yield
        if state.work - began > fair_work and not (leading and stalled <= patience // 2):
            break
