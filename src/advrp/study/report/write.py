"""report.md, with each figure also as PDF and each table as CSV and LaTeX, from the records."""

import re
from collections import defaultdict
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from advrp.files.text.destination import write_whole
from advrp.plan.formatting import harmless
from advrp.study.report.forms import as_csv, as_latex, as_markdown
from advrp.study.report.race import race_tables
from advrp.study.report.results import Results, experiments
from advrp.study.report.settings import settings_table
from advrp.study.report.tables import Row, Table, paper_tables, without_empty_columns
from advrp.study.run import Record

KEY = """Statistics are over the runs that gave a valid plan in time.

| column | meaning |
|---|---|
| from | where the best value is from: the study's best_known, a proved optimum, or these runs |
| plans, feasible | the runs that gave a valid plan in time |
| invalid, late, missing, crashed | the runs whose plan broke a rule, came too late, or never came |
| wins | the cases in which no method has a lower mean gap; a run with no plan is the worst |
| ahead, tied, behind | in so many cases, by the mean gap; within 0.001% is a tie |
| sample SD | the standard deviation with n - 1 in its divisor |
| seconds | the mean time of a run |
| longest route | of the best run's plan |
| lowest mean | in so many cases, ties included; the paper's methods compete among themselves |
| AI % | the paper's equation (13): 100 (mean of ga - mean) / mean, at equal parameters |
| optimum | proved by advrp's own exact method; empty where that has not been done |
| gap % | equation (15): 100 (cost - optimum) / optimum; in the ranking, against the best value |
| above paper % | 100 (mean - the paper's mean) / the paper's mean |
| t | equation (14), on the SD with n in its divisor; so it is Welch's statistic |
| the paper's test | significant where t is beyond 1.73 |
| Welch p | two-sided, on the runs of one case |
| Holm p | corrected for all the tests of its table, and significant below 0.05 |
"""


def write_report(folder: Path, records: list[Record]) -> None:
    origins = Table("versions", "What made these runs, and where.", list(_origins(records)))
    parts = [f"# Study report\n\n{len(records):,} runs. [The key](#key) explains the columns.\n"]
    for number, results in enumerate(experiments(records)):
        parts += [f"## {harmless(results.name)}\n", *_section(folder, results, number == 0)]
    parts += ["## Versions and machines\n", _written(folder, "versions", origins), "## Key\n", KEY]
    write_whole(folder / "report.md", "\n".join(parts).encode())


def _origins(records: list[Record]) -> Iterator[Row]:
    groups: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for record in records:
        groups[record.get("version", "0.2.0 or earlier"), record.get("machine", "")].append(record)
    for (version, machine), runs in sorted(groups.items()):
        software = {" ".join(each) for run in runs for each in run.get("software", {}).items()}
        yield {
            "runs": len(runs),
            "advrp": version,
            "software": ", ".join(sorted(software)) or "not recorded",
            "machine": machine or "not recorded",
        }


def _section(folder: Path, results: Results, first: bool) -> Iterator[str]:
    stem = re.sub(r"[^\w-]", "_", results.name)
    if find_spec("matplotlib"):
        from advrp.display.picture import encoded
        from advrp.study.report.figures import figures
        from advrp.study.report.race_figures import race_figures

        for name, caption, figure in (*figures(results, first), *race_figures(results)):
            for kind in ("png", "pdf"):
                write_whole(folder / f"{stem}-{name}.{kind}", encoded(figure, kind))
            yield f"![{name}]({stem}-{name}.png)\n\n{caption} ([PDF]({stem}-{name}.pdf))\n"
    elif first:
        yield "There are no figures, since the `plot` extra is not installed.\n"
    for table in (settings_table(results), *race_tables(results), *paper_tables(results)):
        if table.rows:
            yield f"### {table.name.capitalize()}\n"
            yield _written(folder, f"{stem}-{table.name}", table)


def _written(folder: Path, stem: str, table: Table) -> str:
    """Writes its files, and gives its part of the report."""
    rows = without_empty_columns(table.rows)
    write_whole(folder / f"{stem}.csv", as_csv(rows).encode())
    write_whole(folder / f"{stem}.tex", as_latex(rows).encode())
    return f"{table.caption} ([CSV]({stem}.csv), [LaTeX]({stem}.tex))\n\n{as_markdown(rows)}"
