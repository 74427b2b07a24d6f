"""The picture of a plan: its routes, their lengths against the limit, and the search's progress."""

import io
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from advrp.display.layout import places, shrinkage
from advrp.display.timeline import draw_timeline
from advrp.plan.colours import route_colours
from advrp.plan.formatting import figure, harmless, with_time
from advrp.plan.measure import amount_of, route_rows_of
from advrp.plan.plan import Plan, bound_name, value_name
from advrp.plan.vehicles import kind_of
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number
from advrp.problem.values.matrix import Matrix
from advrp.roads.lines import route_lines

MOST_NAMED = 40
MOST_VEHICLES_NAMED = 30
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}  # $x$ is a name, not a formula


def draw(problem: Problem, plan: Plan) -> Figure:
    rows: Any = [["map", "lengths"], ["map", "progress"], *[["times"] * 2] * problem.on_the_clock]
    picture = Figure(figsize=(11, 3 * len(rows)), layout="constrained")
    panels = picture.subplot_mosaic(rows, width_ratios=(2, 1))
    colours = route_colours(problem, plan)
    _routes(panels["map"], problem, plan, colours)
    _lengths(panels["lengths"], problem, plan, colours)
    _progress(panels["progress"], plan)
    if problem.on_the_clock:
        draw_timeline(panels["times"], problem, plan, colours)
    picture.suptitle("\n".join(filter(None, [_short(problem.title, 90), plan.verdict])), **LITERAL)
    return picture


def encoded(picture: Figure, kind: str) -> bytes:
    content = io.BytesIO()
    # Journals refuse the Type 3 fonts that a PDF would have by default.
    with rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        picture.savefig(content, format=kind, dpi=110)
    return content.getvalue()


def _short(text: str, width: int) -> str:
    text = harmless(text)
    return text if len(text) <= width else text[: width - 1] + "\N{HORIZONTAL ELLIPSIS}"


