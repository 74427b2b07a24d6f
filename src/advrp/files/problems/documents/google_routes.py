"""Google's Routes API, whose list of elements leaves out every field that is zero."""

from typing import Any

from advrp.errors import InputError
from advrp.problem.matrix import require_size

FIELDS = {"originindex", "destinationindex", "distancemeters", "condition", "status", "error"}
OTHERS = {"duration", "staticduration", "traveladvisory", "fallbackinfo", "localizedvalues"}
ROUTE_EXISTS = ("ROUTE_EXISTS", 1)  # the client libraries save an enum's number


def elements_of(document: Any) -> list[dict[str, Any]] | None:
    """With the keys in one spelling, for the client libraries also save them in snake_case."""
    if not (isinstance(document, list) and document and isinstance(document[0], dict)):
        return None
    if not _respelt(document[0]).keys() <= FIELDS | OTHERS:
        return None
    return [_respelt(element) for element in document]


def as_tables(elements: list[dict[str, Any]]) -> dict[str, Any]:
    cells = {}
    for element in elements:
        pair = int(element.get("originindex", 0)), int(element.get("destinationindex", 0))
        if min(pair) < 0 or pair in cells:
            raise InputError(
                f"origin {pair[0]} and destination {pair[1]} come twice, or are no places. "
                "Put originIndex and destinationIndex in the request's field mask."
            )
        cells[pair] = element
    origins, destinations = (1 + max(pair[end] for pair in cells) for end in (0, 1))
    require_size(max(origins, destinations))
    if sum(tail != head for tail, head in cells) < origins * destinations - min(
        origins, destinations
    ):
        raise InputError(
            f"it has {len(cells)} of the {origins * destinations} pairs. Save the whole reply."
        )

    has_condition = any("condition" in element for element in elements)
    tables: dict[str, Any] = {"google_routes": {"has_condition": has_condition}}
    for name, key in (("distances", "distancemeters"), ("durations", "duration")):
        if any(key in element for element in elements):
            rows: list[list[float | None]] = [[None] * destinations for _ in range(origins)]
            for (tail, head), element in cells.items():
                if not has_condition or element.get("condition") in ROUTE_EXISTS:
                    rows[tail][head] = _amount(element.get(key, 0))
            tables[name] = rows
    return tables


def _amount(value: Any) -> float:
    value = value.get("seconds", 0) if isinstance(value, dict) else value
    return float(str(value).removesuffix("s"))


def _respelt(element: dict[str, Any]) -> dict[str, Any]:
    return {key.replace("_", "").lower(): value for key, value in element.items()}
