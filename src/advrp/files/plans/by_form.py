"""Pick the reader for a plan file by its content, and the writer by its ending."""

from collections.abc import Iterable
from importlib.util import find_spec

from advrp.errors import InputError, missing_extra
from advrp.files.plans.csv_plan import csv_text, read_csv_plan
from advrp.files.plans.geojson_plan import geojson_text
from advrp.files.plans.gpx_plan import gpx_text
from advrp.files.plans.json_plan import plan_from_json, plan_json
from advrp.files.plans.sol_plan import is_sol, read_sol, read_tour, sol_text
from advrp.files.problems.parsed import Options
from advrp.files.text.destination import require_writable, write_whole
from advrp.files.text.json_text import is_json, parse_json
from advrp.files.text.source import NPY_MAGIC, ZIP_MAGIC, FilePath, about, load
from advrp.files.text.table import Table
from advrp.files.text.tsplib_text import is_tsplib
from advrp.plan.check import check, rows_of
from advrp.plan.measure import stated_plan, with_routes
from advrp.plan.plan import Plan
from advrp.problem.problem import Problem
from advrp.roads.straight import require_on_earth


def _page(problem: Problem, plan: Plan) -> str:
    from advrp.display.page import page

    return page(problem, plan)


WRITERS = {
    ".sol": sol_text,
    ".csv": csv_text,
    ".html": _page,
    ".geojson": geojson_text,
    ".gpx": gpx_text,
}
LIBRARIES = {".html": "folium", ".gpx": "gpxpy"}


def read_plan(path: FilePath, problem: Problem | None = None) -> Plan:
    """The plan in a JSON, .sol, TSPLIB tour or CSV file. `check` says whether it is valid.

    All but JSON need the problem, to make sense of their stops.
    """
    with about(path):
        source = load(path)
        if is_json(source):
            return plan_from_json(parse_json(source))
        if problem is None or source.data.startswith(NPY_MAGIC):
            raise InputError("this is not a plan in JSON. Any other form needs its problem too.")
        if not source.data.startswith(ZIP_MAGIC):
            if is_sol(source):
                return read_sol(source, problem)
            if is_tsplib(source):
                return read_tour(source, problem)
        return read_csv_plan(Table(source, Options(decimal="point")), problem)


def write_plan(path: FilePath, problem: Problem, plan: Plan) -> None:
    """Save a plan in the form that the ending names: whole or not at all, and never over an input.

    The endings are .json, .sol, .csv and .geojson; and with the `map` extra, .html and .gpx.
    """
    ending = require_plan_file(path, problem.sources, problem)
    if ending == ".json":
        text = plan_json(plan)
    else:
        routes = [route.indices for route in valid_plan(problem, plan).routes]
        text = WRITERS[ending](problem, with_routes(plan, problem, routes))
    write_whole(path, text.encode())


def require_plan_file(
    path: FilePath, inputs: Iterable[FilePath], problem: Problem | None = None
) -> str:
    """Refuse now what would fail after the solve. Gives the path's ending."""
    ending = require_writable(path, (".json", *WRITERS), inputs)
    if ending in LIBRARIES and find_spec(LIBRARIES[ending]) is None:
        raise missing_extra(f"a plan as {ending}", "map")
    if problem and ending in (".geojson", ".gpx"):
        if problem.coordinates is None or not problem.geographic:
            raise InputError(f"{path}: it needs each place's lat and lon. Give them with --stops.")
        require_on_earth(problem.coordinates, problem.names)
    return ending


def valid_plan(problem: Problem, plan: Plan) -> Plan:
    """The plan's routes, measured afresh."""
    if broken := check(problem, plan):
        raise InputError(f"the plan is not valid for this problem. {broken[0]}")
    return stated_plan(problem, [route for route in rows_of(problem, plan)[0] if route])
