"""Each solver keeps a rule or gets a relaxation of it, and none then gives a false proof."""

from collections import Counter
from itertools import permutations

import pytest

import advrp
from advrp.model.model import Route
from advrp.model.rules import ESSENTIAL, RULES, relaxed
from advrp.problem.stops import STOP_RULES
from advrp.problem.values.decimals import exact
from advrp.problem.vehicles import VEHICLE_FIELDS
from advrp.solvers import bound, search, subsets
from advrp.solving import settings
from advrp.solving.to_model import build_model
from advrp.study.peers import from_problem
from tests.cases import town
from tests.fleets import best_fleet_answer, tiny_fleet
from tests.windows import best_windows_answer, tiny_windows

RELAXABLE = sorted(RULES.keys() - ESSENTIAL)
# The rule of the model that each declared field becomes.
BECOMES = {name: name for name in RULES} | {
    **dict.fromkeys(("service_times", "start", "end", "open_route"), "profile"),
    "demands": "loads",
    "required": "prizes",
    "pinned": "needs",
    "skills": "lacks",
    "window": "shift",
    "max_distance": "max_length",
}


def problems(count):
    for seed in range(count):
        yield tiny_fleet(seed, sizes=(4, 5)), best_fleet_answer
        yield tiny_windows(seed, sizes=(4, 5)), best_windows_answer


@pytest.fixture(scope="module")
def answers():
    return [(problem, judge(problem)) for problem, judge in problems(60)]


@pytest.mark.parametrize("solver", [subsets, search, bound])
def test_every_declared_field_is_kept_or_relaxed(solver):
    declared = {field.name for field in (*STOP_RULES, *VEHICLE_FIELDS)} - {"name"}
    assert {BECOMES.get(name, name) for name in declared} == RULES.keys()
    assert ESSENTIAL <= solver.KEEPS <= RULES.keys()


@pytest.mark.parametrize("rule", RELAXABLE)
def test_a_relaxation_keeps_every_route_at_no_more_cost(rule):
    loosened = 0
    for problem, _ in problems(40):
        model, _ = build_model(problem)
        loose = relaxed(model, RULES.keys() - {rule})
        assert relaxed(model, RULES) is model
        assert (loose.costs <= model.costs).all()
        loosened += loose is not model
        orders = (each for count in (1, 3) for each in permutations(range(1, model.size), count))
        for route in (Route(order, kind) for order in orders for kind in range(len(model.types))):
            own, other = model.evaluate(route), loose.evaluate(route)
            assert other.valid >= own.valid
            assert other.cost <= own.cost
            assert all(used <= own.used[resource] for resource, used in other.used.items())
    assert loosened > 2


def statuses(answers, **options):
    """Once no bound has passed the optimum, and no verdict is false."""
    counts = Counter()
    for problem, best in answers:
        plan = advrp.solve(problem, threads=1, **options)
        sign = -1 if problem.objective == "served" else 1
        assert plan.status != "infeasible" if best else not plan.found
        if best and plan.value_bound is not None:
            assert sign * exact(plan.value_bound) <= sign * best[0] + best[0] / 10**15
        if plan.status == "optimal":
            assert abs(exact(plan.value) - best[0]) <= best[0] / 10**6
        counts[plan.status] += "precision" not in str(plan.notes)
    return counts


@pytest.fixture
def no_advice(monkeypatch):
    monkeypatch.setattr("advrp.solvers.diagnosis.remedies.Adviser.remedies", lambda *arguments: [])


@pytest.mark.usefixtures("no_advice", "no_search", "no_proof")
def test_the_labels_know_the_rules_that_the_quicker_program_lacks(answers, monkeypatch):
    monkeypatch.setattr(subsets, "KEEPS", ESSENTIAL)
    counts = statuses(answers, iterations=1)
    assert counts["optimal"] > 30
    assert counts["feasible"] == 0


@pytest.mark.usefixtures("no_advice")
@pytest.mark.parametrize("lacking", [["fixed_cost"], ["windows", "shift"], RELAXABLE])
def test_a_solver_that_lacks_a_rule_proves_less_and_nothing_false(answers, monkeypatch, lacking):
    monkeypatch.setattr(subsets.labels, "MOST_STOPS", 0)
    for solver in (subsets, bound):
        monkeypatch.setattr(solver, "KEEPS", solver.KEEPS - set(lacking))
    counts = statuses(answers, iterations=10)
    assert counts["optimal"] > 0
    assert counts["feasible"] > 0


def test_the_peers_and_the_paper_refuse_a_field_that_they_do_not_list(monkeypatch):
    problem = advrp.Problem(town(5), 2, 5000, service_times=3)
    monkeypatch.setattr(from_problem, "STATED", from_problem.STATED - {"max_distance"})
    monkeypatch.setattr(settings, "PAPERS_FIELDS", settings.PAPERS_FIELDS - {"service_times"})
    with pytest.raises(from_problem.Unsupported, match="a vehicle's distance limit"):
        from_problem.translated(problem, 1, 0)
    with pytest.raises(advrp.InputError, match="cannot honour a stop's service time"):
        advrp.solve(problem, "ga")
