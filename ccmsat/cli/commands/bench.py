"""`ccmsat bench`: timings of solvers, strategies and encodings."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.sections import Sectioned
from ccmsat.errors import TooLargeError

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
    jobs: int | None,
    format_name: str | None,
    as_json: bool,
    output: Path | None,
    plot: Path | None,
    cactus: Path | None,
    **choice: Any,
) -> Status:
    """Time solvers, strategies and encodings.

    Status 1 if the answers of two finished runs differ. CSV and JSON hold more columns than the table.

    \b
    Example:
      ccmsat bench -n 3..4 -k 4 --solver native --solver sat --repeats 1
    """
    from ccmsat.checks.bench import run_suite, with_par2
    from ccmsat.checks.bench_report import narrow_table, plot_cactus, plot_times
    from ccmsat.formats.write.figures import picture_kind
    from ccmsat.formats.write.reports import render

    named = [choice["suite"], *choice["solvers"], *choice["encodings"], *choice["breaks"]]
    name = guard.for_report(output, _FORMATS, format_name, as_json, keep=guard.settings_files(*named))
    for picture in filter(None, (plot, cactus)):
        picture_kind(picture)
        guard.for_file(picture)
    if len(set(files := [path.resolve() for path in (output, plot, cactus) if path])) < len(files):
        raise click.UsageError("two of -o, --plot and --cactus name the same file")
    suite, rows = _suite(**choice), []
    with ProgressBar() as bar:
        for finished in run_suite(suite, jobs, bar.show):
            rows.extend(finished)
            say(f"ccmsat: N = {finished[0]['n']} is done")
    if all(row["status"] == "refused" for row in rows):
        raise TooLargeError("every case was refused, so nothing was measured; choose smaller sizes")
    rows = with_par2(rows, suite.time_limit)
    streams.emit_text([narrow_table(rows) if name == "table" else render(rows, name)], output)
    if plot:
        plot_times(rows, plot)
    if cactus:
        plot_cactus(rows, cactus)
    if any(row["status"] == "DISAGREES" for row in rows):
        say("ccmsat: the answers disagree; crosscheck gives a witness")
        return Status.NO
    return Status.OK


def _suite(
    suite: str | None,
    lengths: list[int] | None,
    k: int | None,
    p: int | None,
    repeats: int | None,
    time_limit: float | None,
    **cases: tuple[str, ...],
) -> Any:
    from ccmsat.checks.bench import Suite, cases_from
    from ccmsat.solvers.options import SOLVERS, SearchOptions

    if suite and not (lengths or k is not None or any(cases.values())):
        chosen = Suite.read(suite)
    elif not suite and lengths and k is not None:
        recipes = [SearchOptions(encoding=path) for path in cases["encodings"]]
        recipes += [SearchOptions(breaks=names) for names in cases["breaks"]]
        if cases["cubes"]:
            recipes = [replace(r, cubes=kind) for r in recipes or [SearchOptions()] for kind in cases["cubes"]]
        chosen = Suite(lengths, k, cases_from(cases["solvers"] or SOLVERS, cases["strategies"], recipes))
    else:
        raise click.UsageError("give either --suite, or -n and -k with any solvers, strategies and encodings")
    overrides: dict[str, Any] = {"p": p, "repeats": repeats, "time_limit": time_limit}
    return replace(chosen, **{key: value for key, value in overrides.items() if value is not None})
