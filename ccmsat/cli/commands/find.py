"""`ccmsat find`: one verified CCM of a given size."""

import json
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.sections import Sectioned
from ccmsat.release import stamped


@click.command(cls=Sectioned)
@options.size
@options.matrix_output
@click.option(
    "--best",
    type=click.Choice(["sidelobe", "merit", "pmepr", "cross", "doppler"]),
    help="Choose the set by this figure.",
)
@click.option("--top", type=int, default=1, metavar="M", help="With --best, give the M best sets.")
@click.option(
    "--doppler",
    type=float,
    metavar="RADIANS",
    help="With --best doppler, turn the phase this far a pulse.  [default: 0.1]",
)
@click.option(
    "--sets", type=int, default=1, metavar="M", help="Give M mutually orthogonal sets, for several transmitters."
)
@options.time_limit("Search this long, for --best or if no construction applies.", default=30)
@options.jobs
@options.as_json
def find(n: int, k: int, p: int, format_name: str | None, output: Path | None, as_json: bool, **wishes: Any) -> Status:
    """Get a verified CCM of a given size.

    Status 0 if found, 1 if none can exist, 3 if unknown. The set may change between releases, so keep it.

    \b
    Examples:
      ccmsat find -n 47 -k 4 -p 2 -o codes.h
      ccmsat find -n 8 -k 4 --best cross
    """
    from ccmsat.algebra.size import Size
    from ccmsat.design.find import find_ccm

    name = guard.for_matrices(output, format_name)
    if as_json and format_name and not output:
        raise click.UsageError("--json takes standard output; name a file with -o for the format " + format_name)
    if wishes["doppler"] is None:
        del wishes["doppler"]
    elif wishes["best"] != "doppler":
        raise click.UsageError("--doppler needs --best doppler")
    with ProgressBar() as bar:
        finding = find_ccm(n, k, p, progress=bar, **wishes)
    if finding.matrix and (output or not as_json):
        streams.emit(finding.matrices, name, output)
    if as_json:
        click.echo(json.dumps(stamped(vars(Size(n, k, p)) | finding.as_dict())))
    elif finding.matrix:
        say(f"found and verified exactly\n{finding.explanation}")
    else:
        verdict = "cannot exist" if finding.status == "impossible" else "is unknown"
        several = f"a family of {wishes['sets']} orthogonal sets of " * (wishes["sets"] > 1)
        say(f"{several}{Size(n, k, p)} {verdict}: {finding.explanation}")
        if finding.nearest:
            say(f"nearest sizes that can be built: {', '.join(map(str, finding.nearest))}")
    return {"found": Status.OK, "impossible": Status.NO}.get(finding.status, Status.UNDECIDED)
