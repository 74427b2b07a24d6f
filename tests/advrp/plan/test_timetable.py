from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest

from advrp import Problem, VehicleType, check
from advrp.plan.measure import RouteRows, cost_of, value_of
from advrp.plan.stated import stated_plan
from advrp.plan.timetable import timetable_of
from tests.fleets import every_plan, singles
from tests.windows import best_day, best_windows_answer, tiny_windows, windows_answer

MINUTES = [[0, 10, 20, 30], [10, 0, 15, 25], [20, 15, 0, 12], [30, 25, 12, 0]]
HOURS = {"Yard": ("07:00", "18:00"), "Mill": ("08:00", "09:00"), "Quay": ("10:00", "11:00")}


def day(windows=None, **options):
    """Routes end at Home if that is the end; otherwise it is a stop that may be left out."""
    return Problem(
        MINUTES,
        labels=["Yard", "Mill", "Quay", "Home"],
        durations=MINUTES,
        service_times=[5, 7, 7, 3],
        time_unit="min",
        windows=HOURS | (windows or {}),
        objective="served",
        **options,
    )


def test_the_timetable_is_the_best_of_every_time_of_leaving():
    seen = Counter()
    for problem in (tiny_windows(seed, (4, 5)) for seed in range(150)):
        stops = problem.stop_rows
        orders = [each for size in (1, 2, 3) for each in permutations(stops, size)]
        for kind, number in {id(k): (k, n) for n, (_, k) in enumerate(singles(problem))}.values():
            for order in orders:
                route = RouteRows(order, number if problem.vehicle_types else None)
                best = best_day(problem, kind, order)
                if any("forbidden" in fault for fault in check(problem, [route])):
                    assert best is None
                    continue
                table = timetable_of(problem, route)
                found = table.duration, table.departure, list(table.times), table.waiting
                assert (found if table.on_time else None) == best
                seen.update(late=not best, waits=bool(best and best.waiting), on_time=bool(best))
    assert min(seen.values()) > 100, seen


@pytest.mark.slow
def test_check_agrees_with_enumeration_on_every_plan():
    problems = [tiny_windows(seed, (3, 4)) for seed in range(150)]
    problems = [each for each in problems if len(singles(each)) <= 4]
    solvable = 0
    for problem in problems:
        answers = []
        for routes in every_plan(problem):
            answer = None
            if not check(problem, routes):
                answer = value_of(problem, routes), cost_of(problem, routes)
                answers.append(answer)
            assert answer == windows_answer(problem, routes)
        sign = -1 if problem.objective == "served" else 1
        best = min(answers, key=lambda each: (sign * each[0], each[1]), default=None)
        assert best == best_windows_answer(problem)
        solvable += best is not None
    assert 0.4 * len(problems) < solvable < len(problems)


def test_a_route_leaves_as_late_as_shortens_it_and_no_later():
    (both,), (alone,) = (stated_plan(day(), [stops]).routes for stops in ([1, 2], [2]))
    assert (both.departure, both.times, both.waiting, both.duration) == (525, (540, 600), 38, 102)
    assert (alone.departure, alone.times, alone.waiting, alone.duration) == (575, (600,), 0, 52)


def test_a_late_call_is_as_little_late_as_it_can_be():
    table = timetable_of(day({"Yard": ("07:00", "10:30")}), [2, 1])
    assert (table.departure, table.times, table.lateness) == (575, (600, 622), (0, 82))
    assert (table.late_start, table.late_finish, table.on_time) == (0, 9, False)


@pytest.mark.parametrize(
    ("options", "broken"),
    [
        (
            {"leave_at": "08:50:30"},
            "Route 1 reaches 'Mill' at 09:05:30 at the earliest, which is 5 min 30 s late: the "
            "window there ends at 09:00.",
        ),
        ({"windows": {"Yard": (None, "10:26")}}, "is back at 'Yard' at 10:27 at the earliest"),
        ({"windows": {"Home": (None, "10:18")}, "end": "Home"}, "its end 'Home' at 10:19"),
        (
            {"vehicle_types": [VehicleType("Van", end="Home", window=(None, "10:21"))]},
            "Vehicle 'Van' is done at 10:22 at the earliest, which is 1 min late: its own window",
        ),
        (
            {"windows": {"Yard": (None, "07:00")}, "open_routes": True, "leave_at": "07:01"},
            "leaves 'Yard' at 07:01 at the earliest",
        ),
        ({"max_duration": 101}, "takes 102 with service and waiting, over the duration limit"),
    ],
)
def test_each_missed_window_is_told_with_its_times(options, broken):
    (sentence,) = check(day(**options), [[1, 2]])
    assert broken in sentence


def test_stated_times_are_checked():
    plan = stated_plan(day(), [[1, 2]])
    assert check(day(), plan) == []
    for wrong, broken in (
        ({"departure": 420}, "Route 1's departure is given as 420, but it is 525."),
        ({"times": (540, 601)}, "Route 1's time at 'Quay' is given as 601, but it is 600."),
        ({"times": (540,)}, "Route 1's times are not one for each stop. Correct or remove them."),
        ({"waiting": 0}, "Route 1's waiting is given as 0, but it is 38."),
    ):
        assert check(day(), replace(plan, routes=(replace(plan.routes[0], **wrong),))) == [broken]
