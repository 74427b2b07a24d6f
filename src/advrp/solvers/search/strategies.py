"""The strategies of search, as tasks. A short pilot shows which of the others suit the data.

A wide round breeds many plain local optima, which suits a few long routes. A deep round first
anneals each of a few members, which suits many short routes and tight loads. A long round is
one long annealing, for windows and mixed fleets, where few children are any good. A chained round
anneals the patched assignment, which suits matrices that no map could give.
"""

from collections.abc import Generator
from dataclasses import replace

from advrp.model.assignment import Assignment
from advrp.model.model import Routes
from advrp.solvers.schedule import FAVOUR
from advrp.solvers.search.decomposition import regions
from advrp.solvers.search.patching import patched
from advrp.solvers.search.population import Population
from advrp.solvers.search.refinement import routes_needed
from advrp.solvers.search.rounds import COLD, WARM, Parameters, run_round
from advrp.solvers.search.solution.penalties import first_penalties
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.state import SearchState
from advrp.solvers.search.worker import Cooling

Steps = Generator[None, None, None]  # it yields whenever the threads are at rest

PILOT_STEPS = 2000
MERGED = 0.6  # of the routes needed: a pilot that ends with fewer has penalties far too low to keep
REACHES = 0.9, 0.5, 0.25, 0.1, 0.05, 0.02  # the shares by which the pilot aims below its best
FEW_ROUTES = 6  # up to this many, the wide strategy goes first
# It also does where routes have so many stops, given this work for each pair of stops.
LONG_ROUTE, LONG_ROUTES_WORK = 60, 1.5
WIDE_WORK = 10  # for each member and stop, which a wide round needs in order to converge
LONG_SHOT = 30  # where a wide round seldom wins, it must fit so many times into what is left
CHAINS_CLOSE = 0.5  # of the pilot's gap to the assignment, if they are to get any rounds
# Of the last deep round, where there are very many regions. Windows tie the regions together.
MOST_REFINING, WINDOWED_REFINING, MIXED_REFINING = 0.9, 0.7, 0.35


class Strategy:
    """It keeps the accounts that the scheduler goes by."""

    def __init__(self, state: SearchState, peers: "list[Strategy]") -> None:
        self.state, self.peers = state, peers
        self.spent, self.leading, self.open = 0.0, False, True
        self._round: Steps | None = None

    @property
    def underway(self) -> bool:
        return self._round is not None

    @property
    def ready(self) -> bool:
        return self.open

    def advance(self) -> None:
        state, clock = self.state, self.state.monitor.clock
        work, seconds, score = state.work, clock.seconds, state.score
        self._round = self._round or self._next_round()
        if next(self._round, True):
            self._round = None
        state.seconds += clock.seconds - seconds
        self.spent += state.work - work if state.effort.by_work else clock.seconds - seconds
        for strategy in self.peers if state.score < score else ():
            strategy.leading = strategy is self

    def close(self) -> None:
        """It lets go of all that refers back to it, so that the matrices are freed at once."""
        self._round, self.open, self.peers = None, False, []

    def _next_round(self) -> Steps:
        raise NotImplementedError


class Rounds(Strategy):
    """Each round is larger than the last. Larger ones end better, and take longer to give any."""

    def __init__(self, pilot: Strategy, parameters: Parameters, work_a_member: float = 0) -> None:
        """It sits out once less than so much work is left for each member."""
        super().__init__(pilot.state, pilot.peers)
        self.parameters, self.work_a_member = parameters, work_a_member

    @property
    def ready(self) -> bool:
        return self.open and self.state.work_left >= self.work_a_member * self.parameters.members

    def _next_round(self) -> Steps:
        trails = any(
            strategy.leading and strategy.ready and strategy is not self for strategy in self.peers
        )
        yield from run_round(self.state, self.parameters, 1 / FAVOUR if trails else 1)
        self.parameters.grow()


class Pilot(Strategy):
    """It gives a first plan, the penalties and the speed, and then adds the other strategies."""

    def __init__(
        self,
        state: SearchState,
        assignment: Assignment,
        start: Routes | None,
        peers: list[Strategy],
    ) -> None:
        super().__init__(state, peers)
        self.assignment, self.start = assignment, start

    def _next_round(self) -> Steps:
        state, reaches = self.state, REACHES if self.state.goal.closes_in else ()
        pilot = state.population(first_penalties(state.graph))
        steps = int(min(state.effort.steps / (1 + len(reaches)), PILOT_STEPS))
        origin = state.links(self.start or [])
        state.take_stock(pilot, pilot.add([origin], Cooling(steps, COLD, COLD)))
        for reach in reaches:  # short annealings bring the goal's limit down quickly
            yield
            if state.score < NO_SCORE:
                state.aim(max(state.monitor.best.bound or 0, int(state.score[0] * (1 - reach))))
                origin = state.links(state.champion)
                state.take_stock(pilot, pilot.add([origin], Cooling(steps, WARM, COLD)))
                state.aim(state.score[0] - 1)
        yield
        self.open = False
        self.peers += self._strategies(pilot)

    def _strategies(self, pilot: Population) -> list[Strategy]:
        """In the order in which they get their first rounds."""
        state, goal, size = self.state, self.state.goal, self.state.model.size
        routes, first = state.routes(pilot.best.links), first_penalties(state.graph)
        count = len(routes)
        if routes and pilot.best.excess.any() and goal.follows_cost:
            # A solution that breaks a limit may have far fewer routes than a plan needs.
            count = max(count, min(state.model.most, routes_needed(state.model, routes)))
        side_by_side = regions(sum(map(len, routes)), count)

        breeds_well = not state.graph.windowed and len(state.model.types) == 1
        penalties = pilot.penalties if state.champion and len(routes) >= MERGED * count else first
        deep = Parameters.deep(penalties) if breeds_well else Parameters.long(penalties, size)
        mixed = len(state.model.types) > 1
        most = (
            MOST_REFINING
            if not state.graph.windowed
            else MIXED_REFINING
            if mixed
            else WINDOWED_REFINING
        )
        deep.refining = max(goal.least_refining, most * (1 - 1 / side_by_side))
        long_routes = size > LONG_ROUTE * count and state.work_left > LONG_ROUTES_WORK * size**2
        wide_first = goal.follows_cost and (count <= FEW_ROUTES or long_routes)
        long_shot = not wide_first and (side_by_side > 2 or not goal.follows_cost)
        strategies = [Rounds(self, deep)]
        # The parents of a child must serve the same stops.
        if state.breeds:
            work = WIDE_WORK * size * (LONG_SHOT if long_shot else 1)
            strategies.insert(0 if wide_first else 1, Rounds(self, Parameters.wide(first), work))
        if chained := self._chained(pilot):
            strategies.insert(0, Rounds(self, chained))
        for strategy in strategies if self.start else ():
            strategy.parameters.started = [pilot.best.links]
        return list(strategies)

    def _chained(self, pilot: Population) -> Parameters | None:
        """If a pilot of its own comes much nearer to the assignment's bound."""
        state, first = self.state, first_penalties(self.state.graph)
        if not state.breeds or not (origin := patched(state.model, self.assignment)):
            return None
        state.suits_chains = True
        parameters, rival = Parameters.chained(first, origin), state.population(first)
        cooling = replace(parameters.cooling, steps=int(min(state.effort.steps, PILOT_STEPS)))
        state.take_stock(rival, rival.add([state.links(origin)], cooling))
        own, other = (
            each.cost + each.excess @ first - self.assignment.bound
            for each in (rival.best, pilot.members[0])
        )
        return parameters if own < CHAINS_CLOSE * other else None
