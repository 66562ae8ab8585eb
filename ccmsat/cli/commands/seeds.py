"""`ccmsat seeds`: the seeds of find, searched afresh."""

from pathlib import Path

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.sections import Sectioned


@click.command(cls=Sectioned)
@options.matrix_output
def seeds(format_name: str | None, output: Path | None) -> None:
    """Search afresh for the seeds that find starts from.

    \b
    Example:
      ccmsat seeds -o seeds.jsonl
    """
    from ccmsat.design.seeds import search_seeds

    streams.emit(search_seeds(), guard.for_matrices(output, format_name), output)
