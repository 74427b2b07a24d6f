"""Ruin and recreate, after Christiaens and Vanden Berghe's slack induction by string removals."""

import math
from typing import NamedTuple

from advrp.model.compiled import entry
from advrp.solvers.search.graph.graph import Graph
from advrp.solvers.search.operators.fleet_mix import (
    FORCED,
    WINDOWED_FORCED,
    force_vehicle,
    refit_touched,
)
from advrp.solvers.search.operators.places import list_long_arcs
from advrp.solvers.search.operators.recreate import recreate
from advrp.solvers.search.operators.ruin import ruin
from advrp.solvers.search.operators.tails import cross_tails
from advrp.solvers.search.operators.workspace import Workspace
from advrp.solvers.search.rng import Rng, below, uniform
from advrp.solvers.search.solution.costs import rise
from advrp.solvers.search.solution.journal import begin_step, undo
from advrp.solvers.search.solution.penalties import adapt
from advrp.solvers.search.solution.record import Record, remember
from advrp.solvers.search.solution.refresh import refresh_all
from advrp.solvers.search.solution.tours import Tours

LONG_ARC_STEPS = 200  # between two listings of the long arcs


class Spell(NamedTuple):
    """A part of an annealing, for one call of compiled code."""

    steps: int
    temperature: float  # at its start
    cooling: float  # the factor for each step
    penalty_pace: float
    highest_penalty: float


@entry
def anneal(
    graph: Graph, tours: Tours, space: Workspace, rng: Rng, record: Record, spell: Spell
) -> None:
    """Ruin and recreate, accepting by simulated annealing as the temperature falls."""
    temperature, mixed = spell.temperature, len(graph.vehicles) > 1
    for step in range(spell.steps):
        if not graph.windowed and step % LONG_ARC_STEPS == 0:
            list_long_arcs(graph, tours, space, rng)
        begin_step(tours)
        allowed = -temperature * math.log(uniform(rng))
        count = ruin(graph, tours, space, rng)
        # Where taking stops out made the routes longer, putting them back can shorten them.
        cutoff = allowed if tours.totals[0].cost <= tours.totals[1].cost else math.inf
        if graph.windowed:
            cross_tails(graph, tours, space, rng)
        if (
            graph.general
            and mixed
            and below(rng, WINDOWED_FORCED if graph.windowed else FORCED) == 0
        ):
            count, cutoff = force_vehicle(graph, tours, space, rng, count), math.inf
        whole = recreate(graph, tours, space, rng, count, cutoff)
        if whole:
            if graph.general and mixed:
                refit_touched(graph, tours, rng)
            remember(graph, tours, record)
        if not whole or rise(graph, tours) > allowed:
            undo(graph, tours)
        adapt(graph, tours, spell.penalty_pace, spell.highest_penalty)
        temperature *= spell.cooling
    begin_step(tours)
    refresh_all(graph, tours)
