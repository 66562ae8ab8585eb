"""`ccmsat bench`: timings of solvers, strategies and encodings."""

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.sections import Sectioned
from ccmsat.disk.output import write_text

_FORMATS = ("table", "csv", "json")


@click.command(cls=Sectioned)
@click.option(
    "--suite", metavar="NAME|FILE", help="Take the sizes and solvers from a shipped suite, or from one in TOML."
)
@options.lengths(required=False)
@options.codes(required=False)
@click.option(
    "-p", "--phases", "p", type=int, metavar="P", help="The number of phases.  [default: the suite's, else 4]"
)
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    metavar="NAME|FILE",
    help="Time this solver or profile. Repeat it to compare.  [default: native, cpsat, sat]",
)
@click.option(
    "--strategy",
    "strategies",
    multiple=True,
    metavar="NAME",
    help="Time this native search. Repeat it to compare.  [default: columns, rows]",
)
@click.option(
    "--encoding", "encodings", multiple=True, metavar="NAME|FILE", help="Time this recipe. Repeat it to compare."
)
@click.option(
    "--break", "breaks", multiple=True, metavar="NAME,...", help="Time these symmetry breaks. Repeat it to compare."
)
@click.option(
    "--cubes", multiple=True, metavar="auto|none|rows|columns", help="Time this kind of cubes. Repeat it to compare."
)
@click.option(
    "--repeats", type=int, metavar="R", help="Run each case this often, with a new seed each time.  [default: 3]"
)
@options.time_limit("Give each run this long.  [default: 60]")
@options.jobs
@options.report_format(*_FORMATS)
@options.output
@click.option("--plot", type=options.FILE, metavar="FILE", help="Also draw the times, as PNG, SVG or PDF.")
@click.option("--cactus", type=options.FILE, metavar="FILE", help="Also draw a cactus plot, as PNG, SVG or PDF.")
def bench(
    lengths: list[int] | None, format_name: str | None, as_json: bool, output: Path | None, **choice: Any
) -> Status:
    """Time solvers, strategies and encodings.

    Status 1 if the answers of two finished runs differ. CSV and JSON hold more columns than the table.

    \b
    Example:
      ccmsat bench -n 3..4 -k 4 --solver native --solver sat --repeats 1
    """
    from ccmsat.checks.bench_entry import bench
    from ccmsat.formats.write.reports import render

    named = [choice["suite"], *choice["solvers"], *choice["encodings"], *choice["breaks"]]
    name = guard.for_report(output, _FORMATS, format_name, as_json, keep=guard.settings_files(*named))
    if len(set(files := [path.resolve() for path in (output, choice["plot"], choice["cactus"]) if path])) < len(files):
        raise click.UsageError("two of -o, --plot and --cactus name the same file")
    with ProgressBar() as bar:
        rows = bench(lengths, progress=bar.show, **choice)
    write_text([f"{rows}\n" if name == "table" else render(rows, name)], output)
    if any(row["status"] == "DISAGREES" for row in rows):
        say("ccmsat: the answers disagree; crosscheck gives a witness")
        return Status.NO
    return Status.OK
