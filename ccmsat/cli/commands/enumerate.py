"""`ccmsat enumerate`: one CCM of each class."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ccmsat.cli import guard, options
from ccmsat.cli.console import ProgressBar, Status, say
from ccmsat.cli.delivery import chosen_output, deliver
from ccmsat.cli.sections import Sectioned
from ccmsat.clock import Deadline

if TYPE_CHECKING:
    from ccmsat.algebra.batch import Batch
    from ccmsat.checks.audit.report import Audit
    from ccmsat.cli.delivery import Check
    from ccmsat.runs.enumeration import Enumeration
    from ccmsat.runs.options import RunOptions


def _seconds_or(default: float, how: RunOptions) -> float:
    """What is left of the time limit, if there is one."""
    return default if how.time_limit is None else Deadline.after(how.time_limit).left


def _auditing(run: Enumeration, how: RunOptions, seed: int, bar: ProgressBar) -> Check:
    """The count gets what the search leaves of the time limit, and without one the usual time."""
    from ccmsat.checks.audit.auditor import Effort
    from ccmsat.checks.audit.entry import DEFAULT_SECONDS
    from ccmsat.checks.audit.sources import audit_batches, require_whole
    from ccmsat.runs.options import job_count

    require_whole(run)
    run_dir = Path(how.run_dir) if how.run_dir else None

    def check(batches: Iterable[Batch]) -> Audit | None:
        effort = Effort(_seconds_or(DEFAULT_SECONDS, how), seed, job_count(how.jobs), bar.show)
        auditor = audit_batches(batches, run.totals.size, effort)
        if not run.totals.complete:
            return None
        return auditor.conclude(_seconds_or(DEFAULT_SECONDS, how), run_dir)

    return check


@click.command("enumerate", cls=Sectioned)
@options.size
@options.matrix_output
@options.counting
@click.option("--all", "all_matrices", is_flag=True, help="List every CCM, not one a class.")
@click.option("--limit", type=int, metavar="M", help="Stop after M matrices.")
@options.time_limit("Stop after this long, with status 3.")
@options.jobs
@click.option(
    "--solver",
    default="native",
    show_default=True,
    metavar="native|sat|cpsat|FILE",
    help="Use this solver, a shipped profile such as cadical, or a profile in TOML.",
)
@click.option(
    "--strategy",
    metavar="NAME",
    help="Use this native search: buckets, whole-buckets, interleave, pair-index, triad-index, lifting, "
    "lifting-sums, bit-sliced or rows. The rules auto, columns and columns-v1 pick one by the size.  [default: auto]",
)
@options.recipe
@options.lowering
@click.option(
    "--backend",
    metavar="NAME",
    help="Let sat use this solver of python-sat.  [default: minisat22 with cubes, else cadical195]",
)
@click.option(
    "--loop", metavar="callback|blocking", help="Let cpsat list its solutions in this way.  [default: callback]"
)
@click.option(
    "--proof",
    type=options.FOLDER,
    metavar="DIR",
    help="Let sat write a proof that no solution was missed into this folder; see check-proof.",
)
@click.option(
    "--run-dir", type=options.FOLDER, metavar="DIR", help="Save finished work in this folder, and resume from it."
)
@options.shard
@click.option("--scheduler", metavar="ADDRESS", help="Run the search on the workers of this Dask scheduler.")
@click.option("--estimate", is_flag=True, help="Predict time, memory and output from a sample.")
@click.option("--audit", is_flag=True, help="Audit the classes as they come; see ccmsat audit.")
@options.seed
def enumerate_command(
    n: int,
    k: int,
    p: int,
    format_name: str | None,
    output: Path | None,
    count: bool,
    as_json: bool,
    estimate: bool,
    audit: bool,
    seed: int,
    **choices: Any,
) -> Status:
    """List one CCM of each equivalence class.

    \b
    Examples:
      ccmsat enumerate -n 3 -k 4
      ccmsat enumerate -n 6 -k 4 --count --json
    """
    from ccmsat.algebra.size import Size
    from ccmsat.runs.options import RunOptions
    from ccmsat.runs.search import enumeration_of
    from ccmsat.solvers.options import SearchOptions

    search = SearchOptions(**{name: choices.pop(name) for name in SearchOptions.names()})
    size, how = Size(n, k, p), RunOptions(**choices)
    if (estimate and audit) or (seed and not audit):
        raise click.UsageError("--seed needs --audit, which does not go with --estimate")
    if estimate:
        from ccmsat.runs.estimate import estimate as predicted

        name = guard.for_matrices(output, format_name)
        if output:
            say(f"ccmsat: an estimate does not write {output}; it only takes the format from it")
        if how.all_matrices or how.limit or how.run_dir or how.scheduler:
            raise click.UsageError("--estimate does not go with --all, --limit, --run-dir or --scheduler")
        found = predicted(
            n, k, p, format=name, time_limit=how.time_limit, jobs=how.jobs, shard=how.shard, **vars(search)
        )
        click.echo(json.dumps(found.as_dict()) if as_json else str(found))
        return Status.OK
    guard.outside_run(output, [choices["run_dir"]])
    guard.for_file(output, guard.settings_files(search.solver, search.encoding, search.breaks))
    bar, wanted = ProgressBar(), chosen_output(count, as_json, format_name, output)
    if how.time_limit is not None:  # The search and its audit share it.
        how = replace(how, time_limit=Deadline.after(how.time_limit))
    run = enumeration_of(size, search, replace(how, progress=bar))
    return deliver(run, bar, *wanted, output, _auditing(run, how, seed, bar) if audit else None)
