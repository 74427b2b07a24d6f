"""The best feasible solution that a search has seen, by its goal and then by its cost."""

from typing import NamedTuple

from advrp.model.compiled import entry, inner
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import DURATION, LENGTH, LOST, ROUTES, Graph, resources
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.tours import Tours, store

NO_COST = 2**62

Score = tuple[int, int]  # the amount of the goal, and the cost
NO_SCORE = NO_COST, NO_COST


class Record(NamedTuple):
    links: Nodes
    score: Integers


@entry
def remember(graph: Graph, tours: Tours, record: Record) -> None:
    totals = tours.totals[0]
    for resource in resources(graph):
        if totals.excess[resource] and resource != graph.minimised:
            return
    amount = _amount(graph, tours)
    tie = amount == record.score[0] and totals.cost < record.score[1]
    if (amount < record.score[0] or tie) and suits_fleet(graph, tours):
        record.score[0], record.score[1] = amount, totals.cost
        store(tours, record.links)


@inner
def suits_fleet(graph: Graph, tours: Tours) -> bool:
    suits = tours.totals[0].routes >= graph.fewest
    for vehicle in range(len(graph.vehicles)):
        suits &= tours.driving[vehicle] <= graph.vehicles[vehicle].count
    return suits


@inner
def _amount(graph: Graph, tours: Tours) -> int:
    totals, minimised = tours.totals[0], graph.minimised
    if minimised == LENGTH or minimised == DURATION:  # noqa: SIM109 (slow to compile)
        longest = 0
        for route in range(totals.slots_used):
            own = tours.routes[route]
            longest = max(longest, own.length if minimised == LENGTH else own.duration)
        return longest
    return (
        totals.lost if minimised == LOST else totals.routes if minimised == ROUTES else totals.cost
    )
