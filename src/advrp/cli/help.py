"""`--help`, with the options under headings that say what they are for."""

from typing import Any

import click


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
OF_OUTPUT = Heading("Output")


class Command(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        for heading in (OF_PROBLEM, OF_READING, OF_SOLVING, OF_PAPER, OF_OUTPUT):
            own = (each for each in options if getattr(each, "heading", OF_OUTPUT) is heading)
            if rows := list(filter(None, (each.get_help_record(ctx) for each in own))):
                with formatter.section(heading.title):
                    formatter.write_dl(rows)
