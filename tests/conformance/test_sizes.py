"""The vectors lie on each side of every size at which the fast backend changes its way."""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
from advrp.conformance.random_cases import random_cases
from advrp.conformance.runner import fault_in
from advrp.conformance.vector_cases import vector_cases

from advrp.conformance import inputs_sizes
from advrp.ports.compare import FAST
from advrp_fast import genetic, immigration, local_search, lock_step, members, network


@pytest.fixture(scope="module")
def seen():
    """What the fast backend meets on its way through sizes.json."""
    met = defaultdict(list)

    def watch(owner, name, note):
        usual = getattr(owner, name)

        def watched(*arguments):
            result = usual(*arguments)
            met[name].append(note(result, *arguments))
            return result

        patch.setattr(owner, name, watched)

    with pytest.MonkeyPatch.context() as patch:
        watch(local_search, "_first_allowed", lambda found, *a: found[0] < len(a[3]) and found[0])
        watch(local_search, "_upper_triangle", lambda _, genes: genes)
        watch(lock_step, "_Batch", lambda batch, *_: (len(batch.c), batch.arcs.dtype.type))
        watch(immigration, "create", lambda _, own, births, *a: (own, len(births)))
        watch(members.Register, "member", lambda _, own, genes: (own, len(own._members)))
        for case in vector_cases("sizes"):
            assert not fault_in(FAST(case.request), case.expected), case.name
    return met


def test_the_sizes_are_the_fast_backends_own():
    assert inputs_sizes.BLOCK_CELLS == local_search.BLOCK_CELLS
    assert inputs_sizes.SMALLEST_BATCH == lock_step.SMALLEST_BATCH
    assert inputs_sizes.GENERATIONS_DRAWN_AHEAD == genetic.GENERATIONS_DRAWN_AHEAD


def test_blocks(seen):
    blocks = [
        len(inputs_sizes.block_starts(n, local_search.BLOCK_CELLS)) + 1 for n in (93, 94, 160)
    ]
    assert blocks == [1, 2, 3]
    assert {93, 94, 160} <= set(seen["_upper_triangle"])


def test_the_first_allowed_move_lies_at_each_end_of_each_batch_of_recounts(seen):
    ends = np.cumsum([1, 8, 64, local_search.MOST_RECOUNTED_AT_ONCE])
    assert {*ends, *(ends - 1)} <= set(seen["_first_allowed"])


def test_batches_in_lock_step_of_both_widths(seen):
    assert {(lock_step.SMALLEST_BATCH, each) for each in (np.int32, np.int64)} <= {*seen["_Batch"]}


def test_32_and_64_bits():
    narrow, wide = (
        network.Network(network.Instance(**inputs_sizes.WIDTHS[name].input()))
        for name in ("32-bits", "64-bits")
    )
    assert (narrow.outward.dtype, wide.outward.dtype) == (np.int32, np.int64)
    assert wide.forbidden - narrow.forbidden == wide.genes  # their longest arcs differ by 1


def test_a_run_uses_up_the_immigrants_that_were_made_ahead(seen):
    steps = pairwise(seen["create"])
    assert any(own is same and made > immigration.AMPLE_BATCH for (own, made), (same, _) in steps)


def test_a_run_makes_more_chromosomes_than_are_remembered(seen):
    steps = pairwise(seen["member"])
    assert any(own is same and after < before for (own, before), (same, after) in steps)


def test_limits_and_capacities_bind_on_large_instances():
    runs = [case for case in vector_cases("sizes") if re.search("town-152|random-171", case.name)]
    for case in (case for case in runs if case.row.endswith("search")):
        for rule in ("max_distance", "capacity"):
            without = case.request | {"instance": case.request["instance"] | {rule: None}}
            assert fault_in(FAST(without), case.expected), (case.name, rule)


def test_the_random_comparison_draws_such_sizes_too():
    requests = [case.request for case in random_cases(range(200)) if "instance" in case.request]
    cities = {len(each["instance"]["rows"]) for each in requests}
    births = {len(each["arguments"].get("births", ())) for each in requests}
    runs = [each["arguments"]["parameters"] for each in requests if each["operation"] == "solve"]
    assert max(cities) >= 145
    assert {23, 24} <= births
    assert max(each["generations"] for each in runs) > immigration.AMPLE_BATCH
