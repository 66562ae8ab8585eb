"""The list of commands, grouped by what the user wants to do."""

from collections import Counter
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from ccmsat.cli.console import say

SECTIONS = {
    "Get a set and use it": ("find", "construct", "analyze", "plot", "convert", "compress"),
    "Check your own matrices": ("verify", "classify", "equivalent"),
    "Classify all sets of a size": ("enumerate", "merge", "audit"),
    "Try out breaks, encodings and solvers": ("check-break", "crosscheck", "bench", "check-proof"),
    "Work with outside solvers": ("encode", "decode", "instances"),
    "Reproduce the paper and the shipped data": ("census", "group", "ternary", "seeds"),
}


def _command(name: str) -> click.Command:
    """The command that the module of the same name defines."""
    defined = vars(import_module(f"ccmsat.cli.commands.{name.replace('-', '_')}")).values()
    return next(value for value in defined if isinstance(value, click.Command) and value.name == name)


class Group(click.Group):
    """Says so when a flag that takes one value is given several, of which click keeps the last."""

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, rest = super().resolve_command(ctx, args)
        if command is not None and not isinstance(command, click.Group):
            with suppress(click.UsageError):
                given = command.make_parser(click.Context(command, ctx)).parse_args(list(rest))[2]
                for option, count in Counter(given).items():
                    if count > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag):
                        say(f"ccmsat: {option.opts[-1]} is given {count} times; only the last counts")
        return name, command, rest


class Menu(Group):
    """Holds the commands of `SECTIONS`, and lists them under its headings."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(commands=[_command(name) for names in SECTIONS.values() for name in names], **settings)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, names in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(name.ljust(width), self.commands[name].get_short_help_str(formatter.width)) for name in names]
                )
