from dataclasses import replace

import pytest

from advrp import Problem, VehicleType, check
from advrp.plan.measure import RouteRows, cost_of, value_of
from advrp.plan.stated import stated_plan
from tests.cases import TABLE_3
from tests.fleets import best_fleet_answer, every_plan, fleet_answer, tiny_fleet

GOOD = {"Van 2": ["B", "C"], "Bike": ["D", "E", "F"]}


def day(**bike):
    return Problem(
        TABLE_3,
        labels=list("ABCDEFG"),
        vehicle_types=[
            VehicleType("Van", count=2, fixed_cost=10, unit_cost=0.5, skills=["cold"]),
            VehicleType("Bike", start="G", end="A", **bike),
        ],
        loads={"kg": range(7), "crates": [1] * 7},
        needs={"B": ["cold"]},
        pinned={"C": "Van"},
    )


def test_check_agrees_with_enumeration_on_every_plan():
    problems = [each for seed in range(120) if (each := tiny_fleet(seed, (3, 4))).vehicles <= 4]
    solvable = 0
    for problem in problems:
        answers = []
        for routes in every_plan(problem):
            answer = None
            if not check(problem, routes):
                answer = value_of(problem, routes), cost_of(problem, routes)
                answers.append(answer)
            assert answer == fleet_answer(problem, routes)
        sign = -1 if problem.objective == "served" else 1
        best = min(answers, key=lambda each: (sign * each[0], each[1]), default=None)
        assert best == best_fleet_answer(problem)
        solvable += best is not None
    assert 0.4 * len(problems) < solvable < len(problems)


def test_a_plan_by_names_by_position_or_by_trips():
    problem, routes = day(), [RouteRows([3, 4, 5], 2), RouteRows([1, 2], 1)]
    assert check(problem, GOOD) == check(problem, [[], [1, 2], [3, 4, 5]]) == []
    assert check(problem, routes) == []
    plan = stated_plan(problem, routes)
    assert [(route.vehicle, route.distance, route.cost, route.loads) for route in plan.routes] == [
        ("Bike", 25, 25, {"kg": 12, "crates": 3}),
        ("Van 2", 8, 14, {"kg": 3, "crates": 2}),
    ]
    assert plan.verdict == "feasible: cost 39; distance 33"
    assert "Van 2: (8) B > C" in str(plan)
    assert "<th>crates</th><th>Cost</th>" in plan._repr_html_()
    assert check(problem, plan) == []
    assert check(problem, replace(plan, distance=39)) == [
        "The distance is given as 39, but it is 33."
    ]
    wrong = replace(plan, routes=(replace(plan.routes[0], cost=1), plan.routes[1]))
    assert check(problem, wrong) == [
        "For the vehicle 'Bike', the cost is given as 1, but it is 25."
    ]


@pytest.mark.parametrize(
    ("bike", "routes", "broken"),
    [
        ({"max_distance": 24}, GOOD, "Vehicle 'Bike' is 25 long, over the limit of 24."),
        ({"capacity": {"crates": 2}}, GOOD, "'Bike' carries 3 crates, over the capacity of 2."),
        (
            {},
            [[2], [], [1, 3, 4, 5]],
            "'Bike' serves 'B', and lacks 'cold', which that stop needs.",
        ),
        ({}, [[1], [], [2, 3, 4, 5]], "'Bike' serves 'C', which is pinned to 'Van'."),
        ({}, [[1, 2, 3, 4, 5, 6]], "'Van 1': a start or end, 'G', is listed as a stop."),
        (
            {},
            [RouteRows([1, 2], 0), RouteRows([3, 4, 5], 0)],
            "'Van 1' has 2 routes, and can drive only one.",
        ),
        ({}, [[1, 2], [], [], [3, 4, 5]], "there is no vehicle number 4; the fleet has 3."),
        ({}, {"Bus": [1, 2, 3, 4, 5]}, "no vehicle is called 'Bus'."),
        ({}, {"Van": [1, 2, 3, 4, 5]}, "there are 2 of 'Van'. Name one, such as 'Van 1'."),
    ],
)
def test_each_broken_rule_names_its_vehicle(bike, routes, broken):
    (sentence,) = check(day(**bike), routes)
    assert sentence.endswith(broken)
