"""`ccmsat audit`: whether a list of classes is complete."""

import json
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.delivery import audit_status
from ccmsat.cli.sections import Sectioned


@click.command(cls=Sectioned)
@options.files
@click.option("-n", "--length", "n", type=int, metavar="N", help="The length of each code, which an empty list needs.")
@options.codes(required=False)
@options.reading
@options.time_limit("Count this long; if that is too short, the audit is a sample.", default=60)
@options.seed
@options.jobs
@options.as_json
def audit(files: tuple[Path, ...], as_json: bool, **choices: Any) -> Status:
    """Prove that a list holds every class exactly once.

    FILE... are the files of one list, or finished run folders. Status 0 if it is complete, 1 with the fault, 3 if only
    a sample could be counted.

    \b
    Example:
      ccmsat enumerate -n 6 -k 4 | ccmsat audit -
    """
    from ccmsat.checks.audit.entry import audit as audit_list

    with ProgressBar() as bar:
        outcome = audit_list(files, progress=bar.show, **choices)
    click.echo(json.dumps(outcome.as_dict()) if as_json else str(outcome))
    return audit_status(outcome)
