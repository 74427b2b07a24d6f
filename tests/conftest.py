import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from advrp.cli import main
from benchmarks.data import MISSING, data_folder

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    return data_folder() or pytest.skip(MISSING)


@pytest.fixture
def write(tmp_path):
    def written(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return written


@pytest.fixture
def run(capsys, monkeypatch):
    """The command line, in this process."""
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def ran(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return ran


@pytest.fixture
def python():
    """Another interpreter, started in the project's root."""

    def ran(*arguments, **options):
        command = [sys.executable, *map(str, arguments)]
        root = Path(__file__).parent.parent
        return subprocess.run(command, capture_output=True, text=True, cwd=root, **options)

    return ran
