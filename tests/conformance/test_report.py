import json
import shlex
import sys

import pytest
from advrp.conformance.runner import ROWS
from advrp.conformance.vector_cases import vector_cases

CASES = list(vector_cases())
REFUSALS = sum("error" in case.expected for case in CASES)


def always(reply):
    source = f"import sys\nfor _ in sys.stdin: print({json.dumps(reply)!r}, flush=True)"
    return shlex.join([sys.executable, "-c", source])


def test_a_program_can_be_the_backend(python):
    program = shlex.join([sys.executable, "-m", "conformance", "serve", "advrp_fast"])
    ran = python("-m", "conformance", "run", "--program", program)
    _, *rows, total = ran.stdout.splitlines()
    assert [row.split()[0] for row in rows] == list(ROWS)
    assert (ran.returncode, total) == (0, f"{len(CASES)} passed, 0 failed")
    ran = python("-m", "conformance", "random", "--program", program, "--seeds", 3, "--json")
    assert all(row["passed"] > 0 == row["failed"] for row in json.loads(ran.stdout)["operations"])


@pytest.mark.parametrize(
    ("reply", "total"),
    [
        ({"result": []}, f"0 passed, {len(CASES)} failed"),
        ({"error": "no"}, f"0 passed, {len(CASES) - REFUSALS} failed, {REFUSALS} skipped"),
        ({"unsupported": True}, f"0 passed, 0 failed, {len(CASES)} skipped"),
    ],
)
def test_one_answer_to_everything_passes_nothing(run, reply, total):
    ran = run("conformance", "run", "--program", always(reply))
    assert (ran.code, ran.out.splitlines()[-1]) == (1, total)
    assert len(ran.out.splitlines()) <= 2 + 3 * len(ROWS)


@pytest.fixture
def half_written(tmp_path, monkeypatch):
    (tmp_path / "half_written.py").write_text(
        "import advrp_ref\n"
        "from advrp_fast import Instance, Stream, score, solve\n"
        "def Parameters(algorithm, population_size, generations, crossover_probability,\n"
        "               mutation_probability): return advrp_ref.Parameters(**locals())\n"
        "def routes(instance, chromosome): print('here'); return 1 / 0\n"
        "def scx(instance, first, second): return first\n"
        "def two_opt(instance, chromosome): raise NotImplementedError\n"
    )
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())


def test_a_half_written_package(run, half_written):
    report = json.loads(run("conformance", "run", "half_written", "--json").out)
    rows = {row["operation"]: row for row in report["operations"]}
    assert [name for name, row in rows.items() if row["failed"]] == ["routes", "scx"]
    assert [name for name, row in rows.items() if not row["skipped"]] == [
        *("stream", "score", "routes", "scx", "solve")
    ]
    assert "ZeroDivisionError" in rows["routes"]["smallest_failure"]["difference"]
    wrong = [
        case.request
        for case in CASES
        if case.row == "scx" and case.expected.get("result", first(case)) != first(case)
    ]
    smallest = min(wrong, key=lambda request: len(json.dumps(request)))
    assert rows["scx"]["smallest_failure"]["request"] == smallest


def test_a_package_that_hangs_is_ended(run, tmp_path, monkeypatch):
    (tmp_path / "endless.py").write_text(
        "from advrp_ref import Instance\ndef scx(*arguments):\n    while True: pass\n"
    )
    monkeypatch.chdir(tmp_path)
    ran = run("conformance", "run", "endless", "--only", "scx", "--timeout", 3)
    assert (ran.code, "the package gave no reply in 3 s" in ran.err) == (2, True)


def test_a_package_may_name_its_arguments_as_it_likes(run, tmp_path, monkeypatch):
    (tmp_path / "renamed.py").write_text(
        "import advrp_ref as ref\n"
        "def Instance(d, m, limit=None, q=None, most=None):\n"
        "    return ref.Instance(d, m, limit, q, most)\n"
        "def scx(problem, mother, father): return ref.scx(problem, mother, father)\n"
        "def cross(p, pop, pc, s, g): return ref.cross(p, pop, pc, s, g)\n"
        "def exchange(instance, *, j, i, chromosome): return ref.exchange(**locals())\n"
    )
    monkeypatch.chdir(tmp_path)
    ran = run("conformance", "run", "renamed", "--only", "scx,cross,exchange")
    assert (ran.code, ran.out.endswith(" 0 failed\n")) == (0, True)


def first(case):
    return case.request["arguments"]["first"]


def test_what_is_skipped_is_no_failure(run, half_written):
    ran = run("conformance", "run", "half_written", "--only", "two_opt, score")
    assert (ran.code, ran.out.splitlines()[-1]) == (0, "85 passed, 0 failed, 52 skipped")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["advrp_fast", "--only", "scores"], "Did you mean 'score'?"),
        ([], "give either a Python package or --program"),
        (["advrp_fast", "--program", "x"], "give either"),
        (["./port"], "cannot be imported"),
    ],
)
def test_bad_arguments(run, arguments, message):
    ran = run("conformance", "run", *arguments)
    assert (ran.code, message in ran.err) == (2, True)
