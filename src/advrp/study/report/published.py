"""Figures to set beside a study's: the paper's means, and the optima that we have proved."""

import csv
from functools import cache
from importlib.resources import files
from typing import Any

from advrp_ref import Parameters

Case = tuple[str, int | str | None, float | None]  # instance, vehicles or their table, limit


def _rows(name: str) -> list[tuple[Case, dict[str, str]]]:
    rows = csv.DictReader((files("advrp.study.report") / name).read_text().splitlines())
    return [
        ((row["instance"], int(row["vehicles"]), int(row["limit"]) if row["limit"] else None), row)
        for row in rows
    ]


@cache
def paper_means() -> dict[tuple[Case, str], float]:
    """Tables 7, 11 and 13, by case and method."""
    return {(case, row["method"]): float(row["mean"]) for case, row in _rows("paper_means.csv")}


def paper_parameters(case: Case, method: str) -> Parameters:
    """Table 5's. Table 13, whose instances' names begin with A0, has more generations."""
    return Parameters(method, generations=250 if case[0].startswith("A0") else None)


@cache
def optima() -> dict[Case, Any]:
    """A number, or "infeasible"."""
    return {
        case: int(row["optimum"]) if row["optimum"].isdecimal() else row["optimum"]
        for case, row in _rows("optima.csv")
    }
