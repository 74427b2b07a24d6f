"""The program over subsets against enumeration, and the other solvers against it."""

from collections import Counter
from itertools import count

import numpy as np
import pytest

import advrp
from advrp import Problem
from advrp.problem.problem import changed
from advrp.problem.values.decimals import exact
from advrp.solvers import subsets
from advrp.solvers.subsets import duals, split
from advrp.solvers.subsets.dominance import undominated
from advrp.solvers.subsets.pace import Pace
from benchmarks.small import small_problem
from tests.cases import town
from tests.enumeration import best_answer, long_float_question, tiny_question


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.delattr("advrp.solving.dispatch._run_portfolio")
    monkeypatch.setattr("advrp.solvers.diagnosis.remedies.Adviser.remedies", lambda *arguments: [])


def assert_best(seeds, sizes):
    kinds = set()
    for seed in seeds:
        problem = tiny_question(seed, sizes)
        plan, best = advrp.solve(problem), best_answer(problem)
        found = (exact(plan.value), exact(plan.cost)) if plan.found else None
        assert (plan.status, found) == ("optimal" if best else "infeasible", best), seed
        assert plan.value_bound == plan.value, seed
        kinds.add((problem.objective, plan.status))
    assert len(kinds) == 8


@pytest.mark.usefixtures("alone")
@pytest.mark.parametrize("first_routes", [1, split.FIRST_ROUTES])
def test_every_mix_of_rule_and_objective(monkeypatch, first_routes):
    monkeypatch.setattr(split, "FIRST_ROUTES", first_routes)
    assert_best(range(10 * first_routes, 10 * first_routes + 200), (3, 4, 5, 6))


@pytest.mark.usefixtures("alone")
def test_no_proof_rests_on_the_duals_being_right(monkeypatch):
    rng, right = np.random.default_rng(0), duals._Simplex.duals

    def wrong(simplex):
        return right(simplex) * rng.normal(1.1, 0.3, len(simplex.x))

    monkeypatch.setattr(duals._Simplex, "duals", wrong)
    monkeypatch.setattr(duals, "MOST_ROUNDS", 2)
    monkeypatch.setattr(split, "FIRST_ROUTES", 1)
    assert_best(range(3000, 3100), (5, 6))


@pytest.mark.usefixtures("alone")
def test_long_floats_keep_their_limits_to_the_last_digit(monkeypatch):
    passes, solve = Counter(), subsets._solve
    monkeypatch.setattr(subsets, "_solve", lambda *a: passes.update([bool(a[1])]) or solve(*a))
    for seed in range(250):
        problem = long_float_question(seed)
        plan, best = advrp.solve(problem), best_answer(problem)
        assert plan.status == ("optimal" if best else "infeasible"), seed
        if best:
            assert plan.value == pytest.approx(float(best[0]), rel=1e-8), seed
            assert problem.objective == "served" or exact(plan.value_bound) <= best[0], seed
            # Longest routes that differ by a hair need not tie.
            if problem.objective != "longest":
                assert plan.cost == pytest.approx(float(best[1]), rel=1e-8), seed
    assert passes[True] > 10


@pytest.mark.usefixtures("alone")
def test_an_order_that_misses_by_a_hair_hides_no_order_that_fits():
    for hair in ((1, 2), (2, 1)):
        matrix = np.full((3, 3), 1 / 3)
        matrix[hair] = np.nextafter(0.3333333333333334, 1)
        plan = advrp.solve(Problem(matrix, 1, 1))
        assert (plan.status, plan.routes[0].indices) == ("optimal", hair[::-1])


@pytest.mark.parametrize("seed", range(8))
def test_the_branch_and_cut_agrees_on_a_dozen_stops(request, seed):
    problem = small_problem(seed, range(10, 14))
    ours = advrp.solve(problem)
    request.getfixturevalue("no_subsets")
    theirs = advrp.solve(problem, "exact", iterations=100, threads=1)
    assert (ours.status, ours.value, ours.cost) == (theirs.status, theirs.value, theirs.cost)


def test_dominance_keeps_just_the_labels_that_none_beats():
    rng = np.random.default_rng(0)
    states, *columns = np.sort(rng.integers(9, size=300)), *rng.integers(6, size=(3, 300))
    labels = list(zip(states, *columns, strict=True))
    beaten = {
        one
        for one in labels
        for other in labels
        if other != one and other[0] == one[0] and all(map(np.less_equal, other, one))
    }
    kept = undominated(states, columns[:1], columns[1:], Pace(10**6, lambda: False))
    assert sorted(labels[place] for place in kept) == sorted(set(labels) - beaten)


def test_a_solve_its_remedies_and_a_sweep_load_no_heavy_library(python):
    program = (
        "import sys, advrp; from tests.cases import town\n"
        "print(advrp.solve(advrp.Problem(town(15), 3, 3000)).status)\n"
        "print('There is a plan' in advrp.solve(advrp.Problem(town(15), 2, 2400)).reason)\n"
        "print(len(advrp.sweep(advrp.Problem(town(12)), 3)) > 7)\n"
        "print(*{'numba', 'highspy', 'scipy'} & set(sys.modules))"
    )
    assert python("-c", program).stdout.split() == ["optimal", "True", "True"]


@pytest.mark.usefixtures("alone")
def test_short_routes_let_it_settle_more_stops():
    assert advrp.solve(Problem(town(30), max_stops=3)).status == "optimal"


def test_the_search_takes_over_where_the_work_runs_out(monkeypatch):
    problem = Problem(town(12), 3)
    best = advrp.solve(problem).cost
    monkeypatch.setattr(subsets, "WORK", {15: 1000})
    seen = []
    assert advrp.solve(problem, progress=seen.append).cost == best
    assert "searching" in {each.activity for each in seen}


@pytest.mark.usefixtures("alone")
def test_a_solve_that_is_stopped_at_once_has_a_plan_and_a_bound(monkeypatch):
    def interrupt(progress):
        raise KeyboardInterrupt

    problem, ticks = Problem(town(12), 4), count()
    best = advrp.solve(problem).cost
    monkeypatch.setattr("advrp.model.clock.perf_counter", lambda: next(ticks))
    for options in ({"progress": interrupt}, {"progress": lambda _: True}):
        plan = advrp.solve(problem, **options)
        assert 0 < plan.lower_bound < best < plan.cost
    assert advrp.solve(problem, time_limit=1).cost == best  # the clock does not stop it
    some = Problem(town(12), 2, max_stops=3, objective="served")
    assert advrp.solve(some, time_limit=1).value == 6
    tight = changed(problem, max_distance=advrp.solve(changed(problem, objective="longest")).value)
    assert advrp.solve(tight, time_limit=1).status == "optimal"