def _routes(axes: Axes, problem: Problem, plan: Plan, colours: list[Any]) -> None:
    points = _frame(axes, problem)
    # Room for the names. A fixed aspect would eat up an ordinary margin.
    room = 0.02 * np.ptp(points, axis=0)
    axes.update_datalim([points.min(axis=0) - room, points.max(axis=0) + room])
    crowded = len(points) > 150
    lines = route_lines(problem, plan.routes, points)
    for route, line, colour in zip(plan.routes, lines, colours, strict=True):
        tails, heads = line[:-1], line[1:]
        axes.plot(*line.T, color=colour, lw=0.8 if crowded else 1.5)
        axes.plot(*points[list(route.indices)].T, "o", color=colour, ms=1.5 if crowded else 4)
        # An arrowhead in the middle of the longer arcs, where there is room for one.
        longest = np.argsort(-np.hypot(*(heads - tails).T))[
            : min(len(route.indices) + 1, max(3, 120 // len(plan.routes)))
        ]
        for tail, head in zip(tails[longest], heads[longest], strict=True):
            style = {
                "arrowstyle": "-|>",
                "color": colour,
                "lw": 0,
                "mutation_scale": 10 if crowded else 15,
                "shrinkA": 0,
                "shrinkB": 0,
            }
            axes.annotate("", tuple(tail + 0.58 * (head - tail)), tuple(tail), arrowprops=style)
    axes.plot(*points[list(problem.terminals)].T, "s", color="black", ms=8, zorder=4)
    if plan.unserved:
        left_out = points[[problem.row(label) for label in plan.unserved]]
        axes.plot(*left_out.T, "x", color="0.4", ms=4 if crowded else 7, label="left out")
        axes.legend(loc="best")
    times = {r: t for each in plan.routes for r, t in zip(each.indices, each.times, strict=False)}
    for row in range(len(points)) if len(points) <= MOST_NAMED else problem.terminals:
        axes.annotate(
            with_time(_short(problem.names[row], 24), times.get(row), problem.duration_unit),
            tuple(points[row]),
            (0, 6),
            textcoords="offset points",
            ha="center",
            fontsize=8,
            weight="bold" if row in problem.terminals else "normal",
            bbox={"fc": "white", "ec": "none", "alpha": 0.7, "pad": 0.5},
            in_layout=False,
            zorder=5,
            **LITERAL,
        )


def _frame(axes: Axes, problem: Problem) -> Matrix:
    """Set the axes up for the problem's kind of places, and give those."""
    axes.set_aspect(1 / shrinkage(problem), adjustable="datalim")
    if problem.coordinates is None:
        axes.set(xticks=[], yticks=[], xlabel="Layout made from the matrix: not a map")
    elif problem.geographic:
        credit = "\nRoads © OpenStreetMap contributors" * bool(problem.osrm)
        axes.set(xlabel=f"longitude{credit}", ylabel="latitude")
    return places(problem)


def _lengths(axes: Axes, problem: Problem, plan: Plan, colours: list[Any]) -> None:
    numbers = range(1, len(plan.routes) + 1)
    rule = problem.timed_rule
    limits = [kind_of(problem, route).limits.get(rule) for route in plan.routes]
    services = [float(route.service + (route.waiting or 0)) for route in plan.routes]
    driving = [
        float(amount_of(problem, rule, route_rows_of(problem, route))) - standing
        for route, standing in zip(plan.routes, services, strict=True)
    ]
    axes.bar(numbers, driving, color=colours)
    title = f"{rule.title()} of each route"
    if any(services):
        axes.bar(numbers, services, bottom=driving, color=colours, alpha=0.4)
        waits = any(route.waiting for route in plan.routes)
        title += " (pale: standing)" if waits else " (pale: service)"
    _limits(axes, limits, max(np.add(driving, services), default=0))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(title=title, xlabel="route", xlim=(0.4, len(numbers) + 0.6))
    if problem.vehicle_types and len(numbers) <= MOST_VEHICLES_NAMED:
        names = [_short(route.vehicle or "", 14) for route in plan.routes]
        upright = len(names) * max(map(len, names), default=0) > 44
        axes.set_xticks(numbers, names, rotation=90 * upright, fontsize=8, **LITERAL)
        axes.set(xlabel="")


def _limits(axes: Axes, limits: list[Number | None], highest: float) -> None:
    """One line where all routes have the same limit, and else a short one over each bar."""
    own = {number: limit for number, limit in enumerate(limits, 1) if limit is not None}
    if not own:
        return
    if len(set(limits)) == 1:
        _level(axes, "limit", own[1], "black")
    else:
        bars = np.array(list(own))
        axes.hlines(
            list(own.values()), bars - 0.5, bars + 0.5, "black", "dashed", label="own limit", lw=1
        )
        axes.legend(loc="upper right", frameon=False)
    axes.set_ylim(0, 1.25 * max(highest, *own.values()) or 1)


def _progress(axes: Axes, plan: Plan) -> None:
    axes.set(
        title=f"Best {value_name(plan)} so far"
        if plan.objective != "vehicles"
        else "Fewest vehicles so far",
        xlabel="seconds",
    )
    if not plan.history:
        axes.text(0.5, 0.5, "not saved with the plan", ha="center", transform=axes.transAxes)
        return
    seconds, costs = np.array(
        [*plan.history, (max(plan.seconds, plan.history[-1][0]), plan.history[-1][1])], dtype=float
    ).T
    axes.step(seconds, costs, "o-", where="post", color="0.2", ms=3, markevery=slice(0, -1))
    if plan.value_bound is not None:
        _level(axes, bound_name(plan.objective), plan.value_bound, "C2")
    axes.set_xlim(left=0)
    axes.xaxis.set_major_locator(MaxNLocator(5))


def _level(axes: Axes, name: str, value: float, colour: str) -> None:
    axes.axhline(value, color=colour, ls="--", lw=1, label=f"{name} {figure(value)}")
    axes.legend(loc="upper right", frameon=False)
