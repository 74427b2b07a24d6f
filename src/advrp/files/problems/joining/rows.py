"""Which row of a stops table is which place of the matrix."""

from collections.abc import Sequence
from dataclasses import replace

from advrp.errors import InputError, nearest_hint, quoted
from advrp.files.problems.advice import ignoring
from advrp.files.problems.contents import Contents
from advrp.files.problems.field_table import OTHER, SIDES, FieldTable, Series
from advrp.files.problems.options import Options
from advrp.files.problems.orders.names import labelled
from advrp.files.problems.orders.roles import CARRIED
from advrp.problem.fields.words import DEPOT, mentions
from advrp.problem.labels import Index, countings, distinct

Order = list[int | None]  # the table's row for each place. None is for a depot that has none


def joined(contents: Contents, table: Contents, options: Options) -> Contents:
    """By the column whose values are the matrix's labels; row for row only if it has none."""
    own, stops, notes = contents.stops, table.stops, contents.notes + table.notes
    labels, depot = own["labels"], contents.depot_row
    numbered = not labels or list(labels) in countings(own.size)
    key = _key(stops, labels, numbered, "id" in options.stops_columns)
    if key is None and len(stops.all(OTHER)) == len(stops.series):
        raise InputError(
            "expected a header row with some of: name, id, lat, lon, x, y, demand, service. "
            "Name other headings with --stops-column ROLE=HEADING."
        )
    if key:
        order, repeats = _by_label(labels, key, depot, bare=len(stops.series) == 1)
        if repeats:
            notes.append(f"Each order at {quoted(labels[repeats[0]])} is a stop of its own.")
            own = own.plus(place=own["place"] or range(own.size))
            own = own.taken([*range(own.size), *repeats])
            own = own.plus(labels=distinct(own["labels"]))
        if key.field != "names":
            stops = stops.swapped(key, field="key", role=key.role.replace(CARRIED, "key"))
    elif not numbered:
        raise InputError(
            f"no column holds the matrix's labels, such as {quoted(labels[-1])}, so the rows "
            "cannot be matched. Add one that does."
        )
    else:
        if labels:
            notes.append("The stops table has none of the matrix's labels: it goes row for row.")
        elif stops["labels"] and contents.distances:
            _refuse_shuffled(stops.all("labels")[0])
        order = _row_for_row(stops, own.size, depot, notes)
    for ids in stops.all("labels") if labels else ():  # they are the orders' own
        stops = stops.swapped(ids, field=OTHER)
    stops = stops.without(stops.all("coordinates") * (None in order)).taken(order)
    stops = labelled(_side_by_side(own, stops, notes), of_places=contents.distances is None)
    return replace(contents, stops=stops, notes=notes).with_rules(**table.rules)


def _side_by_side(own: FieldTable, stops: FieldTable, notes: list[str]) -> FieldTable:
    """The windows of both hold. For any other field, the stops table counts."""
    stated = {each.key for each in stops.series if each.field not in SIDES}
    gone = [each for each in own.series if each.key in stated]
    notes += (
        f"Warning: both files have {quoted(each.heading)}, and only that of the stops table counts."
        for each in gone
        if each.column and each.field not in (OTHER, "names", "coordinates") and any(each.values)
    )
    return own.without(gone).plus(*stops.series)


def _key(stops: FieldTable, labels: Sequence[str], numbered: bool, chosen: bool) -> Series | None:
    def matches(series: Series) -> int:
        count = len({*_places(labels, series)} - {None})
        # Some column of small numbers will match a few row numbers by chance.
        return 0 if numbered and series.field == OTHER and count < len(labels) - 1 else count

    naming = [*stops.all("labels"), *stops.all("names")]
    best = max(naming[:1] if chosen else naming + stops.all(OTHER), key=matches, default=None)
    return best if best and matches(best) else None


def _places(labels: Sequence[str], key: Series) -> Order:
    """A second `Inn` is the matrix's `Inn (2)` if it has one, and else another order at `Inn`."""
    index, cells = Index(labels), zip(distinct(key.values), key.values, strict=True)
    return [index.find(cell if index.find(told) is None else told) for told, cell in cells]


def _by_label(
    labels: Sequence[str], key: Series, depot: int | None, bare: bool
) -> tuple[Order, list[int]]:
    """The table's row for each place, and then for each further order; and the places of those."""
    places, first, repeats = _places(labels, key), dict[int, int](), dict[int, int]()
    for row, (place, cell) in enumerate(zip(places, key.values, strict=True)):
        if place is None:
            hint = nearest_hint(cell, {*labels} - {labels[k] for k in places if k is not None})
            raise key.fault(row, f"the matrix has no place {quoted(cell)}.{hint}", in_cell=False)
        if first.setdefault(place, row) != row:
            repeats[row] = place
            if bare:  # with nothing but the name, it is rather a slip
                twice = f"{quoted(cell)} is on {key.line(first[place])} too. Keep one."
                raise key.fault(row, twice, in_cell=False)
    for place in sorted({*range(len(labels))} - {*first, depot})[:1]:
        raise _miscounted(len(places), len(labels), f" It has no row for {quoted(labels[place])}.")
    return [*map(first.get, range(len(labels))), *repeats], [*repeats.values()]


def _row_for_row(stops: FieldTable, size: int, depot: int | None, notes: list[str]) -> Order:
    if stops.size == size:
        return list(range(size))
    if stops.size != size - 1 or not stops.size or depot != 0:
        raise _miscounted(stops.size, size)
    empty_handed = stops.all("loads") and not any(each.values[0] for each in stops.all("loads"))
    first = (each.column.cells[0] for each in stops.series if each.column)
    if empty_handed or any(mentions(cell, DEPOT) for cell in first):
        raise _miscounted(stops.size, size)
    notes.append(
        "The stops table is one row short, so it is read as leaving out the depot, the matrix's "
        "first row. If that is wrong, give each place a row."
    )
    return [None, *range(size - 1)]


def _miscounted(rows: int, size: int, cause: str = "") -> InputError:
    return InputError(
        f"it lists {rows} places under its header, and the matrix has {size} rows.{cause} "
        "Give each place one row."
    )


def _refuse_shuffled(series: Series) -> None:
    """They could be the rows of the matrix, or only ids that happen to count."""
    ids, column = list(series.values), quoted(series.heading)
    if any(set(ids) == set(each) and ids != each for each in countings(len(ids))):
        raise InputError(
            f"the matrix has no labels, and the column {column} numbers its rows in another order "
            f"than they are listed. To go by those numbers, sort the table by them; to go by the "
            f"order, give {ignoring([series.heading])}."
        )
