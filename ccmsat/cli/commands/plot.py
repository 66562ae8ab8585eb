"""`ccmsat plot`: the picture of a set."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.sections import Sectioned


@click.command(cls=Sectioned)
@options.files
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar="FILE", help="Draw into this PNG, SVG or PDF file."
)
@click.option("--index", type=click.IntRange(1), metavar="I", help="Draw this matrix of several, counting from 1.")
@options.reading
def plot(files: tuple[Path, ...], output: Path, index: int | None, **hints: Any) -> None:
    """Draw phases, sidelobes, spectra and delay-Doppler surface.

    \b
    Example:
      ccmsat find -n 23 -k 4 | ccmsat plot - -o set.png
    """
    from ccmsat.design.entry import plot
    from ccmsat.formats.write.figures import picture_kind

    picture_kind(output)
    guard.for_file(output, keep=files)
    plot(streams.one_reading(files, hints, index, "choose it with --index"), output)
