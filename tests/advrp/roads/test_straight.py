import json
import math

import pytest

import advrp
from tests.advrp.files.problems.test_tables import workbook

ROWS = [["Yard", 50, 8], ["Mill", 51, 8], ["Quay", 50, 9.5]]
RECORDS = [{"name": name, "lat": lat, "lng": lon} for name, lat, lon in ROWS]
FEATURES = [
    {
        "type": "Feature",
        "properties": {"name": name},
        "geometry": {"type": "Point", "coordinates": [lon, lat, 7]},
    }
    for name, lat, lon in ROWS
]
ROAD = {
    "type": "Feature",
    "properties": None,
    "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]},
}


@pytest.mark.parametrize(
    "content",
    [
        "name,lat,lon\nYard,50,8\nMill,51,8\nQuay,50,9.5\n",
        "Tour\n\nNr;Kunde;Länge;Breite\n2;Yard;8;50\n1;Mill;8;51\n3;Quay;9,5;50\n",
        'address,where\nYard,"50.0, 8.0"\nMill,"51.0, 8.0"\nQuay,"50.0, 9.5"\n',
        workbook([["name", "latitude", "longitude"], *ROWS]),
        json.dumps(RECORDS),
        json.dumps({"stops": RECORDS, "vehicles": 1}),
        json.dumps({"type": "FeatureCollection", "features": [*FEATURES, ROAD]}),
    ],
    ids=range(7),
)
def test_places_alone_give_great_circle_kilometres(write, content):
    problem = advrp.read(write(content), max_distance="500000m")
    assert problem.names == ("Yard", "Mill", "Quay")
    cosine = math.sin(math.radians(50)) ** 2 + math.cos(math.radians(50)) ** 2 * math.cos(
        math.radians(1.5)
    )
    assert problem.distances[0].tolist() == [0, 111.195, round(6371.0088 * math.acos(cosine), 3)]
    assert problem.max_distance == 500
    assert any("straight lines in km, not roads" in note for note in advrp.solve(problem).notes)


def test_x_and_y_give_straight_lines_and_any_heading_can_be_named(write):
    assert advrp.read(write("x,y\n0,0\n3,4\n")).distances[0, 1] == 5
    problem = advrp.read(write("a,b\n0,1\n1,1\n"), stops_columns={"lat": "a", "lon": "b"})
    assert problem.distances[0, 1] == 111.195


@pytest.mark.parametrize(
    ("row", "said"),
    [("Odd,0,0", "'Odd' is at 0, 0"), ("Odd,8,50", "'Odd' lies far"), ("Depot,50,8", "--depot")],
)
def test_a_doubtful_place_is_named(write, row, said):
    rows = "".join(f"P{k},50.0{k},8.0{k * k}\n" for k in range(6))
    assert not any("Warning" in note for note in advrp.read(write(f"name,lat,lon\n{rows}")).notes)
    assert any(said in note for note in advrp.read(write(f"name,lat,lon\n{rows}{row}")).notes)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("name,lat,lon\nA,35,139\nB,139,35\n", {}, "'B' has the latitude 139.*swapped"),
        ("name,lat,lon\nA,35,139\nB,,35\n", {}, "line 3, column 'lat'"),
        ("name,lat,lon\nA,35,139\n", {}, "at least one stop"),
        ("name,lat,lon\nA,35,139\nB,35,138\n", {"max_duration": "4h"}, "--osrm"),
        ("name,lat,lon,service\nA,35,139,0\nB,35,138,5\n", {"max_distance": 9}, "cannot be added"),
        ("x,y\n0,0\n3,4\n", {"osrm": "http://127.0.0.1:9"}, "latitude and longitude"),
    ],
)
def test_refusals(write, text, options, message):
    with pytest.raises(advrp.InputError, match=message):
        advrp.read(write(text), **options)
