"""`ccmsat encode`: the problem, for an outside solver."""

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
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
def encode(
    n: int, k: int, p: int, format_name: str | None, output: Path | None, projection: str | None, **recipe: Any
) -> None:
    """Export the problem for an outside solver.

    The format icnf holds the formula and its cubes.

    \b
    Example:
      ccmsat encode -n 5 -k 4 -o problem.cnf
    """
    from ccmsat.algebra.size import Size
    from ccmsat.encodings import dimacs
    from ccmsat.encodings.exchange import exported, model_lines
    from ccmsat.solvers.formula.export import icnf_lines
    from ccmsat.solvers.method import Method
    from ccmsat.solvers.options import SearchOptions

    cubed = recipe["cubes"] not in (None, "none")
    name = format_name or ("icnf" if cubed or ".icnf" in Path(output or "").suffixes else "dimacs")
    if cubed and name != "icnf":
        raise click.UsageError(f"the format {name} has no place for cubes; use --format icnf")
    if projection and name != "dimacs":
        raise click.UsageError(f"the format {name} has no place for a projection; use --format dimacs")
    guard.for_report(output, [name], name, keep=guard.settings_files(recipe["encoding"], recipe["breaks"]))
    solver = "cpsat" if name == "cpsat" else "sat"
    size, chosen = Size(n, k, p), Method.choose(SearchOptions(solver, **recipe)).recipe
    chosen.require_static("a file cannot hold it")
    chosen.review([size])
    if name == "dimacs":
        streams.emit_text(dimacs.lines(exported(size, chosen), projection=projection or "show"), output)
    else:
        streams.emit_text((icnf_lines if name == "icnf" else model_lines)(size, chosen), output)
