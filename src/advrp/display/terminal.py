"""The table of routes."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.cells import cell_len, chop_cells
from rich.console import Console, ConsoleOptions, RenderableType
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from advrp.plan.formatting import figure, harmless
from advrp.plan.plan import Plan, Route
from advrp.problem.decimals import Number
from advrp.problem.problem import Problem

STATUS_STYLES = {"optimal": "green", "feasible": "green", "infeasible": "red", "unknown": "yellow"}


def plan_text(problem: Problem, plan: Plan) -> str:
    """As standard output should get it: to its width, and in colour if it is a terminal."""
    console = Console()
    status = Text(harmless(plan.verdict))
    status.stylize(f"bold {STATUS_STYLES[plan.status]}", 0, len(plan.status))
    with console.capture() as captured:
        if plan.routes:
            console.print(_table(problem, plan, console.options.ascii_only), "")
        if plan.unserved:
            names = (problem.names[problem.row(label)] for label in plan.unserved)
            console.print(Text(harmless(f"Left out: {', '.join(names)}")), "")
        console.print(status, soft_wrap=not console.is_terminal)
        console.print(Text(harmless(_provenance(plan)), style="dim"))
    return "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def _provenance(plan: Plan) -> str:
    interrupted = ", interrupted" if plan.interrupted else ""
    return f"{plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{interrupted}"


def _table(problem: Problem, plan: Plan, ascii_only: bool) -> Table:
    rows = [_figures(problem, number, route) for number, route in enumerate(plan.routes, 1)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in rows[0]:
        table.add_column(heading, justify="right", no_wrap=True)
    way = "From" if problem.open_routes or problem.end is not None else "From and back to"
    places = " to ".join(harmless(problem.names[row]) for row in problem.terminals)
    table.add_column(Text(f"{way} {places}"), overflow="fold")
    arrow = " >" if ascii_only else " \N{RIGHTWARDS ARROW}"
    for figures, route in zip(rows, plan.routes, strict=True):
        names = [harmless(problem.names[row]) for row in route.indices]
        table.add_row(
            *figures.values(), _Itinerary([*(name + arrow for name in names[:-1]), names[-1]])
        )
    return table


def _figures(problem: Problem, number: int, route: Route) -> dict[str, str]:
    figures = {"Route": str(number), "Stops": _against(len(route.stops), problem.max_stops)}
    if any(problem.service_times) and route.duration is None:
        figures["Distance"] = figure(route.distance)
        figures["With service"] = _against(route.distance + route.service, problem.max_distance)
    else:
        figures["Distance"] = _against(route.distance, problem.max_distance)
    if route.duration is not None:
        unit = f", {problem.duration_unit}" * bool(problem.duration_unit)
        figures[f"Duration{unit}"] = _against(route.duration, problem.max_duration)
    if any(problem.demands):
        figures["Load"] = _against(route.load, problem.capacity)
    return figures


def _against(value: Number, limit: Number | None) -> str:
    return figure(value) if limit is None else f"{figure(value)} / {figure(limit)}"


class _Itinerary:
    """Stops in lines that break between names, and inside one only if it fills a line."""

    def __init__(self, stops: Sequence[str]) -> None:
        self.stops = stops

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement(1, cell_len(" ".join(self.stops)))

    def __rich_console__(
        self, console: Console, options: ConsoleOptions
    ) -> Iterator[RenderableType]:
        lines = [""]
        for stop in self.stops:
            if lines[-1] and cell_len(f"{lines[-1]} {stop}") <= options.max_width:
                lines[-1] += f" {stop}"
            else:
                lines += chop_cells(stop, max(2, options.max_width))
        yield Text("\n".join(lines[1:]))
