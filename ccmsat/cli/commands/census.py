"""`ccmsat census`: the paper's two tables."""

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.delivery import say_if_partial
from ccmsat.cli.sections import Sectioned
from ccmsat.clock import Deadline
from ccmsat.disk.output import open_output
from ccmsat.errors import UndecidedError

_FORMATS = ("table", "csv", "latex", "json")


def _rows(lengths: set[int], k: int, p: int, jobs: int | None, time_limit: float | None) -> dict[int, dict[str, Any]]:
    """The rows that finish in time. Without a limit the longest comes first, so that a refusal comes at once."""
    from ccmsat.checks.census import census as census_row

    deadline, rows = Deadline.after(time_limit), {}
    try:
        for n in sorted(lengths, reverse=time_limit is None):
            with ProgressBar() as bar:
                rows[n] = census_row(n, k, p, jobs=jobs, time_limit=deadline, progress=bar)
    except UndecidedError as error:
        say(str(error))
    return rows


@click.command(cls=Sectioned)
@options.lengths()
@options.codes()
@options.phases
@options.report_format(*_FORMATS)
@options.output
@options.time_limit("Stop after this long, with the finished rows and status 3.")
@options.jobs
def census(
    lengths: list[int], k: int, p: int, format_name: str | None, as_json: bool, output: Path | None, **limits: Any
) -> Status:
    """Count the classes that each construction reaches.

    \b
    Example:
      ccmsat census -n 2..6 -k 4 -p 4
    """
    from ccmsat.algebra.size import Size, require_searchable
    from ccmsat.formats.write.reports import render

    name = guard.for_report(output, _FORMATS, format_name, as_json)
    require_searchable(Size(max(lengths), k, p))
    rows = _rows(set(lengths), k, p, **limits)
    complete = rows.keys() == set(lengths)
    if rows:
        with open_output(output) as written:
            written.file.write(render([rows[n] for n in lengths if n in rows], name).encode())
            if not complete:
                written.mark_partial()
                say_if_partial(written, output)
    return Status.OK if complete else Status.UNDECIDED
