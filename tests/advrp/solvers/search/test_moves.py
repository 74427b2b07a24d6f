"""Every move on small solutions, against a full recount of the routes that it should give."""

import random
from dataclasses import replace
from itertools import accumulate, permutations

import numba
import numpy as np
import pytest

from advrp.model.assignment import assign
from advrp.model.model import Resource, Route
from advrp.solvers.search.goals import Goal
from advrp.solvers.search.graph.from_model import graph_of, place_of
from advrp.solvers.search.graph.graph import (
    BARRED,
    LOST,
    RESOURCES,
    WARP,
)
from advrp.solvers.search.operators import moves
from advrp.solvers.search.solution.links import links_of, routes_of
from advrp.solvers.search.solution.refresh import restore
from advrp.solvers.search.worker import Cooling, Member, Worker
from advrp.solving.to_model import build_model
from tests.enumeration import tiny_problem, tiny_question
from tests.fleets import tiny_fleet
from tests.windows import tiny_windows

WEIGHTS = np.array([2.0, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])[:RESOURCES]
RECONNECT, EXCHANGE, REVERSE, HEADS = range(4)


@numba.njit
def attempt(kind, graph, tours, move, count):
    a, b, c, d = move.cuts[:4]
    if kind == RECONNECT:
        return moves.reconnect(graph, tours, move, count, 0.0)
    if kind == EXCHANGE:
        return moves.exchange(graph, tours, a, b, c, d)
    if kind == REVERSE:
        return moves.reverse(graph, tours, a, b)
    return moves.exchange_heads(graph, tours, a, b)


def solutions(count, makers):
    problems = (make(seed, sizes=(6, 8)) for seed in range(count) for make in makers)
    for seed, problem in enumerate(problems):
        model = build_model(problem)[0].cautious
        if (
            model.fewest <= model.most
            and max(each.amounts.max() for each in model.usage.values()) < 10**7
        ):
            types = [
                k for k, each in enumerate(model.types) for _ in range(min(each.count, model.most))
            ]
            rng, routes = random.Random(seed), [Route([], k) for k in types[: model.most]]
            for place, stop in enumerate(rng.sample(range(1, model.size), model.size - 1)):
                (routes[place] if place < model.fewest else rng.choice(routes[:3])).append(stop)
            yield model, graph_of(model, assign(replace(model, costs=model.lengths))), routes


def legs(model, graph, resource, route):
    """A general graph gives a forbidden arc a length and a duration of its own."""
    each, ways = model.usage[resource], model.profiles[model.types[route.vehicle].profile].ways
    if not each.on_arcs:
        return each.amounts[route].tolist()
    instead = graph.forbidden
    if resource == Resource.DURATION:
        roads = each.amounts[model.lengths < model.forbidden]
        instead = int(np.median(roads)) if len(roads) else 0
    pairs = zip(ways[resource].legs(route), ways[Resource.LENGTH].legs(route), strict=True)
    return [leg if length < model.forbidden else instead for leg, length in pairs]


def recount(model, graph, routes):
    """The cost, and the excess of each resource."""
    over, routes = [0] * RESOURCES, list(filter(None, routes))
    cost = 0
    for route in routes:
        own, ways = model.types[route.vehicle], legs(model, graph, Resource.LENGTH, route)
        paid = min(sum(ways), graph.vehicles[route.vehicle]["longest_paid"])
        cost += own.fixed_cost + own.unit_cost * paid
        if model.stops.needs is not None:
            over[BARRED] += np.count_nonzero(model.stops.needs[route] & own.lacks)
        over[BARRED] += ways.count(graph.forbidden) * graph.general
        for resource, each in model.usage.items():
            amounts = legs(model, graph, resource, route)
            used, warp = sum(amounts), 0
            if each.windows:
                used, warp = least_warp(each.windows._replace(shift=own.shift), route, amounts)
            limit = max(0, model.limits(resource)[route.vehicle])
            for place, beyond in ((place_of(resource), used - limit), (WARP, warp)):
                over[place] += beyond + graph.penalty_offsets[place] if beyond > 0 else 0
    over[LOST] = max(0, model.lost(routes) - model.prizes.most_lost) if model.prizes else 0
    return cost, *over


def least_warp(windows, route, legs):
    """The duration and the time warp, from each time of leaving that meets some window's side."""
    first, last, finish = windows.shift
    sides = [
        *zip(windows.earliest[route].tolist(), windows.latest[route].tolist(), strict=True),
        (0, finish),
    ]

    def day(departure):
        now, warp = departure, 0
        for leg, (earliest, latest) in zip(legs, sides, strict=True):
            now = max(now + leg, earliest)
            now, warp = min(now, latest), warp + max(0, now - latest)
        return warp, now + warp - departure

    times = {
        side - driven for driven, pair in zip(accumulate(legs), sides, strict=True) for side in pair
    }
    return min(day(min(max(time, first), last)) for time in {first, *times})[::-1]


