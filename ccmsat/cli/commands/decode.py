"""`ccmsat decode`: an outside solver's answers, as CCMs."""

from itertools import chain
from pathlib import Path

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import Status, say
from ccmsat.cli.delivery import say_if_partial
from ccmsat.cli.sections import Sectioned
from ccmsat.errors import NoCcmError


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
    from ccmsat.solvers.formula.export import Decoding

    name = guard.for_matrices(output, format_name, keep=[problem, *answers])
    matrices, written = iter(decoding := Decoding(problem, answers, classes)), 0
    try:
        if (first := next(matrices, None)) is None:
            say("ccmsat: the solver says unsatisfiable (not checked)")
            return Status.NO
        with streams.writing(name, output) as (writer, destination):
            for matrix in chain([first], matrices):
                writer.write(matrix)
                written += 1
            decoder = decoding.decoder
            if partial := decoder.gave_up or (not decoder.ended and guard.holds_more_than(written, output)):
                destination.mark_partial()
    except NoCcmError as error:
        say(f"ccmsat: {error}")
        return Status.NO
    say(str(decoding))
    if partial and destination.path:
        say_if_partial(destination, output)
        return Status.UNDECIDED
    return Status.OK
