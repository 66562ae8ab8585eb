"""`ccmsat merge`: the run folders of all shards, put together."""

from __future__ import annotations

from pathlib import Path

import click

from ccmsat.cli import guard, options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.delivery import chosen_output, deliver
from ccmsat.cli.sections import Sectioned


@click.command(cls=Sectioned)
@click.argument("folders", metavar="DIR...", nargs=-1, required=True, type=options.FOLDER)
@options.matrix_output
@options.counting
def merge(
    folders: tuple[Path, ...], format_name: str | None, output: Path | None, count: bool, as_json: bool
) -> Status:
    """Put the run folders of all shards together.

    Folders that hold only counts give only the totals.

    \b
    Example:
      ccmsat merge shard0 shard1 --count
    """
    from ccmsat.runs.merge import MergedSource

    source = MergedSource(folders)
    count = count or not (source.listing or format_name or output)
    guard.outside_run(output, folders)
    bar = ProgressBar()
    return deliver(source.enumeration(bar), bar, *chosen_output(count, as_json, format_name, output), output)
