"""How each method of an experiment was set up."""

import json
from collections import defaultdict

from advrp.solving.settings import METHODS
from advrp.study.methods.variant import Variant
from advrp.study.report.results import Results
from advrp.study.report.tables import Row, Table
from advrp.study.run import Record


def settings_table(results: Results) -> Table:
    runs = [run for each in results.runs.values() for run in each]
    seeds = (
        "On each case, all methods had the same seeds."
        if all(run.get("paired") for run in runs)
        else "Each method had seeds of its own."
    )
    caption = f"Whatever is not named has the solver's default, on one thread. {seeds}"
    return Table("settings", caption, [_row(results, variant) for variant in results.variants])


def _row(results: Results, variant: str) -> Row:
    values: dict[str, dict[str, None]] = defaultdict(dict)  # a case may have its own time limit
    for run in (run for case in results.cases for run in results.runs[case, variant]):
        for key, value in _settings(run).items():
            values[key][value if isinstance(value, str) else json.dumps(value)] = None
    stated = "; ".join(f"{key} = {' or '.join(each)}" for key, each in values.items())
    return {"method": variant, "settings": stated or "its defaults"}


def _settings(record: Record) -> Record:
    """Records of 0.3.0 and earlier hold only what the study set."""
    if "settings" in record:
        return dict(record["settings"])
    if record["method"] in METHODS:
        return Variant(record["method"], record["backend"], record["parameters"]).settings
    return dict(record["parameters"], others="not recorded")
