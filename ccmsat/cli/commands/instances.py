"""`ccmsat instances`: a family of formulas, for benchmarks of outside solvers."""

from pathlib import Path

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, say
from ccmsat.cli.sections import Sectioned
from ccmsat.words import counted

_SHOWN = ("file", "variables", "clauses", "solutions", "classes")


@click.command(cls=Sectioned)
@options.size_ranges
@click.option("-o", "--output", type=options.FOLDER, required=True, metavar="DIR", help="Write into this folder.")
@click.option(
    "--encoding", "encodings", multiple=True, metavar="NAME|FILE", help="Use this recipe. Repeat it for more."
)
@click.option("--break", "breaks", multiple=True, metavar="NAME,...", help="Use these breaks. Repeat it for more.")
@options.projection
@options.time_limit("Count the solutions of each instance for this long at most.", default=60)
@options.jobs
def instances(
    lengths: list[int],
    ks: list[int],
    ps: list[int],
    output: Path,
    encodings: tuple[str, ...],
    breaks: tuple[str, ...],
    projection: str | None,
    time_limit: float,
    jobs: int | None,
) -> None:
    """Write a family of DIMACS files, with their solution counts.

    There is a file for each size and recipe, and a row for it in instances.csv.

    \b
    Example:
      ccmsat instances -n 3..6 -k 4 --encoding plain --encoding full -o family
    """
    from ccmsat.checks.crosscheck import smallest_first
    from ccmsat.checks.instances import TABLE, label_of, write_instances
    from ccmsat.formats.write.reports import render
    from ccmsat.solvers.method import Method
    from ccmsat.solvers.options import SearchOptions

    sizes, recipes = smallest_first(lengths, ks, ps), {}
    asked = [("encoding", text) for text in encodings] + [("breaks", text) for text in breaks]
    for option, text in dict.fromkeys(asked or [("breaks", "default")]):
        if (label := label_of(text)) in recipes:
            raise click.UsageError(f"two recipes would give their files the name {label}; rename one")
        recipes[label] = Method.choose(SearchOptions.of(solver="sat", **{option: text})).recipe
        recipes[label].require_static("a file cannot hold it")
        recipes[label].review(sizes)
    with ProgressBar() as bar:
        rows = write_instances(output, sizes, recipes, projection or "show", time_limit, jobs, bar.show)
    click.echo(render([{key: row[key] for key in _SHOWN} for row in rows], "table"), nl=False)
    if unknown := sum(row["solutions"] is None for row in rows):
        say(f"ccmsat: {output / TABLE} leaves {counted(unknown, 'count')} empty, for want of time or memory")
