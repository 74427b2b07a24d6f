import inspect
from itertools import pairwise

import numpy as np
import pytest

import advrp_fast
import advrp_ref
from advrp_ref import Instance, Parameters
from tests.cases import TABLE_3

both = pytest.mark.parametrize("backend", [advrp_ref, advrp_fast], ids=["ref", "fast"])
PAIR = [[0, 1], [1, 0]]


def test_both_have_the_same_names_and_signatures():
    assert advrp_ref.__all__ == advrp_fast.__all__
    for name in advrp_ref.__all__:
        ours, theirs = getattr(advrp_ref, name), getattr(advrp_fast, name)
        assert inspect.signature(ours) == inspect.signature(theirs), name


@both
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda b: b.Instance([[0, 1], [1]], 1), r"square: it has 2 rows, and rows\[1\] has 1"),
        (lambda b: b.Instance([[0, -1], [1, 0]], 1), r"rows\[0\]\[1\] must be at least 0"),
        (lambda b: b.Instance([[0, 1.0], [1, 0]], 1), r"rows\[0\]\[1\] must be a whole number"),
        (lambda b: b.Instance([[0, True], [1, 0]], 1), "must be a whole number; got True"),
        (lambda b: b.Instance(5, 1), "rows must be a sequence"),
        (lambda b: b.Instance(PAIR, 2), "at most the number of customers, 1"),
        (lambda b: b.Instance([[0, 2**58], [1, 0]], 1), "too large for exact 64-bit sums"),
        (lambda b: b.Parameters("GA"), "algorithm must be one of ga, ga-ins"),
        (lambda b: b.Parameters(mutation_probability=float("nan")), "from 0 to 1"),
        (lambda b: b.solve(PAIR, b.Parameters()), "instance must be an Instance"),
        (lambda b: b.solve(b.Instance(PAIR, 1), "ga"), "parameters must be Parameters"),
        (lambda b: b.solve(b.Instance(PAIR, 1), b.Parameters(), 1.5), "seed must be a whole"),
        (lambda b: b.score(b.Instance(PAIR, 1), (0, 1.0)), "a gene of chromosome must be a whole"),
        (lambda b: b.improve(b.Instance(PAIR, 1), [(0, 1)], "ga", 0, 1), "must be one of ga-ins"),
        (lambda b: b.Stream(-1, 1, 0, 0), "seed must be at least 0"),
        (lambda b: b.Stream(0, 1, 0, 0).below(2**32 + 1), "bound must be at most"),
    ],
)
def test_bad_input_is_refused(backend, call, message):
    with pytest.raises(ValueError, match=message):
        call(backend)


@both
def test_arrays_are_taken_and_the_diagonal_is_ignored(backend):
    other_diagonal = [
        [-0.5 if p == q else arc for q, arc in enumerate(row)] for p, row in enumerate(TABLE_3)
    ]
    results = [
        backend.solve(Instance(rows, 2), Parameters(population_size=5, generations=3), np.uint64(7))
        for rows in (TABLE_3, np.array(TABLE_3), other_diagonal)
    ]
    assert results[0] == results[1] == results[2]
    assert {type(value) for value in (*results[1].chromosome, results[1].cost)} == {int}


@both
def test_progress_can_end_a_run(backend):
    instance, parameters = Instance(TABLE_3, 2), Parameters(population_size=5, generations=30)
    stopped = backend.solve(instance, parameters, progress=lambda entry: entry.number == 7)
    assert stopped.history == backend.solve(instance, parameters).history[:8]


@both
def test_a_forbidden_arc_is_never_feasible(backend):
    result = backend.solve(Instance([[0, None], [1, 0]], 1), Parameters(generations=2))
    assert not result.feasible
    assert result.excess > 0


@both
def test_elitism_puts_the_best_so_far_in_the_worsts_slot_after_the_record(backend):
    instance, steps = Instance(TABLE_3, 2), []
    parameters = Parameters("ga", 6, 12, 0, 1, elitism=True)
    result = backend.solve(instance, parameters, 3, trace=steps.append)
    kept = [pair for pair in pairwise(steps) if pair[1].operator == "elitism"]
    for (before, after), entry in zip(kept, result.history, strict=True):
        scores = [backend.score(instance, each) for each in before.population]
        expected = list(before.population)
        expected[scores.index(max(scores))] = entry.chromosome
        assert list(after.population) == expected
        assert entry.total_cost == sum(score.cost for score in scores)


@both
@pytest.mark.parametrize(("algorithm", "two_opt"), [("ga", True), ("ga-swp", False)])
def test_two_opt_decides_how_algorithm_1_ends(backend, algorithm, two_opt):
    instance, steps = Instance(TABLE_3, 2), []
    backend.solve(instance, Parameters(algorithm, 4, 30, two_opt=two_opt), 1, trace=steps.append)
    assert steps[0].population == backend.create(instance, range(4), two_opt, 1)
    assert steps[0].population != backend.create(instance, range(4), not two_opt, 1)
    immigrated = [step.population for step in steps if step.operator == "immigrate"]
    assert bool(immigrated) == (algorithm != "ga")
    for birth, population in enumerate(immigrated, 4):
        assert backend.create(instance, [birth], two_opt, 1)[0] in population
