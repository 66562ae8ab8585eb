"""`ccmsat encode`: the problem, for an outside solver."""

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options
from ccmsat.cli.sections import Sectioned


@click.command(cls=Sectioned)
@options.size
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["dimacs", "icnf", "cpsat"]),
    help="Write the problem in this format.  [default: dimacs; with --cubes or -o FILE.icnf, icnf]",
)
@options.output
@options.projection
@options.recipe
@options.lowering
def encode(format_name: str | None, output: Path | None, **choices: Any) -> None:
    """Export the problem for an outside solver.

    The format icnf holds the formula and its cubes.

    \b
    Example:
      ccmsat encode -n 5 -k 4 -o problem.cnf
    """
    from ccmsat.solvers.formula.export import encode

    problem = encode(format=format_name or ("icnf" if ".icnf" in Path(output or "").suffixes else None), **choices)
    keep = guard.settings_files(choices["encoding"], choices["breaks"])
    guard.for_report(output, [problem.format], problem.format, keep=keep)
    problem.write(output or "-")
