"""`ccmsat check-break`: whether symmetry breaks lose a class."""

import json
from typing import Any

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.sections import Sectioned

_STATUSES = {"sound": Status.OK, "undecided": Status.UNDECIDED, "unsound": Status.NO}


@click.command("check-break", cls=Sectioned)
@options.size_ranges
@options.breaks
@options.time_limit("Give each size this long.", default=300)
@options.jobs
@options.as_json
def check_break(lengths: list[int], ks: list[int], ps: list[int], as_json: bool, **choices: Any) -> Status:
    """Prove or refute symmetry breaks, and measure their strength.

    The breaks are judged together, from the smallest size up. Status 0 if they are sound at every size; 1 if a class is
    lost, which is shown; 3 if a size is undecided.

    \b
    Example:
      ccmsat check-break -n 2..6 -k 2,4 -p 2,4 --break default,mine.py:f
    """
    from ccmsat.checks.soundness import check_break

    with ProgressBar() as bar:
        result = check_break(lengths, ks, ps, progress=bar.show, show=None if as_json else bar.echo, **choices)
    if as_json:
        click.echo(json.dumps(result.as_dict()))
    return _STATUSES[result.verdict]
