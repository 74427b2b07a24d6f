"""The options that several commands take. Each has the name of the library's argument."""

from typing import Any

import click

from advrp.files.problems.read import CHOICES, read
from advrp.problem.problem import Problem


class NumberOr(click.ParamType):  # type: ignore[type-arg]
    """A number, or the word that sets the file's own value aside."""

    def __init__(self, kind: type[int] | type[float], word: str) -> None:
        self.kind, self.word, self.name = kind, word, "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if str(value).lower() == self.word:
            return self.word
        try:
            return int(value) if value.isdecimal() else self.kind(value)
        except ValueError:
            expected = "a whole number" if self.kind is int else "a number such as 12.5"
            self.fail(f"expected {expected}, or `{self.word}`; got {value!r}.", param, ctx)


def _option(*names: str, **settings: Any) -> click.Option:
    return click.Option(names, **settings)


PROBLEM = [
    _option(
        "--vehicles",
        type=NumberOr(int, "any"),
        metavar="M|any",
        help="Default: the file's VEHICLES, else as many as are needed.",
    ),
    _option(
        "--fleet",
        type=click.Choice(["exact", "at-most"]),
        help="Exactly M non-empty routes (the default), or up to M.",
    ),
    _option(
        "--max-distance",
        type=NumberOr(float, "none"),
        metavar="D|none",
        help="No route is longer. Default: the file's DISTANCE.",
    ),
    _option(
        "--capacity",
        type=NumberOr(float, "none"),
        metavar="Q|none",
        help="No route carries more. Default: the file's CAPACITY.",
    ),
    _option(
        "--depot", metavar="X", help="A label or node id. Default: the file's, else the first row."
    ),
    _option("--open", "open_routes", is_flag=True, help="Routes end at their last stop."),
    _option(
        "--rounding",
        type=click.Choice(["tsplib", "none"]),
        help="For distances made from coordinates. Default: tsplib.",
    ),
    _option("--stops", metavar="FILE", help="Names, coordinates, demands and service times."),
    _option("--column", metavar="NAME", help="Of a from,to table; or `durations` in a reply."),
    _option("--sheet", metavar="NAME", help="Of a workbook that has several."),
    _option("--stops-sheet", metavar="NAME", help="The same, for the workbook of --stops."),
    _option(
        "--labels", type=click.Choice(CHOICES["labels"]), help="Which sides of a table hold labels."
    ),
    _option("--decimal", type=click.Choice(CHOICES["decimal"]), help="The decimal mark."),
    _option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    _option(
        "--ignore",
        metavar="KEY",
        multiple=True,
        help="Set a key, section or column aside on purpose.",
    ),
]
GENETIC = [
    _option("--population", type=int, metavar="N", help="The paper's Ps. Default: 50."),
    _option("--generations", type=int, metavar="N", help="Its MaxGen. Default: 200; ga 2000."),
]
SEED = _option("--seed", type=int, default=0, metavar="N", help="Default: 0.")
JSON = _option("--json", "as_json", is_flag=True, help="Print JSON.")
QUIET = _option("--quiet", "-q", is_flag=True, help="No progress and no messages, except errors.")
FILE = click.Argument(["file"])


def read_problem(file: str, options: dict[str, Any]) -> Problem:
    """Takes the problem's own options out of `options`."""
    return read(file, **{str(option.name): options.pop(str(option.name)) for option in PROBLEM})
