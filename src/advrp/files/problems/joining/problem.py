"""The last step: the matrices and the tables become a Problem, and a fault is put to its row."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from advrp.errors import BadEntry, InputError
from advrp.files.problems.contents import Contents
from advrp.files.problems.field_table import OTHER
from advrp.files.problems.joining.arguments import arguments_in
from advrp.files.problems.matrices.directions import fill_directions
from advrp.files.problems.matrices.slips import slips
from advrp.files.problems.options import Options
from advrp.files.records.records import Numeral
from advrp.problem.labels import distinct
from advrp.problem.problem import Problem, Reading, changed
from advrp.problem.values.matrix import Matrices, Matrix, require_size

EXACT_FLEET = (
    "Exactly {} vehicles are sent out. To let a van stay at home where that is shorter, give "
    "--fleet at-most."
)
RECIPE = ("speed", "detour", "rounding")
NO_COSTS = (
    "Warning: every rule is kept, but the cost is that of the matrix which is limited. We cannot "
    "price another one when both distance and time have rules."
)


def problem_in(contents: Contents, options: Options, file_name: str) -> Problem:
    arguments, notes = arguments_in(contents, options.time_unit), contents.notes
    matrices, diagonal = _matrices(contents)
    title, source = contents.rules.get("title") or file_name, contents.roads.source
    try:
        problem = Problem(matrices._replace(costs=None), title=title, **arguments)
    except BadEntry as error:
        of_type = error.kind == "vehicle_types"
        for series in (contents.fleet.series if of_type else contents.stops.all(error.kind))[:1]:
            raise series.fault(error.number, error, in_cell=not of_type) from None
        raise
    try:
        problem = changed(problem, matrix=matrices) if contents.costs else problem
    except InputError:
        notes.append(NO_COSTS)
    notes += slips(problem, np.where("diagonal" in options.ignore, 0, diagonal), source)
    by_default = "fleet" not in arguments and problem.fleet == "exact" and problem.vehicles != 1
    notes += [EXACT_FLEET.format(problem.vehicles)] * (by_default and source in ("lines", "server"))
    return changed(problem, **_origin(contents))


def _matrices(contents: Contents) -> tuple[Matrices, Matrix]:
    """And the diagonal as the file had it."""
    _settle_directions(contents)
    diagonal = contents.roads.matrix.diagonal().copy()
    own = [r and r.matrix for r in (contents.distances, contents.durations, contents.costs)]
    if rows := contents.stops["place"]:  # there are several orders at one place
        require_size(len(rows))
        spread = {id(each): _spread(each, rows) for each in own if each is not None}
        own, diagonal = [spread.get(id(each)) for each in own], diagonal[rows]
    matrices = Matrices.of(contents.stops.places.labels, *own)
    matrices = matrices._replace(distance_unit=contents.distance_unit)
    return matrices._replace(duration_unit=contents.duration_unit), diagonal


def _origin(contents: Contents) -> dict[str, Any]:
    rules, others, details, numbers = contents.rules, contents.stops.all(OTHER), {}, {}
    for heading, each in zip(distinct(s.heading or "remark" for s in others), others, strict=True):
        details[heading] = tuple(map(str, each.values))
        numeric = all(isinstance(cell, Numeral) for cell in filter(None, each.values))
        if numeric and (not each.column or each.column.came_as_numbers):
            numbers[heading] = tuple(getattr(cell, "number", None) for cell in each.values)
    made = contents.roads.source == "lines" and (not contents.durations or "speed" in rules)
    reading = Reading(numbers, {key: rules.get(key) for key in RECIPE if made})
    return {"details": details, "rounding": rules.get("rounding", ""), "_reading": reading}


def _spread(matrix: Matrix, rows: Sequence[int]) -> Matrix:
    np.fill_diagonal(matrix, 0)
    return matrix[np.ix_(rows, rows)]


def _settle_directions(contents: Contents) -> None:
    rules, two_way, matrix = contents.rules, contents.rules.get("two_way"), contents.roads.matrix
    if two_way or contents.roads.source in ("file", "formula"):
        end = contents.row_of(rules["end"]) if "end" in rules else contents.depot_row
        ends = contents.depot_row or 0, None if rules.get("open_routes") else end
        contents.notes.extend(fill_directions(matrix, two_way, *ends))
        if contents.durations and contents.durations.matrix is not matrix:
            fill_directions(contents.durations.matrix, two_way, *ends)
