"""`ccmsat convert`: matrices in another format."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar
from ccmsat.cli.sections import Sectioned
from ccmsat.formats.names import WAVEFORMS


@click.command(cls=Sectioned)
@options.files
@click.option(
    "--index", type=click.IntRange(1), metavar="I", help="Convert only this matrix of several, counting from 1."
)
@options.reading
@options.matrix_output
def convert(
    files: tuple[Path, ...], index: int | None, format_name: str | None, output: Path | None, **hints: Any
) -> None:
    """Write matrices in another format.

    \b
    Examples:
      ccmsat convert pair.txt -o pair.mat
      ccmsat convert pair.txt -o pair.wav --samples-per-chip 8
    """
    name = guard.for_matrices(output, format_name, keep=files if index or format_name in WAVEFORMS else ())
    if index:
        streams.emit([streams.one_reading(files, hints, index).content], name, output)
        return
    with ProgressBar() as bar, streams.writing(name, output) as (writer, _):
        for stack in streams.stacks(files, hints, output, bar):
            if stack.exponents is None:
                writer.write(stack.first.content)
            else:
                writer.write_stack(*stack.roots())
