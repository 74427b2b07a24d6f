"""The paper's Figures 7, 8 and 9, for any study."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from advrp.display.picture import LITERAL
from advrp.plan.formatting import harmless
from advrp.study.report.published import Case
from advrp.study.report.results import Results
from advrp.study.report.tables import improvement_of
from advrp.study.run import Record

PAPERS_CASE, GENERATIONS = ("ftv70", 2, None), 50
MOST_LINES = 10
DASHES = ("-", "--", "-.", ":")
MARKERS = "osD^vph<>*"


def figures(results: Results, first: bool) -> Iterator[tuple[str, str, Figure]]:
    """Each one's name, caption and figure."""
    genetic = results.genetic
    if results.timed or not 0 < len(genetic) <= MOST_LINES:
        return
    if first:
        caption = (
            "The best cost so far, as a mean over the runs, in the form of the paper's Figure 7."
        )
        yield "progress", caption, _progress(results, genetic)
    if any(map(results.baseline, genetic)):
        caption = (
            "Improvement on the simple GA, in the form of the paper's Figures 8 and 9. "
            "There is no bar where either method has no feasible run."
        )
        yield "improvement", caption, _improvement(results, genetic)


def line_style(number: int) -> dict[str, Any]:
    """Hollow markers of different shapes and sizes all show where they coincide, and in grey."""
    return {
        "color": f"C{number}",
        "linestyle": DASHES[number % len(DASHES)],
        "marker": MARKERS[number],
        "markersize": 5 + 1.5 * number,
        "markerfacecolor": "none",
        "clip_on": False,
    }


def _name(case: Case, with_limit: bool) -> str:
    instance, vehicles, limit = case
    suffix = f", limit {limit}" if with_limit and limit is not None else ""
    return harmless(f"{instance}.{vehicles}{suffix}")


def case_names(cases: list[Case]) -> list[str]:
    """As the paper names them, unless only their limits tell some apart."""
    ambiguous = len({case[:2] for case in cases}) < len(cases)
    return [_name(case, with_limit=ambiguous) for case in cases]


def _progress(results: Results, variants: list[str]) -> Figure:
    case = PAPERS_CASE if PAPERS_CASE in results.cases else results.cases[-1]
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for number, variant in enumerate(variants):
        runs = [run for run in results.runs[case, variant] if run["curve"]]
        means = [
            fmean(_best_by(run, generation) for run in runs) if runs else np.nan
            for generation in range(GENERATIONS + 1)
        ]
        axes.plot(means, label=variant, markevery=(number, MOST_LINES), **line_style(number))
    if isinstance(optimum := results.optimum(case), int | float):
        axes.axhline(optimum, color="0.3", linestyle=":", label="optimum")
        axes.set_ylim(bottom=optimum - 0.02 * (axes.get_ylim()[1] - optimum))
    axes.set_title(_name(case, with_limit=True), **LITERAL)
    axes.set(xlabel="generation", ylabel="best cost so far", xlim=(0, GENERATIONS))
    axes.grid(alpha=0.3)
    axes.legend()
    return figure


def _best_by(run: Record, generation: int) -> float:
    return float(
        min((cost for number, cost in run["curve"] if number <= generation), default=np.nan)
    )


def _improvement(results: Results, variants: list[str]) -> Figure:
    figure = Figure(figsize=(min(20, 5 + len(results.cases) / 5), 4.2), layout="constrained")
    axes = figure.subplots()
    places, hybrids = np.arange(len(results.cases)), list(filter(results.baseline, variants))
    for number, variant in enumerate(hybrids):
        heights = np.array(
            [improvement_of(results, case, variant) for case in results.cases], dtype=float
        )
        offset = 0.8 * ((number + 0.5) / len(hybrids) - 0.5)
        axes.bar(
            places + offset,
            heights,
            0.8 / len(hybrids),
            label=variant,
            color=f"C{variants.index(variant)}",
        )
    axes.set_xticks(places, case_names(results.cases), rotation=90, **LITERAL)
    axes.set(title=results.name, xlabel="instance.vehicles", ylabel="improvement on ga, %")
    axes.set_xlim(-0.7, len(places) - 0.3)
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)
    figure.legend(loc="outside right upper")
    return figure
