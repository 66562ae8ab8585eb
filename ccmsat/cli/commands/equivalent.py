"""`ccmsat equivalent`: the symmetry between two matrices."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import click

from ccmsat.cli import options, streams
from ccmsat.cli.console import Status, say
from ccmsat.cli.sections import Sectioned
from ccmsat.release import stamped


@click.command(cls=Sectioned)
@click.argument("a", type=options.FILE)
@click.argument("b", type=options.FILE)
@options.reading
@options.as_json
def equivalent(a: Path, b: Path, as_json: bool, **hints: Any) -> Status:
    """Find a symmetry that maps A to B.

    Status 0 if there is one, 1 if not.

    \b
    Example:
      ccmsat equivalent first.txt second.txt
    """
    from ccmsat.algebra.symmetry import equivalence
    from ccmsat.checks.verdict import fault_of

    first, second = (streams.one_reading([path], hints) for path in (a, b))
    g = equivalence(first.matrix, second.matrix)
    for fault in filter(None, map(fault_of, (first, second))):
        say(fault)
    if as_json:
        symmetry = g and vars(g) | {"size": vars(g.size)}
        click.echo(json.dumps(stamped({"equivalent": g is not None, "symmetry": symmetry})))
    elif g is None:
        click.echo(
            "not equivalent: the " + ("canonical forms differ" if first.shape == second.shape else "sizes differ")
        )
    else:
        click.echo(f"equivalent; with w = exp(2 pi i / {g.size.p}), to get B from A:")
        click.echo("\n".join(f"  {step}" for step in g.steps() or ["do nothing"]))
    return Status.NO if g is None else Status.OK
