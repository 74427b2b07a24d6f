"""The performance profile, and the gap against time."""

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from advrp.study.report.figures import MOST_LINES, line_style
from advrp.study.report.results import Results
from advrp.study.run import result_of

LINEAR_UP_TO = 1  # per cent; larger gaps are on a logarithmic scale


def race_figures(results: Results) -> Iterator[tuple[str, str, Figure]]:
    """Each one's name, caption and figure."""
    if len(results.variants) > MOST_LINES or all(v is None for v, _ in results.yardsticks.values()):
        return
    caption = (
        "Performance profile: the share of each method's runs that end within a given gap of the "
        "case's best value. Higher is better, and a run with no plan never counts."
    )
    yield "profile", caption, _profile(results)
    if results.timed:
        caption = (
            "The mean gap against time, over the runs that gave a plan. A line begins once all of "
            "those have one. A solver that does not tell its progress is a mark at its end."
        )
        yield "time", caption, _against_time(results)


def _profile(results: Results) -> Figure:
    gaps = {
        variant: sorted(gap for case in results.cases for gap in results.gaps(case, variant))
        for variant in results.variants
    }
    finite = [gap for each in gaps.values() for gap in each if math.isfinite(gap)]
    left, right = min([0, *finite]), 1.3 * max([0.1, *finite])
    figure, axes = _frame(results, "gap to the best value, %", "runs within that gap, %")
    for number, (variant, own) in enumerate(gaps.items()):
        steps = [left, *filter(math.isfinite, own), right]
        shares = 100 * np.searchsorted(own, steps, "right") / len(own)
        last = [len(steps) - 2]  # the worst run that gave a plan
        axes.step(steps, shares, where="post", label=variant, markevery=last, **line_style(number))
    axes.set_xscale("symlog", linthresh=LINEAR_UP_TO)
    axes.set_xticks(_ticks(left, right))
    axes.set(xlim=(left, right), ylim=(-2, 102))
    return _finished(figure, axes)


def _against_time(results: Results) -> Figure:
    figure, axes = _frame(results, "seconds", "mean gap to the best value, %")
    for number, variant in enumerate(results.variants):
        runs = [(case, run) for case in results.cases for run in results.runs[case, variant]]
        histories = [
            [
                (when, results.gap(case, value))
                for when, value in [*run.get("history", ()), (run["seconds"], result_of(run))]
            ]
            for case, run in runs
            if run["cost"] is not None
        ]
        if not histories:
            continue
        ends = [each[-1] for each in histories]
        style = line_style(number)
        if all(len(each) == 1 for each in histories):
            style["linestyle"] = "none"
            axes.plot(*np.mean(ends, axis=0), label=variant, **style)
            continue
        first = max(1e-3, *(each[0][0] for each in histories))
        times = np.geomspace(first, max(first, *(when for when, _ in ends)), 200)
        means = np.mean([_gaps_at(times, each) for each in histories], axis=0)
        axes.plot(times, means, label=variant, markevery=[-1], **style)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=LINEAR_UP_TO)
    # Only a plan that beats a best known value is below 0.
    drawn = [0, *(gap for line in axes.lines for gap in np.ravel(line.get_ydata()))]
    axes.set_ylim(1.1 * min(drawn), 1.3 * max(0.1, *drawn))
    axes.set_yticks(_ticks(*axes.get_ylim()))
    return _finished(figure, axes)


def _gaps_at(times: np.ndarray, history: list[tuple[float, float]]) -> np.ndarray:
    when, gaps = np.array(history).T
    return np.asarray(gaps[np.maximum(0, np.searchsorted(when, times, "right") - 1)])


def _ticks(least: float, most: float) -> list[float]:
    small = (0.1, 0.2) if most < 2 else ()
    ticks = (-2, -1, -0.5, 0, *small, 0.5, 1, 2, 5, 10, 20, 50, 100, 1000, 10_000)
    return [tick for tick in ticks if least <= tick <= most]


def _frame(results: Results, across: str, upward: str) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    axes.set(title=results.name, xlabel=across, ylabel=upward)
    axes.grid(alpha=0.3)
    return figure, axes


def _finished(figure: Figure, axes: Axes) -> Figure:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    figure.legend(loc="outside right upper")
    return figure
