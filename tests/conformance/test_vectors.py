import shlex
import sys
from collections import Counter

import advrp_ref
from conformance.generate import generated_files
from conformance.runner import VECTORS, cases, difference


def test_the_vectors_are_not_stale():
    files = generated_files()
    stale = [name for name, text in files.items() if (VECTORS / name).read_text() != text]
    assert not stale, "find out why the reference changed before `python -m conformance generate`"
    assert {path.name for path in VECTORS.iterdir()} == {*files, "paper.json"}


def test_every_operator_has_vectors_and_only_refusals_are_errors():
    operations = Counter(request["operation"] for _, request, _ in cases())
    assert set(operations) == {name for name in advrp_ref.__all__ if name.islower()} | {"stream"}
    for name, _, expected in cases():
        assert ("error" in expected) == name.startswith("refusals")


def test_a_program_can_be_the_backend(python):
    program = shlex.join([sys.executable, "-m", "conformance", "serve", "advrp_fast"])
    ran = python("-m", "conformance", "run", "--program", program)
    assert (ran.returncode, ran.stdout) == (0, f"{len(list(cases()))} passed, 0 failed\n")


def test_a_program_that_answers_wrongly_fails(python):
    parrot = "import sys\nfor _ in sys.stdin: print('{\"result\": []}', flush=True)"
    ran = python(
        "-m", "conformance", "run", "--program", shlex.join([sys.executable, "-c", parrot])
    )
    assert ran.returncode == 1
    assert ran.stdout.splitlines()[-1].startswith("0 passed")


def test_a_difference_in_a_run_names_its_place():
    step = {"generation": 3, "operator": "cross", "population": [[0, 1, 2], [0, 2, 1]]}
    found = difference({"steps": [step]}, {"steps": [step | {"population": [[0, 1, 2]] * 2}]})
    assert found.startswith(
        "generation 3, operator cross: step.population, slot 1: expected [0, 2, 1]"
    )
    assert "length" in difference({"steps": [step]}, {"steps": [step, step]})
