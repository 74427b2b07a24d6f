"""A digest of a study and its instances, by which a folder is known to be its own.

Whatever an earlier release lacked counts only where it is set, so that its studies resume.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import asdict

from advrp.problem.fields.field import as_json
from advrp.problem.problem import Problem, arguments_of
from advrp.problem.stops import STOP_RULES
from advrp.problem.values.matrix import Matrix
from advrp.problem.vehicles import VEHICLE_FIELDS, ResolvedType
from advrp.study.cases import Case
from advrp.study.definition import Experiment
from advrp.study.run import digest

LATER_KEYS = ("cases", "grace", "reader", "solver", "peer", "settings")
# The fields of release 0.3, which must be digested as it did.
IN_STOPS = ("demands", "loads", "service_times", "prizes", "required", "needs", "pinned", "windows")
IN_TYPES = ("name", "count", "start", "end", "fixed_cost", "unit_cost", "skills", "window")
IN_LIMITS = ("max_distance", "max_duration", "max_stops", "capacity", "open_route")


def fingerprint(study: list[Experiment], cases: dict[str, list[Case]]) -> str:
    contents = {name: [_content(case.problem) for case in each] for name, each in cases.items()}
    return digest([[asdict(each, dict_factory=_defining) for each in study], contents])


def _defining(fields: list[tuple[str, object]]) -> dict[str, object]:
    """The study's file may move."""
    return {
        key: value
        for key, value in fields
        if key != "folder" and not (key in LATER_KEYS and value is None)
    }


def _content(problem: Problem) -> list[object]:
    matrix, times = _hashed(problem.distances), _hashed(problem.durations)
    others = filter(
        None, (times, problem.prizes, problem.required, problem.max_duration, problem.max_stops)
    )
    rules = problem.depot, problem.vehicles, problem.max_distance, problem.capacity
    hours = [problem.windows, problem.leave_at] * problem.on_the_clock
    amounts = problem.demands, problem.service_times
    return [matrix, rules, *amounts, *others, *_fleet(problem), *hours, *_later_fields(problem)]


def _hashed(matrix: Matrix | None) -> str | None:
    return None if matrix is None else hashlib.sha256(matrix.astype("<f8").tobytes()).hexdigest()


def _fleet(problem: Problem) -> Iterator[object]:
    if any(problem.load_names.values()):
        yield problem.load_names, problem.amounts, problem.limits
    if problem.vehicle_types:
        yield [_stated(each) for each in problem.types]
        yield [sorted(needs) for needs in problem.needs]
        yield [pin and (min(pin), max(pin)) for pin in problem.pins]


def _stated(kind: ResolvedType) -> dict[str, object]:
    """Without the times that follow from the windows."""
    derived = dict.fromkeys(("earliest_start", "latest_start", "latest_finish"))
    stated = {name: getattr(kind, name) for name in (*IN_TYPES, "limits")}
    return stated | {"skills": sorted(kind.skills)} | derived


def _later_fields(problem: Problem) -> Iterator[object]:
    """Whatever else is declared, where it is set."""
    arguments = arguments_of(problem)
    if problem.costs is not None:
        yield _hashed(problem.costs)
    for field in STOP_RULES:
        if field.name not in IN_STOPS and arguments[field.name]:
            yield field.name, as_json(arguments[field.name])
    for field in VEHICLE_FIELDS:
        values = [getattr(kind, field.name) for kind in arguments["vehicle_types"]]
        if field.name not in (*IN_TYPES, *IN_LIMITS) and any(
            each != field.default for each in values
        ):
            yield field.name, as_json(values)
