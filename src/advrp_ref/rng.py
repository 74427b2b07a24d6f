"""SplitMix64, with a stream for every use, so that no result depends on the order of work."""

from advrp_ref.validation import draw_bound, stream_name

CREATE, SELECT, CROSSOVER, MUTATE, CHOOSE_SEARCH = 1, 2, 3, 4, 5

GOLDEN = 0x9E3779B97F4A7C15
MASK = 2**64 - 1


def mix(z: int) -> int:
    z = (z + GOLDEN) & MASK
    z = ((z ^ z >> 30) * 0xBF58476D1CE4E5B9) & MASK
    z = ((z ^ z >> 27) * 0x94D049BB133111EB) & MASK
    return z ^ z >> 31


class Stream:
    """The random numbers for one purpose. (a, b) is (birth, 0) or (generation, slot)."""

    def __init__(self, seed: int, purpose: int, a: int, b: int) -> None:
        seed, purpose, a, b = stream_name(seed, purpose, a, b)
        self._key = mix(mix(mix(mix(seed) ^ purpose) ^ a) ^ b)
        self._drawn = 0

    def draw(self) -> int:
        """The next 64 bits."""
        self._drawn += 1
        return mix(self._key + (self._drawn - 1) * GOLDEN)

    def uniform(self) -> float:
        """A number in [0, 1)."""
        return (self.draw() >> 11) * 2.0**-53

    def below(self, bound: int) -> int:
        """A whole number in [0, bound), for a bound up to 2^32."""
        return ((self.draw() >> 32) * draw_bound(bound)) >> 32
