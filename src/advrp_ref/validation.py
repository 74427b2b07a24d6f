"""Checks on single values. Both backends use them, so both refuse alike."""

from collections.abc import Iterable
from numbers import Integral, Real


def whole_number(name: str, value: object, least: int = 0) -> int:
    if type(value) is int and value >= least:
        return value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number; got {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}; got {value}")
    return int(value)


def unsigned_64(name: str, value: object) -> int:
    number = whole_number(name, value)
    if number >= 2**64:
        raise ValueError(f"{name} must be below 2^64; got {number}")
    return number


def stream_name(seed: int, purpose: int, a: int, b: int) -> tuple[int, int, int, int]:
    seed, purpose = unsigned_64("seed", seed), unsigned_64("purpose", purpose)
    return seed, purpose, unsigned_64("a", a), unsigned_64("b", b)


def draw_bound(bound: int) -> int:
    if whole_number("bound", bound, 1) > 2**32:
        raise ValueError(f"bound must be at most 2^32; got {bound}")
    return int(bound)


def probability(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be a number from 0 to 1; got {value!r}")
    return float(value)


def switch(name: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be true or false; got {value!r}")
    return value


def one_of(name: str, value: object, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}; got {value!r}")
    return value


def listed(name: str, value: object) -> list[object]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise ValueError(f"{name} must be a sequence; got {value!r}")
    return list(value)
