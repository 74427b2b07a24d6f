"""Our commands group their options in `--help`, and notice one that is given twice."""

from collections import Counter
from typing import Any

import click

REPEATED = "advrp.repeated"  # in a context's `meta`: the options that were given twice


class Heading:
    """Makes the options that `--help` lists under one heading."""

    def __init__(self, title: str) -> None:
        self.title = title

    def __call__(self, *names: str, **settings: Any) -> "Option":
        option = Option(names, **settings)
        option.heading = self
        return option


class Option(click.Option):
    heading: Heading


OF_PROBLEM, OF_READING = Heading("The problem"), Heading("Reading the file")
OF_SOLVING, OF_PAPER = Heading("Solving"), Heading("The paper's methods")
OF_PORT, OF_OUTPUT = Heading("Another implementation"), Heading("Output")


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = Counter(self.make_parser(ctx).parse_args(list(args))[2])
        ctx.meta[REPEATED] = [
            each.opts[0]
            for each, uses in given.items()
            if uses > 1 and isinstance(each, click.Option) and not (each.multiple or each.is_flag)
        ]
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        for heading in (OF_PROBLEM, OF_READING, OF_SOLVING, OF_PAPER, OF_PORT, OF_OUTPUT):
            own = (each for each in options if getattr(each, "heading", OF_OUTPUT) is heading)
            if rows := list(filter(None, (each.get_help_record(ctx) for each in own))):
                with formatter.section(heading.title):
                    formatter.write_dl(rows)
