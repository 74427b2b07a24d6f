"""A whole problem as JSON, and the schema of that. Both follow the declaration of the fields."""

from collections.abc import Iterable
from typing import Any, get_args

from advrp.files.problems.documents.saved import FORMAT, MATRICES, PROBLEM_MARK
from advrp.files.problems.field_table import SIDES
from advrp.problem.fields import field as kinds
from advrp.problem.fields.field import Field, as_json
from advrp.problem.problem import Problem, arguments_of
from advrp.problem.rules import Objective
from advrp.problem.stops import STOP_FIELDS
from advrp.problem.values.times import SECONDS
from advrp.problem.vehicles import VEHICLE_FIELDS, VEHICLE_LIMITS, VehicleType

_ROW = {"type": ["integer", "string"], "minimum": 0}
# The keys that are about the whole problem, with their meanings.
SETTINGS: dict[str, tuple[dict[str, Any], str]] = {
    "title": ({"type": "string"}, "A heading for tables and maps."),
    "objective": ({"enum": list(get_args(Objective))}, "total, longest, vehicles or served."),
    "vehicles": ({"type": "integer", "minimum": 1}, "Their number, if they are all alike."),
    "fleet": ({"enum": ["exact", "at-most"]}, "exact, if every vehicle must go out; or at-most."),
    "depot": (_ROW, "Where routes start. By default the first place."),
    "end": (_ROW, "Where routes end, if not where they start."),
    "open_routes": ({"type": "boolean"}, "Whether routes end at their last stop."),
    "leave_at": ({"type": ["number", "string"]}, "No vehicle leaves earlier."),
    **{
        f.name: (dict(f.value.schema), f"{f.meaning} A vehicle may have its own.")
        for f in VEHICLE_LIMITS
    },
    "distance_unit": ({"enum": ["m", "km", "mi", *SECONDS]}, "The unit of the distances."),
    "time_unit": ({"enum": list(SECONDS)}, "The unit of the durations, and of every bare time."),
    "speed": ({"type": ["string", "number"]}, "Such as 30km/h. It makes the durations."),
    "detour": ({"type": "number", "minimum": 1}, "A factor that stretches the straight lines."),
    "rounding": ({"enum": ["tsplib", "none", "dimacs"]}, "Of distances made from x and y."),
}


def settings_of(problem: Problem) -> dict[str, Any]:
    """Those that are not the default."""
    arguments = arguments_of(problem)
    usual = problem.objective == "total" and problem.vehicles and not problem.vehicle_types
    arguments |= {"distance_unit": problem.distance_unit, "time_unit": problem.duration_unit}
    arguments |= {"vehicles": None} if problem.vehicle_types else {}
    arguments |= {"fleet": None} if problem.fleet == ("exact" if usual else "at-most") else {}
    settings = {key: as_json(arguments.get(key)) for key in SETTINGS}
    return {key: own for key, own in settings.items() if own not in (None, "") and own is not False}


def problem_document(problem: Problem) -> dict[str, Any]:
    arguments = arguments_of(problem)
    saved = {PROBLEM_MARK: FORMAT} | settings_of(problem)
    saved |= {key: problem.row(saved[key]) for key in ("depot", "end") if key in saved}
    optional = {field.name: as_json(arguments[field.name]) for field in STOP_FIELDS}
    optional |= {"names": problem.names != problem.labels and problem.names}
    optional |= {"geographic": problem.geographic}
    optional |= {"vehicle_types": list(map(_vehicle, arguments["vehicle_types"]))}
    optional |= {"details": dict(problem.details)}
    optional |= {"notes": [note for note in problem.notes if note != problem.summary]}
    saved |= {key: value for key, value in optional.items() if value}
    for key in MATRICES:
        if (matrix := getattr(problem, key)) is not None:
            saved[key] = next((each for each in MATRICES if saved.get(each) is matrix), matrix)
    return saved


def _vehicle(kind: VehicleType) -> dict[str, Any]:
    defaults = {field.name: as_json(field.default) for field in VEHICLE_FIELDS}
    return {name: own for name, own in as_json(vars(kind)).items() if own != defaults[name]}


def problem_schema() -> dict[str, Any]:
    """The package holds it as `problem.schema.json`, which `make schema` writes."""

    def by_row(schema: Any) -> dict[str, Any]:
        return {"type": "array", "items": {"anyOf": [schema, {"type": "null"}]}}

    def by_name(schema: Any) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": schema}

    def of_stops(field: Field) -> tuple[str, Any, str]:
        column, meaning = by_row(field.value.schema), f"For each place. {field.meaning}"
        return field.name, by_name(column) if field.by_load else column, meaning

    def keys(described: Iterable[tuple[str, Any, str]]) -> dict[str, Any]:
        properties = {name: {"description": text, **schema} for name, schema, text in described}
        return {"type": "object", "properties": properties, "additionalProperties": False}

    matrix = {"type": "array", "items": by_row(kinds.AMOUNT.schema)}
    or_earlier = {"anyOf": [matrix, {"enum": list(MATRICES[:2])}]}
    vehicle = keys((field.name, field.value.schema, field.meaning) for field in VEHICLE_FIELDS)
    described = [
        ("$schema", {"type": "string"}, "For an editor. It is not read."),
        (PROBLEM_MARK, {"const": FORMAT}, "The version of this format."),
        *((name, *each) for name, each in SETTINGS.items()),
        *map(of_stops, STOP_FIELDS),
        *((side, by_row({"type": ["number", "string"]}), "A side of `windows`.") for side in SIDES),
        ("geographic", {"type": "boolean"}, "Whether the coordinates are longitude and latitude."),
        ("vehicle_types", {"type": "array", "items": vehicle}, "Each type of vehicle."),
        ("details", by_name(by_row(kinds.TEXT.schema)), "Other columns, for the drivers' sheets."),
        ("notes", {"type": "array", "items": {"type": "string"}}, "What its reader assumed."),
        ("distances", matrix, "The row is where a leg starts, and null is a forbidden arc."),
        ("durations", or_earlier, "The travel times, or the name of a matrix that is the same."),
        ("costs", or_earlier, "What each leg costs, if not its distance."),
    ]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A whole problem for advrp",
        **keys(described),
        "required": [PROBLEM_MARK],
        "anyOf": [{"required": ["distances"]}, {"required": ["coordinates"]}],
    }
