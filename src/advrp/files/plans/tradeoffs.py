"""A sweep's plans as JSON, and as CSV with a row for each."""

import csv
import io
import json
from collections.abc import Sequence

from advrp.files.plans.csv_plan import as_text, for_excel
from advrp.files.plans.json_plan import plan_json
from advrp.solving.sweep import Tradeoff


def tradeoffs_json(tradeoffs: Sequence[Tradeoff]) -> str:
    entries = (
        {"vehicles": each.vehicles, "cost": each.cost, "longest": each.longest}
        | {"plan": json.loads(plan_json(each.plan))}
        for each in tradeoffs
    )
    return "[" + ",\n ".join(map(json.dumps, entries)) + "]\n"


def tradeoffs_csv(tradeoffs: Sequence[Tradeoff]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["vehicles", "routes", "longest", "cost", "status", "stops"])
    for each in tradeoffs:
        routes = each.plan.routes
        stops = as_text(" | ".join(" > ".join(route.stops) for route in routes))
        writer.writerow(
            [each.vehicles, len(routes), each.longest, each.cost, each.plan.status, stops]
        )
    return for_excel(text.getvalue())
