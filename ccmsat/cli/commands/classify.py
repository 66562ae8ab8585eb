"""`ccmsat classify`: each CCM's class."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.sections import Sectioned
from ccmsat.disk.output import same_file


@click.command(cls=Sectioned)
@options.files
@options.reading
@options.matrix_output
@options.as_json
def classify(
    files: tuple[Path, ...], as_json: bool, format_name: str | None, output: Path | None, **hints: Any
) -> Status:
    """Give each CCM's canonical form, orbit and constructions.

    Formats other than text and jsonl hold the canonical forms alone. --json is --format jsonl. Status 1 if a
    matrix is no CCM.

    \b
    Example:
      printf '++-+\\n+++-\\n' | ccmsat classify - -p 4
    """
    from ccmsat.checks.classification import classified
    from ccmsat.formats.write.text import TextWriter
    from ccmsat.kernels.parallel import mapped
    from ccmsat.solvers.machine import usable_cores

    if as_json and format_name not in (None, "jsonl"):
        raise click.UsageError(f"--json does not go with --format {format_name}")
    status, name, found = Status.OK, guard.for_matrices(output, "jsonl" if as_json else format_name), 0
    work = partial(classified, style=name if name in ("text", "jsonl") else None)
    with ProgressBar() as bar, streams.writing(name, output) as (writer, _):
        for classes, notes, which, faults in mapped(work, streams.stacks(files, hints, output, bar), usable_cores()):
            for fault in faults:
                say(fault)
            status, found = Status.NO if faults else status, found + len(classes)
            if notes and isinstance(writer, TextWriter):
                writer.write_annotated(classes.exponents, classes.size.p, notes, which)
            elif len(classes):
                writer.write_batch(classes)
        if status and output and (not found or any(same_file(output, path) for path in files)):
            say(f"ccmsat: {output} was not written, since {'a matrix would be lost' if found else 'there is no CCM'}")
            raise click.exceptions.Exit(status)
    return status