def value(totals):
    return totals[0] + WEIGHTS @ totals[1:]


def reconnected(routes, cuts):
    """By following the arcs. None if that leaves a subtour."""
    following = {
        (r, i): (r, i + 1) for r, route in enumerate(routes) for i in range(len(route) + 1)
    }
    following |= {cut: following[cuts[(k + 1) % len(cuts)]] for k, cut in enumerate(cuts)}
    changed = {r: [] for r in range(len(routes))}
    for first, route in changed.items():
        r, i = following[first, 0]
        while i <= len(routes[r]):
            route.append(routes[r][i - 1])
            r, i = following[r, i]
    return changed if sum(map(len, changed.values())) == sum(map(len, routes)) else None


def every_move(routes, rng):
    """The kind, the cuts as (route, place), and the routes that change."""
    cuts = [(r, i) for r, route in enumerate(routes[:3]) for i in range(len(route) + 1)]
    for (r, i), (s, j) in permutations(cuts, 2):
        a, b = routes[r], routes[s]
        if r == s and i < j:
            yield REVERSE, [(r, i), (r, j)], {r: a[:i] + a[i:j][::-1] + a[j:]}
        if r != s and i < len(a) and j > 0:
            yield HEADS, [(r, i), (s, j)], {r: a[:i] + b[:j][::-1], s: a[i:][::-1] + b[j:]}
        for k in range(i, len(a) + 1) if r < s else ():
            for m in range(j, len(b) + 1):
                changed = {r: a[:i] + b[j:m] + a[k:], s: b[:j] + a[i:k] + b[m:]}
                yield EXCHANGE, [(r, i), (r, k), (s, j), (s, m)], changed
    for _ in range(100):
        some = rng.sample(cuts, rng.randint(2, min(6, len(cuts))))
        yield RECONNECT, some, reconnected(routes, some)


def test_a_move_is_made_exactly_when_a_recount_says_that_it_pays():
    made, rng = np.zeros((4, 2), dtype=int), random.Random(0)
    for model, graph, routes in solutions(48, (tiny_problem, tiny_question, tiny_fleet)):
        worker, before = Worker(graph, Goal(), model.most), recount(model, graph, routes)
        tours, links = worker.tours, links_of(routes, model.size, model.most)
        tours.penalties[:] = WEIGHTS
        for kind, cuts, changed in every_move(routes, rng):
            restore(graph, tours, links)
            nodes = [routes[r][i - 1] if i else model.size + r for r, i in cuts]
            worker.move.cuts[: len(nodes)] = nodes
            moved = attempt(kind, graph, tours, worker.move, len(nodes))
            after = [
                Route((changed or {}).get(r, route), route.vehicle)
                for r, route in enumerate(routes)
            ]
            enough = sum(map(bool, after)) >= model.fewest
            pays = enough and value(recount(model, graph, after)) < value(before)
            # With types, the quick tests go by the mean unit cost and the nearest ends.
            assert moved == pays or (model.has_fleet and not moved), (kind, cuts)
            expected = after if moved else routes
            assert routes_of(worker.links(), model.size) == list(filter(None, expected))
            totals = tours.totals[0]
            assert (totals["cost"], *totals["excess"]) == recount(model, graph, expected)
            made[kind, int(moved)] += 1
    assert made.min() > 100


@pytest.mark.parametrize("two_way", [False, True])
@pytest.mark.parametrize("steps", [pytest.param(0, marks=pytest.mark.slow), 300])
def test_annealing_and_breeding_keep_every_stop_and_true_totals(steps, two_way):
    children = 0
    for model, graph, routes in solutions(
        70, (tiny_problem, tiny_question, tiny_fleet, tiny_windows)
    ):
        worker = Worker(graph._replace(two_way=two_way), Goal(), model.most)
        origins = [links_of(each, model.size, model.most) for each in (routes, [])]
        first, second = map(Member.starting_from, origins)
        for seed, member in enumerate((first, second)):
            worker.raise_member(
                member,
                WEIGHTS,
                Cooling(steps, 1.0, 1.0, chained=two_way and not model.windows),
                seed,
            )
        if not (model.prizes or model.windows):
            worker.breed(first, origins[0], np.array([first.links, origins[0]]), WEIGHTS, 2)
        children += first.children
        for member in (first, second):
            found = routes_of(member.links, model.size)
            spared = [stop for stop in model.left_out(found) if model.optional[stop]]
            assert sorted(sum(found, spared)) == list(range(1, model.size))
            assert (member.cost, *member.excess) == recount(model, graph, found)
            if member.score[1] < 2**62:
                recorded = routes_of(member.record.links, model.size)
                assert model.allows(recorded)
                assert model.cost(recorded) == member.score[1]
    assert children > 40
