"""What passes between `read` and the reader of each format."""

from dataclasses import dataclass, field

from advrp.files.text.style import Style
from advrp.problem.matrix import Matrix


@dataclass(frozen=True)
class Options(Style):
    """The user's word on how to read a file. None leaves it to the file."""

    rounding: str | None = None
    ignore: frozenset[str] = frozenset()
    column: str | None = None
    labels: str | None = None


@dataclass
class Parsed:
    """What a file says, before the user's options are laid over it and a Problem validates it."""

    matrix: Matrix
    form: str  # how the file was understood, for the line that says what was read
    from_coordinates: bool = False
    labels: list[str] | None = None
    names: list[str] | None = None
    title: str = ""
    depot: str | int | None = None
    vehicles: int | None = None
    max_distance: float | None = None
    capacity: float | None = None
    demands: list[float] | None = None
    service_times: list[float] | float | None = None
    open_routes: bool = False
    coordinates: Matrix | None = None
    geographic: bool = False
    notes: list[str] = field(default_factory=list)
