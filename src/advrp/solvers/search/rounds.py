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
class Parameters:
    """A strategy's next round."""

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
    has_run: bool = False

    @classmethod
    def deep(cls, penalties: Penalties) -> "Parameters":
        return cls(penalties, 10, 20, Cooling(0, HOT, COLD), growth=(1, 6))

    @classmethod
    def long(cls, penalties: Penalties, windowed: bool) -> "Parameters":
        parameters = cls(
            penalties, 1, 100, Cooling(0, HOT, COLD), (3, 3), least_work=LONG_WORK, breeding=0
        )
        if windowed:  # one long annealing ends better than a short one and then another
            return replace(
                parameters, cooling=Cooling(0, WINDOWED_HOT, WINDOWED_COLD), last_round=0.06
            )
        return parameters

    @classmethod
    def wide(cls, penalties: Penalties) -> "Parameters":
        return cls(penalties, 30, 0, Cooling(0, HOT, COLD), growth=(1.5, 1))

    @classmethod
    def chained(cls, penalties: Penalties, origin: Routes) -> "Parameters":
        """It is cool, since no annealing could find its way back to the assignment."""
        return cls(penalties, 1, 10, Cooling(0, 0.4, 0.03, chained=True), (1, 3), origin)

    def grow(self) -> None:
        self.members = int(self.members * self.growth[0])
        self.steps_a_stop *= self.growth[1]
        self.started, self.has_run = [], True


def run_round(state: SearchState, parameters: Parameters, share: float) -> Iterator[None]:
    """With at most this share of what is left. Yields whenever the threads are at rest."""
    work, seconds, began = share * state.work_left, share * state.seconds_left, state.work
    ends = state.monitor.clock.share(share).limit, began + share * (state.effort.steps - began)
    count, cooling, last = _dimensions(state, parameters, work, seconds)
    cooling = replace(cooling, ceiling=state.ceiling())
    if cooling.ceiling < math.inf and not parameters.origin:
        cooling = replace(cooling, hot=STUCK_HEAT * cooling.hot, cold=STUCK_HEAT * cooling.cold)
    origin, warm = parameters.origin, replace(cooling, hot=min(WARM, cooling.hot))
    cut_short = (
        parameters.has_run and parameters.breeding and count < CUT_SHORT * parameters.members
    )
    if cooling.steps and cut_short and state.champion:
        origin, cooling = state.champion, warm  # too little is left to catch up from nothing
    population = state.population(parameters.penalties)
    if parameters.started:
        state.take_stock(population, population.add(parameters.started, warm))
    origins = [state.links(origin)] * max(bool(parameters.origin), count - len(parameters.started))
    state.take_stock(population, population.add(origins, cooling))
    parameters.penalties = population.penalties
    yield

    size = state.model.size
    fair_work = int(
        min(work, count * max(BREEDING_WORK * size, cooling.steps * 8 * parameters.breeding))
    )
    yield from _breed(state, population, PATIENCE, fair_work)
    if state.score < population.best_score:
        # Brought in any sooner, the champion would take the population over.
        population.members.append(Member.starting_from(state.links(state.champion)))
        population.converged = False
        yield from _breed(state, population, PATIENCE // 2, count * CHAMPION_WORK * size)
    if not cooling.steps:
        parameters.penalties = population.penalties
    elif parameters.refining:
        early = (
            EARLY_REFINING * (state.work - began) * parameters.refining / (1 - parameters.refining)
        )
        if not last:
            ends = ends[0], state.work + early
        yield from refine(state, parameters.penalties, *ends)


def _dimensions(
    state: SearchState, parameters: Parameters, work: float, seconds: float
) -> tuple[int, Cooling, bool]:
    """The round's size, cut so that it has the time to converge, and whether it is the last."""
    left, count, size = work * (1 - parameters.refining), parameters.members, state.model.size
    if parameters.steps_a_stop:
        count = int(max(1, min(count, left / (parameters.least_work * size))))
    breeding_share = 0 if state.graph.optional else count * parameters.breeding
    annealing_share = max(LEAST_ANNEALING_SHARE, 1 - breeding_share)
    count, steps = state.threads.rounded_up(count), parameters.steps_a_stop * size
    last = steps * count > parameters.last_round * left
    if last:
        steps = int(annealing_share * left / count)
    seconds *= (1 - parameters.refining) * (1 + annealing_share) / 2
    turns = math.ceil(count / state.threads.count)
    return count, replace(parameters.cooling, steps=steps, seconds=seconds / turns), last


def _breed(
    state: SearchState, population: Population, patience: int, fair_work: int
) -> Iterator[None]:
    """Until it stalls. Past its fair share of work, it goes on only while it sets records."""
    stalled, began = 0, state.work
    while not state.graph.optional and stalled < patience and not population.converged:
        before = population.best_score
        state.take_stock(population, population.breed())
        stalled = 0 if population.best_score < before else stalled + 1
        leading = population.best_score == state.score < NO_SCORE
        yield
        if state.work - began > fair_work and not (leading and stalled <= patience // 2):
            break
