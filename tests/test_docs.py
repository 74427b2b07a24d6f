import re

import pytest

import advrp
from tests.cases import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    code for page in PAGES for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
]
ANSWERS = re.findall(
    r"```sh\nadvrp ([^\n]*)\n```\n\n```text\n(.*?)```",
    "".join(page.read_text() for page in PAGES),
    re.S,
)


@pytest.mark.parametrize("code", EXAMPLES, ids=range(len(EXAMPLES)))
def test_the_examples_run(python, code):
    ran = python("-c", code)
    assert ran.returncode == 0, ran.stderr


def test_the_readme_shows_the_demos_real_output(run, monkeypatch):
    command, shown = re.search(
        r"advrp (solve examples/bakery.*?) --plot.*?```text\n(.*?)search, seed",
        PAGES[0].read_text(),
        re.S,
    ).groups()
    monkeypatch.chdir(ROOT)
    assert run(*command.replace("\\", "").split()).out.startswith(shown)


def test_each_example_of_a_form_reads_as_the_three_places(tmp_path):
    page = (ROOT / "docs" / "files.md").read_text().split("## Plans")[0]
    examples = re.findall(r"```(?:csv|json|js)\n(.*?)```", page, re.S)
    assert len(examples) >= 9
    for number, text in enumerate(examples):
        (tmp_path / str(number)).write_text(text)
        files = (tmp_path / "0", tmp_path / str(number)) if "Kunde" in text else None
        problem = (
            advrp.read(files[0], stops=files[1]) if files else advrp.read(tmp_path / str(number))
        )
        assert problem.labels == ("Yard", "Mill", "Quay")
        assert problem.distances[0, 1] == 4


@pytest.mark.parametrize(("command", "shown"), ANSWERS, ids=range(len(ANSWERS)))
def test_each_answer_shows_its_real_output(run, monkeypatch, command, shown):
    monkeypatch.chdir(ROOT)
    assert run(*command.split()).out.startswith(shown)
