"""`ccmsat verify`: whether matrices are CCMs."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ccmsat.cli import options, streams
from ccmsat.cli.console import ProgressBar, Status, complain
from ccmsat.cli.sections import Sectioned
from ccmsat.errors import CcmError
from ccmsat.release import stamped

if TYPE_CHECKING:
    from ccmsat.formats.read.stack import Stack

_WEIGHT = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,9}|/[1-9][0-9]{0,8})?")


def _verdicts(stacks: Iterable[Stack], as_json: bool, weights: list[int] | None = None) -> Status:
    from ccmsat.checks.verification import Verification

    verification = Verification(weights)
    for text in (verification.in_json if as_json else verification.in_words)(stacks):
        click.echo(text, nl=False)
    return Status.NO if verification.failed else Status.OK


def _weights(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    from ccmsat.checks.weighted import whole_weights

    words = [word.strip() for word in text.split(",")]
    if not all(map(_WEIGHT.fullmatch, words)):
        raise click.BadParameter(f"{text[:40]!r} is no list of positive numbers such as 1,1,2,2")
    return whole_weights(list(map(Fraction, words)))


def _stacks(paths: Sequence[Path], hints: dict[str, Any]) -> Iterator[Stack]:
    with ProgressBar() as bar:
        yield from streams.stacks(paths, hints, bar=bar)


def _as_family(paths: Sequence[Path], hints: dict[str, Any], as_json: bool) -> Status:
    from ccmsat.checks.orthogonality import crossings, family_in
    from ccmsat.formats.read.stack import stacked

    sets = family_in(chain.from_iterable(_stacks(paths, hints)))
    status = _verdicts(stacked(sets), as_json)
    faults = [crossing for crossing in crossings(sets) if not crossing.orthogonal]
    if as_json:
        click.echo(
            json.dumps(stamped({"orthogonal": not faults, "failing_pairs": [fault._asdict() for fault in faults]}))
        )
    for fault in () if as_json else faults:
        click.echo(
            f"sets {fault.first} and {fault.second} are not orthogonal: "
            f"the sum at shift {fault.shift} has modulus {fault.peak:.6g}"
        )
    if not (faults or as_json):
        complete = status == Status.OK and len(sets) == sets[0].shape[1]
        click.echo(f"the {len(sets)} sets are mutually orthogonal" + ": a complete complementary code" * complete)
    return Status.NO if faults else status


@click.command(cls=Sectioned)
@options.files
@options.reading
@click.option(
    "--sets",
    "--orthogonal",
    "orthogonal",
    is_flag=True,
    help="Also test that all sets, of all files, are mutually orthogonal.",
)
@click.option(
    "--weights", callback=_weights, metavar="W,...", help="Test a weighted sum of sidelobes: a weight for each code."
)
@options.as_json
def verify(files: tuple[Path, ...], orthogonal: bool, weights: list[int] | None, as_json: bool, **hints: Any) -> Status:
    """Test whether matrices are CCMs, and say why not.

    Status 0 if all are, 1 if one is not, 2 if a file is unreadable. A FILE of - is standard input. With --json there
    is one object a line for each matrix.

    \b
    Example:
      printf '++-+\\n+++-\\n' | ccmsat verify -
    """
    if orthogonal and weights:
        raise click.UsageError("--weights does not go with --sets")
    if orthogonal:
        return _as_family(files, hints, as_json)
    worst = Status.OK
    for paths in [files] if hints["join"] else [(path,) for path in files]:
        try:
            worst = max(worst, _verdicts(_stacks(paths, hints), as_json, weights))
        except CcmError as error:
            complain(str(error))
            worst = Status.REFUSED
            if as_json:
                click.echo(json.dumps(stamped({"file": str(paths[0]), "ccm": None, "error": str(error)})))
    return worst
