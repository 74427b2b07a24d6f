from collections import Counter

from advrp.conformance.generate import generated_files
from advrp.conformance.runner import ROWS
from advrp.conformance.vector_cases import VECTORS, vector_cases

import advrp_fast
import advrp_ref
from advrp.ports.package import package_backend


def test_the_vectors_are_not_stale():
    files = generated_files()
    stale = [name for name, text in files.items() if (VECTORS / name).read_text() != text]
    assert not stale, "find out why the reference changed before `python -m conformance generate`"
    assert {path.name for path in VECTORS.iterdir()} == {*files, "paper.json"}


def test_every_operator_has_a_row_with_vectors_and_only_refusals_are_errors():
    operators = {name for name in advrp_ref.__all__ if name.islower()}
    assert {case.row for case in vector_cases()} == set(ROWS) == operators | {"stream", "switches"}
    errors = Counter(case.name.split("[")[0] for case in vector_cases() if "error" in case.expected)
    assert errors == {"refusals": len(list(vector_cases("refusals"))), "switches": 2}


def test_the_twins_refuse_in_the_same_words():
    for case in vector_cases():
        if "error" in case.expected:
            assert package_backend(advrp_fast)(case.request) == case.expected


def test_the_vectors_can_be_written_elsewhere(run, tmp_path):
    assert run("conformance", "generate", "--out", tmp_path / "new").code == 0
    for path in VECTORS.iterdir():
        assert (tmp_path / "new" / path.name).read_text() == path.read_text()
