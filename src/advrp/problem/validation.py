"""From a problem's arguments to its attributes. Each field is checked as it is declared."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, get_args

from advrp.errors import InputError, counted, nearest_hint, quoted
from advrp.problem.columns import Columns
from advrp.problem.fields.field import Setting
from advrp.problem.fleet import checked_fields, checked_types, limits_of, resolved
from advrp.problem.roster import Roster
from advrp.problem.rules import LOAD_RULES, Fleet, Objective, limit_text
from advrp.problem.values.coordinates import as_coordinates, by_headings
from advrp.problem.values.decimals import whole
from advrp.problem.values.matrix import Matrices, Matrix, as_matrix, in_order
from advrp.problem.values.places import Places, aligned, as_labels, as_names, one_a_row
from advrp.problem.values.times import ALWAYS, TimeUnits, as_time_unit, is_unix
from advrp.problem.vehicles import VEHICLE_LIMITS, ResolvedType, VehicleType
from advrp.problem.windows import Hours

Arguments = dict[str, Any]
# The arguments that are attributes as they stand.
PLAIN = "names coordinates geographic title open_routes leave_at objective vehicles fleet"


def validated(given: Mapping[str, Any]) -> dict[str, Any]:
    """The attributes. Among them are the arguments in their one form, which give the same again."""
    own, notes = _places(given), list[str]()
    matrices, places = own["matrix"], Places(tuple(map(str, own["labels"])), own["names"])
    # With no durations, the fault to name is their lack, and not that of their unit.
    unit = "s" if matrices.durations is None else matrices.duration_unit
    stated = () if given["vehicle_types"] is None else given["vehicle_types"]
    stated = tuple(stated) if isinstance(stated, Iterable) else (stated,)
    given = {**given, "loads": _loads(given["demands"], given["loads"])}
    load_names = [""] * (given["demands"] is not None) or list(given["loads"])
    setting = Setting(places, load_names, TimeUnits(unit, as_time_unit(given["time_unit"])))

    own |= _routes(given, setting) | {"vehicle_types": checked_types(stated, setting)}
    roster = Roster(own["vehicle_types"])
    own |= _aim(given, len(roster.vehicles))
    types = _types(own, setting, notes)
    depot, end = places.row(own["depot"]), places.row(own["end"] or own["depot"])
    terminals = tuple(dict.fromkeys((depot, end, *(row for k in types for row in k.terminals))))
    if len(terminals) == len(places.labels):
        raise InputError("a problem needs at least one stop where no route starts or ends.")

    per_row = Columns(setting, terminals, roster, notes)
    columns = per_row.of(given)
    own |= {name: None if given[name] is None else each or None for name, each in columns.items()}
    windows = {*columns["windows"], *(kind.window for kind in types), (own["leave_at"], None)}
    _require_matrices(own, types, on_the_clock := windows != {ALWAYS})
    first = min((time for window in windows for time in window if time), default=0)
    midnight = int(first // 86400 * 86400) * is_unix(first, unit)
    hours = Hours(columns["windows"], columns["service_times"], own["leave_at"], midnight)

    loads, limits = columns.pop("loads") or {"": columns["demands"]}, limits_of(own, load_names)
    found: Arguments = {name: own[name] for name in PLAIN.split()} | matrices._asdict()
    found |= {"labels": places.labels, "_places": places, "_arguments": own, "notes": tuple(notes)}
    found |= {"depot": depot, "end": None if end == depot else end, "terminals": terminals}
    found |= {"pins": per_row.pins(columns.pop("pinned")), **columns, "on_the_clock": on_the_clock}
    found["amounts"] = dict(zip(LOAD_RULES, loads.values(), strict=False))
    found["load_names"] = dict(zip(LOAD_RULES, loads, strict=False))
    found |= {"demands": found["amounts"]["load"], "limits": limits, "roster": roster}
    found |= {field.name: limits.get(field.limits or "load") for field in VEHICLE_LIMITS}
    return found | {"vehicle_types": stated, "types": tuple(map(hours.laid_over, types))}


def _places(given: Mapping[str, Any]) -> Arguments:
    """The matrices, and what describes the places."""
    matrix, ids, checked = given["matrix"], given["labels"], isinstance(given["matrix"], Matrices)
    distances, own = (matrix.distances, None) if checked else as_matrix(matrix)
    if (size := len(distances)) < 2:
        raise InputError("a problem needs the depot and at least one stop.")
    rows = list(ids.index) if hasattr(ids, "iloc") else []
    if ids is None:  # a DataFrame's own labels keep their type
        index = list(matrix.index) if own else []
        ids = index if list(map(str, index)) == own else own or range(size)
    labels = as_labels(ids := one_a_row("labels", ids, size))
    names = aligned("names", given["names"], [labels], rows)
    names = labels if names is None else as_names(names, labels)
    if not checked:
        same = given["durations"] is matrix
        matrix = Matrices.of(labels, distances, distances if same else _durations(given, labels))
    if matrix.durations is not None and not matrix.duration_unit:
        matrix = matrix._replace(duration_unit=as_time_unit(given["time_unit"]))
    coordinates, on_earth = by_headings(given["coordinates"])
    points = aligned("coordinates", coordinates, [labels, names], rows)
    numbers = (isinstance(each, Integral) and str(each).isdecimal() for each in ids)
    return {
        "matrix": matrix,
        **dict.fromkeys(("durations", "time_unit")),  # the matrices have them
        "labels": tuple(int(t) if n else t for t, n in zip(labels, numbers, strict=True)),
        "names": names,
        "coordinates": None if points is None else as_coordinates(points, size),
        "geographic": bool(given["geographic"]) or on_earth,
        "title": str(given["title"]),
    }


def _durations(given: Mapping[str, Any], labels: tuple[str, ...]) -> Matrix | None:
    durations = given["durations"]
    try:
        return None if durations is None else in_order(*as_matrix(durations), labels)
    except InputError as error:
        raise InputError(f"the durations: {error}") from None


def _routes(given: Mapping[str, Any], setting: Setting) -> Arguments:
    """What holds for each route, unless its vehicle has its own."""
    if given["open_routes"] and given["end"] is not None:
        raise InputError("routes cannot both be open and have an end. Give --open or --end.")
    own = {name: given[name] for name in ("end", *(field.name for field in VEHICLE_LIMITS))}
    own |= checked_fields(own, "the", setting) | {"open_routes": bool(given["open_routes"])}
    places, depot, time = setting.places, given["depot"], given["leave_at"]
    own["depot"] = places.labels[0 if depot is None else places.place("the depot", depot)]
    own["leave_at"] = None if time is None else setting.time_units.time("the time to leave", time)
    return own


def _loads(demands: object, loads: Any) -> dict[str, object]:
    if loads is not None and not hasattr(loads, "items"):
        raise InputError(f"loads must map each load's name to its amounts; got {quoted(loads)}.")
    named: dict[str, object] = {}
    for key, amounts in () if loads is None else loads.items():
        if not (name := str(key).strip()) or name in named:
            raise InputError(f"each load needs a name of its own; got {quoted(key)}.")
        if len(named) == len(LOAD_RULES):
            raise InputError(
                f"there can be at most four kinds of load, and {quoted(name)} is a fifth. "
                "Leave out one that never fills a vehicle."
            )
        named[name] = amounts
    if named and demands is not None:
        raise InputError("give either demands or loads. The demands can be one of the loads.")
    return named


def _types(own: Arguments, setting: Setting, notes: list[str]) -> list[ResolvedType]:
    """With no `vehicle_types` there is one, which has the problem's own limits and ends."""
    stated = own["vehicle_types"]
    types = [resolved(kind, own, setting) for kind in stated or [VehicleType("")]]
    if not any(setting.places.row(own["depot"]) in kind.terminals for kind in types):
        notes.append(
            f"Warning: no vehicle starts or ends at the depot, {quoted(own['depot'])}, and it is "
            "no stop. If it should be one, name a vehicle's start with --depot."
        )
    for field in VEHICLE_LIMITS if stated else ():
        if all(getattr(kind, field.name) is not None for kind in stated):
            overruled = limits_of({field.name: own[field.name]}, setting.load_names)
            notes += (
                f"The {limit_text(rule, limit, setting.load_names)} holds for no vehicle, since "
                "each has its own."
                for rule, limit in overruled.items()
            )
    return types if stated else [replace(types[0], count=own["vehicles"])]


