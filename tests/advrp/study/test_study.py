import csv
import json
import math
import shutil
from pathlib import Path
from statistics import fmean, stdev

import pytest

from advrp import InputError
from advrp.study.definition import adjusted, read_study
from advrp.study.records import sole_use
from advrp.study.report.figures import case_names
from advrp.study.schedule import Schedule
from tests.advrp.study.conftest import STUDY


def test_a_study_from_start_to_report(run, study, records, tmp_path):
    assert run(*study(), "--workers", 1).code == 0
    found = records()
    assert (len(found), {record["format"] for record in found}) == (24, {1})

    free = [each for each in found if (each["experiment"], each["instance"]) == ("free", "north")]
    limit = math.floor(0.9 * min(free, key=lambda each: each["cost"])["longest_route"] + 0.5)
    limits = {
        (each["instance"], each["max_distance"]) for each in found if each["experiment"] == "tight"
    }
    assert limits == {("north", limit), ("south", 2500)}

    with (tmp_path / "out/free-cases.csv").open() as file:
        row = next(csv.DictReader(file))
    costs = [each["cost"] for each in free if each["method"] == "ga"]
    stated = [float(row[key]) for key in ("feasible", "best", "mean", "sample SD")]
    assert stated == pytest.approx([3, min(costs), fmean(costs), stdev(costs)])
    assert (tmp_path / "out/free-progress.png").exists()

    (tmp_path / "alone").mkdir()
    shutil.copy(tmp_path / "out/runs.jsonl", tmp_path / "alone")
    assert run("study", "--out", tmp_path / "alone", "--report-only").code == 0
    assert (tmp_path / "alone/report.md").read_text() == (tmp_path / "out/report.md").read_text()

    assert run(*study("two"), "--workers", 2).code == 0
    assert records("two") == found


def test_a_study_takes_times_and_tells_days_apart_by_their_windows(write, tmp_path):
    study = write('instances = ["day"]\nspeed = "30km/h"\ndetour = 1.2\nleave_at = 07:30:00\n')
    fingerprints = set()
    for latest in ("09:00", "09:01"):
        write(f"name,lat,lon,latest\nYard,50.85,4.35,\nMill,50.88,4.39,{latest}\n", "day.csv")
        schedule = Schedule(read_study(str(study)), tmp_path)
        fingerprints.add(schedule.fingerprint)
    (case,) = schedule.cases["experiment-1"]
    assert (case.problem.leave_at, case.problem.windows[1]) == (27000, (None, 32460))
    assert len(fingerprints) == 2


def test_a_half_written_line_is_done_again_and_nothing_else(run, study, records, tmp_path):
    run(*study())
    whole, path = records(), tmp_path / "out/runs.jsonl"
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:9]) + lines[9][:50])
    assert "24 runs, 15 of them new" in run(*study()).out
    assert records() == whole
    assert path.read_text().startswith("".join(lines[:9]))


