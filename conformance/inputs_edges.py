"""Small inputs at which a comparison is exactly tied, or a value is just allowed or refused."""

from collections.abc import Iterator
from itertools import accumulate, count, pairwise

import advrp_ref
from advrp.ports.protocol import Json
from advrp_ref import rng

from . import inputs
from .formulas import Formula, input_of
from .inputs import SEARCHES, case_of, chromosomes, run_of

STEP = 2.0**-53  # between two values of `uniform`
ROWS = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
GAPS = [
    [0, 4, 7, 6, 3, None, 1, 7],
    [6, 0, 7, 1, 3, 8, 1, 9],
    [None, 1, 0, 6, 7, None, 9, 4],
    [9, 2, 4, 0, 7, 4, None, 9],
    [5, 5, 3, 4, 0, 7, 7, 6],
    [None, 5, 6, 4, 9, 0, 1, 6],
    [None, 9, None, 5, 4, 4, 0, None],
    [1, 3, 2, 9, 4, 9, 3, 0],
]


def _with(formula: Formula, **changes: Json) -> Json:
    return {"input": formula.input() | changes}


def _with_longest_arc(arc: int, vehicles: int) -> Json:
    return {"input": {"rows": [[0, arc, 2], *ROWS[1:]], "vehicles": vehicles}}


INSTANCES: Json = {
    "three": {"input": {"rows": ROWS, "vehicles": 1}},
    "costs-of-0-1-2": {
        "input": {"rows": [[0, 0, 1, 2], *[[0, 0, 0, 0]] * 3], "vehicles": 1},
    },
    "just-below-the-numeric-limit": {"input": {"rows": [[0, 2**58 - 1], [1, 0]], "vehicles": 1}},
    "demand-just-below-the-numeric-limit": {
        "input": {"rows": ROWS, "vehicles": 2, "demands": [7, 2**59, 2**59 - 1], "capacity": 0}
    },
    "heavy-customers": Formula(9, 6, capacity=2).entry(),
    "one-heavy-customer": _with(Formula(4, 3), demands=[0, 1, 1, 3], capacity=2),
    "limit-and-capacity": Formula(6, 4, 100, capacity=6).entry(),
    "long-arcs": Formula(9, 2, 6000, offset=1000).entry(),
    "one-forbidden-arc": {"input": {"rows": [[0, 1, 2], [3, 0, None], [5, 6, 0]], "vehicles": 2}},
    "even-forbidden-weight": {
        "input": {"rows": [[0, 1, 2], [3, 0, None], [5, None, 0]], "vehicles": 1}
    },
    "no-arc": Formula(3, 1, gaps=1).entry(),
    "limit-above-every-route": Formula(4, 2, 10**6, modulus=7).entry(),
    **{f"capacity-{c}-for-9": Formula(4, 1, capacity=c).entry() for c in (8, 9)},
    "3-genes-at-the-numeric-limit": _with_longest_arc((2**60 - 1) // 9, vehicles=1),
    "4-genes-at-the-numeric-limit": _with_longest_arc(2**56 - 1, vehicles=2),
    "258-cities": Formula(258, 2, modulus=2**40).entry(),  # its largest entry is on the diagonal
    "cost-near-the-limit": Formula(10, 2, 6, offset=0, modulus=5).entry(),
    "forbidden-arcs-in-a-row": {"input": {"rows": GAPS, "vehicles": 2, "max_distance": 22}},
    # These are refused.
    "a-long-row": {"input": {"rows": [[0, 1, 2, 3], *ROWS[1:]], "vehicles": 1}},
    "a-demand-too-many": _with(Formula(3, 1), demands=[0, 1, 1, 1]),
    "demands-above-the-numeric-limit": _with(Formula(3, 1), demands=[0, 1, 2**60]),
    "4-genes-above-the-numeric-limit": _with_longest_arc(2**56 + 1, vehicles=2),
    **{f"{m}-vehicles-for-2": Formula(3, m).entry() for m in (3, 4)},
}


def cases() -> Iterator[Json]:
    for part in (_wheel, _probabilities, _overflows, _running_costs, _stagnation, _bounds):
        yield from part()


def seed_for(uniform: float, purpose: int, generation: int, slot: int) -> str:
    """The seed whose stream begins with this number. Each step of `mix` can be undone."""
    value = _unmixed(int(uniform / STEP) << 11)
    for part in (slot, generation, purpose, 0):
        value = _unmixed(value) ^ part
    return str(value)


def _unmixed(z: int) -> int:
    for shift, factor in ((31, 0x94D049BB133111EB), (27, 0xBF58476D1CE4E5B9), (30, 1)):
        z = (z ^ z >> shift ^ z >> 2 * shift) * pow(factor, -1, 2**64) % 2**64
    return (z - rng.GOLDEN) % 2**64


def _population(name: str, size: int) -> list[list[int]]:
    return chromosomes(input_of((inputs.INSTANCES | INSTANCES)[name]), size)


def _shares(name: str, size: int) -> list[float]:
    """Algorithm 2's cp."""
    instance = advrp_ref.Instance(**inputs.INSTANCES[name]["input"])
    fitness = [1 / sum(advrp_ref.score(instance, tuple(each))) for each in _population(name, size)]
    *_, total = accumulate(fitness)
    return list(accumulate(each / total for each in fitness))


def _wheel() -> Iterator[Json]:
    """A spin at the very end of a share, and just past it, shows any other order of additions."""

    def spun(name: str, population: Json, spin: float) -> Json:
        seed = seed_for(spin, rng.SELECT, 1, 0)
        return case_of("select", name, population=population, seed=seed, generation=1)

    name = "no-limit"
    for size in (9, 17, 20):
        for spin in (_shares(name, size)[-3] + more for more in (0, STEP)):
            yield spun(name, _population(name, size), spin)
    short = next(size for size in count(3) if _shares(name, size)[-1] < 1 - STEP)
    for spin in (0, 1 - STEP):
        yield spun(name, _population(name, short), spin)
    cheap = [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]]  # their shares end at 0.4, 0.8 and 1
    for spin in (0.39, 0.41, 0.79, 0.81):
        yield spun("costs-of-0-1-2", cheap, spin)