def _aim(given: Mapping[str, Any], in_types: int) -> Arguments:
    """The size of the fleet, its rule and the objective."""
    objective, vehicles = given["objective"], given["vehicles"]
    vehicles = None if vehicles is None else whole("the number of vehicles", vehicles, 1)
    if in_types and vehicles not in (None, in_types):
        raise InputError(
            f"the types have {counted(in_types, 'vehicle')} in all, and not {vehicles}. "
            "Leave out the number of vehicles, or change the types' counts."
        )
    vehicles = in_types or vehicles
    if objective not in (names := get_args(Objective)):
        raise InputError(
            f"the objective must be one of {', '.join(names)}; got {quoted(objective)}."
            + nearest_hint(str(objective), names)
        )
    if objective == "longest" and vehicles is None:
        raise InputError("the objective longest needs the number of vehicles: give --vehicles.")
    usual = "exact" if objective == "total" and vehicles and not in_types else "at-most"
    if (fleet := given["fleet"] or usual) not in get_args(Fleet):
        raise InputError(f"the fleet must be 'exact' or 'at-most'; got {quoted(fleet)}.")
    if fleet == "exact" and vehicles is None:
        raise InputError("an exact fleet needs a number of vehicles: give --vehicles.")
    return {"objective": objective, "vehicles": vehicles, "fleet": fleet}


def _require_matrices(own: Arguments, types: list[ResolvedType], on_the_clock: bool) -> None:
    matrices, limits = own["matrix"], {rule for kind in types for rule in kind.limits}
    if matrices.durations is None and "duration" in limits:
        raise InputError("a duration limit needs travel times: give them with --durations.")
    if matrices.durations is None and on_the_clock:
        raise InputError("times of day need travel times: give --durations, --speed or --osrm.")
    # The model has two matrices, and one of them is then the costs.
    timed = on_the_clock or own["objective"] == "longest" or "duration" in limits
    if matrices.costs is not None and (not own["vehicle_types"] or (timed and "length" in limits)):
        raise InputError("`costs` need vehicle types, and no limits on both distance and time.")
