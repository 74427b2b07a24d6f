"""The fewest vehicles for each day of `shifts`: python -m benchmarks.vehicles"""

import advrp
from advrp.problem.problem import changed
from benchmarks.cases import suite
from benchmarks.solvers import recounted, routes_by


def main() -> None:
    print("| case | `total` | `vehicles` | lower bound | PyVRP |\n|---|--:|--:|--:|--:|")
    for case in suite("shifts"):
        fewest = changed(case.problem, objective="vehicles")
        total, plan = (
            advrp.solve(each, seed=1, time_limit=case.seconds, threads=1)
            for each in (case.problem, fewest)
        )
        peer = recounted(fewest, routes_by("PyVRP", fewest, case.seconds, 1))
        cells = case.name, len(total.routes), plan.value, plan.value_bound, f"{peer:g}"
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
