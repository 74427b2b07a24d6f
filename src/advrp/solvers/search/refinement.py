"""What follows an annealing: trials with fewer routes, and the decomposition.

An annealing opens a route easily and hardly ever closes one, since nothing is gained until the
last stop has left it. So a route is taken away by force, wherever the others have the room.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from advrp.model.model import Model, Resource, Routes
from advrp.solvers.search.decomposition import Decomposition
from advrp.solvers.search.solution.penalties import Penalties
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.state import SearchState
from advrp.solvers.search.worker import Cooling, Member

TRIALS = 0.08, 0.12  # the shares of the refinement that go to trials with fewer routes
TRIAL_HOT, TRIAL_COLD = 5.0, 0.12  # in detours
TOLERANCE = 20  # detours by which a trial may cost more: tighter routes have more left to gain
MENDING, MENDING_HOT, MENDING_COLD = 0.04, 1.5, 0.2  # the share and temperatures of each attempt
ROOM = 0.15  # of a mean stop, which even a well filled route leaves unused


def refine(
    state: SearchState, routes: Routes, penalties: Penalties, last_second: float, last_work: float
) -> Iterator[None]:
    """Improve a round's plan until either is reached. With none, mend the nearest attempt first."""
    clock = state.monitor.clock
    seconds = state.effort.share * (last_second - clock.seconds)
    work = min(last_work - state.work, state.speed * seconds)

    def goes_on() -> bool:
        return clock.seconds < last_second and state.work < last_work

    while not state.champion and goes_on():
        cooling = Cooling(math.ceil(MENDING * work), MENDING_HOT, MENDING_COLD)
        _try(state, state.nearest, penalties, replace(cooling, chained=state.suits_chains))
        yield
    routes = yield from _trials(state, routes or state.champion, penalties, work, seconds)
    yield from Decomposition(state, routes, penalties).run(goes_on)


def _trials(
    state: SearchState, routes: Routes, penalties: Penalties, work: float, seconds: float
) -> Generator[None, None, Routes]:
    """Gives the plan to go on with."""
    model, goal = state.model, state.goal
    worthwhile = len(model.types) == 1 or goal.wants_fewer_routes  # else the mix is what matters
    for share in TRIALS if routes and goal.follows_cost and worthwhile else ():
        spare = len(routes) - routes_needed(model, routes)
        if goal.wants_fewer_routes and len(routes) > model.fewest:
            spare, share = max(spare, 1), 2 * share
        if spare <= 0:
            break
        kept = sorted(routes, key=model.usage[Resource.LENGTH].of)[math.ceil(spare / 2) :]
        state.threads.aim(state.graph._replace(most=len(kept)))
        cooling = Cooling(math.ceil(share * work), TRIAL_HOT, TRIAL_COLD, share * seconds)
        trial = _try(state, kept, penalties, cooling)
        state.threads.aim(state.graph)
        if (
            trial.score < NO_SCORE
            and trial.score[1] <= model.cost(routes) + TOLERANCE * state.graph.detour
        ):
            routes = state.routes(trial.record.links)
        yield
    return routes


def _try(state: SearchState, routes: Routes, penalties: Penalties, cooling: Cooling) -> Member:
    """Anneal these routes on each thread, with a share of the steps. Gives the best outcome."""
    count, population = state.threads.rounded_up(1), state.population(penalties)
    cooling = replace(cooling, steps=math.ceil(cooling.steps / count), ceiling=state.ceiling())
    state.take_stock(population, population.add([state.links(routes)] * count, cooling))
    return population.best


def routes_needed(model: Model, routes: Routes) -> int:
    """A guess at the fewest that could do the work of these, with the same trips to the depot."""
    needed = max(1, model.fewest)
    for each in model.binding.values():
        ends = [each.amounts[0, r[0]] + each.amounts[r[-1], 0] for r in routes if each.on_arcs]
        trips = float(np.sum(ends, dtype=float))
        work = sum(map(each.of, routes)) - trips
        room = each.limit - trips / len(routes) - ROOM * work / model.size
        needed = max(needed, math.ceil(work / room) if room > 0 else len(routes))
    return needed
