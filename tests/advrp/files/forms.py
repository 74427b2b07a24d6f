"""A random problem, written in each form that people have, with random orders and decorations."""

import csv
import io
import json
import random
from types import SimpleNamespace

import numpy as np

from tests.advrp.files.problems.test_tables import workbook

WORDS = ["Yard", "Old Mill", "Quay", "Café", "St. Mary's", "Inn, north", "Gate 7", "Ölberg", "Zoo"]


def random_case(seed):
    rng = random.Random(seed)
    size = rng.choice([3, 4, 5, 6, 8, 17])
    names = rng.choice(
        [
            [f"{rng.choice(WORDS)} {k}" for k in rng.sample(range(99), size)],
            [chr(65 + k) for k in range(size)],
            [str(k) for k in rng.sample(range(100, 999), size)],
            [str(k + 1) for k in range(size)],
        ]
    )
    arc = rng.choice([lambda: rng.randint(1, 30), lambda: rng.randint(1, 9999) / 100])
    rows = [[0 if p == q else arc() for q in range(size)] for p in range(size)]
    if rng.random() < 0.3:
        rows = np.tril(np.array(rows, dtype=object))
        rows = (rows + rows.T).tolist()
    elif rng.random() < 0.3:
        rows[1][2] = None
    return SimpleNamespace(rng=rng, size=size, names=names, rows=rows)


def saved(case, rows):
    rng = case.rng
    if rng.random() < 0.2:
        rows = [["Distances in May"], [], *rows]
    if rng.random() < 0.05:
        return workbook(rows)
    separator = rng.choice(",;\t")
    if separator == ";":
        rows = [[str(c).replace(".", ",") if type(c) is float else c for c in row] for row in rows]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(rows)
    return text.getvalue()


def shuffled(case, items):
    return case.rng.sample(list(items), len(items))


def matrix(case):
    rng, names = case.rng, case.names
    order = shuffled(case, range(case.size)) if rng.random() < 0.3 else range(case.size)
    columns = [[rng.choice(["", "km", "from/to"]), *names]]
    columns += [[names[q], *(row[q] for row in case.rows)] for q in order]
    for extra in (
        ["id", *range(7001, 7001 + case.size)],
        ["remarks", *(rng.choice(["", "ring twice"]) for _ in names)],
        ["address", *(f"{k} Elm Road\nNorth side" for k in range(case.size))],
        ["lat", *(50 + k / 8 for k in range(case.size))],
    ):
        if rng.random() < 0.2:
            columns.insert(rng.choice([1, len(columns)]), extra)
    if rng.random() < 0.15:
        columns.append(columns.pop(0))
    return saved(case, list(zip(*columns, strict=True)))


def one_sided(case):
    if case.rng.random() < 0.5:
        return saved(case, [case.names, *case.rows])
    more = case.rng.randint(0, 1)
    labels = ([name, 7001 + k][: 1 + more] for k, name in enumerate(case.names))
    return saved(case, [[*left, *row] for left, row in zip(labels, case.rows, strict=True)])


def triangle(case):
    case.rows = [
        [case.rows[max(p, q)][min(p, q)] for q in range(case.size)] for p in range(case.size)
    ]
    blank, lower = case.rng.choice([[], [""], [0]]), case.rng.random() < 0.5
    rows = [
        row[: p + 1] + blank * (case.size - p - 1) if lower else blank * p + row[p:]
        for p, row in enumerate(case.rows)
    ]
    return saved(
        case, [["km", *case.names], *([n, *r] for n, r in zip(case.names, rows, strict=True))]
    )


def records(case):
    ends = case.rng.choice([("from", "to"), ("origin_id", "destination_id"), ("von", "nach")])
    keys = shuffled(case, [*ends, "km", "minutes", "origin_lat", "row"][: case.rng.randint(3, 6)])
    arcs = [
        {
            ends[0]: case.names[p],
            ends[1]: case.names[q],
            "km": arc,
            "minutes": 7,
            "origin_lat": 50.5,
        }
        for p, row in enumerate(case.rows)
        for q, arc in enumerate(row)
        if p != q and arc is not None
    ]
    return [{key: arc.get(key, k) for key in keys} for k, arc in enumerate(shuffled(case, arcs))]


def long_table(case):
    arcs = records(case)
    return saved(case, [list(arcs[0]), *(list(arc.values()) for arc in arcs)])


def nested(case):
    cell = case.rng.choice([lambda arc: arc, lambda arc: {"duration": 9, "distance": arc}])
    return {
        tail: dict(
            shuffled(
                case, [(h, cell(a)) for h, a in zip(case.names, row, strict=True) if a is not None]
            )
        )
        for tail, row in zip(case.names, case.rows, strict=True)
    }


def beside_names(case):
    places = case.rng.choice([case.names, [{"name": name, "type": "shop"} for name in case.names]])
    cells = case.rng.choice([case.rows, [arc for row in case.rows for arc in row]])
    times = [[7] * case.size] * case.size
    members = [
        (case.rng.choice(["sites", "locations"]), places),
        ("dist_km", cells),
        ("times", times),
    ]
    return dict(shuffled(case, [*members, ("version", 3)]))


def pandas_split(case):
    order = shuffled(case, range(case.size))
    data = [[row[q] for q in order] for row in case.rows]
    return {"columns": [case.names[q] for q in order], "index": case.names, "data": data}


def named_rows(case):
    return [{"name": name, "distances": row} for name, row in nested(case).items()]


def pair_keys(case):
    return {f"{p}->{q}": arc for p, row in nested(case).items() for q, arc in row.items()}


def as_json(shape):
    def written(case):
        document = shape(case)
        for key in case.rng.choice([(), ("data",), ("roads", "result")]):
            document = {key: document, "made": "in May"}
        return json.dumps(document, indent=case.rng.choice([None, 1]))

    return written


def pasted(case):
    rows = "".join(f"  {row},  # {name}\n" for name, row in zip(case.names, case.rows, strict=True))
    array = np.array(case.rows, dtype=float)
    script = rows.replace("#", "//").replace("None", "null")
    return f"names = {case.names}\n" + case.rng.choice(
        [
            f"import math\ndistances = [\n{rows}]\nprint(distances)\n",
            f"/* roads */ export const matrix = [\n{script}];\n",
            f"data['distance_matrix'] = np.{array!r}\n",
            f"{array}\n",
            f"km = {nested(case)}\n",
        ]
    )


SHAPES = records, nested, beside_names, pandas_split, named_rows, pair_keys
FORMS = {each.__name__: each for each in (matrix, one_sided, triangle, long_table, pasted)}
FORMS |= {shape.__name__: as_json(shape) for shape in SHAPES}
