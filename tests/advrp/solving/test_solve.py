import re
from fractions import Fraction
from itertools import count

import numpy as np
import pytest

import advrp
from advrp import InputError, Problem
from advrp.model.model import Resource
from advrp.model.paths import Paths
from advrp.problem.values.decimals import exact
from advrp.solving.to_model import build_model
from tests.cases import TABLE_3, town
from tests.enumeration import optimum

ONES = [[1] * 4] * 4


@pytest.mark.parametrize(
    ("problem", "cost"),
    [
        (Problem(TABLE_3, 2, 60), 37),
        (Problem(ONES, 3), 6),
        (Problem(ONES, 3, fleet="at-most"), 4),
        (Problem(ONES, 10**9, fleet="at-most"), 4),
        (Problem([[0, 0.4], [0.4, 0]]), 0.8),
        (Problem([[0, 0.1], [0.2, 0]], max_distance=0.3), 0.3),
        (Problem([[0, 10], [5, 0]]), 15),
        (Problem([[0, 10], [5, 0]], open_routes=True), 10),
        (Problem([[0, 10], [5, 0]], max_distance=18, service_times=3), 15),
        (Problem(np.zeros((5, 5)), 2, 0), 0),
        (Problem([[0, 1, 999999999], [2**53, 0, 1], [1, 999999999, 0]]), 3),
    ],
)
@pytest.mark.usefixtures("either_solver")
def test_small_problems_are_solved_and_proved(problem, cost):
    plan = advrp.solve(problem)
    assert (plan.method, plan.status, plan.cost, plan.lower_bound, plan.notes) == (
        "search",
        "optimal",
        cost,
        cost,
        (),
    )
    assert advrp.check(problem, plan) == []


def test_a_plan_that_drives_a_dwarfing_arc_gets_a_warning():
    plan = advrp.solve(Problem([[0, 1, 2], [3, 0, 4], [999999999, 999999999, 0]], 1))
    assert "999999999 dwarfs the rest" in plan.notes[0]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.usefixtures("either_solver")
def test_long_floats_are_solved_to_a_stated_precision(seed):
    matrix = np.random.default_rng(seed).random((7, 7)) * 100
    problem = Problem(matrix, 2, 170)
    plan, best = advrp.solve(problem, "exact"), optimum(problem)
    assert exact(plan.lower_bound) <= best
    assert plan.cost == float(best) == pytest.approx(plan.lower_bound, rel=1e-7)
    assert "precision of 0.00000001" in plan.notes[0]
    assert plan.status == "optimal"
    assert plan.notes[1] == "No plan is better by more than one part in a million."
    total, bound = re.findall(r"\d+\.\d+", plan.verdict)[:2]
    assert len(total) == len(bound)
    assert float(bound) <= min(float(total), best)


@pytest.mark.usefixtures("either_solver")
def test_rounded_numbers_that_hide_the_plans_differences_prove_no_optimum():
    matrix = np.random.default_rng(0).random((7, 7))
    matrix[1, 2], matrix[2, 3], matrix[3, 4] = 1e2, 1e4, 1e6
    plan = advrp.solve(Problem(matrix, 1), "exact")
    assert plan.status == "feasible"
    assert "by a hair" in plan.notes[1]


@pytest.mark.parametrize(
    ("value", "bound", "shown"),
    [
        (326.5601203456789, 326.5601198, "total 326.5601, lower bound 326.5601,"),
        (326.56019, 326.56018999999, "total 326.5602, lower bound 326.5601,"),
        (50, 48.25, "total 50, lower bound 48.25,"),
    ],
)
def test_the_bound_is_shown_to_the_totals_digits_and_never_above_it(value, bound, shown):
    assert shown in advrp.Plan("feasible", value, bound).verdict


@pytest.mark.usefixtures("no_subsets")
@pytest.mark.usefixtures("no_proof")
def test_a_wide_gap_on_a_small_problem_points_to_the_exact_method(monkeypatch):
    places = np.random.default_rng(1).integers(1000, size=12)
    problem = Problem(abs(places[:, None] - places), 1)
    assert "--method exact" in advrp.solve(problem, iterations=20).notes[-1]
    monkeypatch.undo()
    assert advrp.solve(problem, iterations=20).notes == ()


@pytest.mark.usefixtures("either_solver")
def test_the_limit_is_tested_on_every_digit_of_long_floats():
    there, back = 0.12345678901234566, 0.7000000000000001
    total = float(Fraction(str(there)) + Fraction(str(back)))
    assert advrp.solve(Problem([[0, there], [back, 0]], max_distance=total + 1e-15)).routes
    assert not advrp.solve(Problem([[0, there], [back, 0]], max_distance=total - 1e-15)).routes


def test_iterations_give_the_same_plan_on_any_number_of_threads():
    problem = Problem(town(120), max_distance=3200)
    plans = [
        advrp.solve(problem, seed=3, iterations=1500, threads=threads) for threads in (1, 2, 2, 5)
    ]
    assert plans[0] == plans[1] == plans[2] == plans[3]
    assert len({advrp.solve(problem, seed=seed, iterations=20).routes for seed in (3, 4)}) == 2
    assert 0.7 * plans[0].cost < plans[0].lower_bound < plans[0].cost


@pytest.mark.usefixtures("no_subsets")
def test_the_bound_takes_the_limit_into_account():
    free = advrp.solve(Problem(town(30)), "exact")
    assert advrp.solve(Problem(town(30), max_distance=2700), iterations=300).lower_bound > free.cost


