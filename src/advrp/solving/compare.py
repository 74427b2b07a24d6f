"""Run two backends on one seed, and find the first place where they part."""

import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import zip_longest
from types import ModuleType
from typing import Any

import numpy as np

from advrp.errors import InputError
from advrp.plan.measure import cost_of
from advrp.problem.decimals import Number, plain
from advrp.problem.problem import Problem
from advrp.solvers.paper import BACKENDS, instance_of
from advrp.solving.settings import require_papers_problem
from advrp.solving.to_model import build_model
from advrp_ref import Generation, Instance, Parameters, Result, Step


@dataclass(frozen=True)
class Comparison:
    difference: str | None
    reference_seconds: float  # up to the difference, if there is one
    fast_seconds: float
    cost: Number | None  # of the fast backend's plan, if that is feasible


class _Parted(Exception):
    """Ends a run at the first difference: the reference may have an hour to go."""


def step_difference(seed: int, expected: Step | None, found: Step | None) -> str | None:
    if expected is None or found is None or expected[:2] != found[:2]:
        names = [
            f"{s.operator} in generation {s.generation}" if s else "the end"
            for s in (expected, found)
        ]
        return f"seed {seed}: expected {names[0]}, found {names[1]}"
    for slot, pair in enumerate(zip_longest(expected.population, found.population, fillvalue=())):
        want, got = map(list, pair)
        if want != got:
            return (
                f"seed {seed}, generation {expected.generation}, slot {slot}, "
                f"operator {expected.operator}: expected {want}, found {got}"
            )
    return None


def first_difference(
    reference: ModuleType,
    other: ModuleType,
    instance: Instance,
    parameters: Parameters,
    seed: int,
    progress: Callable[[Generation], None] | None = None,
) -> tuple[str | None, float]:
    """Where `other` first departs from `reference`, if anywhere, and the latter's seconds."""
    recorded: list[tuple[int, str, Any]] = []
    gene_type = np.min_scalar_type(instance.genes)  # a long run has millions of genes

    def record(step: Step) -> None:
        recorded.append((step.generation, step.operator, np.array(step.population, gene_type)))

    theirs = other.solve(instance, parameters, seed, trace=record)
    steps = (Step(number, operator, genes.tolist()) for number, operator, genes in recorded)
    started = time.perf_counter()

    def match(step: Step) -> None:
        nonlocal started
        paused = time.perf_counter()
        difference = step_difference(seed, step, next(steps, None))
        started += time.perf_counter() - paused
        if difference:
            raise _Parted(difference)

    try:
        ours = reference.solve(instance, parameters, seed, trace=match, progress=progress)
    except _Parted as parted:
        return str(parted), time.perf_counter() - started
    seconds = time.perf_counter() - started
    if (extra := next(steps, None)) is not None:
        return step_difference(seed, None, extra), seconds
    return _result_difference(seed, ours, theirs), seconds


def _result_difference(seed: int, expected: Result, found: Result) -> str | None:
    for number, (want, got) in enumerate(zip_longest(expected.history, found.history)):
        if want != got:
            return f"seed {seed}, generation {number}, history: expected {want}, found {got}"
    for field in fields(Result):
        want, got = getattr(expected, field.name), getattr(found, field.name)
        if want != got:
            return f"seed {seed}, the result's {field.name}: expected {want}, found {got}"
    return None


def compare(
    problem: Problem, parameters: Parameters, seed: int, progress: Callable[[float], None]
) -> Comparison:
    require_papers_problem(problem)
    model, units = build_model(problem)
    if model.fewest > model.most:
        raise InputError("there are more vehicles than stops, so there is no run to compare.")
    instance, fast = instance_of(model), BACKENDS["fast"]

    started = time.perf_counter()
    result = fast.solve(instance, parameters, seed)  # untraced: tracing would show in its time
    fast_seconds = time.perf_counter() - started
    difference, reference_seconds = first_difference(
        BACKENDS["ref"],
        fast,
        instance,
        parameters,
        seed,
        lambda generation: progress(generation.number / max(1, parameters.generations)),
    )
    routes = units.user_routes([list(route) for route in result.routes])
    cost = plain(cost_of(problem, routes)) if result.feasible else None
    return Comparison(difference, reference_seconds, fast_seconds, cost)