def test_a_report_midway_tells_not_run_from_no_plan(run, tmp_path):
    lines = (Path(__file__).parent / "runs-format-1.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "runs.jsonl").write_text("".join(lines[:3]))
    assert run("study", "--out", tmp_path, "--report-only").code == 0
    means = (tmp_path / "free-means.csv").read_text()
    assert (means.count("not run"), means.count("no plan")) == (1, 0)


def test_figures_name_a_limit_only_to_tell_cases_apart():
    assert case_names([("a", 2, 9), ("a", 3, 8)]) == ["a.2", "a.3"]
    assert case_names([("a", 2, None), ("a", 2, 8)]) == ["a.2", "a.2, limit 8"]


def test_grids_backends_and_search(run, study, records, tmp_path):
    text = """
        instances = "north"
        vehicles = 2
        limits = ["none", 1]
        methods = ["ga-swp", "search"]
        backends = ["fast", "ref"]
        population = [4, 6]
        generations = 3
        iterations = 50
        runs = 2
    """
    assert run(*study(text=text), "--workers", 1).code == 0
    fast, ref = (
        [
            each | {"backend": 0, "settings": each["settings"] | {"backend": 0}}
            for each in records()
            if each["backend"] == name
        ]
        for name in ("fast", "ref")
    )
    assert (len(fast), fast) == (8, ref)
    assert {each["status"] for each in records() if each["max_distance"] == 1} == {"infeasible"}
    assert "ga-swp ref Ps=6" in (tmp_path / "out/report.md").read_text()


def test_a_hybrid_is_set_against_the_simple_ga_of_its_own_parameters(run, study, tmp_path):
    text = """
        instances = "north"
        vehicles = 2
        methods = ["ga", "ga-adp"]
        population = [4, 12]
        generations = 3
        runs = 2
    """
    assert run(*study(text=text), "--workers", 1).code == 0
    with (tmp_path / "out/experiment-1-cases.csv").open() as file:
        rows = {row["method"]: row for row in csv.DictReader(file)}
    for size in (4, 12):
        simple, hybrid = rows[f"ga Ps={size}"], rows[f"ga-adp Ps={size}"]
        ratio = float(simple["mean"]) / float(hybrid["mean"])
        assert (simple["AI %"], float(hybrid["AI %"])) == ("", pytest.approx(100 * (ratio - 1)))
    assert (tmp_path / "out/experiment-1-improvement.png").exists()


def test_a_folder_is_for_one_study_and_one_writer(run, study, tmp_path):
    run(*study(), "--runs", 1, "--workers", 1)
    before = (tmp_path / "out/runs.jsonl").read_text()
    assert "holds a different study" in run(*study(), "--runs", 2).err
    with sole_use(tmp_path / "out"):
        assert "another study is writing" in run(*study(), "--runs", 1).err
    (tmp_path / "data/north.atsp").write_text("0 1 2\n3 0 4\n5 6 0")
    assert "holds a different study" in run(*study(), "--runs", 1).err
    assert (tmp_path / "out/runs.jsonl").read_text() == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"north", ', '"east", "west", ', "no file under"),
        ("runs", "rnus", "Did you mean 'runs'"),
        ("runs = 3", "runs = ", "not valid TOML"),
        ("runs = 3", "mutation_probability = 2", "from 0 to 1"),
        ("runs = 3", "iterations = 2", "none of the methods"),
        ('"ga", ', '"gaa", ', "the method must be one of"),
        ("vehicles = 2", "", "Set `vehicles`"),
        ('limit_from = "free"', 'limit_from = "tight"', "an earlier experiment"),
        ('name = "free"', 'name = "../free"', "its own name"),
    ],
)
def test_a_faulty_study_is_refused_before_any_run(run, study, tmp_path, old, new, message):
    ran = run(*study(text=STUDY.replace(old, new)))
    assert (ran.code, message in ran.err, (tmp_path / "out").exists()) == (2, True, False)


def test_a_missing_public_file_is_named_with_its_origin(run, tmp_path):
    message = run(
        "study", "--data", tmp_path, "--out", tmp_path / "out", "--instances", "ftv33"
    ).err
    assert "for ftv33" in message
    assert "TSPLIB95" in message


def test_the_built_in_studies():
    paper = read_study("paper")
    shapes = [
        (len(each.instances), len(each.variants), each.runs, len(each.known_limits))
        for each in paper
    ]
    assert shapes == [(15, 6, 20, 0), (15, 6, 20, 30), (15, 6, 20, 13), (8, 2, 10, 0)]
    assert [(each.instances, each.known_limits) for each in adjusted(paper, ["br17"], 2, True)] == [
        (["br17"], {})
    ] * 3
    assert len(read_study("pilot")[0].variants) == 5 * 9 * 11


def test_the_papers_study_stands_beside_its_published_values(run, data, tmp_path):
    assert (
        run("study", "--data", data, "--out", tmp_path, "--instances", "A034-02f", "--runs", 1).code
        == 0
    )
    assert "(1406.00)" in (tmp_path / "report.md").read_text()


def test_records_of_format_1_open_whole(run, tmp_path):
    shutil.copy(Path(__file__).parent / "runs-format-1.jsonl", tmp_path / "runs.jsonl")
    assert run("study", "--out", tmp_path, "--report-only").out.startswith("8 runs")
    assert "| ga-adp |" in (tmp_path / "report.md").read_text()