def test_a_start_is_never_made_worse():
    problem = Problem(town(150), 3, 4500)
    good = advrp.solve(problem, iterations=3000)
    assert advrp.solve(problem, seed=1, iterations=1).cost > good.cost
    assert advrp.solve(problem, seed=1, iterations=1, start=good).cost <= good.cost


@pytest.mark.parametrize(
    "start", [[[1, 2, 3, 4, 5, 6]], [[1], [2], [3], [4]], [[1, 1], [1, 2]], []]
)
@pytest.mark.usefixtures("no_subsets")
def test_a_start_need_not_be_feasible(start):
    assert advrp.solve(Problem(TABLE_3, 2, 21), start=start).cost == 37


def test_a_start_for_another_problem_is_refused():
    with pytest.raises(InputError, match="no place is called 'Mill'"):
        advrp.solve(Problem(TABLE_3), start=[["Mill"]])


def hopeless_problem():
    """A sparse matrix, and a limit that only just reaches its farthest stop."""
    matrix = town(150)
    matrix[np.random.default_rng(0).random(matrix.shape) < 0.7] = np.inf
    model, _ = build_model(Problem(matrix))
    paths = Paths.of(model)
    return Problem(matrix, 19, int(paths.round_trips(Resource.LENGTH).max()), fleet="at-most")


@pytest.mark.parametrize("method", ["search", "exact"])
def test_an_impossible_limit_ends_on_time_by_a_fake_clock(monkeypatch, method):
    ticks = count()
    monkeypatch.setattr("advrp.model.clock.perf_counter", lambda: next(ticks) / 200)
    plan = advrp.solve(hopeless_problem(), method, time_limit=2, threads=1)
    assert plan.status == "unknown"
    assert 2 <= plan.seconds <= 2.3
    assert "In the nearest attempt: Route 1 " in plan.reason
    assert ("try --method exact" in plan.reason) == (method != "exact")


@pytest.mark.parametrize(("method", "activity"), [("search", "searching"), ("exact", "proving")])
def test_ctrl_c_gives_back_the_best_plan_and_bound(method, activity):
    seen = []

    def interrupt(progress):
        if progress.cost and progress.activity == activity:
            seen.append(progress)
            raise KeyboardInterrupt

    problem = Problem(town(100), max_distance=3000)
    plan = advrp.solve(problem, method, time_limit=1000, progress=interrupt)
    assert (plan.interrupted, plan.status) == (True, "feasible")
    assert seen[0].lower_bound <= plan.lower_bound < plan.cost <= seen[0].cost


@pytest.mark.parametrize(("start", "cost"), [(None, None), ([[1, 2, 6], [5, 3, 4]], 37)])
def test_ctrl_c_while_the_model_is_built_gives_a_plan(monkeypatch, start, cost):
    def interrupt(problem):
        raise KeyboardInterrupt

    monkeypatch.setattr("advrp.solving.solve.build_model", interrupt)
    plan = advrp.solve(Problem(TABLE_3, 2), start=start)
    assert (plan.interrupted, plan.cost, bool(plan.reason)) == (True, cost, cost is None)


@pytest.mark.usefixtures("no_subsets")
def test_a_plan_that_meets_the_bound_ends_the_search():
    assert advrp.solve(Problem(town(20), 1), time_limit=10**6).status == "optimal"


def test_progress_can_end_the_solve():
    plan = advrp.solve(
        Problem(town(100), max_distance=3000), time_limit=10**6, progress=lambda now: bool(now.cost)
    )
    assert (plan.status, plan.interrupted) == ("feasible", False)


@pytest.mark.parametrize(("answer", "stops"), [(np.True_, True), (np.False_, False), (1, False)])
def test_of_true_values_only_true_itself_ends_a_solve_or_a_sweep(answer, stops):
    problem = Problem(town(6), 2)
    assert (advrp.solve(problem, progress=lambda now: answer).status != "optimal") == stops
    found = advrp.sweep(problem, [2, 3], progress=lambda now: answer)
    assert (found[-1].vehicles == 2) == stops


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "ga", "iterations": 5}, "ga cannot honour --iterations"),
        ({"method": "ga", "threads": 2}, "ga cannot honour --threads"),
        ({"generations": 5, "start": [[1]]}, "ga-adp cannot honour --start"),
        ({"method": "search", "backend": "ref"}, "search cannot honour --backend"),
        ({"method": "exact", "population": 9}, "exact cannot honour --population"),
        ({"method": "search", "two_opt": False}, "search cannot honour --no-two-opt"),
        ({"method": "exact", "elitism": True}, "exact cannot honour --elitism"),
        ({"elitism": "no"}, "elitism must be true or false"),
        ({"iterations": 0}, "1 or more"),
        ({"threads": 0}, "1 or more"),
    ],
)
def test_an_option_that_cannot_be_honoured_is_an_error(options, message):
    with pytest.raises(InputError, match=message):
        advrp.solve(Problem(TABLE_3, 2), **options)


def test_help_and_import_load_no_heavy_library(python):
    program = (
        "import atexit, sys, advrp, advrp.cli; "
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); advrp.cli.main(['--help'])"
    )
    loaded = set(python("-c", program).stderr.split())
    assert "advrp.solving.solve" in loaded
    assert not loaded & {"numba", "highspy", "scipy", "matplotlib", "rich"}
