"""The tables of one experiment in the paper's form."""

from collections.abc import Iterable, Iterator
from statistics import fmean, stdev
from typing import Any, NamedTuple

from advrp.study.report.published import Case
from advrp.study.report.results import Results
from advrp.study.report.statistics import (
    PAPER_THRESHOLD,
    SIGNIFICANCE,
    gap,
    holm,
    improvement,
    paper_t,
    welch_p,
)
from advrp.study.run import result_of, score_of

Row = dict[str, Any]
FAVOURITE = "ga-adp"


class Table(NamedTuple):
    name: str
    caption: str
    rows: list[Row]


def paper_tables(results: Results) -> list[Table]:
    details = [
        _details(results, case, variant) for case in results.cases for variant in results.variants
    ]
    tests = _tests(results)
    found = [
        Table(
            "summary",
            "Averages over the cases in which every method found a plan. "
            "The last columns count the cases in which the reference of the tests below is "
            "significantly better, and worse.",
            list(_summary(results, details, tests)),
        ),
        Table(
            "means",
            "Mean cost of the feasible runs. The paper's mean is in brackets, where the case and "
            "the method's settings are the paper's."
            if results.objective == "total"
            else f"Mean value of the feasible runs, under the objective {results.objective}.",
            [_means(results, case) for case in results.cases],
        ),
        Table(
            "tests", "Each method against a reference. A positive t favours the reference.", tests
        ),
        Table("cases", "Every case and method.", details),
    ]
    return found[2:] if results.timed else found  # the first two are set against the paper's


def improvement_of(results: Results, case: Case, variant: str) -> float | None:
    if (baseline := results.baseline(variant)) is None:
        return None
    simple, own = results.mean(case, baseline), results.mean(case, variant)
    return None if simple is None or own is None else improvement(simple, own)


def case_columns(case: Case) -> Row:
    return dict(zip(("instance", "vehicles", "limit"), case, strict=True))


def _details(results: Results, case: Case, variant: str) -> Row:
    runs, costs = results.runs[case, variant], results.costs(case, variant)
    feasible = [run for run in runs if run["cost"] is not None]
    best = min(feasible, key=score_of, default={})
    mean, optimum, paper = (
        results.mean(case, variant),
        results.optimum(case),
        results.paper_mean(case, variant),
    )

    def short_of_optimum(value: float | None) -> float | None:
        measurable = value is not None and isinstance(optimum, int | float)
        return (gap(value, optimum) or 0) * results.sign if measurable and optimum else None  # type: ignore[arg-type]

    return case_columns(case) | {
        "method": variant,
        "runs": len(runs),
        "feasible": len(costs),
        "best": result_of(best) if best else None,
        "mean": mean,
        "sample SD": stdev(map(float, costs)) if len(costs) > 1 else None,
        "seconds": average(run["seconds"] for run in feasible),
        "longest route": best.get("longest_route"),
        "AI %": improvement_of(results, case, variant),
        "optimum": optimum,
        "best gap %": short_of_optimum(result_of(best) if best else None),
        "mean gap %": short_of_optimum(mean),
        "paper mean": paper,
        "above paper %": gap(mean, paper) if mean is not None and paper else None,
    }


def _means(results: Results, case: Case) -> Row:
    row = case_columns(case) | {"optimum": results.optimum(case)}
    for variant in results.variants:
        mean, paper = results.mean(case, variant), results.paper_mean(case, variant)
        absent = "no plan" if results.runs[case, variant] else "not run"
        row[variant] = (absent if mean is None else f"{mean:.2f}") + (
            f" ({paper:.2f})" if paper else ""
        )
    return row


def _reference(results: Results) -> str:
    """The paper's favourite, or else whichever has the lowest mean most often."""
    if FAVOURITE in results.variants:
        return FAVOURITE
    return max(
        results.variants,
        key=lambda variant: sum(
            _is_lowest(results, case, variant, results.variants) for case in results.cases
        ),
    )


def _is_lowest(results: Results, case: Case, variant: str, rivals: list[str]) -> bool:
    own, means = results.mean(case, variant), (results.mean(case, rival) for rival in rivals)
    return own is not None and all(
        mean is None or results.sign * (mean - own) >= 0 for mean in means
    )


def _tests(results: Results) -> list[Row]:
    reference = _reference(results)
    pairs = [(variant, reference) for variant in results.variants if variant != reference]
    if {"ga-ins", "ga-swp", FAVOURITE} <= {*results.variants}:
        pairs.append(("ga-ins", "ga-swp"))  # the paper's contest for second place
    rows: list[Row] = []
    for case in results.cases:
        for rival, against in pairs:
            samples = [
                [results.sign * c for c in results.costs(case, each)] for each in (rival, against)
            ]
            if min(map(len, samples)) > 1:
                t = paper_t(*samples)
                better = (
                    None if t is None or abs(t) <= PAPER_THRESHOLD else against if t > 0 else rival
                )
                rows.append(
                    case_columns(case)
                    | {
                        "method": rival,
                        "reference": against,
                        "t": t,
                        "better by the paper's test": better,
                        "Welch p": welch_p(*samples),
                    }
                )
    for row, p in zip(rows, holm([row["Welch p"] for row in rows]), strict=True):
        significant = p is not None and p < SIGNIFICANCE
        row |= {
            "Holm p": p,
            "better by Holm": row["reference" if row["t"] > 0 else "method"]
            if significant
            else None,
        }
    return rows


def _summary(results: Results, details: list[Row], tests: list[Row]) -> Iterator[Row]:
    common = [
        case
        for case in results.cases
        if all(results.costs(case, variant) for variant in results.variants)
    ]
    reference = _reference(results)
    for variant in results.variants:
        own = [row for row in details if row["method"] == variant]
        shared = [row for row in own if (row["instance"], row["vehicles"], row["limit"]) in common]
        feasible, runs = (sum(row[key] for row in own) for key in ("feasible", "runs"))
        rivals = results.genetic if variant in results.genetic else results.variants
        row = {
            "method": variant,
            "feasible runs": f"{feasible} of {runs}",
            "lowest mean": sum(
                _is_lowest(results, case, variant, rivals) for case in results.cases
            ),
        }
        row |= {
            key: average(each[key] for each in shared)
            for key in ("AI %", "mean gap %", "above paper %", "seconds")
        }
        contests = [
            test for test in tests if (test["method"], test["reference"]) == (variant, reference)
        ]
        for heading, key in (
            ("paper's test", "better by the paper's test"),
            ("Holm", "better by Holm"),
        ):
            won, lost = (
                sum(test[key] == side for test in contests) for side in (reference, variant)
            )
            row[heading] = f"{won} : {lost}" if contests else None
        yield row


def average(values: Iterable[float | None]) -> float | None:
    present = [value for value in values if value is not None]
    return fmean(present) if present else None


def without_empty_columns(rows: list[Row]) -> list[Row]:
    filled = [
        key
        for key in rows[0]
        if key in ("limit", "best", "mean") or any(row[key] is not None for row in rows)
    ]
    return [{key: row[key] for key in filled} for row in rows]
