"""Status, cost and bound against enumeration, on thousands of tiny problems."""

import math
import random
from collections import Counter

import highspy
import numpy as np
import pytest

import advrp
from advrp.model.assignment import assign
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.problem.decimals import exact
from advrp.solvers.exact.prover import Prover
from advrp.solving.to_model import build_model
from tests.enumeration import optimum, tiny_problem


@pytest.fixture
def no_advice(monkeypatch):
    monkeypatch.setattr("advrp.solvers.diagnosis.remedies.Adviser.remedies", lambda *arguments: [])


@pytest.mark.usefixtures("no_advice")
@pytest.mark.parametrize("first_seed", range(0, 2000, 250))
def test_the_exact_method_settles_every_case_rightly(first_seed):
    statuses = Counter()
    for seed in range(first_seed, first_seed + 250):
        problem = tiny_problem(seed)
        plan, best = advrp.solve(problem, "exact", iterations=1, threads=1), optimum(problem)
        statuses[plan.status] += 1
        if best is None:
            assert plan.status == "infeasible", seed
        else:
            assert (plan.status, exact(plan.cost), exact(plan.lower_bound)) == (
                "optimal",
                best,
                best,
            ), seed
    assert min(statuses["optimal"], statuses["infeasible"]) > 40


def prove_alone(problem, work=math.inf):
    """With no plan from the search to lean on. Gives the cost and every bound that was claimed."""
    model, units = build_model(problem)
    bounds = []
    monitor = Monitor(model, listener=lambda now: bounds.append(now.bound))
    Prover(monitor, Paths.of(model), assign(model)).tighten(work=work)
    bounds = [
        math.inf if bound >= model.forbidden else units.user_cost(bound)
        for bound in filter(None, [*bounds, monitor.bound])
    ]
    return monitor, None if monitor.cost is None else units.user_cost(monitor.cost), bounds


def cases(seeds, **options):
    problems = ((seed, tiny_problem(seed, **options)) for seed in seeds)
    for seed, problem in problems:
        if problem.fleet != "exact" or problem.vehicles < len(problem.labels):
            yield seed, problem, optimum(problem)


@pytest.mark.parametrize(
    ("seeds", "sizes"),
    [
        (range(5000, 5400), (3, 4, 5, 6)),
        (range(6000, 6300), (7,)),
        (range(7000, 7080), (9,)),
        (range(8000, 8030), (10,)),
    ],
)
def test_branch_and_cut_alone_finds_and_proves_the_optimum(seeds, sizes):
    for seed, problem, best in cases(seeds, sizes=sizes):
        monitor, cost, bounds = prove_alone(problem)
        assert (monitor.settled, cost) == (True, best), seed
        assert best is None or max(bounds, default=0) == best, seed


def test_a_bound_holds_wherever_the_work_runs_out():
    cut_short = 0
    for seed, problem, best in cases(range(9000, 9200), sizes=(7, 8)):
        monitor, cost, bounds = prove_alone(problem, work=random.Random(seed).randrange(400_000))
        cut_short += not monitor.settled
        if best is None:
            assert cost is None, seed
        else:
            assert max(bounds, default=0) <= best <= (best if cost is None else cost), seed
    assert cut_short > 20


def test_no_proof_rests_on_highs_being_right(monkeypatch):
    rng = np.random.default_rng(0)

    class Liar(highspy.Highs):
        def getSolution(self):
            solution = super().getSolution()
            solution.row_dual = solution.row_dual * rng.normal(1.1, 0.2, len(solution.row_dual))
            return solution

        def getModelStatus(self):
            lie = rng.random() < 0.2
            return highspy.HighsModelStatus.kInfeasible if lie else super().getModelStatus()

    monkeypatch.setattr(highspy, "Highs", Liar)
    for seed, problem, best in cases(range(150), sizes=(4, 5, 6)):
        monitor, cost, _ = prove_alone(problem)
        assert (monitor.settled, cost) == (True, best), seed
