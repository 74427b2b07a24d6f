"""The suite can fail: each fault is planted in a copy of the fast backend's source."""

import importlib
import re
from itertools import count
from pathlib import Path

import pytest

import advrp_fast
from conformance.protocol import package_backend
from conformance.random_cases import operator_difference, run_difference
from conformance.runner import failures

FAULTS = {
    "<= for < in a sweep": ("local_search", "(deltas < 0)", "(deltas <= 0)"),
    "<= for < in SCX": ("crossover", "arcs[alpha] < arcs[beta]", "arcs[alpha] <= arcs[beta]"),
    "a symmetric inversion delta": ("moves", "    return turning\n", "    return 0 * turning\n"),
    "no limit check in a sweep": ("local_search", "if new_excess <= excess:", "if True:"),
    "no limit check in mutation": ("mutation", "<= member.score.excess", ">= 0"),
    "no capacity check in SCX": ("crossover", " or load > capacity", ""),
    "the wrong chromosomes emigrate": ("immigration", "reverse=True", "reverse=False"),
}
copies = count()


@pytest.fixture(params=FAULTS)
def faulty(request, tmp_path, monkeypatch):
    module, right, wrong = FAULTS[request.param]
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


@pytest.mark.parametrize("vectors", ["operators", "runs"])
def test_the_vectors_catch_it(faulty, vectors):
    assert "expected" in next(failures(package_backend(faulty), vectors), "not caught")


@pytest.mark.parametrize("compare", [operator_difference, run_difference])
def test_the_seeded_comparison_catches_it_and_says_where(faulty, compare):
    found = next(filter(None, (compare(faulty, seed) for seed in range(200))), "not caught")
    assert re.match(r"seed \d+, generation \d+, slot \d+, operator \w+: expected", found)
