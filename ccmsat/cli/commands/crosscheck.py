"""`ccmsat crosscheck`: independent methods on the same sizes."""

import json
from typing import Any

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.sections import Sectioned

_STATUSES = {"agree": Status.OK, "undecided": Status.UNDECIDED, "disagree": Status.NO}


@click.command(cls=Sectioned)
@options.size_ranges
@click.option(
    "--methods",
    metavar="NAME,...",
    help="Compare these: two or more of sat, cpsat, profiles, and the names that enumerate --strategy takes.  "
    "[default: columns,rows,cpsat,sat; no cpsat with the dynamic break]",
)
@options.recipe
@options.time_limit("Give each method this long at each size.")
@options.jobs
@options.as_json
def crosscheck(lengths: list[int], ks: list[int], ps: list[int], as_json: bool, **choices: Any) -> Status:
    """Compare the classes that independent methods find.

    Several sizes are tried from the smallest up, to the first at which the methods differ. Status 0 if all agree; 1 if
    not, with a matrix as witness; 3 if one did not finish.

    \b
    Example:
      ccmsat crosscheck -n 2..5 -k 2,4 -p 2,4
    """
    from ccmsat.checks.crosscheck import crosscheck

    with ProgressBar() as bar:
        result = crosscheck(lengths, ks, ps, progress=bar.show, show=None if as_json else bar.echo, **choices)
    if as_json:
        click.echo(json.dumps(result.as_dict()))
    return _STATUSES[result.verdict]
