"""Call each compiled function of the search once, so that it is compiled or loaded."""

import numpy as np

from advrp.model.assembly import of_matrix
from advrp.model.assignment import Assignment
from advrp.model.model import Route
from advrp.solvers.search.goals import Goal
from advrp.solvers.search.graph.candidates import candidates
from advrp.solvers.search.graph.from_model import graph_of
from advrp.solvers.search.graph.graph import Graph
from advrp.solvers.search.operators.annealing import Spell, anneal
from advrp.solvers.search.operators.chains import anneal_by_chains
from advrp.solvers.search.operators.recreate import complete
from advrp.solvers.search.solution.links import links_of
from advrp.solvers.search.worker import Member, Worker

NO_STEPS = Spell(0, 1.0, 1.0, 0.0, 1.0)


def annealing(kind: type[Graph]) -> None:
    worker, member = _of_one_stop(kind)
    graph, tours, zeros = worker.graph, worker.tours, np.zeros((3, 3), dtype=np.int64)
    candidates(zeros, zeros[0], zeros[0], 1)
    worker.score(member.links)
    complete(graph, tours, worker.space, worker.rng, member.links[:0])
    anneal(graph, tours, worker.space, worker.rng, member.record, NO_STEPS)


def descent(kind: type[Graph]) -> None:
    worker, member = _of_one_stop(kind)
    worker.descend(member, [member.links[:0]])


def breeding(kind: type[Graph]) -> None:
    worker, member = _of_one_stop(kind)
    worker.breed(member, member.links, np.array([member.links]), worker.graph.units, 0)


def chains(kind: type[Graph]) -> None:
    worker, member = _of_one_stop(kind)
    scratch = worker.chains, worker.move, worker.rng
    anneal_by_chains(worker.graph, worker.tours, *scratch, member.record, NO_STEPS)


def _of_one_stop(kind: type[Graph]) -> tuple[Worker, Member]:
    model = of_matrix(np.ones((2, 2), dtype=np.int64), 1)
    zeros = np.zeros(2, dtype=np.int64)
    graph = kind(*graph_of(model, Assignment(zeros, zeros, 0, zeros)))
    return Worker(graph, Goal(), 1), Member.starting_from(links_of([Route([1])], 2, 1))
