"""Pick the reader for a plan file."""

from advrp.errors import InputError
from advrp.formats.json_text import is_json, parsed
from advrp.formats.plan_json import plan_from_json
from advrp.formats.source import FilePath, about, load
from advrp.plan import Plan
from advrp.problem import Problem


def read_plan(path: FilePath, problem: Problem | None = None) -> Plan:
    """The plan in a file, as it is stated there. `check` says whether it is valid."""
    with about(path):
        source = load(path)
        if not is_json(source):
            raise InputError("this is not a plan: expected the JSON of `advrp solve --json`.")
        return plan_from_json(parsed(source))
