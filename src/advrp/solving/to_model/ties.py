"""Whole numbers for the search, in which a route that fits also keeps the user's own limit.

The model rounds long floats down, so a route may fit there and be a hair too long in truth. A
margin on the limit would settle that, but it also bars every route that fits exactly, and where
the amounts are tenths or thirds most good routes do. So each amount is written as a count of
such fractions, and its last digits, which decide a tie, are magnified until they show.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from advrp.model.model import NO_LIMIT, Integers
from advrp.problem.values.decimals import exact
from advrp.problem.values.matrix import Matrix, row_blocks

SAMPLE, MOST_DISTINCT = 200, 100_000  # among finer amounts, a tie is too rare to matter
LARGEST_DENOMINATOR = 25_200  # takes in seconds as hours, and sevenths
FLOAT_ERROR = Fraction(1, 2**48)
TIE_ROOM = 100  # the last digits of all of a plan's amounts add up to a fraction over this


@dataclass(frozen=True)
class TieCode:
    fraction: int  # the code of one fraction
    values: Matrix  # each distinct amount, in order
    codes: Integers
    denominator: int
    digit: Fraction  # of a fraction, that one unit of the last digits stands for
    spread: int  # the most that the last digits can add up to

    def __call__(self, amounts: Matrix) -> Integers:
        return self.codes.take(np.searchsorted(self.values, amounts), mode="clip")

    def limit(self, limit: Fraction) -> int:
        count = limit * self.denominator
        if not _is_whole(count):
            return min(NO_LIMIT, math.floor(count * self.fraction) - self.spread - 1)
        last_digits = min(self.spread, math.floor((count - round(count)) / self.digit))
        return min(NO_LIMIT, round(count) * self.fraction + max(-self.spread - 1, last_digits))


def tie_code(amounts: Sequence[Matrix], unit: Fraction, terms: int, ceiling: int) -> TieCode | None:
    """In about this unit, for sums of up to so many terms. None if ties are unlikely."""
    denominator = _common_denominator(amounts)
    fraction = math.floor(1 / (denominator * unit)) if denominator else 0
    most_digits = fraction // (TIE_ROOM * terms)
    if not most_digits or (values := _distinct(amounts)) is None:
        return None
    counts = [exact(value) * denominator for value in values.tolist()]
    errors = [count - round(count) for count in counts if _is_whole(count)]
    largest = max(map(abs, errors), default=Fraction(0))
    finest = Fraction(1, math.lcm(*(error.denominator for error in errors)))
    digit = max(finest, largest / most_digits)
    spread = terms * math.ceil(largest / digit)

    def code(count: Fraction) -> int:
        """An amount that is no such fraction must outweigh the others' last digits."""
        if _is_whole(count):
            return round(count) * fraction + math.ceil((count - round(count)) / digit)
        return math.ceil(count * fraction) + 2 * spread + 1

    codes = np.array([min(ceiling, code(count)) for count in counts])
    return TieCode(fraction, values, codes, denominator, digit, spread)


def _is_whole(count: Fraction) -> bool:
    return abs(count - round(count)) <= FLOAT_ERROR * count


def _common_denominator(amounts: Sequence[Matrix]) -> int:
    """Of the fractions that most of the amounts are, or else 0."""
    rng, denominator, fractions, others = np.random.default_rng(0), 1, 0, 0
    for each in amounts:
        sample = each.flat[rng.choice(each.size, min(SAMPLE, each.size), replace=False)]
        for value in map(exact, sample[np.isfinite(sample) & (sample > 0)].tolist()):
            wider = math.lcm(denominator, value.limit_denominator(LARGEST_DENOMINATOR).denominator)
            if wider <= LARGEST_DENOMINATOR and _is_whole(value * wider):
                denominator, fractions = wider, fractions + 1
            else:
                others += 1
    return denominator if fractions > others else 0


def _distinct(amounts: Sequence[Matrix]) -> Matrix | None:
    values = np.zeros(1)
    for block in (each[rows] for each in amounts for rows in row_blocks(len(each))):
        values = np.union1d(values, block[np.isfinite(block)])
        if len(values) > MOST_DISTINCT:
            return None
    return values
