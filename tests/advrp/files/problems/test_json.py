import json
from math import inf

import pytest

import advrp
from advrp import InputError

METRES = [[0, 10, None], [0, 0, 40], [50, 60, 0]]
SECONDS = [[0, 1.5, None], [0, 0, 4], [5, 6, 0]]
PAIRS = [(p, q) for p in range(3) for q in range(3)]
PLACES = [{"name": "", "location": [4 + k, 50]} for k in range(3)]


def google_element(p, q):
    if METRES[p][q] is None:
        return {"status": "ZERO_RESULTS"}
    return {
        "status": "OK",
        "distance": {"value": METRES[p][q]},
        "duration": {"value": SECONDS[p][q]},
    }


def routes_element(p, q):
    fields = {"originIndex": p, "destinationIndex": q, "distanceMeters": METRES[p][q]}
    fields = {key: value for key, value in fields.items() if value} | {"status": {}}
    if METRES[p][q] is None:
        return fields | {"condition": "ROUTE_NOT_FOUND"}
    return fields | {"duration": f"{SECONDS[p][q]}s", "condition": "ROUTE_EXISTS"}


OSRM = {
    "code": "Ok",
    "distances": METRES,
    "durations": SECONDS,
    "sources": PLACES,
    "destinations": PLACES,
}
OPENROUTESERVICE = {
    "distances": METRES,
    "durations": SECONDS,
    "sources": [{"location": [4, 50], "snapped_distance": 2.5}, None, None],  # None: off the map
    "metadata": {"service": "matrix"},
}
GOOGLE = {
    "status": "OK",
    "origin_addresses": list("abc"),
    "destination_addresses": list("abc"),
    "rows": [{"elements": [google_element(p, q) for q in range(3)]} for p in range(3)],
}
ROUTES = [routes_element(*pair) for pair in reversed(PAIRS)]
VALHALLA = {
    "sources_to_targets": [
        [{"distance": METRES[p][q], "time": SECONDS[p][q]} for q in range(3)] for p in range(3)
    ]
}
TERSE_VALHALLA = {
    "sources_to_targets": {"distances": METRES, "durations": SECONDS},
    "units": "miles",
}
REPLIES = [OSRM, OPENROUTESERVICE, GOOGLE, ROUTES, VALHALLA, TERSE_VALHALLA]


def with_inf(rows):
    return [[inf if cell is None else cell for cell in row] for row in rows]


@pytest.mark.parametrize("reply", REPLIES)
def test_distances_by_default_and_durations_on_request(write, reply):
    file = write(json.dumps(reply))
    for column, rows in ((None, METRES), ("durations", SECONDS)):
        problem = advrp.read(file, column=column)
        assert problem.distances.tolist() == with_inf(rows)
        assert f", {column or 'distances'}" in problem.notes[0]


def test_places_come_along(write):
    assert advrp.read(write(json.dumps(OSRM))).coordinates.tolist() == [[4, 50], [5, 50], [6, 50]]
    assert advrp.read(write(json.dumps(GOOGLE))).labels == ("a", "b", "c")


@pytest.mark.parametrize(
    "document", [METRES, {"matrix": METRES}, {"distance_matrix": METRES, "name": "x"}]
)
def test_plain_json(write, document):
    assert advrp.read(write(json.dumps(document))).distances.tolist() == with_inf(METRES)


def test_plain_json_keeps_its_rules(write):
    document = {"distance_matrix": METRES, "num_vehicles": 2, "depot": 1, "labels": [1, 2, 3]}
    problem = advrp.read(write(json.dumps(document)))
    assert (problem.vehicles, problem.depot) == (2, 1)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"code": "NoTable", "message": "No route"}, "reported an error, 'NoTable: No route'"),
        ({"error": {"code": 6004, "message": "Too many"}}, "reported an error, 'Too many'"),
        (
            {"status": "REQUEST_DENIED", "rows": [], "error_message": "Bad key"},
            "REQUEST_DENIED: Bad key",
        ),
        ({"error_code": 171, "error": "No edges", "status": "Bad Request"}, "No edges"),
        ([{"error": {"code": 400, "message": "Bad mask"}}], "Bad mask"),
        ([{"originIndex": 1, "status": {"code": 13, "message": "Internal"}}], "Internal"),
        (OSRM | {"distances": METRES[:2]}, "not square: it has 2 sources and 3 destinations"),
        (OSRM | {"destinations": PLACES[::-1]}, "not the same places"),
        (ROUTES[3:], "not square"),
        (ROUTES[:1] + ROUTES[2:], "8 of the 9 pairs"),
        ({"rows": [{}]}, "it lacks 'elements'"),
        ({"vehicles": [], "jobs": [], "matrix": METRES}, "another solver's whole problem"),
        ({"matrix": METRES, "time_windows": []}, "--ignore 'time_windows'"),
        ({"status": "optimal", "routes": []}, "holds routes, not distances"),
        ([{"from": "a", "to": "b", "km": 1}], "columns from, to and distance"),
        ({"matrix": METRES, "labels": list("abc"), "depot": True}, "no place is called 'True'"),
        ({"data": METRES}, "found the keys 'data'"),
        ([[0, True], [1, 0]], "row 0, column 1"),
    ],
)
def test_refusals(write, document, message):
    with pytest.raises(InputError, match=message):
        advrp.read(write(json.dumps(document)))


def test_broken_json_names_the_place(write):
    with pytest.raises(InputError, match="line 2, column 4: this is not valid JSON"):
        advrp.read(write("[[0, 1],\n[1,"))
