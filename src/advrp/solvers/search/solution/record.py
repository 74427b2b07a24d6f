"""The best feasible solution that a search has seen, by its goal and then by its cost."""

from typing import NamedTuple

from advrp.model.compiled import inner, routine
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import DURATION, FLEET, LENGTH, LOST, Graph
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.tours import Tours, is_overbooked, store

NO_COST = 2**62

Score = tuple[int, int]  # the amount of the goal, and the cost
NO_SCORE = NO_COST, NO_COST


class Record(NamedTuple):
    links: Nodes
    score: Integers


@routine
def remember(graph: Graph, tours: Tours, record: Record) -> None:
    totals = tours.totals[0]
    for penalised in range(LOST + 1):
        if totals.excess[penalised] and not graph.minimised[penalised]:
            return
    amount = _amount(graph, tours)
    better = amount < record.score[0] or (
        amount == record.score[0] and totals.cost < record.score[1]
    )
    if better and totals.routes >= graph.fewest and not is_overbooked(graph, tours):
        record.score[0], record.score[1] = amount, totals.cost
        store(tours, record.links)


@inner
def _amount(graph: Graph, tours: Tours) -> int:
    totals, minimised = tours.totals[0], graph.minimised
    if minimised[LENGTH] or minimised[DURATION]:
        longest = 0
        for route in range(totals.slots_used):
            longest = max(longest, tours.routes[route].span)
        return longest
    return totals.lost if minimised[LOST] else totals.routes if minimised[FLEET] else totals.cost
