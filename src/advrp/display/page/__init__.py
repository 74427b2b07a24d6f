"""One web page: a map, and a sheet for each driver.

folium runs what it is given as a template, so it gets numbers only. The user's text is escaped
here, and the page's script takes it back from the sheets as text.
"""

from importlib.resources import files
from string import Template

import numpy as np

from advrp.display.layout import places
from advrp.display.page.drawing import Drawing
from advrp.display.page.leaflet import leaflet
from advrp.display.page.sheets import escaped, left_out, overview, sheet
from advrp.plan.plan import Plan
from advrp.problem.problem import Problem
from advrp.roads.lines import route_lines, street_lines


def page(problem: Problem, plan: Plan) -> str:
    points = places(problem)
    lines = route_lines(problem, plan.routes, points)
    on_earth = (
        problem.geographic and problem.coordinates is not None and np.abs(points[:, 1]).max() <= 90
    )
    drawing = Drawing(problem, plan, points, lines)
    if street_lines(problem, plan.routes):
        caption = "Roads from OSRM. Map data © OpenStreetMap contributors."
    elif problem.coordinates is None:
        caption = "This layout is made from the distances, and is not a map."
    else:
        caption = "The lines are straight, and do not follow the roads."
    numbers = range(1, len(plan.routes) + 1)
    return Template(_asset("page.html")).substitute(
        title=escaped(problem.title or "Plan"),
        verdict=escaped(plan.verdict),
        style=_asset("page.css"),
        drawing=drawing.svg(),
        caption=caption,
        overview=overview(problem, plan),
        left_out=left_out(problem, plan),
        notes="".join(f"<li>{escaped(note)}</li>" for note in plan.notes),
        sheets="\n".join(sheet(problem, plan, number, drawing.svg(number)) for number in numbers),
        picking=_asset("pick.js"),
        map=leaflet(points, lines, _asset("map.js")) if on_earth else "",
    )


def _asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
