"""The styles of search, as tasks. A short pilot comes first, and shows which others suit the data.

A wide round breeds many plain local optima, which suits a few long routes. A deep round first
anneals each of a few members, which suits many short routes and tight loads. A long round is a
few long annealings, for windows and mixed fleets, where few children are any good. A chained round
anneals the patched assignment, which suits matrices that no map could give.
"""

from collections.abc import Generator
from dataclasses import replace

from advrp.model.assignment import Assignment
from advrp.model.model import Routes
from advrp.solvers.schedule import FAVOUR
from advrp.solvers.search.decomposition import regions
from advrp.solvers.search.ledger import Ledger
from advrp.solvers.search.patching import patched
from advrp.solvers.search.population import Population
from advrp.solvers.search.refinement import routes_needed
from advrp.solvers.search.rounds import COLD, WARM, Recipe, play
from advrp.solvers.search.solution.penalties import first_penalties
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.worker import Cooling

Steps = Generator[None, None, None]  # it yields whenever the threads are at rest

PILOT_STEPS = 2000
MERGED = 0.6  # of the routes needed: a pilot that ends with fewer has penalties far too low to keep
REACHES = 0.9, 0.5, 0.25, 0.1, 0.05, 0.02  # the shares by which the pilot aims below its best
FEW_ROUTES = 6  # up to this many, the wide style goes first
# It also does where routes have so many stops, given this work for each pair of stops.
LONG_ROUTE, LONG_ROUTES_WORK = 60, 1.5
WIDE_WORK = 10  # for each member and stop, which a wide round needs in order to converge
LONG_SHOT = 30  # where a wide round seldom wins, it must fit so many times into what is left
CHAINS_CLOSE = 0.5  # of the pilot's gap to the assignment, if they are to get any rounds
# Of the last deep round, where there are very many regions. Windows tie the regions together.
MOST_REFINING, WINDOWED_REFINING = 0.9, 0.3


class Style:
    """It keeps the accounts that the scheduler goes by."""

    def __init__(self, ledger: Ledger, peers: "list[Style]") -> None:
        self.ledger, self.peers = ledger, peers
        self.spent, self.leading, self.open = 0.0, False, True
        self._round: Steps | None = None

    @property
    def underway(self) -> bool:
        return self._round is not None

    @property
    def ready(self) -> bool:
        return self.open

    def advance(self) -> None:
        ledger, clock = self.ledger, self.ledger.monitor.clock
        work, seconds, score = ledger.work, clock.seconds, ledger.score
        self._round = self._round or self._next_round()
        if next(self._round, True):
            self._round = None
        ledger.seconds += clock.seconds - seconds
        self.spent += ledger.work - work if ledger.effort.by_work else clock.seconds - seconds
        for style in self.peers if ledger.score < score else ():
            style.leading = style is self

    def close(self) -> None:
        """It lets go of all that refers back to it, so that the matrices are freed at once."""
        self._round, self.open, self.peers = None, False, []

    def _next_round(self) -> Steps:
        raise NotImplementedError


class Rounds(Style):
    """Each round is larger than the last. Larger ones end better, and take longer to give any."""

    def __init__(self, pilot: Style, recipe: Recipe, work_a_member: float = 0) -> None:
        """It sits out once less than so much work is left for each member."""
        super().__init__(pilot.ledger, pilot.peers)
        self.recipe, self.work_a_member = recipe, work_a_member

    @property
    def ready(self) -> bool:
        return self.open and self.ledger.work_left >= self.work_a_member * self.recipe.members

    def _next_round(self) -> Steps:
        trails = any(style.leading and style.ready and style is not self for style in self.peers)
        yield from play(self.ledger, self.recipe, 1 / FAVOUR if trails else 1)
        self.recipe.grow()