def test_a_study_of_format_1_is_still_the_same_study(run, study, records, tmp_path):
    (tmp_path / "out").mkdir()
    shutil.copy(Path(__file__).parent / "runs-format-1.jsonl", tmp_path / "out/runs.jsonl")
    assert run(*study(), "--runs", 1).out.startswith("8 runs, 0 of them new")
    (tmp_path / "again").mkdir()
    first, *_ = (tmp_path / "out/runs.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "again/runs.jsonl").write_text(first)
    assert "7 of them new" in run(*study("again"), "--runs", 1, "--workers", 1).out
    then = records()
    now = ({key: each[key] for key in then[0]} for each in records("again"))
    assert sorted(now, key=json.dumps) == then


def test_a_new_study_gives_each_method_the_same_seeds(study, tmp_path):
    text = STUDY.replace('"ga-adp"]', '"ga-adp", "search"]').replace("= 8", "= [4, 8]")
    schedule = Schedule(read_study(str(study(text=text)[1])), tmp_path / "data")
    runs = [run.heading for run in schedule.runs(schedule.study[0], [])]
    seeds = {(each["instance"], each["run"], each["seed"]) for each in runs}
    assert (len(runs), len(seeds), len({seed for *_, seed in seeds})) == (30, 6, 6)
    assert max(each["seed"] for each in runs) < 2**31


def test_a_study_of_the_most_served_reports_the_prize(run, study, tmp_path):
    text = 'instances = "north"\nvehicles = 2\nobjective = "served"\nmax_stops = 3\nruns = 2\n'
    assert run(*study(text=text + "iterations = [1, 5]"), "--workers", 1).code == 0
    lines = (tmp_path / "out/runs.jsonl").read_text().splitlines()
    assert [json.loads(line)["value"] for line in lines] == [6] * 4
    assert "under the objective served" in (tmp_path / "out/report.md").read_text()
    assert "cannot honour --objective" in run(*study("ga", text + 'methods = "ga"')).err


def test_the_switches_are_axes_and_keep_the_papers_means(run, data, records, tmp_path):
    (tmp_path / "s.toml").write_text(
        'instances = "ftv33"\nvehicles = 2\nmethods = "ga"\nruns = 2\n'
        "two_opt = [false, true]\nelitism = true"
    )
    assert run("study", tmp_path / "s.toml", "--data", data, "--out", tmp_path / "out").code == 0
    plain, improved = (
        [each["curve"][0][1] for each in records() if each["parameters"]["two_opt"] is switch]
        for switch in (False, True)
    )
    assert max(improved) < min(plain)
    with (tmp_path / "out/experiment-1-cases.csv").open() as file:
        rows = {row["method"]: round(float(row["paper mean"])) for row in csv.DictReader(file)}
    assert rows == {"ga two_opt=False": 1382, "ga two_opt=True": 1382}


def test_the_study_of_the_readings_has_the_papers_cases():
    paper, readings = read_study("paper"), read_study("readings")
    cases = [(each.instances, each.vehicles, each.runs) for each in (*paper, *readings)]
    assert cases[4:] == [cases[0]] * 3 + [cases[3]]


def test_a_table_of_vehicles_is_part_of_the_case_and_of_the_fingerprint(study, tmp_path):
    path = study(text='instances = "north"\nvehicles = [2, "{instance}-fleet.csv"]\nruns = 1\n')[1]

    def schedule(limit):
        (tmp_path / "data/north-fleet.csv").write_text(f"name,count,max_stops\nVan,2,{limit}\n")
        return Schedule(read_study(str(path)), tmp_path / "data")

    runs = schedule(6).planned(schedule(6).study[0])
    assert [run.heading["vehicles"] for run in runs] == [2, "{instance}-fleet.csv"]
    assert schedule(6).fingerprint == schedule(6).fingerprint != schedule(7).fingerprint
    path.write_text(path.read_text() + 'methods = "ga"\n')
    with pytest.raises(InputError, match="cannot honour vehicle types"):
        schedule(6)
