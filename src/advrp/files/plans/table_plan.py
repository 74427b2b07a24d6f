"""Read a plan that is a table with a row for each call: ours, or one made by hand."""

from contextlib import suppress

from advrp.errors import InputError, quoted
from advrp.files.records.records import Column, Records
from advrp.files.text.source import Source
from advrp.files.text.table import Table
from advrp.files.text.workbook import Style
from advrp.plan.formatting import harmless
from advrp.plan.measure import RouteRows, type_of
from advrp.plan.plan import Plan
from advrp.plan.sheets.call_table import UNSERVED
from advrp.plan.sheets.spreadsheet import as_text
from advrp.plan.stated import numbered, stated_plan
from advrp.problem.fields.roles import Kind
from advrp.problem.fields.words import DRIVER, VEHICLE, vocabulary
from advrp.problem.labels import Index, plain_id
from advrp.problem.problem import Problem
from advrp.problem.values.matrix import MOST_STOPS

ROUTE = vocabulary("route tour trip round run ruta rota tournee giro rit")
ORDER = vocabulary("order seq sequence step position pos no nr stop reihenfolge ordre orden ordem")
NOT_A_PLAN = (
    "this is not a plan. Expected our JSON, a .sol file, a TSPLIB tour, or a table with a column "
    "for the route or the driver, and one that names the stops."
)
Calls = dict[str, list[str]]  # each route's cells for its places, in order


def read_table_plan(source: Source, problem: Problem) -> Plan:
    """The legs are not read: after an edit by hand they are stale, and the order is what counts."""
    ours = source.data.startswith(b"route,order,")  # whatever semicolons the names may hold
    table = Table(source, Style(decimal="point"), "," if ours else None)
    records = Records(table, 3 * MOST_STOPS, whole=ours)
    stops = stop_column(records, problem)
    others = [each for each in records.columns if each is not stops]
    vehicle = _headed(others, VEHICLE | DRIVER)
    route = _headed(others, ROUTE) or vehicle or _repeating(others)
    if route is None:
        raise InputError(NOT_A_PLAN)
    order = order_column([each for each in others if each not in (route, vehicle)], route.cells)
    rows: dict[str, list[int]] = {}
    owners: dict[str, str] = {}
    name, places = "", records.each(order, records.number) if order else range(len(records))
    for row, cell in enumerate(route.cells):
        name = plain_id(cell) or ("" if ours else name)  # people write a driver's name once
        if name == UNSERVED and not (order and order.cells[row]):
            continue
        if not name or not stops.cells[row]:
            raise InputError(f"{records.where(row)}: expected a route and a stop. Fill them in.")
        if not places[row] >= 0:
            raise InputError(f"{records.where(row, order)}: expected the call's number. Write it.")
        rows.setdefault(name, []).append(row)
        owner = vehicle.cells[row] if vehicle and problem.vehicle_types else ""
        if owner and owners.setdefault(name, owner) != owner:
            raise InputError(
                f"{records.where(row)}: route {quoted(name)} has the vehicles "
                f"{quoted(owners[name])} and {quoted(owner)}. Give it one."
            )
    rows = {name: sorted(own, key=places.__getitem__) for name, own in rows.items()}
    calls = {name: [stops.cells[row] for row in own] for name, own in rows.items()}
    return plan_of(problem, calls, owners)


def stop_column(records: Records, problem: Problem) -> Column:
    """The one headed `stop`, or else the one with the most of the problem's places."""
    indexes = Index(problem.labels), Index(problem.names)

    def merit(column: Column) -> tuple[bool, int, bool]:
        known = sum(any(each.find(v) is not None for each in indexes) for v in column.values)
        named = column.kind != Kind.NUMBER
        own = column.heading.lower() == "stop" and (named or known > 0)
        counts = bool(column.words) and column.words <= ORDER | ROUTE | VEHICLE | DRIVER
        headed = own and (named or not _has_names(records, indexes))
        return headed, known * (named or not counts), named

    best = max(records.columns, key=merit)
    if not any(merit(best)[:2]):
        raise InputError(NOT_A_PLAN)
    return best


