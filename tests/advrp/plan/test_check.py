from dataclasses import replace

import pytest

from advrp import Plan, Problem, check
from advrp.plan.measure import measured
from tests.cases import TABLE_3

BEST = [[1, 2, 6], [5, 3, 4]]  # 16 and 21 long


def test_a_valid_plan_by_rows_or_labels_and_a_route_of_exactly_the_limit():
    problem = Problem(TABLE_3, 2, 21, labels=list("ABCDEFG"))
    assert check(problem, BEST) == check(problem, [list("BCG"), list("FDE")]) == []


@pytest.mark.parametrize(
    ("options", "routes", "broken"),
    [
        ({"max_distance": 20}, BEST, "Route 2 is 21 long, over the limit of 20."),
        (
            {"max_distance": 23, "service_times": 1},
            BEST,
            "Route 2 is 24 long with service, over the limit of 23.",
        ),
        (
            {"demands": range(7), "capacity": 11},
            BEST,
            "Route 2 carries 12, over the capacity of 11.",
        ),
        ({"vehicles": 3}, [*BEST, []], "The plan uses 2 vehicles, and the fleet is exactly 3."),
        (
            {"vehicles": 1, "fleet": "at-most"},
            BEST,
            "The plan uses 2 vehicles, and the fleet is at most 1.",
        ),
        ({}, [[1, 2, 6], [5, 3]], "Stop '4' is not visited."),
        ({}, [*BEST, [4]], "Stop '4' is visited 2 times."),
        ({}, [[1, 2, 6, -1], [5, 3, 4]], "Route 1: there is no row -1; the last is 6."),
        ({}, [[1, 2, 0, 6], [5, 3, 4]], "Route 1: the depot, '0', is listed as a stop."),
    ],
)
def test_each_broken_rule_is_named(options, routes, broken):
    assert check(Problem(TABLE_3, **options), routes) == [broken]


def test_a_forbidden_way_back_matters_only_to_a_closed_route():
    matrix = [[0, 1], [None, 0]]
    assert "from '1' to '0', which is a forbidden arc" in check(Problem(matrix), [[1]])[0]
    assert check(Problem(matrix, open_routes=True), [[1]]) == []


def test_the_limit_is_tested_in_decimal():
    assert 0.1 + 0.2 > 0.3
    assert check(Problem([[0, 0.1], [0.2, 0]], max_distance=0.3), [[1]]) == []
    assert check(Problem([[0, 0.1], [0.2, 0]], max_distance=0.29999999999999993), [[1]])


def test_what_a_plan_states_must_be_true():
    problem = Problem(TABLE_3)
    first, second = (measured(problem, route) for route in BEST)
    plan = Plan("feasible", 37, routes=(first, second))
    assert check(problem, plan) == []
    assert check(problem, replace(plan, cost=36)) == ["The cost is given as 36, but it is 37."]
    assert (
        "distance" in check(problem, replace(plan, routes=(replace(first, distance=1), second)))[0]
    )
    assert (
        "indices"
        in check(problem, replace(plan, routes=(replace(first, indices=(2, 1, 6)), second)))[0]
    )
    assert "no routes" in check(problem, Plan("unknown"))[0]
