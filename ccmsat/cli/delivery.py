"""Handing a run's classes or totals to the user."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from ccmsat.cli import guard, streams
from ccmsat.cli.console import ProgressBar, Status, say

if TYPE_CHECKING:
    from ccmsat.algebra.batch import Batch
    from ccmsat.checks.audit.report import Audit
    from ccmsat.disk.output import Output
    from ccmsat.formats.write.base import Writer
    from ccmsat.runs.enumeration import Enumeration

    Check = Callable[[Iterable[Batch]], Audit | None]


def chosen_output(count: bool, as_json: bool, format_name: str | None, path: Path | None) -> tuple[bool, str]:
    """Whether only the totals are wanted, and the format of them or of the matrices. Checks the output."""
    if not (count or as_json):
        return False, guard.for_matrices(path, format_name)
    if format_name:
        say(f"ccmsat: --format {format_name} has no effect, since only the totals are written")
    return True, guard.for_report(path, ("text", "json"), as_json=as_json)


def say_if_partial(output: Output, path: Path | None) -> None:
    """Tell where an incomplete result went."""
    if output.path:
        say(f"ccmsat: the incomplete result is in {output.path}; {path} was not written")


def audit_status(audit: Audit) -> Status:
    """A sample leaves the question undecided."""
    return {"complete": Status.OK, "faulty": Status.NO}.get(audit.status, Status.UNDECIDED)


def _written(run: Enumeration, bar: ProgressBar, writer: Writer | None, output: Output) -> Generator[Batch, None, None]:
    with closing(run.batches()) as batches:
        for batch in batches:
            if writer:
                bar.make_room()
                writer.write_batch(batch)
                output.file.flush()
            yield batch


def _totals_text(run: Enumeration, audit: Audit | None, name: str) -> str:
    if name == "json":
        return json.dumps(run.totals.as_dict() | ({"audit": audit.as_dict()} if audit else {})) + "\n"
    return f"{run.totals}\n" + (f"{audit}\n" if audit else "")


def deliver(
    run: Enumeration, bar: ProgressBar, counting: bool, name: str, path: Path | None, check: Check | None = None
) -> Status:
    """Write a run's classes or totals. Only a complete result appears under the name asked for."""
    audit = None
    try:
        with bar, streams.writing("text" if counting else name, path) as (writer, output):
            if counting and not check:
                run.count()
            else:
                with closing(_written(run, bar, None if counting else writer, output)) as batches:
                    audit = check(batches) if check else None
                    deque(batches, maxlen=0)
            bar.close()
            if counting:
                output.file.write(_totals_text(run, audit, name).encode())
            if partial := not run.totals.complete or (audit is not None and audit.status == "faulty"):
                output.mark_partial()
    except KeyboardInterrupt:
        run.totals.complete = False
        say(str(run.totals))
        raise
    if not counting or output.path or (name == "json" and (run.totals.reason or not run.totals.complete)):
        say(_totals_text(run, audit, "text").rstrip())
    if partial:
        say_if_partial(output, path)
    if audit:
        return audit_status(audit)
    return Status.UNDECIDED if run.totals.stopped_by == "time limit" else Status.OK
