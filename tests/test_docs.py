import re

import pytest

from tests.cases import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    code for page in PAGES for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
]


@pytest.mark.parametrize("code", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_examples_run(python, code):
    ran = python("-c", code)
    assert ran.returncode == 0, ran.stderr


def test_the_readme_shows_the_demos_real_output(run, monkeypatch):
    command, shown = re.search(
        r"advrp (solve .*?) --plot.*?```text\n(.*?)search, seed", PAGES[0].read_text(), re.S
    ).groups()
    monkeypatch.chdir(ROOT)
    assert run(*command.replace("\\", "").split()).out.startswith(shown)
