"""Call each compiled function of the search once, so that it is compiled or loaded."""

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Resource, Route, Usage, assembled
from advrp.solvers.search.goals import Goal
from advrp.solvers.search.graph.candidates import candidates
from advrp.solvers.search.graph.from_model import graph_of
from advrp.solvers.search.operators.annealing import anneal
from advrp.solvers.search.operators.chains import anneal_by_chains
from advrp.solvers.search.operators.recreate import complete
from advrp.solvers.search.operators.refit import price_vehicles
from advrp.solvers.search.solution.links import links_of
from advrp.solvers.search.solution.tours import restore
from advrp.solvers.search.worker import Member, Worker


def annealing(plain: bool) -> None:
    worker, member = _of_one_stop(plain)
    graph, tours, spell = worker.graph, worker.tours, (worker.rng, member.record, 0, 1.0, 1.0, 0.0)
    restore(graph, tours, member.links)
    complete(graph, tours, worker.journal, worker.rng, member.links[:0])
    if not plain:
        price_vehicles(graph, tours, np.zeros(0, dtype=np.int64), np.zeros((0, 1)))
    anneal(graph, tours, worker.journal, *spell)
    anneal_by_chains(graph, tours, worker.chains, worker.move, *spell)


def descent(plain: bool) -> None:
    worker, member = _of_one_stop(plain)
    worker.descend(member, [member.links[:0]])
    zeros = np.zeros((3, 3), dtype=np.int64)
    candidates(zeros, zeros[0], zeros[0], 1)


def breeding(plain: bool) -> None:
    worker, member = _of_one_stop(plain)
    worker.breed(member, member.links, np.array([member.links]), worker.graph.units, 0)


def _of_one_stop(plain: bool) -> tuple[Worker, Member]:
    resources = [Resource.LENGTH] if plain else [Resource.LENGTH, Resource.DURATION]
    model = assembled({each: Usage(np.ones((2, 2), dtype=np.int64)) for each in resources}, 1, 1)
    zeros = np.zeros(2, dtype=np.int64)
    graph = graph_of(model, Assignment(zeros, zeros, 0, zeros))
    return Worker(graph, Goal(), 1), Member.starting_from(links_of([Route([1])], 2, 1))
