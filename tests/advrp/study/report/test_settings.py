"""A report says how each method was set up, and is fair to each."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from advrp.study.report.figures import figures
from advrp.study.report.race_figures import race_figures
from advrp.study.report.results import Results

FORMAT_1 = Path(__file__).parents[1] / "runs-format-1.jsonl"


def record(method, instance="ftv33", cost=1400, backend="fast", **parameters):
    return {
        "method": method,
        "backend": backend,
        "parameters": parameters,
        "run": 1,
        "instance": instance,
        "vehicles": 2,
        "max_distance": None,
        "stops": 33,
        "as_published": True,
        "seconds": 1,
        "status": "feasible",
        "cost": cost,
        "curve": [[0, cost]],
    }


def settings_in(path):
    with path.open() as file:
        return {row["method"]: row["settings"] for row in csv.DictReader(file)}


def test_the_report_has_every_methods_settings_and_each_figure_as_pdf(run, study, tmp_path):
    text = 'instances = "north"\nvehicles = 2\nmethods = ["ga", "search"]\ngenerations = 3\n'
    assert run(*study(text=text + "runs = 1\ntime_limit = 0.1"), "--workers", 1).code == 0
    assert settings_in(tmp_path / "out/experiment-1-settings.csv") == {
        "ga": "backend = fast; population = 50; generations = 3; crossover_probability = 1.0; "
        "mutation_probability = 0.1; two_opt = false; elitism = false; time_limit = 0.1; "
        "grace = 1.01",
        "search": "time_limit = 0.1; grace = 1.01",
    }
    assert "all methods had the same seeds" in (tmp_path / "out/report.md").read_text()
    for name in ("profile", "time"):
        assert (tmp_path / f"out/experiment-1-{name}.pdf").read_bytes().startswith(b"%PDF")


def test_older_records_show_what_is_known_of_theirs(run, tmp_path):
    shutil.copy(FORMAT_1, tmp_path / "runs.jsonl")
    peer = json.loads(FORMAT_1.read_text().splitlines()[0])
    peer |= {"method": "vroom", "backend": None, "parameters": {}, "curve": []}
    with (tmp_path / "runs.jsonl").open("a") as file:
        print(json.dumps(peer), file=file)
    assert run("study", "--out", tmp_path, "--report-only").code == 0
    settings = settings_in(tmp_path / "free-settings.csv")
    assert "population = 8; generations = 12; crossover_probability = 1.0" in settings["ga-adp"]
    assert "not recorded" in settings["vroom"]
    assert "seeds of its own" in (tmp_path / "report.md").read_text()


@pytest.mark.parametrize(
    ("method", "instance", "parameters", "compared"),
    [
        ("ga", "ftv33", {}, True),
        ("ga", "ftv33", {"generations": 2000, "population": 50}, True),
        ("ga", "ftv33", {"two_opt": True, "elitism": True}, True),
        ("ga", "ftv33", {"generations": 200}, False),
        ("ga-adp", "ftv33", {"population": 10}, False),
        ("ga-adp", "ftv33", {"mutation_probability": 0.05}, False),
        ("ga-adp", "ftv33", {"crossover_probability": 0.5}, False),
        ("ga-adp", "ftv33", {"time_limit": 1}, False),
        ("ga-adp", "A034-02f", {"generations": 250}, True),
        ("ga-adp", "A034-02f", {}, False),
    ],
)
def test_only_the_papers_settings_meet_its_means(method, instance, parameters, compared):
    results = Results("e", [record(method, instance, **parameters)])
    assert (results.paper_mean(results.cases[0], method) is not None) == compared


def test_of_a_grid_only_the_papers_point_does():
    results = Results("e", [record("ga", population=size) for size in (20, 50)])
    means = [results.paper_mean(results.cases[0], each) for each in results.variants]
    assert (means[0], round(means[1])) == (None, 1382)


def test_solvers_that_tie_at_the_optimum_all_show_and_the_axis_ends_there():
    results = Results("e", [record(name, cost=1302, backend=None, time_limit=1) for name in "abc"])
    for _, _, figure in race_figures(results):
        lines = figure.axes[0].lines
        assert len({(each.get_marker(), each.get_markersize()) for each in lines}) == 3
        assert {(each.get_markerfacecolor(), each.get_clip_on()) for each in lines} == {
            ("none", False)
        }
    assert figure.axes[0].get_ylim()[0] == 0
    [(_, _, progress)] = figures(Results("e", [record("ga", cost=2000)]), first=True)
    assert 1280 < progress.axes[0].get_ylim()[0] < 1302
