"""Find cuts that a fractional solution breaks. A miss here costs time, and never correctness."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from advrp.model.model import Model
from advrp.model.paths import Mask, Paths
from advrp.solvers.exact.cuts import Arcs, Cut, length_cut, path_cut, visits_cut
from advrp.solvers.exact.flow import Floats, starved_sets

ZERO = 1e-6
VIOLATION = 0.02  # a cut that is broken by less is not worth its row
MOST_SEEDS, LARGEST_GROWN = 100, 70


def broken_cuts(paths: Paths, columns: Arcs, values: Floats) -> list[Cut]:
    model, used = paths.model, values > ZERO
    arcs, x = columns.where(used), values[used]
    connected = starved_sets(*arcs, x, np.full(model.size, 1 - VIOLATION), 0)
    cuts = [visits_cut(inside, _vehicles(model, inside), columns) for _, inside in connected]
    if model.load_binds:
        heavy = islice(_heavy_sets(model, as_matrix(model, arcs, x)), 20 + model.size // 5)
        cuts += [visits_cut(inside, _vehicles(model, inside), columns) for inside in heavy]
    if model.length_binds:
        cuts += [length_cut(paths, inside) for inside in _long_sets(paths, arcs, x)]
        cuts += [path_cut(model.size, path) for path in _long_paths(paths, arcs, x)]
    return cuts


def as_matrix(model: Model, arcs: Arcs, x: Floats) -> Floats:
    flat = np.bincount(arcs.tails * model.size + arcs.heads, x, model.size**2)
    return flat.astype(np.float64).reshape(model.size, model.size)


def _vehicles(model: Model, inside: Mask) -> int:
    return max(1, -(-int(model.demands[inside].sum()) // max(1, model.capacity)))


def _heavy_sets(model: Model, x: Floats) -> Iterator[Mask]:
    """Sets that too few routes leave for their demand: grown from many seeds at once."""
    links = x + x.T
    links[:, 0] = -np.inf
    seeds = np.arange(1, model.size, 1 + model.size // MOST_SEEDS)
    rows, newest = np.arange(len(seeds)), seeds
    inside, pull = (
        np.zeros((len(seeds), model.size), dtype=np.bool_),
        np.zeros((len(seeds), model.size)),
    )
    leaving, load = np.zeros(len(seeds)), np.zeros(len(seeds), dtype=np.int64)
    worst, worst_sets = np.full(len(seeds), VIOLATION), inside.copy()
    for _ in range(min(model.size - 1, LARGEST_GROWN)):
        leaving, load = leaving + 1 - pull[rows, newest], load + model.demands[newest]
        inside[rows, newest], pull[rows, newest] = True, -np.inf
        pull += links[newest]
        violation = -(-load // max(1, model.capacity)) - leaving
        worse = violation > worst + ZERO
        worst[worse], worst_sets[worse] = violation[worse], inside[worse]
        newest = pull.argmax(axis=1)
    distinct = {
        worst_sets[row].tobytes(): row for row in np.argsort(-worst) if worst[row] > VIOLATION
    }
    return (worst_sets[row] for row in distinct.values())


def _long_sets(paths: Paths, arcs: Arcs, x: Floats) -> Iterator[Mask]:
    """The set that breaks its length cut most is one side of a minimum cut; then its parts."""
    model, source = paths.model, paths.model.size
    lengths, limit = model.lengths[arcs.tails, arcs.heads], max(1, model.limit)
    entering = (paths.out[arcs.tails] + lengths - model.limit) / limit * x
    spare = -entering - paths.back[arcs.heads] / limit * x
    profit = np.bincount(arcs.heads, entering, source) + np.bincount(
        arcs.tails, lengths / limit * x - entering, source
    )
    gains, losses = np.flatnonzero(profit[1:] > 0) + 1, np.flatnonzero(profit[1:] < 0) + 1
    tails = np.concatenate((arcs.tails, np.full(len(gains), source), losses))
    heads = np.concatenate((arcs.heads, gains, np.zeros_like(losses)))
    needs = np.zeros(source + 1)
    needs[0] = profit[gains].sum() - 1e-4
    for _, outside in starved_sets(
        tails, heads, np.concatenate((spare, profit[gains], -profit[losses])), needs, source
    ):
        within = ~outside[arcs.tails] & ~outside[arcs.heads]
        for part in _parts(~outside[:source], arcs.where(within)):
            if length_cut(paths, part).coefficients(arcs) @ x > 1e-4:
                yield part


def _parts(inside: Mask, arcs: Arcs) -> Iterator[Mask]:
    label = np.arange(len(inside))
    for tail, head in zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True):
        if label[tail] != label[head]:
            label[label == label[head]] = label[tail]
    return (label == each for each in np.unique(label[inside]))


def _long_paths(paths: Paths, arcs: Arcs, x: Floats) -> Iterator[list[int]]:
    """Paths that are too long for any route, yet nearly driven: each stop's strongest arc, on."""
    model = paths.model
    strongest = {
        tail: (head, value)
        for value, tail, head in sorted(
            zip(x.tolist(), arcs.tails.tolist(), arcs.heads.tolist(), strict=True)
        )
    }
    found: dict[int, list[int]] = {}
    for first in range(1, model.size):
        path, length, missing = [first], int(paths.out[first]), 0.0
        while len(path) < 30:
            head, value = strongest.get(path[-1], (0, 0.0))
            missing += 1 - value
            if head == 0 or head in path or missing > 1 - 5 * VIOLATION:
                break
            length += int(model.lengths[path[-1], head])
            path.append(head)
            if length + paths.back[head] > model.limit:
                found[head] = min(found.get(head, path), path, key=len)
                break
    return iter(found.values())
