"""Checking a command's output before its work starts, so that neither the work nor a file is lost."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from ccmsat.cli.console import say
from ccmsat.cli.options import STYLE
from ccmsat.disk.output import require_writable, same_file
from ccmsat.errors import InputError
from ccmsat.formats.names import BINARY, format_for, format_named_by
from ccmsat.formats.write.style import Style

Inputs = Iterable[Path | str | None]
_REPORTS = {"jsonl": "json", "csv": "csv", "latex": "latex"}


def settings_files(*texts: object) -> list[str]:
    """The files that options such as --solver, --encoding and --break may name."""
    names = [str(text) for text in texts if text]
    return names + [part.rpartition(":")[0].strip() for name in names for part in name.split(",")]


def for_file(output: Path | None, keep: Inputs = ()) -> None:
    """Refuse an output that cannot be written, or that is one of the inputs to `keep`."""
    if any(path and same_file(output, Path(path)) for path in keep):
        raise InputError(f"{output} is also an input, which would be lost; name another output")
    if output is not None:
        require_writable(output)


def chosen_style() -> Style:
    """The options of the command at hand that shape its matrices' output."""
    return Style(**click.get_current_context().meta.get(STYLE, {}))


def for_matrices(output: Path | None, format_name: str | None, keep: Inputs = ()) -> str:
    """The format asked for, or else the one that the output's ending suggests."""
    name = format_name or format_for(str(output or ""))
    chosen_style().require_fit(name)
    for_file(output, keep)
    return name


def holds_more_than(count: int, output: Path | None) -> bool:
    """Whether writing the output would replace more matrices than this."""
    from ccmsat.formats.files import holds_matrices

    return output is not None and same_file(output, output) and holds_matrices(output, count + 1)


def spare_matrices(output: Path | None, result: str) -> None:
    """Refuse to put another kind of result in the place of matrices."""
    if holds_more_than(0, output):
        raise InputError(f"{output} holds matrices, which this {result} would replace; name another output")


def for_report(
    output: Path | None, formats: Sequence[str], stated: str | None = None, as_json: bool = False, keep: Inputs = ()
) -> str:
    """Which of `formats` a report takes: as stated, else by the output's ending, else the first.

    A report never replaces matrices, nor takes a name that promises some.
    """
    if as_json and stated not in (None, "json"):
        say(f"ccmsat: --json overrides --format {stated}")
    stated, promised = "json" if as_json else stated, format_named_by(str(output or ""))
    name = formats[0] if promised in (None, "text") else _REPORTS.get(promised)
    if name not in formats and (stated is None or promised in BINARY):
        raise InputError(f"{output}: this writes a report as {' or '.join(formats)}; name a file with such an ending")
    for_file(output, keep)
    spare_matrices(output, "report")
    return stated or name or formats[0]


def outside_run(output: Path | None, folders: Iterable[Path | None]) -> None:
    """Refuse an output that would take the place of a run folder's own file."""
    from ccmsat.runs.folder import is_own_file

    for folder in filter(None, folders):
        if output is not None and output.resolve().parent == folder.resolve() and is_own_file(output.resolve().name):
            raise InputError(f"{output} belongs to the run folder; name another output")
