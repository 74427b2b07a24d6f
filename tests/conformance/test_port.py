"""The port in examples/ was written from the docs alone, so it shows that they are enough."""

import json
import shutil
import subprocess

import pytest

from tests.cases import ROOT


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    compiler = shutil.which("cc") or pytest.skip("there is no C compiler")
    program = tmp_path_factory.mktemp("port") / "port"
    flags = ["-std=c11", "-O2", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, *flags, *ROOT.glob("examples/port/*.c"), "-o", program], check=True)
    return program


@pytest.mark.parametrize("command", [["run"], ["random", "--seeds", 30]], ids=["vectors", "random"])
def test_it_passes_every_case(run, port, command):
    ran = run("conformance", *command, "--program", port, "--json")
    assert (ran.code, json.loads(ran.out)["skipped"]) == (0, 0)


def test_it_can_be_raced(run, port):
    options = "--vehicles", 3, "--max-distance", 22, "--generations", 12, "--no-reference"
    ran = run("compare", ROOT / "examples/bakery.csv", *options, "--program", port)
    assert (ran.code, "identical" in ran.out) == (0, True)
