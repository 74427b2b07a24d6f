"""The relaxation by routes, forced on tiny problems, against enumeration."""

import random
from collections import Counter

import highspy
import numpy as np
import pytest

import advrp
from advrp.problem.values.decimals import exact
from advrp.problem.values.matrix import longest_below
from advrp.solvers.exact.routes import ascent, discretised, listed, pricing, relaxation
from advrp.solvers.exact.routes.ascent import Stage
from tests.enumeration import best_answer, tiny_question
from tests.proofs import cases, liar, prove_alone

pytestmark = pytest.mark.usefixtures("no_subsets")


@pytest.fixture(autouse=True, params=["labels alone", "lists too"])
def by_routes(request, monkeypatch):
    if request.param == "labels alone":  # as on a large problem, where no list ever fits
        monkeypatch.setattr(relaxation.RouteRelaxation, "narrowed", lambda *arguments: None)

    def keep_up(*arguments):
        yield
        return True

    monkeypatch.setattr("advrp.solvers.exact.routes.suit", lambda *arguments: True)
    monkeypatch.setattr("advrp.solvers.exact.prover.Prover._routes_keep_up", keep_up)
    monkeypatch.setattr("advrp.solvers.diagnosis.remedies.Adviser.remedies", lambda *arguments: [])
    monkeypatch.setattr(ascent, "STAGES", (Stage(1, 2, 0.3, 0.05), Stage(3, 1, 0.1, 0.1)))


def assert_proved(seeds, sizes):
    for seed, problem, best in cases(seeds, sizes=sizes):
        # HiGHS cannot tell 1e12 from 1e12 + 1, so the tree lists plans: too slow beyond 5 stops.
        if len(problem.labels) > 6 and longest_below(problem.distances) > 1e9:
            continue
        monitor, cost, bounds = prove_alone(problem)
        assert (monitor.best.solved, cost) == (True, best), seed
        assert best is None or max(bounds, default=0) == best, seed


@pytest.mark.parametrize(
    ("seeds", "sizes"), [(range(5000, 5150), (2, 3, 4, 5, 6)), (range(7000, 7060), (8, 9))]
)
def test_branch_and_price_alone_finds_and_proves_the_optimum(seeds, sizes):
    assert_proved(seeds, sizes)


def test_a_short_memory_and_coarse_steps_only_weaken_the_bound(monkeypatch):
    monkeypatch.setattr(relaxation, "REMEMBERED", 1)
    monkeypatch.setattr(discretised, "MOST_STEPS", 12)
    assert_proved(range(100, 170), (6, 7, 8))


def test_a_pass_that_runs_out_of_labels_proves_nothing(monkeypatch):
    monkeypatch.setattr(pricing, "MOST_LABELS", 8)
    assert_proved(range(200, 240), (5,))


def test_no_proof_rests_on_highs_being_right(monkeypatch):
    monkeypatch.setattr(highspy, "Highs", liar())
    monkeypatch.setattr(relaxation, "MOST_PASSES", 6)
    monkeypatch.setattr(listed, "MOST_PASSES", 6)
    assert_proved(range(40), (4, 5))


def test_any_duals_at_all_give_a_true_bound(monkeypatch):
    rng, raised = np.random.default_rng(0), 0

    def astray(self, stride):
        self.y = self.y * rng.normal(1.1, 0.2, len(self.y)) + rng.normal(0, stride, len(self.y))

    monkeypatch.setattr(ascent.Ascent, "_step", astray)
    monkeypatch.setattr("advrp.solvers.exact.prover.Prover._branch_on_routes", lambda *_: iter(()))
    for seed, problem, best in cases(range(300, 600), sizes=(5, 6, 7)):
        _, _, bounds = prove_alone(problem)
        assert best is None or max(bounds, default=0) <= best, seed
        raised += len(set(bounds)) > 1
    assert raised > 10


def test_a_bound_holds_wherever_the_work_runs_out(monkeypatch):
    monkeypatch.setattr(pricing, "WORK_A_CALL", 50)
    cut_short = 0
    for seed, problem, best in cases(range(9000, 9100), sizes=(7, 8)):
        monitor, _, bounds = prove_alone(problem, work=random.Random(seed).randrange(1_000_000))
        cut_short += not monitor.best.solved
        assert best is None or max(bounds, default=0) <= best, seed
    assert cut_short > 20


def test_an_order_that_fits_only_in_the_models_numbers_hides_no_other():
    """The model cuts down durations that dwarf the rest, so two of them seem to fit a route."""
    for seed in range(12):
        rng = np.random.default_rng(seed)
        lengths, huge = rng.integers(1, 30, (5, 5)), rng.random((5, 5)) < 0.4
        durations = np.where(huge, rng.choice([4e9, 7e9], (5, 5)), rng.integers(1, 9, (5, 5)) / 1e6)
        problem = advrp.Problem(lengths, durations=durations, max_duration=9e9, max_stops=3)
        _, _, bounds = prove_alone(problem, work=1e7)
        assert max(bounds) <= best_answer(problem)[1], seed


@pytest.mark.usefixtures("no_search")
def test_every_rule_and_objective_is_proved():
    objectives = Counter()
    for seed in range(1000, 1100):
        problem, told = tiny_question(seed, sizes=(4, 5, 6)), []
        plan, best = advrp.solve(problem, "exact", progress=told.append), best_answer(problem)
        assert plan.status == ("optimal" if best else "infeasible"), seed
        if best:
            assert (exact(plan.value), exact(plan.cost)) == best, seed
            sign = -1 if problem.objective == "served" else 1
            bounds = [each.value_bound for each in told if each.value_bound is not None]
            assert all(sign * exact(bound) <= sign * best[0] for bound in bounds), seed
            objectives[problem.objective] += 1
    assert len(objectives) == 4
