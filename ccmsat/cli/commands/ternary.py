"""`ccmsat ternary`: ternary parts, and the search by way of them."""

import json
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.delivery import chosen_output
from ccmsat.cli.menu import Group
from ccmsat.cli.sections import Sectioned
from ccmsat.disk.output import write_text
from ccmsat.release import stamped
from ccmsat.words import counted


@click.group(cls=Group)
def ternary() -> None:
    """Split into ternary parts, or search by way of them.

    \b
    Example:
      ccmsat ternary search -n 4 -k 4 --count
    """


@ternary.command(cls=Sectioned)
@click.argument("file", type=options.FILE)
@options.reading
@options.matrix_output
def split(file: Path, format_name: str | None, output: Path | None, **hints: Any) -> Status:
    """Write the real and imaginary parts of a 4-phase matrix.

    Status 1, naming the hypothesis, if they do not meet the dual-pair theorem.

    \b
    Example:
      echo '[[1, 1, 1, 1], [1, i, -1, -i]]' | ccmsat ternary split -
    """
    from ccmsat.constructions.ternary import dual_pair_fault, ternary_parts

    name = guard.for_matrices(output, format_name, keep=[file])
    parts = ternary_parts(streams.one_reading([file], hints).matrix)
    streams.emit(parts, name, output)
    fault = dual_pair_fault(*parts)
    say(fault or "A and B are ternary CCMs and meet conditions (i) and (ii)")
    return Status.NO if fault else Status.OK


@ternary.command(cls=Sectioned)
@options.length
@options.codes()
@options.matrix_output
@options.counting
@options.time_limit("Give up after this long, with status 3.")
def search(
    n: int, k: int, format_name: str | None, output: Path | None, count: bool, as_json: bool, time_limit: float | None
) -> None:
    """List the 4-phase classes that ternary dual pairs reach.

    \b
    Example:
      ccmsat ternary search -n 3 -k 4
    """
    from ccmsat.constructions.dual_search import dual_pair_classes

    counting, name = chosen_output(count, as_json, format_name, output)
    with ProgressBar() as bar:
        found = dual_pair_classes(n, k, time_limit=time_limit, progress=bar.show)
    summary = f"4-phase {n} x {k}: {counted(len(found), 'class')} from dual pairs"
    if counting:
        text = json.dumps(stamped({"n": n, "k": k, "p": 4, "dual_pair": len(found)})) if name == "json" else summary
        write_text([text + "\n"], output)
    else:
        streams.emit(found, name, output)
        say(summary)
