"""Instances that are given by a formula, so that a large one takes a line of a file."""

from dataclasses import KW_ONLY, asdict, dataclass

from advrp.ports.protocol import Json

TEXT = (
    "rows[i][j] = offset + scale * ((37i + 101j + 17ij + 13i^2j) mod modulus) + spread * "
    "(|x(i) - x(j)| + |y(i) - y(j)|), where x(i) = (7i^2 + 3i) mod 211 and y(i) = (5i^3 + i) mod "
    "199. With `ring`, it is 0 where j = (i + 1) mod cities. Otherwise it is null where `gaps` "
    "divides i + 2j, and with `one_way` where 0 < j < i. With a capacity, demands[i] = 1 + i mod 5."
)


@dataclass(frozen=True)
class Formula:
    cities: int
    vehicles: int
    max_distance: int | None = None
    _: KW_ONLY
    capacity: int | None = None
    offset: int = 1
    scale: int = 1
    modulus: int = 97
    spread: int = 0  # on a map, a long stretch is often worth turning round
    gaps: int | None = None
    ring: bool = False
    one_way: bool = False

    def arc(self, i: int, j: int) -> int | None:
        if self.ring and j == (i + 1) % self.cities:
            return 0
        if (self.gaps and (i + 2 * j) % self.gaps == 0) or (self.one_way and 0 < j < i):
            return None
        noise = (37 * i + 101 * j + 17 * i * j + 13 * i * i * j) % self.modulus
        return self.offset + self.scale * noise + self.spread * _apart(i, j)

    def input(self) -> Json:
        """As a request holds it."""
        cities = range(self.cities)
        return {
            "vehicles": self.vehicles,
            "max_distance": self.max_distance,
            "capacity": self.capacity,
            "demands": None if self.capacity is None else [1 + i % 5 for i in cities],
            "rows": [[self.arc(i, j) for j in cities] for i in cities],
        }

    def entry(self) -> Json:
        """As a file of format 2 holds it."""
        return {"formula": asdict(self)}


def input_of(entry: Json) -> Json:
    """Of an entry of a file's `instances`."""
    return entry["input"] if "input" in entry else Formula(**entry["formula"]).input()


def _apart(i: int, j: int) -> int:
    across = (7 * i * i + 3 * i) % 211 - (7 * j * j + 3 * j) % 211
    along = (5 * i**3 + i) % 199 - (5 * j**3 + j) % 199
    return abs(across) + abs(along)
