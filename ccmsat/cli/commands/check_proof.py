"""`ccmsat check-proof`: whether a proof folder holds."""

import json
from pathlib import Path

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.sections import Sectioned
from ccmsat.clock import Deadline


@click.command("check-proof", cls=Sectioned)
@click.argument("folder", type=options.FOLDER)
@options.time_limit("Stop after this long, with status 3.")
@options.jobs
@options.as_json
def check_proof_command(folder: Path, time_limit: float | None, jobs: int | None, as_json: bool) -> Status:
    """Check a proof that no solution was missed.

    FOLDER is one that enumerate --proof wrote. Status 0 if all of it holds; 1 if a part is missing, cut, altered or
    wrong.

    \b
    Example:
      ccmsat check-proof proof
    """
    from ccmsat.checks.proof import check_proof
    from ccmsat.runs.options import job_count

    with ProgressBar() as bar:
        check = check_proof(folder, job_count(jobs), Deadline.after(time_limit), bar.show)
    click.echo(json.dumps(check.as_dict()) if as_json else str(check))
    return Status.NO if check.faults else Status.OK
