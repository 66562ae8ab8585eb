"""`ccmsat analyze`: figures of merit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar, say
from ccmsat.cli.sections import Sectioned
from ccmsat.disk.output import write_text


@click.command(cls=Sectioned)
@options.files
@options.reading
@click.option(
    "--doppler",
    "thetas",
    type=float,
    multiple=True,
    default=(0.01, 0.1, 0.5),
    show_default=True,
    metavar="RADIANS",
    help="Turn the phase this far from pulse to pulse. Repeat it for several turns.",
)
@click.option("--sets", "as_family", is_flag=True, help="Also give the summed cross-correlation of every two sets.")
@options.as_json
@options.output
def analyze(
    files: tuple[Path, ...],
    thetas: tuple[float, ...],
    as_family: bool,
    as_json: bool,
    output: Path | None,
    **hints: Any,
) -> None:
    """Give sidelobes, merit factors, PMEPR and Doppler tolerance.

    For a pair it also gives the delays and weights of its fast correlator, if it has any.
    With --json there is one object a line for each matrix.

    \b
    Example:
      ccmsat find -n 26 -k 2 -p 2 | ccmsat analyze -
    """
    from ccmsat.checks.orthogonality import family_in
    from ccmsat.design.report import analysis, cross_report
    from ccmsat.formats.read.stack import stacked
    from ccmsat.kernels.parallel import mapped
    from ccmsat.solvers.machine import usable_cores

    if not all(map(math.isfinite, thetas)):
        raise click.UsageError("--doppler must be a finite number of radians")
    as_json = guard.for_report(output, ("text", "json"), as_json=as_json, keep=files) == "json"

    def reports() -> Iterator[str]:
        work = partial(analysis, thetas=thetas, as_json=as_json)
        with ProgressBar() as bar:
            stacks = streams.stacks(files, hints, bar=bar)
            sets = family_in(chain.from_iterable(stacks)) if as_family else []
            for text, faults in mapped(work, stacked(sets) if sets else stacks, usable_cores()):
                for fault in faults:
                    say(fault)
                yield text
        if sets:
            yield cross_report(sets, as_json)

    write_text(reports(), output)
