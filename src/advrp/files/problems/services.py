"""Saved replies of OSRM, Mapbox, openrouteservice, Google and Valhalla. No service is called."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from advrp.errors import InputError, counted, quoted
from advrp.files.problems.parsed import Parsed
from advrp.problem.matrix import as_matrix, require_size

MEASURES = {"distance": "distances", "duration": "durations", "time": "durations"}
ROUTES_KEYS = {"originIndex", "destinationIndex", "distanceMeters", "condition", "status", "error"}
SAME_PLACE = 0.002  # degrees: a place may snap to another lane as a source than as a destination

Reader = Callable[[Any, str | None], Parsed]


def service_reader(document: Any) -> Reader | None:
    if isinstance(document, list):
        if not (document and isinstance(document[0], dict)):
            return None
        if document[0].keys() - {"duration"} and not document[0].keys() & ROUTES_KEYS:
            raise InputError(
                "this list of objects is no Google Routes reply. Save it as a CSV with the "
                "columns from, to and distance."
            )
        return _google_routes
    if "matrices" in document or document.keys() & {"jobs", "shipments"}:
        raise InputError(
            "this is another solver's whole problem, with vehicles and jobs, "
            "and not a bare matrix. "
            "Taking its matrix alone would drop its rules. Save the matrix in a file of its own."
        )
    _require_success(document)
    if "sources_to_targets" in document:
        return _valhalla
    if "rows" in document:
        return _google_matrix
    return _osrm if document.keys() & {"distances", "durations"} else None


def read_reply(reader: Reader, document: Any, column: str | None) -> Parsed:
    measure = None if column is None else MEASURES.get(column.lower().removesuffix("s"))
    if column is not None and measure is None:
        raise InputError(f"--column must be distances or durations here; got {quoted(column)}.")
    try:
        return reader(document, measure)
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError) as error:
        fault = (
            f"it lacks {error}" if isinstance(error, KeyError) else "a value is of the wrong kind"
        )
        raise InputError(f"this is not a whole reply: {fault}. Save it again, unchanged.") from None


def _require_success(reply: dict[str, Any]) -> None:
    state = reply.get("code", reply.get("status", "ok"))
    if reply.get("error") or str(state).lower() != "ok":
        error = reply.get("error") or reply.get("message") or reply.get("error_message") or ""
        words = error.get("message", error) if isinstance(error, dict) else error
        said = ": ".join(str(part) for part in (state, words) if part and part != "ok")
        raise InputError(f"the service reported an error, {said[:300]!r}. Ask it again.")
    if reply.keys() == {"message"}:
        raise InputError(
            f"the service reported an error, {quoted(reply['message'])}. Ask it again."
        )


def _pick(wanted: str | None, distances: bool, durations: bool) -> tuple[str, str]:
    """The measure to use, and the words that say so."""
    present = [name for name, has in (("distances", distances), ("durations", durations)) if has]
    measure = wanted or (present or ["distances"])[0]
    if measure not in present:
        raise InputError(f"the reply has no {measure}. Ask the service for them.")
    other = "; --column durations for the times" if len(present) == 2 and not wanted else ""
    return measure, measure + other


def _square(rows: Any, form: str) -> Parsed:
    for row in rows:
        if len(row) != len(rows):
            raise _not_square(len(rows), len(row))
    return Parsed(as_matrix(rows)[0], form)


def _not_square(sources: int, destinations: int) -> InputError:
    return InputError(
        f"the reply is not square: it has {counted(sources, 'source')} and "
        f"{counted(destinations, 'destination')}. Ask for every place as both."
    )


def _other_places() -> InputError:
    return InputError(
        "the sources and the destinations are not the same places in the same order. "
        "Ask for one list as both."
    )


def _locate(parsed: Parsed, sources: list[Any], destinations: list[Any]) -> None:
    """From [longitude, latitude] pairs, where every place has one."""
    if len(sources) == len(parsed.matrix) and all(sources):
        parsed.coordinates, parsed.geographic = np.array(sources, dtype=np.float64), True
        comparable = len(destinations) == len(sources) and all(destinations)
        ends = np.array(destinations if comparable else sources, dtype=np.float64)
        if not np.allclose(parsed.coordinates, ends, rtol=0, atol=SAME_PLACE):
            raise _other_places()


def _osrm(reply: Any, wanted: str | None) -> Parsed:
    measure, words = _pick(wanted, bool(reply.get("distances")), bool(reply.get("durations")))
    parsed = _square(reply[measure], f"OSRM-style reply, {words}")
    sources, destinations = (
        [place or {} for place in reply.get(key) or []] for key in ("sources", "destinations")
    )
    _locate(
        parsed, *([place.get("location") for place in places] for places in (sources, destinations))
    )
    if len(sources) == len(parsed.matrix):
        parsed.names = [f"{row} {place.get('name') or ''}" for row, place in enumerate(sources)]
    if guessed := reply.get("fallback_speed_cells"):
        parsed.notes.append(
            f"The service estimated {counted(len(guessed), 'cell')} by a straight line."
        )
    return parsed


def _google_matrix(reply: Any, wanted: str | None) -> Parsed:
    rows = [
        [cell if cell["status"] == "OK" else None for cell in row["elements"]]
        for row in reply["rows"]
    ]
    found = [cell for row in rows for cell in row if cell] or [{"distance": 0}]
    measure, words = _pick(wanted, "distance" in found[0], "duration" in found[0])
    numbers = [[cell and cell[measure[:-1]]["value"] for cell in row] for row in rows]
    parsed = _square(numbers, f"Google Distance Matrix reply in metres or seconds, {words}")
    addresses = reply.get("origin_addresses")
    if addresses:
        if addresses != reply.get("destination_addresses", addresses):
            raise _other_places()
        parsed.names = addresses
        parsed.labels = (
            addresses if all(addresses) and len(set(addresses)) == len(addresses) else None
        )
    return parsed


def _google_routes(elements: Any, wanted: str | None) -> Parsed:
    """Its JSON leaves out every field that is zero."""
    cells = {}
    for element in elements:
        _require_success(
            {
                "error": element.get("error")
                or ((element.get("status") or {}).get("code") and element["status"])
            }
        )
        pair = int(element.get("originIndex", 0)), int(element.get("destinationIndex", 0))
        if min(pair) < 0 or pair in cells:
            raise InputError(
                f"origin {pair[0]} and destination {pair[1]} come twice, or are no places. "
                "Expected "
                "a Google Routes reply, with originIndex and destinationIndex in its field mask."
            )
        cells[pair] = element
    origins, destinations = (1 + max(pair[end] for pair in cells) for end in (0, 1))
    if origins != destinations:
        raise _not_square(origins, destinations)
    require_size(origins)
    if sum(origin != destination for origin, destination in cells) < origins * (origins - 1):
        raise InputError(f"it has {len(cells)} of the {origins**2} pairs. Save the whole reply.")

    measure, words = _pick(
        wanted, *(any(key in e for e in elements) for key in ("distanceMeters", "duration"))
    )
    matrix = np.full((origins, origins), math.nan)
    for pair, element in cells.items():
        if element.get("condition") != "ROUTE_NOT_FOUND":
            metres, seconds = element.get("distanceMeters", 0), element.get("duration", "0s")
            matrix[pair] = float(metres if measure == "distances" else seconds.removesuffix("s"))
    parsed = Parsed(matrix, f"Google Routes reply in metres or seconds, {words}")
    if not any("condition" in element for element in elements):
        parsed.notes.append(
            "The reply has no `condition`, so a pair with no route would read as 0."
        )
    return parsed


def _valhalla(reply: Any, wanted: str | None) -> Parsed:
    table = reply["sources_to_targets"]
    if isinstance(table, dict):
        measure, words = _pick(wanted, "distances" in table, "durations" in table)
        rows = table[measure]
    else:
        measure, words = _pick(wanted, True, True)
        key = "distance" if measure == "distances" else "time"
        rows = [[cell and cell[key] for cell in row] for row in table]
    unit = str(reply.get("units", "kilometers"))[:20] if measure == "distances" else "seconds"
    parsed = _square(rows, f"Valhalla reply in {unit}, {words}")

    def points(key: str) -> list[Any]:
        places = reply.get(key) or []
        places = places[0] if places and isinstance(places[0], list) else places  # older versions
        return [
            [place["lon"], place["lat"]] if place and "lon" in place else None for place in places
        ]

    _locate(parsed, points("sources"), points("targets"))
    return parsed