def _probabilities() -> Iterator[Json]:
    drawn = {"population": _population("no-limit", 2), "generation": 1}
    for operation, purpose in (("cross", rng.CROSSOVER), ("mutate", rng.MUTATE)):
        for probability, draw in ((0.0, 0), (0.5, 0.5 - STEP), (0.5, 0.5), (1.0, 1 - STEP)):
            seed = seed_for(draw, purpose, 1, 0)
            yield case_of(operation, "no-limit", probability=probability, seed=seed, **drawn)


def _overflows() -> Iterator[Json]:
    """Some customers overflow a route alone, so no dummy depot may come before them in vain."""
    for first, second in pairwise(_population("heavy-customers", 13)):
        yield case_of("scx", "heavy-customers", first=first, second=second)
    for name in ("heavy-customers", "one-heavy-customer", "limit-and-capacity"):
        yield case_of("create", name, births=list(range(8)), hybrid=False, seed="0")
    for name in ("long-arcs", "one-forbidden-arc", "258-cities"):
        [dummy_last] = _population(name, 1)
        yield case_of("scx", name, first=dummy_last, second=dummy_last)


def _running_costs() -> Iterator[Json]:
    """A search found these, in which a sweep that puts the cost too low skips a needed check."""
    yield case_of(
        "swap_search", "cost-near-the-limit", chromosome=[0, 6, 9, 2, 5, 8, 1, 4, 7, 10, 3]
    )
    in_a_row = [0, 7, 2, 6, 8, 5, 4, 3, 1]
    yield case_of("insertion_search", "forbidden-arcs-in-a-row", chromosome=in_a_row)


def _stagnation() -> Iterator[Json]:
    """One generation without a record is just over a tenth of 9, and not over a tenth of 10."""
    for generations in (9, 10):
        yield run_of("three", "0", "ga-swp", 1, generations, 1.0, 0.0)


def _bounds() -> Iterator[Json]:
    for name in INSTANCES:
        yield case_of("score", name, chromosome=_population(name, 1)[0])
    for i, j in ((2, 2), (1, 3), (4, 1)):
        yield case_of("exchange", "three", chromosome=[0, 1, 2], i=i, j=j)
    for birth in (0, -1, 2**63 - 1, 2**63, 2**63 + 1):
        yield case_of("immigrate", "three", population=[[0, 1, 2]], birth=birth, seed="0")
    for births in ([-1], [1.0], [True], "12", "", 12):
        yield case_of("create", "three", births=births, hybrid=False, seed="0")
    for algorithm in ("ga", 1):
        drawn = {"population": [[0, 1, 2]], "seed": "0", "generation": 0}
        yield case_of("improve", "three", algorithm=algorithm, **drawn)
    for probability in (True, "1", 1.5):
        yield case_of("mutate", "three", probability=probability, **drawn)
    yield case_of("immigrate", "three", population=[[0, 1, 2]], birth=0, seed="0", two_opt=None)
    yield case_of("score", "three", chromosome=[0, 1.0, 2])
    twice = [0, 2, 2]
    for operation in ("score", "routes", *SEARCHES):
        yield case_of(operation, "three", chromosome=twice)
    yield case_of("scx", "three", first=[0, 1, 2], second=twice)
    drawn["population"] = [twice]
    yield case_of("select", "three", **drawn)
    yield case_of("cross", "three", probability=0, **drawn)
    yield run_of("three", str(2**64 + 1), "ga", 1, 0, 1, 0)
    stream = {"seed": "0", "purpose": 1, "a": 0, "b": 0, "calls": [1]}
    for fault in ({"calls": [0]}, {"calls": [2**32 + 1]}, {"seed": "-1"}, {"a": -1}):
        yield {"operation": "stream", "arguments": stream | fault}
