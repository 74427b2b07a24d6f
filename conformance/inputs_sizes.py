"""Inputs on each side of every size at which `advrp_fast` changes its way of working.

The sizes are written out, since a released vector never changes. A test holds them against it.
"""

from collections.abc import Iterator
from dataclasses import replace

from advrp.ports.protocol import Json

from .formulas import Formula
from .inputs import SEARCHES, SWEEPS, case_of, chromosomes, run_of

BLOCK_CELLS = 8192  # moves are priced in blocks of about so many; 93 genes fit one, and 94 do not
SMALLEST_BATCH = 24  # chromosomes, from which they take their 2-opt together
GENERATIONS_DRAWN_AHEAD = 64
NARROW_GENES = 40


def _town(cities: int, vehicles: int, limit: int | None = None, **more: Json) -> Formula:
    return Formula(cities, vehicles, limit, spread=2, modulus=41, **more)


def _with_longest_arc(longest: int) -> Formula:
    """A stretch in rising order is all forbidden backwards, which makes the largest deltas."""
    formula = Formula(NARROW_GENES - 1, 2, offset=0, scale=longest // 100, one_way=True)
    rows = formula.input()["rows"]
    most = max(arc or 0 for i, row in enumerate(rows) for j, arc in enumerate(row) if i != j)
    return replace(formula, offset=longest - most)


# The longest arc for which (2L + 8) B is below 2^31, and so the weights have 32 bits.
NARROW = ((2**31 - 1) // (2 * NARROW_GENES + 8) - 1) // NARROW_GENES
WIDTHS = {
    "32-bits": _with_longest_arc(NARROW),
    "64-bits": _with_longest_arc(NARROW + 1),
    **{f"64-bits-times-{k}": _with_longest_arc(k * NARROW) for k in (3, 8, 64, 4096)},
}
RINGS = {f"ring-{n}": Formula(n, 1, offset=1000, ring=True) for n in (93, 94, 160)}
LARGE = {
    "town-91": _town(91, 3, 2000),
    "town-92": _town(92, 3, capacity=95),
    "town-150": _town(150, 2, gaps=11),
    "town-152": _town(152, 6, 1900, capacity=80),
    "random-171": Formula(171, 3, 28000, modulus=1009, capacity=171),
}
BATCHED = {
    "batch-free": _town(28, 1),
    "batch-limit": _town(26, 4, 900),
    "batch-loose-limit": _town(24, 2, 6500),
    "batch-capacity": _town(24, 5, capacity=16),
    "batch-gaps": Formula(24, 3, gaps=7),
    "batch-ties": Formula(20, 3, 4, offset=0, modulus=3),
    "batch-64-bits": Formula(20, 3, 2**48, scale=2**40),
    "batch-of-3-genes": Formula(3, 1),
}
WORDS = {f"{n + 3}-genes": _town(n, 4, 25 * n, capacity=n) for n in (60, 61, 62, 253, 254)}
PAST_A_BYTE = {"259-genes": Formula(259, 1, offset=1000, ring=True)}
FEW_LONG = {"batch-of-long-routes": Formula(36, 2, 1400)}  # fewer chromosomes than genes
LONG = {"long-7": Formula(6, 2, 150), "long-14": Formula(13, 2)}
FULL = {"full-vehicles": Formula(56, 33, capacity=5)}
FORMULAS = WIDTHS | RINGS | LARGE | BATCHED | FEW_LONG | WORDS | PAST_A_BYTE | LONG | FULL
INSTANCES = {name: formula.entry() for name, formula in FORMULAS.items()}


def cases() -> Iterator[Json]:
    for part in (_block_edges, _recounts, _large, _batches, _widths, _words, _long_runs):
        yield from part()


def block_starts(genes: int, cells: int) -> list[int]:
    """The first i of each block after the first, in a sweep that accepts no move."""
    starts, last = [1], genes - 1
    while (i := starts[-1] + cells // (last - starts[-1]) + 1) < last:
        starts.append(i)
    return starts[1:]


def with_one_fault(order: list[int], i: int) -> list[int]:
    """On a ring in this order, the only move that helps is (i, i + 1)."""
    return [*order[:i], order[i + 1], order[i], *order[i + 2 :]]


def _block_edges() -> Iterator[Json]:
    for name, ring in RINGS.items():
        last = ring.cities - 2
        edges = [i + step for i in block_starts(ring.cities, BLOCK_CELLS) for step in (-1, 0, 1)]
        for number, i in enumerate(sorted({last, *(i for i in edges if i < last)})):
            chromosome = with_one_fault(list(range(ring.cities)), i)
            for search in SWEEPS if ring.cities < 100 else [SWEEPS[number % 3]]:
                yield case_of(search, name, chromosome=chromosome)


def _recounts() -> Iterator[Json]:
    """Every vehicle is full, so most moves that help are refused.

    A search found these pairings, in which the first allowed move follows 72, 73, 328, 329 and 588.
    """
    for turn, three, two in ((3, 0, 0), (4, 2, 10), (4, 3, 5), (9, 9, 8)):
        routes: list[list[int]] = []
        for five in range(5 * turn, 5 * turn + 55, 5):
            own = five % 55
            routes += [[own + 5, (five + 5 * three) % 55 + 3], [own + 1, (five + 5 * two) % 55 + 2]]
            routes += [[own + 4]]
        started = zip([0, *range(56, 88)], routes, strict=True)
        chromosome = [gene for depot, route in started for gene in (depot, *route)]
        yield case_of("insertion_search", "full-vehicles", chromosome=chromosome)


def _large() -> Iterator[Json]:
    for name in LARGE:
        first, second = chromosomes(FORMULAS[name].input(), 9)[7:]
        for search in SWEEPS:
            yield case_of(search, name, chromosome=first)
        yield case_of("scx", name, first=first, second=second)
    yield run_of("town-92", "1", "ga-adp", 3, 3, 1.0, 0.5)
    yield run_of("town-152", "2", "ga-adp", 2, 2, 1.0, 0.5)
    yield run_of("random-171", "3", "ga", 8, 10, 0.9, 0.5)
    yield case_of("create", "town-150", births=[0], hybrid=True, seed="4")


def _batches() -> Iterator[Json]:
    for number, name in enumerate(BATCHED):
        counts = [SMALLEST_BATCH - 1, SMALLEST_BATCH] * (name == "batch-limit") + [40]
        for count in counts:
            yield case_of("create", name, births=list(range(count)), hybrid=True, seed=str(number))
    births = list(range(SMALLEST_BATCH))
    yield case_of("create", "batch-of-long-routes", births=births, hybrid=True, seed="0")
    yield run_of("batch-limit", "5", "ga-adp", 30, 12, 1.0, 0.1)


def _widths() -> Iterator[Json]:
    rising = list(range(NARROW_GENES))
    for name in WIDTHS:
        for chromosome in (rising, [0, *rising[:0:-1]]):
            for operation in ("score", *SEARCHES):
                yield case_of(operation, name, chromosome=chromosome)
    for name in ("32-bits", "64-bits", "64-bits-times-8"):
        yield case_of("create", name, births=list(range(SMALLEST_BATCH)), hybrid=True, seed="6")


def _words() -> Iterator[Json]:
    """64 genes fill a word of bits, and a byte holds 256."""
    for name in WORDS:
        yield run_of(name, "7", "ga", 3, 3, 1.0, 1.0)
    yield case_of("swap_search", "259-genes", chromosome=list(range(259)))


def _long_runs() -> Iterator[Json]:
    for generations in (GENERATIONS_DRAWN_AHEAD + more for more in (0, 1, 66)):
        yield run_of("long-14", "8", "ga-adp", 2, generations, 0.5, 0.5)
    yield run_of("long-7", "9", "ga-ins", 91, 120, 0.1, 0.1)  # more immigrants than are made ahead
    yield run_of("long-7", "9", "ga-ins", 11, 2300, 0.0, 0.0) | {"steps": False}  # many more
    yield run_of("long-14", "10", "ga", 100, 100, 0.1, 1.0)  # more chromosomes than are remembered
