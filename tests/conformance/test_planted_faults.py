"""The suite can fail: each fault is planted in a copy of the fast backend's source."""

import importlib
import re
from itertools import count
from pathlib import Path

import pytest
from advrp.conformance.inputs import SWEEPS
from advrp.conformance.random_cases import random_cases
from advrp.conformance.runner import ROWS, examine
from advrp.conformance.vector_cases import vector_cases

import advrp_fast
from advrp.ports.package import package_backend

FAULTS = {
    "<= for < in a sweep": ("local_search", "(deltas < 0)", "(deltas <= 0)"),
    "<= for < in SCX": ("crossover", "[alpha] < weights", "[alpha] <= weights"),
    "a symmetric inversion delta": ("moves", "turning = network", "turning = 0 * network"),
    "no limit check in a sweep": ("local_search", "if new_excess <= excess:", "if True:"),
    "no limit check in mutation": ("mutation", "<= member.score.excess", ">= 0"),
    "no capacity check in SCX": ("crossover", " or load > capacity", ""),
    "the wrong chromosomes emigrate": ("immigration", "reverse=True", "reverse=False"),
}
ONLY_WHEN_LARGE = {
    "a row is skipped between blocks": ("local_search", "= i + height\n", "= i + height + 1\n"),
    "lock-step forgets the excess": ("lock_step", "np.minimum(excess, before)", "before"),
    "an immigrant is skipped between batches": ("immigration", "births.stop", "births.stop + 1"),
}
copies = count()


@pytest.fixture(params=FAULTS)
def faulty(request, tmp_path, monkeypatch):
    module, right, wrong = (FAULTS | ONLY_WHEN_LARGE)[request.param]
    name = f"faulty_{next(copies)}"
    (tmp_path / name).mkdir()
    for path in Path(advrp_fast.__file__).parent.glob("*.py"):
        source = path.read_text().replace("advrp_fast", name)
        if path.stem == module:
            assert source.count(right) == 1
            source = source.replace(right, wrong)
        # A faulty 2-opt may go round for ever.
        source = source.replace(
            "while unsettled.size:", "for _ in range(20):\n        if not unsettled.size: break"
        )
        (tmp_path / name / path.name).write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module(name)


def first_failure(package, batches, rows=ROWS):
    found = (row for cases in batches for row in examine(package_backend(package), cases, rows))
    return next((row.smallest_failure.difference for row in found if row.failed), "not caught")


@pytest.mark.parametrize("vectors", ["operators", "runs"])
def test_the_vectors_catch_it(faulty, vectors):
    assert first_failure(faulty, [vector_cases(vectors)]).startswith(("result", "generation"))


@pytest.mark.parametrize(
    ("rows", "where"),
    [(ROWS[:-2], r"result(\[\d+\])?"), (["solve"], r"generation \d+, slot \d+, operator \w+")],
    ids=["operators", "runs"],
)
def test_the_seeded_comparison_catches_it_and_says_where(faulty, rows, where):
    found = first_failure(faulty, (random_cases([seed]) for seed in range(200)), rows)
    assert re.match(f"{where}: expected", found)


@pytest.mark.parametrize("faulty", ONLY_WHEN_LARGE, indirect=True)
def test_both_catch_a_fault_in_a_fast_path_and_say_where(faulty):
    rows, where = (*SWEEPS, "create", "solve"), r"(result(\[\d+\])?|generation \d+, .*): expected"
    assert re.match(where, first_failure(faulty, [vector_cases("sizes")], rows))
    sized = (random_cases([seed]) for seed in range(4, 400, 5))
    assert re.match(where, first_failure(faulty, sized, rows))