class Pilot(Style):
    """It gives a first plan, the penalties and the speed, and then adds the other styles."""

    def __init__(
        self, ledger: Ledger, assignment: Assignment, start: Routes | None, peers: list[Style]
    ) -> None:
        super().__init__(ledger, peers)
        self.assignment, self.start = assignment, start

    def _next_round(self) -> Steps:
        ledger, reaches = self.ledger, REACHES if self.ledger.goal.closes_in else ()
        pilot = ledger.population(first_penalties(ledger.graph))
        steps = int(min(ledger.effort.steps / (1 + len(reaches)), PILOT_STEPS))
        origin = ledger.links(self.start or [])
        ledger.take_stock(pilot, pilot.add([origin], Cooling(steps, COLD, COLD)))
        for reach in reaches:  # short annealings bring the goal's limit down quickly
            yield
            if ledger.score < NO_SCORE:
                ledger.aim(max(ledger.monitor.best.bound or 0, int(ledger.score[0] * (1 - reach))))
                origin = ledger.links(ledger.champion)
                ledger.take_stock(pilot, pilot.add([origin], Cooling(steps, WARM, COLD)))
                ledger.aim(ledger.score[0] - 1)
        yield
        self.open = False
        self.peers += self._styles(pilot)

    def _styles(self, pilot: Population) -> list[Style]:
        """In the order in which they get their first rounds."""
        ledger, goal, size = self.ledger, self.ledger.goal, self.ledger.model.size
        routes, first = ledger.routes(pilot.best.links), first_penalties(ledger.graph)
        count = len(routes)
        if routes and pilot.best.excess.any() and goal.follows_cost:
            # A solution that breaks a limit may have far fewer routes than a plan needs.
            count = max(count, min(ledger.model.most, routes_needed(ledger.model, routes)))
        side_by_side = regions(sum(map(len, routes)), count)

        breeds_well = not ledger.graph.windowed and len(ledger.model.types) == 1
        penalties = first if len(routes) < MERGED * count else pilot.penalties
        deep = (
            Recipe.deep(penalties) if breeds_well else Recipe.long(penalties, ledger.graph.windowed)
        )
        most_refining = WINDOWED_REFINING if ledger.graph.windowed else MOST_REFINING
        deep.refining = max(goal.least_refining, most_refining * (1 - 1 / side_by_side))
        long_routes = size > LONG_ROUTE * count and ledger.work_left > LONG_ROUTES_WORK * size**2
        wide_first = goal.follows_cost and (count <= FEW_ROUTES or long_routes)
        long_shot = not wide_first and (side_by_side > 2 or not goal.follows_cost)
        styles = [Rounds(self, deep)]
        # The parents of a child must serve the same stops.
        if not ledger.graph.optional and (breeds_well or wide_first) and not ledger.graph.windowed:
            work = WIDE_WORK * size * (LONG_SHOT if long_shot else 1)
            styles.insert(0 if wide_first else 1, Rounds(self, Recipe.wide(first), work))
        if chained := self._chained(pilot):
            styles.insert(0, Rounds(self, chained))
        for style in styles if self.start else ():
            style.recipe.started = [pilot.best.links]
        return list(styles)

    def _chained(self, pilot: Population) -> Recipe | None:
        """If a pilot of its own comes much nearer to the assignment's bound."""
        ledger, first = self.ledger, first_penalties(self.ledger.graph)
        unlike = ledger.graph.optional or ledger.graph.windowed or len(ledger.model.types) > 1
        if unlike or not (origin := patched(ledger.model, self.assignment)):
            return None
        ledger.suits_chains = True
        recipe, rival = Recipe.chained(first, origin), ledger.population(first)
        cooling = replace(recipe.cooling, steps=int(min(ledger.effort.steps, PILOT_STEPS)))
        ledger.take_stock(rival, rival.add([ledger.links(origin)], cooling))
        own, other = (
            each.cost + each.excess @ first - self.assignment.bound
            for each in (rival.best, pilot.members[0])
        )
        return recipe if own < CHAINS_CLOSE * other else None
