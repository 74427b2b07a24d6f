"""The peers get the very problem that we solve, or say that they cannot."""

from functools import cache
from importlib.util import find_spec

import pytest

from advrp import Problem, VehicleType
from advrp.study.definition import read_study
from advrp.study.methods.attempt import require_rules
from advrp.study.methods.variant import Variant
from advrp.study.peers import vroom
from advrp.study.peers.from_problem import Unsupported
from advrp.study.schedule import Schedule
from benchmarks.cases import value_by
from tests import cases
from tests.windows import best_windows_answer

ROWS = [row[:6] for row in cases.TABLE_3[:6]]
BASE = {"durations": ROWS, "service_times": [1, 2, 3, 2, 1, 2]}
VAN = VehicleType("Van", count=2, fixed_cost=4, capacity={"kg": 9}, skills=["cold"], max_stops=3)
CASES = {
    "windows": {"windows": {0: (2, 60), 1: (30, 32), 3: (None, 14.5), 4: (20, 26), 5: (5, 18)}},
    "open, exact": {"vehicles": 3, "open_routes": True, "max_duration": 20},
    "types": {
        "vehicle_types": [VAN, VehicleType("Bike", start=5, end=4, unit_cost=0.5, window=(3, 30))],
        "loads": {"kg": [0, 4, 5, 3, 0, 0]},
        "needs": {2: ["cold"]},
        "pinned": {1: "Van 2"},
    },
    "served": {"vehicles": 1, "objective": "served", "windows": {0: (0, 25)}},
    "vehicles": {"objective": "vehicles", "max_distance": 24},
}


def require(peer):
    if find_spec(peer) is None:
        pytest.skip("the `peers` extra is not installed")


def with_peer(peer, settings):
    head = 'instances = "north"\nvehicles = "any"\nruns = 1\ntime_limit = 0.3\ngrace = 9\n'
    return f'{head}methods = "own"\n[solver.own]\npeer = "{peer}"\n{settings}\n'


@cache
def solved(case):
    problem = Problem(ROWS, **BASE, **CASES[case])
    return problem, best_windows_answer(problem)[0]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("peer", ["pyvrp", "ortools", "vroom"])
def test_each_peer_finds_the_best_of_a_tiny_problem(peer, case):
    require(peer)
    problem, best = solved(case)
    assert value_by(peer, problem, 0.2, 1) == best


@pytest.mark.parametrize(
    ("peer", "options", "rule"),
    [
        ("pyvrp", {"vehicles": 2, "objective": "longest"}, "the objective longest"),
        ("vroom", CASES["windows"] | {"max_duration": 30}, "duration that counts the waiting"),
        ("ortools", CASES["types"] | {"fleet": "exact"}, "an exact fleet whose unit costs differ"),
        ("hgs", CASES["windows"], "time windows"),
    ],
)
def test_a_rule_is_never_dropped(peer, options, rule):
    with pytest.raises(Unsupported, match=f"{peer} cannot state .*{rule}"):
        require_rules(Problem(ROWS, **BASE, **options), Variant(peer, None, {}))


def test_vroom_goes_deep_first_and_then_through_its_levels_unless_one_is_set():
    solves = vroom.configured({})
    assert solves[0] == {"nb_searches": 1, "depth": 5, "nb_threads": 1}
    assert [each["exploration_level"] for each in solves[1:]] == [0, 1, 2, 3, 4, 5]
    assert vroom.configured({"exploration_level": 2}) == [{"exploration_level": 2, "nb_threads": 1}]


@pytest.mark.parametrize(
    ("peer", "settings"),
    [
        ("vroom", "exploration_level = 1"),
        ("pyvrp", "neighbourhood.num_neighbours = 5"),
        ("ortools", "solution_limit = 1"),
    ],
)
def test_a_study_sets_a_peers_own_settings_and_reports_them(
    run, study, records, tmp_path, peer, settings
):
    require(peer)
    assert run(*study(text=with_peer(peer, settings))).code == 0
    assert records()[0]["status"] == "feasible"
    assert f"peer = {peer}; " in (report := (tmp_path / "out/report.md").read_text())
    assert f"{settings}; time_limit = 0.3; grace = 9" in report


@pytest.mark.parametrize(
    ("peer", "settings", "message"),
    [
        ("vroom", "exploration_level = 6", "at most 5"),
        ("vroom", "level = 1", "it takes exploration_level and nb_threads"),
        ("pyvrp", "num_neighbours = 5", "such as neighbourhood.num_neighbours"),
        ("ortools", 'first_solution_strategy = "BEST"', "BEST"),
        ("ortools", "time_limit = 9", "the study sets its time_limit"),
    ],
)
def test_a_faulty_setting_is_refused_before_any_run(run, study, tmp_path, peer, settings, message):
    require(peer)
    ran = run(*study(text=with_peer(peer, settings)))
    assert (ran.code, message in ran.err, (tmp_path / "out").exists()) == (2, True, False)


def test_a_study_that_an_earlier_release_began_keeps_its_set_up_of_vroom(
    study, tmp_path, monkeypatch
):
    monkeypatch.setattr("advrp.study.methods.attempt.require_installed", lambda name: None)
    path = study(text='instances = "north"\nmethods = "vroom"\ntime_limit = 1\n')[1]
    schedule = Schedule(read_study(str(path)), tmp_path / "data")
    new, begun = (next(schedule.runs(schedule.study[0], done)) for done in ([], [{"format": 1}]))
    assert (new.variant.peer_settings, begun.variant.peer_settings) == (
        {},
        {"exploration_level": 5},
    )


def test_a_peers_process_does_not_load_our_highs(python):
    code = "import sys, advrp.study.methods.attempt; print('highspy' in sys.modules)"
    assert python("-c", code).stdout == "False\n"
