"""Every public instance is read, and every published solution has its published cost."""

import csv
import json
import re

import pytest

import advrp
from advrp import InputError

REFUSED = {
    "eil7.vrp": "holds 21 numbers, but LOWER_DIAG_ROW with DIMENSION 7 needs 28",
    "eil13.vrp": "holds 78 numbers, but LOWER_DIAG_ROW with DIMENSION 13 needs 91",
    "mapbox-2x3.json": "not square",
}
SIZES = {"vroom-example_2.json": 4}
TOURS = {
    "att48": 10628,
    "bayg29": 1610,
    "bays29": 2020,
    "berlin52": 7542,
    "eil51": 426,
    "fri26": 937,
    "gr24": 1272,
    "gr96": 55209,
    "ulysses16": 6859,
    "ulysses22": 7013,
}
WINDOWS = "TIME_WINDOW_SECTION"
LACKING = {"pickups": "states pickups", "reloads": "states release times", "shipments": "shipments"}
STANDARD = {  # each plan's instance, its published cost, and the flags that it needs
    "C1_10_1.vrp": (42444.8, "--rounding dimacs"),
    "R2_10_3.vrp": (24399.0, "--rounding dimacs"),
    "PR17B.vrp": (8546.225, "--rounding none"),
    "r1_2_1.txt": (4784.11, None),
}


def test_every_instance_is_read_or_refused_for_its_known_cause(data):
    paths = [path for path in data.rglob("*") if path.suffix in (".atsp", ".tsp", ".vrp", ".json")]
    assert len(paths) > 100
    for path in (path for path in paths if path.parent.name not in LACKING):
        if path.name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[path.name]):
                advrp.read(path)
        else:
            stated = re.search(r"DIMENSION\s*:\s*(\d+)", text := path.read_text())
            problem = advrp.read(path)
            assert problem.has_windows == (WINDOWS in text), path
            assert len(problem.labels) == (int(stated[1]) if stated else SIZES.get(path.name, 3)), (
                path
            )


def test_every_sol_file_is_valid_at_its_published_cost(data, run):
    solutions = [path for path in data.rglob("*.sol") if path.parent.parent != data / "fleets"]
    solutions = [path for path in solutions if path.parent.name not in (*LACKING, "standard")]
    assert len(solutions) > 20
    for path in solutions:
        rounding = "none" if path.parent.name == "dcvrp" else "tsplib"
        file, options = path.with_suffix(".vrp"), ["--rounding", rounding]
        if path.parent.name in ("ortec", "windows"):
            file, options = path.with_suffix(".txt"), ["--vehicles", "any"]
        ran = run("check", file, path, *options, "--json")
        assert ran.code == 0, (path, ran.out)
        assert json.loads(ran.out)["cost"] == pytest.approx(
            float(path.read_text().split()[-1]), rel=1e-5
        )


def test_a_rule_that_we_lack_is_named(data):
    files = dict.fromkeys(data.glob("standard/l*.txt"), LACKING["shipments"])
    for folder, rule in LACKING.items():
        files |= {p: rule for p in (data / folder).iterdir() if p.suffix not in (".sol", ".tour")}
    assert len(files) >= 22
    for path, rule in files.items():
        with pytest.raises(InputError, match=f"{rule}.*, which advrp cannot plan") as refusal:
            advrp.read(path)
        assert "Did you mean" not in str(refusal.value)


@pytest.mark.parametrize("name", STANDARD)
def test_each_standard_plan_is_valid_at_its_published_cost(data, run, name):
    (cost, flags), file = STANDARD[name], data / "standard" / name
    check = "check", file, file.with_suffix(".sol"), "--json"
    assert json.loads(run(*check).out).get("valid_with") == flags
    found = json.loads(run(*check, *(flags or "").split()).out)
    assert (found["valid"], found["cost"]) == (True, pytest.approx(cost, abs=0.01))


@pytest.mark.parametrize(
    ("name", "best"), [("C101.txt", 828.94), ("p01.txt", 576.87), ("p13.txt", 1318.95)]
)
def test_the_standard_text_files_have_their_published_values(data, name, best):
    plan = advrp.solve(advrp.read(data / "standard" / name), iterations=1000, threads=1)
    assert plan.lower_bound - 0.005 <= best <= plan.cost + 0.005 <= 1.01 * best


def test_every_mixed_fleets_plan_recounts_to_its_best_known_cost(data, run):
    with (data / "fleets.csv").open() as table:
        best = {data / row["file"]: float(row["best_known"]) for row in csv.DictReader(table)}
    assert {path.with_suffix(".vrp") for path in data.glob("fleets/*/*.sol")} == best.keys()
    for path, cost in best.items():
        options = "--rounding", "none", "--json"
        ran = run("check", path, path.with_suffix(".sol"), *options)
        assert ran.code == 0, (path, ran.out)
        assert json.loads(ran.out)["cost"] == pytest.approx(cost, abs=0.005), path
        assert "is read as scaled by" in ran.err


def test_every_days_best_known_plan_keeps_its_windows_and_not_backwards(data):
    with (data / "windows.csv").open() as table:
        best = {data / row["file"]: int(row["best_known"]) for row in csv.DictReader(table)}
    solutions = [*data.glob("windows/*.sol"), *data.glob("ortec/*.sol")]
    assert {path.with_suffix(".txt") for path in solutions} == best.keys()
    for path, cost in best.items():
        problem, loose = advrp.read(path, "any"), advrp.read(path, "any", ignore=[WINDOWS])
        plan = advrp.read_plan(path.with_suffix(".sol"), problem)
        assert (advrp.check(problem, plan), plan.cost) == ([], cost), path
        backwards = [route.indices[::-1] for route in plan.routes]
        assert "late" in advrp.check(problem, backwards)[0]
        assert (advrp.check(loose, backwards), loose.durations) == ([], None)


def test_every_tour_has_its_published_length(data, run):
    assert {path.name.split(".")[0] for path in data.rglob("*.opt.tour")} == TOURS.keys()
    for name, length in TOURS.items():
        ran = run("check", data / f"formats/{name}.tsp", data / f"formats/{name}.opt.tour")
        assert ran.out.startswith(f"valid: 1 route, total {length}\n")
