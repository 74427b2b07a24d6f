"""numba's set-up, tried on the assignment alone, which compiles in a second or two."""

import os

import pytest

from advrp.model.compiled.cache import cache_folder
from tests.cases import town

SOLVE = """
import advrp, tests.cases
from advrp.model.assignment import assign
from advrp.model.assignment import _augment_from as compiled
from advrp.solving.to_model import build_model
print(assign(build_model(advrp.Problem(tests.cases.TABLE_3, 2))[0]).bound)
if compiled.stats.cache_misses:
    import sys; print("Compiling", file=sys.stderr)
"""
BOUND = "29\n"  # the cheapest assignment of the paper's Table 3, with two depots


@pytest.fixture
def solve(python, tmp_path):
    def solved(before=""):
        ran = python("-c", before + SOLVE, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)})
        assert (ran.returncode, ran.stdout) == (0, BOUND), ran.stderr
        return ran.stderr

    return solved


def test_a_zeroed_block_is_noticed_and_compiled_again(solve, tmp_path):
    assert "Compiling" in solve()
    for path in tmp_path.rglob("*.code"):
        code = bytearray(path.read_bytes())
        code[512:4608] = bytes(4096)  # inside the machine code, so that it still unpickles
        path.write_bytes(code)
    assert "Compiling" in solve()
    assert solve() == ""


def test_each_processor_has_a_folder_of_its_own(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    ours = cache_folder.__wrapped__()
    assert cache_folder.__wrapped__() == ours
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    assert cache_folder.__wrapped__() != ours


def test_a_full_folder_gives_one_warning(solve):
    pytest.importorskip("resource")
    said = solve("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))")
    assert (said.count("cannot be saved"), "Traceback" in said) == (1, False)


@pytest.mark.parametrize(
    "change",
    [
        # Each hides names from us alone, as if a later numba had called them something else.
        "import numba.core.registry, numba.core.cpu; del numba.core.cpu.CPUTargetOptions",
        "import numba.core.compiler as c; del c.CompileResult._reduce",
        "import numba.core.ccallback, numba.core.compiler as c; del c.Compiler",
    ],
)
def test_it_solves_without_numbas_private_names(solve, change):
    assert "Traceback" not in solve(change)


@pytest.mark.slow
def test_the_search_runs_as_plain_python_and_gives_the_same_plan(python):
    program = (
        "from advrp.solvers.search import strategies; strategies.PILOT_STEPS = 200; "
        "from advrp.solvers import subsets; subsets.WORK = {}; "
        "from advrp.solvers.exact import routes; routes.LEAST_STOPS = 30; "  # too slow uncompiled
        f"import advrp; problem = advrp.Problem({town(25).tolist()}, 4, 3000, "
        "demands=range(26), capacity=90); "
        "print(advrp.solve(problem, iterations=15, threads=1).routes)"
    )
    plain = python("-W", "error", "-c", program, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert (plain.stderr, plain.stdout) == ("", python("-c", program).stdout)
    assert "Route" in plain.stdout
