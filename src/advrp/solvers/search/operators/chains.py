"""Annealing by ejection chains: long cycles that alternate between new arcs and old ones.

Where arcs are cheap by chance, and not because their ends are near, a stop's likely successors
are not each other's. A stop then fits nowhere but where it is, and no short move pays. But a
node can take another's successor, that one a third's, and so on, until the cycle closes.
"""

import math
from typing import NamedTuple

from advrp.model.compiled import entry, inner
from advrp.model.compiled.references import by_reference
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import Graph, arc, city, depot_of, is_depot
from advrp.solvers.search.operators.annealing import Spell
from advrp.solvers.search.operators.moves import Move, reconnect
from advrp.solvers.search.operators.ruin import choose_centre
from advrp.solvers.search.rng import Rng, below, uniform
from advrp.solvers.search.solution.costs import route_penalty
from advrp.solvers.search.solution.penalties import adapt
from advrp.solvers.search.solution.record import Record, remember
from advrp.solvers.search.solution.tours import Tours

MOST_TAILS = 400  # in one step's tree: more find longer cycles, and make a failure slower


@by_reference
class Chains(NamedTuple):
    """A tree of chains from one root. Each of its nodes has lost its successor to its parent."""

    queue: Integers
    parent: Integers  # 0 for a node that is not in the tree
    rise: Integers  # in reduced cost, along the chain so far


@entry
def anneal_by_chains(
    graph: Graph, tours: Tours, chains: Chains, move: Move, rng: Rng, record: Record, spell: Spell
) -> None:
    temperature = spell.temperature
    for _ in range(spell.steps):
        root = choose_centre(graph, tours, rng)
        if tours.nodes[root].route >= 0:
            root = root if below(rng, 2) else tours.nodes[root].previous
            _step(graph, tours, chains, move, rng, root, -temperature * math.log(uniform(rng)))
            remember(graph, tours, record)
        adapt(graph, tours, spell.penalty_pace, spell.highest_penalty)
        temperature *= spell.cooling


@inner
def _reduced(graph: Graph, tail: int, head: int) -> int:
    return (
        arc(graph, tail, head)
        - graph.leaving_duals[city(graph, tail)]
        - graph.entering_duals[city(graph, head)]
    )


@inner
def _step(
    graph: Graph, tours: Tours, chains: Chains, move: Move, rng: Rng, root: int, allowed: float
) -> None:
    """Breadth first, so that the first cycle that is cheap enough has the fewest arcs."""
    nodes, last_head = tours.nodes, tours.nodes[root].next
    shed = uniform(rng) * route_penalty(graph, tours, nodes[root].route)
    budget = (allowed + shed) / graph.rate
    chains.queue[0] = chains.parent[root] = root
    chains.rise[root] = -_reduced(graph, root, last_head)
    done, count, left_depot, went_home = 0, 1, False, False
    while done < min(count, MOST_TAILS):
        tail = chains.queue[done]
        done += 1
        closes = tail != root and chains.rise[tail] + _reduced(graph, tail, last_head) < budget
        if closes and reconnect(graph, tours, move, _trace(chains, move, tail), allowed):
            break
        if not is_depot(graph, tail):
            for rank in range(graph.after.shape[1]):
                head = graph.after[tail, rank]
                if chains.rise[tail] + _reduced(graph, tail, head) >= budget:
                    break
                count = _eject(graph, tours, chains, tail, head, count)
        elif not left_depot:
            left_depot = True
            for head in range(1, len(graph.lengths)):
                if chains.rise[tail] + _reduced(graph, tail, head) < budget:
                    count = _eject(graph, tours, chains, tail, head, count)
        if not went_home and tail != root and chains.rise[tail] + _reduced(graph, tail, 0) < budget:
            went_home = True
            for route in range(min(len(tours.routes), tours.totals[0].slots_used + 1)):
                count = _eject(graph, tours, chains, tail, depot_of(graph, route), count)
    for place in range(count):
        chains.parent[chains.queue[place]] = 0


@inner
def _eject(graph: Graph, tours: Tours, chains: Chains, tail: int, head: int, count: int) -> int:
    """The tail takes this head from its predecessor, which joins the queue. Gives its length."""
    ejected = tours.nodes[head].previous
    if tours.nodes[head].route < 0 or chains.parent[ejected]:
        return count
    change = _reduced(graph, tail, head) - _reduced(graph, ejected, head)
    chains.queue[count], chains.parent[ejected] = ejected, tail
    chains.rise[ejected] = chains.rise[tail] + change
    return count + 1


@inner
def _trace(chains: Chains, move: Move, last: int) -> int:
    """The chain from the root to this node, as a cycle of cuts. Gives their number."""
    count, node = 1, last
    while chains.parent[node] != node:
        count, node = count + 1, chains.parent[node]
    for place in range(count - 1, -1, -1):
        move.cuts[place], last = last, chains.parent[last]
    return count
