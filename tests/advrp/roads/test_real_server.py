"""Against OSRM itself, on a map of central Helsinki."""

import json
import urllib.request

import gpxpy
import numpy as np
import pytest

import advrp
from advrp.roads.straight import straight_lines
from tests.cases import FLORIST, helsinki


@pytest.mark.parametrize("options", [(), ("--max-table-size", "17")])
def test_the_tiles_make_one_whole_table(osrm, write, options):
    problem = advrp.read(write(helsinki(131)), osrm=osrm(*options))
    places = ";".join(f"{lon},{lat}" for lon, lat in problem.coordinates.tolist())
    address = (
        f"{osrm('--max-table-size', '500')}/table/v1/car/{places}?annotations=distance,duration"
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as reply:
        whole = json.load(reply)
    for ours, key in ((problem.distances, "distances"), (problem.durations, "durations")):
        theirs = np.nan_to_num(np.array(whole[key], dtype=float), nan=np.inf).clip(0)
        np.testing.assert_array_equal(ours, theirs)
    assert (problem.distances != problem.distances.T).any()


def test_a_saved_matrix_is_the_same_problem(osrm, run, tmp_path):
    assert run("matrix", FLORIST, "--osrm", osrm(), "--output", tmp_path / "roads.json").code == 0
    assert [path.name for path in tmp_path.iterdir()] == ["roads.json"]
    options = {"max_duration": "1h", "capacity": 20}
    saved = advrp.read(tmp_path / "roads.json", **options)
    direct = advrp.read(FLORIST, osrm=osrm(), **options)
    for name in (
        "distances",
        "durations",
        "coordinates",
        "labels",
        "demands",
        "service_times",
        "max_duration",
    ):
        np.testing.assert_array_equal(getattr(saved, name), getattr(direct, name))
    assert (direct.max_duration, direct.service_times[1]) == (3600, 480)


def test_places_off_the_map_are_named(osrm, run, write):
    ran = run("solve", write(FLORIST.read_text() + "Lost,60.2,24.9,1,1\n"), "--osrm", osrm())
    assert "place 'Lost' is 3.2 km from the road" in ran.err
    assert "the map has no way to or from 'Lost'" in ran.err
    assert (ran.code, "--objective served" in ran.out) == (3, True)
    swapped = FLORIST.read_text().replace("lat,lon", "lon,lat")
    assert "does not cover them" in run("solve", write(swapped), "--osrm", osrm()).err


@pytest.mark.parametrize("options", [(), ("--max-viaroute-size", "4")])
def test_the_lines_follow_the_streets_that_were_measured(osrm, run, tmp_path, options):
    files = [tmp_path / name for name in ("plan.geojson", "plan.gpx", "plan.svg")]
    outputs = ["--output", files[0], "--output", files[1], "--plot", files[2]]
    assert (
        run("solve", FLORIST, "--osrm", osrm(*options), "--max-duration", "1h", *outputs).code == 0
    )
    features = json.loads(files[0].read_text())["features"]
    routes = [each for each in features if each["properties"]["kind"] == "route"]
    for route in routes:
        line = np.array(route["geometry"]["coordinates"])
        length = 1000 * straight_lines(line, True).diagonal(1).sum()
        assert length == pytest.approx(route["properties"]["distance"], rel=0.02)
        assert len(line) > 10 * route["properties"]["stops"]
    assert len(gpxpy.parse(files[1].read_text()).tracks) == len(routes) > 1
    assert "OpenStreetMap" in files[2].read_text()
