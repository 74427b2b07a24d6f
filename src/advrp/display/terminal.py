"""The table of routes."""

import math
from collections.abc import Iterator, Sequence

from rich import box
from rich.cells import cell_len, chop_cells
from rich.console import Console, ConsoleOptions, JustifyMethod, RenderableType
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from advrp.errors import warnings_in
from advrp.plan.figures import route_figures, verdict
from advrp.plan.formatting import harmless, with_time
from advrp.plan.measure import route_rows_of, way_of
from advrp.plan.plan import Plan, Route, change_lines, left_out_lines
from advrp.plan.sheets.calls import calls_of
from advrp.plan.vehicles import shared_ends, way_words
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import exact

STATUS_STYLES = {"optimal": "green", "feasible": "green", "infeasible": "red", "unknown": "yellow"}
USUAL_FIGURES = 5  # so many columns always have the stops beside them
LEAST_ROOM = 24  # characters, for the stops beside more than that

OVER = " !"  # after a figure that breaks its limit
Figures = list[tuple[str, str]]  # a route's, each with its heading


def plan_text(problem: Problem, plan: Plan) -> str:
    """As standard output should get it: to its width, and in colour if it is a terminal."""
    status = Text(harmless(verdict(problem, plan)))
    status.stylize(f"bold {STATUS_STYLES[plan.status]}", 0, len(plan.status))
    return routes_text(
        problem,
        plan,
        *warning_lines(problem),
        status,
        Text(harmless(_provenance(plan)), style="dim"),
    )


def warning_lines(problem: Problem) -> list[Text]:
    """Those about the input were told before the solve, but have long scrolled away by its end."""
    return [Text(harmless(note), style="yellow") for note in warnings_in(problem.notes)]


def routes_text(problem: Problem, plan: Plan, *last_lines: Text) -> str:
    console = Console()
    with console.capture() as captured:
        for table in _tables(problem, plan, console.options) if plan.routes else ():
            console.print(table, "")
        names = [problem.names[problem.row(label)] for label in plan.unserved]
        for line in (*left_out_lines(plan, names), *change_lines(plan)):
            console.print(Text(harmless(line)), "")
        for text in last_lines:
            console.print(text, soft_wrap=not console.is_terminal)
    return "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def _provenance(plan: Plan) -> str:
    interrupted = ", interrupted" if plan.interrupted else ""
    return f"{plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{interrupted}"


def _tables(problem: Problem, plan: Plan, options: ConsoleOptions) -> list[Table]:
    """One, unless the figures leave no room for the stops beside them."""
    rows = [_figures(problem, plan, number) for number in range(1, len(plan.routes) + 1)]
    shared, arrow = (
        None
        if problem.on_the_clock
        else shared_ends(problem, plan.routes),  # each has its own times
        " >" if options.ascii_only else " \N{RIGHTWARDS ARROW}",
    )
    itineraries = []
    for route in plan.routes:
        names = list(map(harmless, _names(problem, route, with_ends=not shared)))
        itineraries.append(_Itinerary([*(name + arrow for name in names[:-1]), names[-1]]))
    heading = "From start to end"
    if shared:
        places = " to ".join(harmless(problem.names[row]) for row in shared.terminals)
        heading = f"{way_words(shared)} {places}"

    columns = list(zip(*rows, strict=True))
    width = sum(3 + max(cell_len(text) for pair in column for text in pair) for column in columns)
    if len(columns) <= USUAL_FIGURES or width + LEAST_ROOM <= options.max_width:
        return [_table(rows, heading, itineraries)]
    return [_table(rows), _table([row[:1] for row in rows], heading, itineraries)]


def _names(problem: Problem, route: Route, with_ends: bool) -> list[str]:
    if not with_ends:
        return [problem.names[row] for row in route.indices]
    if math.isnan(route.distance):
        return [problem.names[row] for row in way_of(problem, route_rows_of(problem, route))]
    names = []
    for call in calls_of(problem, route):
        latest = problem.windows[call.row][1]
        late = call.time is not None and latest is not None and call.time > exact(latest)
        name = with_time(problem.names[call.row], call.time, problem.duration_unit)
        names.append(name + OVER * late)
    return names


def _table(rows: list[Figures], heading: str = "", stops: Sequence["_Itinerary"] = ()) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for title, _ in rows[0]:
        side: JustifyMethod = "left" if title == "Vehicle" else "right"
        table.add_column(Text(title), justify=side, no_wrap=bool(stops), overflow="fold")
    if stops:
        table.add_column(Text(heading), overflow="fold")
    for place, row in enumerate(rows):
        table.add_row(*(Text(text) for _, text in row), *stops[place : place + 1])
    return table


def _figures(problem: Problem, plan: Plan, number: int) -> Figures:
    route = plan.routes[number - 1]
    title = "Vehicle" if route.vehicle else "Route", route.vehicle or str(route.number or number)
    figures = (
        (heading, text + OVER * over) for heading, text, over in route_figures(problem, plan, route)
    )
    return [(harmless(heading), harmless(text)) for heading, text in (title, *figures)]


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