def _has_names(records: Records, indexes: tuple[Index, Index]) -> bool:
    """Beside names, a `stop` of numbers counts the calls. But our own plans have an `order` too."""
    if any(each.heading == "order" for each in records.columns):
        return False
    texts = (each for each in records.columns if each.kind == Kind.TEXT)
    return any(index.find(v) is not None for c in texts for v in c.values for index in indexes)


def order_column(columns: list[Column], routes: list[str]) -> Column | None:
    """Small numbers that count each route's calls. `Order no` may as well be the customer's."""
    for column in (each for each in columns if each.kind == Kind.NUMBER and each.words & ORDER):
        small = all(len(cell.split(".")[0]) <= len(str(len(routes))) + 1 for cell in column.values)
        if column.heading == "order" or (small and column.words <= ORDER | {"number"}):
            return column
    return None


def plan_of(problem: Problem, calls: Calls, owners: dict[str, str]) -> Plan:
    """`owners` has the cell for each route's vehicle, where there is one."""
    labels = _by_cell(problem.labels, {cell for cells in calls.values() for cell in cells})
    names, routes = _vehicle_names(problem, list(calls), owners), []
    for cells, name in zip(calls.values(), names, strict=True):
        stops = [labels.get(cell, cell) for cell in cells]
        starts, ends = _ends(problem, name)
        leaves = any(_row(problem, stop) in starts for stop in stops[:1])
        returns = any(_row(problem, stop) in ends for stop in stops[-1:])
        routes.append(stops[leaves : len(stops) - returns])
    return numbered(stated_plan(problem, routes, names), list(calls))


def _row(problem: Problem, place: str) -> int | None:
    with suppress(InputError):
        return problem.row(place)
    return None


def _headed(columns: list[Column], words: frozenset[str]) -> Column | None:
    fitting = (each for each in columns if each.words & words and not each.words & {"max", "cost"})
    return min(fitting, key=lambda each: len(each.words), default=None)


def _repeating(columns: list[Column]) -> Column | None:
    """With no heading to go by, the first whose cells come again."""
    repeating = (c for c in columns if 0 < len(c.values) < len(c.cells) and not c.words & ORDER)
    alone = len(columns) == 1 and not columns[0].words & ORDER
    return next(repeating, columns[0] if alone else None)


def _vehicle_names(problem: Problem, routes: list[str], cells: dict[str, str]) -> list[str | None]:
    """A route with no cell for its vehicle is itself called by that one's name, or its number."""
    fleet = tuple(vehicle.name for vehicle in problem.fleet_vehicles)
    known = _by_cell(fleet, {*routes, *cells.values()})
    either = {str(number): name for number, name in enumerate(fleet, 1)} | known
    return [
        known.get(cells[route], cells[route])
        if route in cells
        else either.get(route, route if fleet else None)
        for route in routes
    ]


def _ends(problem: Problem, vehicle: str | None) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Where its rows may begin and end. An unknown vehicle is fault enough, so it may use any."""
    with suppress(InputError):
        number = None if vehicle is None else problem.roster.number(vehicle)
        kind = type_of(problem, RouteRows((), number))
        return kind.terminals[:1], kind.terminals[-1:]
    return problem.terminals, problem.terminals


def _by_cell(labels: tuple[str, ...], cells: set[str]) -> dict[str, str]:
    """Each label by the way that it is written, under the guard that fits the file best."""
    spellings = ({guard(label): label for label in labels} for guard in (as_text, _as_in_0_2))
    return max(spellings, key=lambda spelling: len(cells & spelling.keys()))


def _as_in_0_2(label: str) -> str:
    """Releases up to 0.2 guarded only a cell's start."""
    text = harmless(label)
    return f"'{text}" if text.startswith(tuple("=+-@'")) else text
