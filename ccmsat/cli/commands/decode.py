"""`ccmsat decode`: an outside solver's answers, as CCMs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import Status, say
from ccmsat.cli.delivery import say_if_partial
from ccmsat.cli.sections import Sectioned
from ccmsat.words import counted

if TYPE_CHECKING:
    from ccmsat.algebra.matrix import Matrix


def _verified(matrices: Iterable[Matrix]) -> Iterator[Matrix]:
    """The matrices. The first that is no CCM ends the command, so that no output file is written."""
    from ccmsat.algebra.correlation import is_ccm

    for number, matrix in enumerate(matrices, 1):
        if not is_ccm(matrix):
            say(f"ccmsat: the matrix of answer {number} is not a CCM")
            raise click.exceptions.Exit(Status.NO)
        yield matrix


@click.command(cls=Sectioned)
@click.argument("problem", type=options.FILE)
@click.argument("answers", type=options.FILE, nargs=-1, required=True)
@click.option("--classes", is_flag=True, help="Keep one matrix of each class, its canonical form.")
@options.matrix_output
def decode(
    problem: Path, answers: tuple[Path, ...], classes: bool, format_name: str | None, output: Path | None
) -> Status:
    """Turn an outside solver's answers into verified CCMs.

    PROBLEM is the file that encode wrote. ANSWERS are files of the solver's output, with any number of solutions.
    Status 1 if the only answer is "unsatisfiable", or if one is no CCM. A list that was cut short goes to FILE.partial,
    with status 3.

    \b
    Examples:
      cadical problem.cnf | ccmsat decode problem.cnf -
      cryptominisat5 --maxsol 100000 problem.cnf | ccmsat decode problem.cnf - --classes | ccmsat audit -
    """
    from ccmsat.algebra.canonical import canonical_form
    from ccmsat.encodings.exchange import Decoder

    name = guard.for_matrices(output, format_name, keep=[problem, *answers])
    decoder = Decoder(problem)
    matrices = _verified(chain.from_iterable(map(decoder.matrices, answers)))
    if (first := next(matrices, None)) is None:
        say("ccmsat: the solver says unsatisfiable (not checked)")
        return Status.NO
    count, forms = 0, set()
    with streams.writing(name, output) as (writer, destination):
        for matrix in chain([first], matrices):
            count += 1
            if not classes:
                writer.write(matrix)
            elif (form := canonical_form(matrix)) not in forms:
                forms.add(form)
                writer.write(form)
        written = len(forms) if classes else count
        if partial := decoder.gave_up or (not decoder.ended and guard.holds_more_than(written, output)):
            destination.mark_partial()
    found = counted(count, "answer") + (f" in {counted(len(forms), 'class')}" if classes else "")
    end = "reported the end of the list (not checked)" if decoder.ended else "did not report the end of the list"
    say(f"{decoder.size}: verified exactly, {found}; the solver {end}")
    if partial and destination.path:
        say_if_partial(destination, output)
        return Status.UNDECIDED
    return Status.OK
