import hashlib
import json
from collections import Counter

import pytest
from advrp.conformance.generate import answered, unanswered_files
from advrp.conformance.runner import ROWS
from advrp.conformance.vector_cases import VECTORS, vector_cases

import advrp_fast
import advrp_ref
from advrp.ports.package import package_backend

RELEASED = ("instances", "operators", "paper", "refusals", "runs", "streams", "switches")


def test_the_vectors_are_not_stale():
    """`make checks` puts sizes.json to the reference, so here only its requests are compared."""
    files = unanswered_files()
    sizes = json.loads((VECTORS / "sizes.json").read_text())
    for case in sizes["cases"]:
        del case["expected"]
    stale = ["sizes.json"] * (sizes != files.pop("sizes.json"))
    stale += [
        name for name, file in files.items() if (VECTORS / name).read_text() != answered(file)
    ]
    assert not stale, "find out why the reference changed before `python -m conformance generate`"
    assert {path.name for path in VECTORS.iterdir()} == {*files, "sizes.json", "paper.json"}


def test_the_released_vectors_are_as_they_were():
    texts = ((VECTORS / f"{name}.json").read_text() for name in RELEASED)
    assert hashlib.sha256("".join(texts).encode()).hexdigest()[:16] == "7b74b3c9037188c2"


def test_every_operator_has_a_row_with_vectors_and_only_refusals_are_errors():
    operators = {name for name in advrp_ref.__all__ if name.islower()}
    assert {case.row for case in vector_cases()} == set(ROWS) == operators | {"stream", "switches"}
    errors = Counter(case.name.split("[")[0] for case in vector_cases() if "error" in case.expected)
    assert errors.pop("edges") == 38
    assert errors == {"refusals": len(list(vector_cases("refusals"))), "switches": 2}


def test_the_twins_refuse_in_the_same_words():
    for case in vector_cases(python=True):
        if "error" in case.expected:
            assert package_backend(advrp_fast)(case.request) == case.expected


@pytest.mark.slow
def test_the_vectors_can_be_written_elsewhere(run, tmp_path):
    assert run("conformance", "generate", "--out", tmp_path / "new").code == 0
    for path in VECTORS.iterdir():
        assert (tmp_path / "new" / path.name).read_text() == path.read_text()
