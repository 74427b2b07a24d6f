"""The experiments of versus.toml, for the benchmarks that are no race between solvers."""

import math
from pathlib import Path

from advrp import Problem
from advrp.plan.measure import value_of
from advrp.study.cases import Case, read_cases
from advrp.study.definition import picked, read_study
from advrp.study.methods.attempt import attempt
from advrp.study.methods.variant import Variant
from benchmarks.data import data_file

STUDY = Path(__file__).parent / "versus.toml"
NO_PLAN = 10.0  # the gap that a run without a plan counts for, in per cent


def suite(name: str) -> list[Case]:
    return read_cases(picked(read_study(str(STUDY)), [name], False), data_file(""))[name]


def value_by(method: str, problem: Problem, seconds: float, seed: int) -> float:
    """The objective's value after a run on one thread. It is infinite without a valid plan."""
    outcome = attempt(problem, Variant(method, None, {"time_limit": seconds}), seed, grace=60)
    return float(value_of(problem, outcome.routes)) if outcome.found else math.inf
