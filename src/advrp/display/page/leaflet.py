"""The map that takes the plain drawing's place where there is a network."""

import json
from typing import Any

import folium

from advrp.plan.formatting import colour_of
from advrp.problem.matrix import Matrix

# OpenFreeMap needs no key and no referring site, so it serves a page that is opened from a file.
# OpenStreetMap's own tiles do not. Its tiles are vectors, which MapLibre draws.
STREETS = "https://tiles.openfreemap.org/styles/positron"
CREDIT = (
    '<a href="https://openfreemap.org">OpenFreeMap</a> '
    '© <a href="https://www.openmaptiles.org/">OpenMapTiles</a>, data '
    '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
)
MAPLIBRE = (
    "https://cdn.jsdelivr.net/npm/maplibre-gl@5.6.0/dist/maplibre-gl.js",
    "https://cdn.jsdelivr.net/npm/@maplibre/maplibre-gl-leaflet@0.1.3/leaflet-maplibre-gl.js",
)


def leaflet(points: Matrix, lines: list[Matrix], decoration: str) -> str:
    """It goes at the page's end, so that a slow network holds nothing else up."""
    chart = folium.Map(
        tiles=None, prefer_canvas=True, control_scale=True, max_zoom=19, zoom_snap=0.25
    )
    drawn = [
        folium.PolyLine(_latitude_first(line), color=colour_of(number), weight=3, opacity=0.85)
        for number, line in enumerate(lines, 1)
    ]
    for line in drawn:
        line.add_to(chart)
    root: Any = chart.get_root()
    root.render()
    name, routes = chart.get_name(), ", ".join(line.get_name() for line in drawn)
    return f"""<link rel="stylesheet" href="{dict(chart.default_css)["leaflet_css"]}">
<script src="{dict(chart.default_js)["leaflet"]}"></script>
<script>
{decoration}
if (window.L) {{
  document.querySelector("#view > svg").setAttribute("hidden", "");
  document.getElementById("view").insertAdjacentHTML("beforeend", `{root.html.render()}`);
  {root.script.render()}
  decorate({name}, [{routes}], {json.dumps(_latitude_first(points))});
  addStreets({name}, {json.dumps(MAPLIBRE)}, "{STREETS}", {json.dumps(CREDIT)}).catch(() => {{}});
}}
</script>"""


def _latitude_first(points: Matrix) -> Any:
    return points[:, ::-1].round(6).tolist()
