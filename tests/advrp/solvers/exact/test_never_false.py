"""Status, cost and bound against enumeration, on thousands of tiny problems."""

import random
from collections import Counter

import highspy
import pytest

import advrp
from advrp.problem.values.decimals import exact
from tests.cases import first_is_quick
from tests.enumeration import optimum, tiny_problem
from tests.proofs import cases, liar, prove_alone

pytestmark = pytest.mark.usefixtures("no_subsets")


@pytest.fixture
def no_advice(monkeypatch):
    monkeypatch.setattr("advrp.solvers.diagnosis.remedies.Adviser.remedies", lambda *arguments: [])


@pytest.mark.usefixtures("no_advice")
@pytest.mark.parametrize("first_seed", first_is_quick(range(0, 2000, 250)))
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


@pytest.mark.parametrize(
    ("seeds", "sizes"),
    [
        (range(5000, 5400), (3, 4, 5, 6)),
        (range(6000, 6300), (7,)),
        pytest.param(range(7000, 7080), (9,), marks=pytest.mark.slow),
        pytest.param(range(8000, 8030), (10,), marks=pytest.mark.slow),
    ],
)
def test_branch_and_cut_alone_finds_and_proves_the_optimum(seeds, sizes):
    for seed, problem, best in cases(seeds, sizes=sizes):
        monitor, cost, bounds = prove_alone(problem)
        assert (monitor.best.solved, cost) == (True, best), seed
        assert best is None or max(bounds, default=0) == best, seed


def test_a_bound_holds_wherever_the_work_runs_out():
    cut_short = 0
    for seed, problem, best in cases(range(9000, 9200), sizes=(7, 8)):
        monitor, cost, bounds = prove_alone(problem, work=random.Random(seed).randrange(400_000))
        cut_short += not monitor.best.solved
        if best is None:
            assert cost is None, seed
        else:
            assert max(bounds, default=0) <= best <= (best if cost is None else cost), seed
    assert cut_short > 20


def test_no_proof_rests_on_highs_being_right(monkeypatch):
    monkeypatch.setattr(highspy, "Highs", liar())
    for seed, problem, best in cases(range(150), sizes=(4, 5, 6)):
        monitor, cost, _ = prove_alone(problem)
        assert (monitor.best.solved, cost) == (True, best), seed


def test_the_spanning_bound_holds_and_passes_the_assignment(monkeypatch):
    monkeypatch.setattr("advrp.solvers.exact.prover.LEAST_STOPS_SPANNED", 0)
    monkeypatch.setattr("advrp.solvers.exact.prover.MOST_STOPS_CUT", 0)
    monkeypatch.setattr("advrp.solvers.exact.spanning.STAGES", [(12, 0.5, 0.05)])
    raised = 0
    for seed, problem, best in cases(range(200), sizes=(6, 7, 8)):
        _, _, bounds = prove_alone(problem)
        assert best is None or max(bounds, default=0) <= best, seed
        raised += len(set(bounds)) > 1
    assert raised > 10
