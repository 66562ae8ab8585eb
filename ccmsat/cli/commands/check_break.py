"""`ccmsat check-break`: whether symmetry breaks lose a class."""

import json
from typing import Any

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.sections import Sectioned
from ccmsat.release import stamped

_STATUSES = {"sound": Status.OK, "undecided": Status.UNDECIDED, "unsound": Status.NO}


@click.command("check-break", cls=Sectioned)
@options.size_ranges
@options.breaks
@options.time_limit("Give each size this long.", default=300)
@options.jobs
@options.as_json
def check_break(
    lengths: list[int], ks: list[int], ps: list[int], time_limit: float, jobs: int | None, as_json: bool, **choices: Any
) -> Status:
    """Prove or refute symmetry breaks, and measure their strength.

    The breaks are judged together, from the smallest size up. Status 0 if they are sound at every size; 1 if a class is
    lost, which is shown; 3 if a size is undecided.

    \b
    Example:
      ccmsat check-break -n 2..6 -k 2,4 -p 2,4 --break default,mine.py:f
    """
    from ccmsat.checks.crosscheck import smallest_first
    from ccmsat.checks.soundness import Judge
    from ccmsat.solvers.method import Method
    from ccmsat.solvers.options import SearchOptions

    recipe, sizes, found = Method.choose(SearchOptions("sat", **choices)).recipe, smallest_first(lengths, ks, ps), []
    recipe.review(sizes)
    with ProgressBar() as bar:
        judge = Judge(recipe, jobs, bar.show)
        for size in sizes:
            found.append(judge(size, time_limit))
            if not as_json:
                bar.make_room()
                click.echo(str(found[-1]))
            if found[-1].lost:
                break
    verdict = max((judgement.verdict for judgement in found), key=list(_STATUSES).index)
    if as_json:
        smallest, rows = vars(size) if found[-1].lost else None, [judgement.as_dict() for judgement in found]
        report = {"verdict": verdict, "breaks": recipe.break_names(), "smallest": smallest, "sizes": rows}
        click.echo(json.dumps(stamped(report)))
    else:
        if found[-1].lost:
            below = ", but smaller ones are undecided" * any(j.verdict == "undecided" for j in found)
            click.echo(f"smallest size asked at which a class is lost: {size}{below}")
        click.echo(f"verdict: {verdict}")
    return _STATUSES[verdict]
