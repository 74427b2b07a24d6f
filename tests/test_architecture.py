"""Imports run one way."""

import ast
import sys

import pytest

from advrp_ref import Instance
from tests.cases import ROOT

SOURCE = ROOT / "src"

# A module may import from its own layer and from those before it.
LAYERS = [
    {"errors", "amounts", "matrix", "text", "labels"},
    {"problem", "plan"},
    {"check", "model", "monitor", "progress", "settings"},
    {"twins", "compiled", "assignment", "search", "exact"},
    {"methods", "advice", "outcome"},
    {"solve", "compare"},
    {"formats", "display"},
    {"study"},
    {"cli", "__init__", "__main__"},
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import would slip past these tests"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imported_by(package):
    names = {name for path in (SOURCE / package).rglob("*.py") for name in imports(path)}
    return {name for name in names if name.split(".")[0] not in {package, *sys.stdlib_module_names}}


def test_the_reference_needs_only_the_standard_library():
    assert imported_by("advrp_ref") == set()


def test_the_fast_backend_takes_numpy_and_the_data_types_and_no_operator():
    others = {name for name in imported_by("advrp_fast") if name.split(".")[0] != "numpy"}
    allowed = {"instance", "parameters", "result", "arguments", "validation"}
    assert {name.rsplit(".", 1)[0] for name in others} <= {f"advrp_ref.{name}" for name in allowed}


@pytest.mark.parametrize("derived", ["weights", "forbidden_weight", "length_limit", "load_limit"])
def test_the_fast_backend_derives_its_own_weights(derived):
    assert hasattr(Instance, derived)
    for path in (SOURCE / "advrp_fast").glob("*.py"):
        assert f"instance.{derived}" not in path.read_text()


def test_advrp_is_layered():
    layer = {name: number for number, names in enumerate(LAYERS) for name in names}
    for path in (SOURCE / "advrp").rglob("*.py"):
        own = path.relative_to(SOURCE / "advrp").parts[0].removesuffix(".py")
        for name in imports(path):
            if name.startswith("advrp."):
                assert layer[name.split(".")[1]] <= layer[own], f"{path} imports {name}"
