"""How the search pursues each objective. Nothing else in it tells them apart.

The longest route and the lost prize are pursued as a limit that is kept just below the best
plan's amount. Its excess has a fixed penalty, and the cost goes on guiding the search beside it.
"""

from dataclasses import dataclass

import numpy as np

from advrp.model import objectives
from advrp.model.model import Integers, Model, Resource
from advrp.solvers.search.graph.graph import (
    COST,
    DURATION,
    LENGTH,
    LOST,
    RESOURCES,
    ROUTES,
    SPAN,
    Graph,
)
from advrp.solvers.search.solution.penalties import Penalties
from advrp.solvers.search.solution.tours import Tours

WEIGHT_SPREAD = 3.0  # which weight suits a problem is not known, so members differ by this factor
FOLLOWING = 0.5  # a solution's own aim, as a share of the way from its mean route to its longest


@dataclass(frozen=True)
class Goal:
    """The least total. The others are its subclasses."""

    minimised: int = COST
    weight: float = 0  # of its excess, in the graph's units. More gives the cost less say
    heat: float = 0  # the temperature's rise, for each unit of weight
    closes_in: bool = False  # whether short annealings should first bring its aim down
    tops_up: bool = False  # whether to add to a plan all the stops that still fit
    wants_fewer_routes: bool = False  # even at a higher cost
    least_refining: float = 0.2  # of a round: even a plan of one region gains by being reheated

    @property
    def follows_cost(self) -> bool:
        """Whether the annealing minimises the cost alone."""
        return not self.weight

    def set_in(self, graph: Graph) -> Graph:
        return graph._replace(minimised=self.minimised)

    def aimed(self, graph: Graph, amount: int) -> Graph:
        """For the plans that have at most this amount of it."""
        return graph

    def followed(self, graph: Graph, tours: Tours) -> Graph:
        """With the aim for a solution that is still far from the best."""
        return graph

    def weighted(self, graph: Graph, penalties: Penalties, draw: float) -> Penalties:
        """With its own penalty. `draw` is between -1 and 1."""
        own = graph.units * self.weight * WEIGHT_SPREAD**draw
        return (
            penalties
            if self.follows_cost
            else np.where(np.arange(RESOURCES) == self.minimised, own, penalties)
        )

    def temperature_unit(self, graph: Graph, penalties: Penalties) -> float:
        """A heavier goal makes every step's change larger."""
        weight = (penalties / graph.units)[self.minimised]
        return graph.detour * float(1 + self.heat * weight)


class Longest(Goal):
    def set_in(self, graph: Graph) -> Graph:
        """Where the types' limits differ, a short longest route does not keep them all."""
        vehicles, units = graph.vehicles.copy(), graph.units.copy()
        if np.ptp(self._limits(graph)):
            vehicles["limits"][:, SPAN], units[SPAN] = self._limits(graph), units[self.minimised]
        return super().set_in(graph._replace(vehicles=vehicles, units=units))

    def aimed(self, graph: Graph, amount: int) -> Graph:
        return self._limited(graph, np.clip(amount, 0, self._limits(graph)))

    def followed(self, graph: Graph, tours: Tours) -> Graph:
        """If all its routes were in excess, nothing would even them out."""
        spans = tours.routes["length" if self.minimised == LENGTH else "duration"]
        own = int(spans.mean() + FOLLOWING * (spans.max() - spans.mean()))
        return self._limited(graph, np.maximum(own, self._limits(graph)))

    def _limits(self, graph: Graph) -> Integers:
        return graph.vehicles["limits"][:, self.minimised]

    def _limited(self, graph: Graph, limits: Integers) -> Graph:
        vehicles = graph.vehicles.copy()
        vehicles["limits"][:, self.minimised] = limits
        return graph._replace(vehicles=vehicles)


class Served(Goal):
    def aimed(self, graph: Graph, amount: int) -> Graph:
        return graph._replace(most_lost=0)


def goal_of(objective: objectives.Objective, model: Model) -> Goal:
    match objective:
        case objectives.Longest(resource):
            return Longest(
                LENGTH if resource == Resource.LENGTH else DURATION,
                weight=12,
                heat=0.2,
                closes_in=True,
            )
        case objectives.Served() if model.optional.any():
            return Served(LOST, weight=20, heat=0.03, tops_up=True)
        case objectives.Vehicles():
            return Goal(ROUTES, wants_fewer_routes=True, least_refining=0.6)
    return Goal()
