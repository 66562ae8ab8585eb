"""`ccmsat crosscheck`: independent methods on the same sizes."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from ccmsat.cli import options
from ccmsat.cli.console import ProgressBar, Status
from ccmsat.cli.sections import Sectioned
from ccmsat.release import stamped

if TYPE_CHECKING:
    from ccmsat.algebra.size import Size
    from ccmsat.solvers.options import SearchOptions

_STATUSES = {"agree": Status.OK, "undecided": Status.UNDECIDED, "disagree": Status.NO}


def _one_size(
    size: Size,
    methods: list[str],
    show: Callable[[str], None],
    recipe: SearchOptions,
    time_limit: float | None,
    jobs: int | None,
) -> dict[str, Any]:
    from ccmsat.checks.crosscheck import differences, run_methods
    from ccmsat.formats.write.writers import as_text

    outcomes: list[Any] = []
    width = 1 + max(map(len, ["columns", *methods]))

    def progress(fraction: float, totals: Any) -> None:
        bar.show((len(outcomes) + fraction) / len(methods), f"{size}, {totals.method or 'building tables'}")

    with ProgressBar() as bar:
        for outcome in run_methods(size, methods, recipe, time_limit, jobs, progress):
            outcomes.append(outcome)
            state = outcome.totals if outcome.totals.complete else f"undecided: {outcome.refusal or outcome.totals}"
            bar.make_room()
            show(f"{outcome.method:{width}}{outcome.seconds:7.2f} s  {state}")
    for d in (found := differences(size, outcomes)):
        show(f"{d.method}: {d.fault}" + (f"; witness: {as_text(d.witness)}" if d.witness else ""))
    return {
        "verdict": "disagree" if found else "agree" if all(o.totals.complete for o in outcomes) else "undecided",
        "methods": {outcome.method: outcome.totals.as_dict() for outcome in outcomes},
        "differences": [vars(d) | {"witness": d.witness and d.witness.exponents.tolist()} for d in found],
    }


@click.command(cls=Sectioned)
@options.size_ranges
@click.option(
    "--methods",
    metavar="NAME,...",
    help="Compare these: two or more of sat, cpsat, profiles, and the names that enumerate --strategy takes.  "
    "[default: columns,rows,cpsat,sat; no cpsat with the dynamic break]",
)
@options.recipe
@options.time_limit("Give each method this long at each size.")
@options.jobs
@options.as_json
def crosscheck(
    lengths: list[int],
    ks: list[int],
    ps: list[int],
    methods: str | None,
    time_limit: float | None,
    jobs: int | None,
    as_json: bool,
    **choices: Any,
) -> Status:
    """Compare the classes that independent methods find.

    Several sizes are tried from the smallest up, to the first at which the methods differ. Status 0 if all agree; 1 if
    not, with a matrix as witness; 3 if one did not finish.

    \b
    Example:
      ccmsat crosscheck -n 2..5 -k 2,4 -p 2,4
    """
    from ccmsat.checks.crosscheck import require_comparable, smallest_first, usual_methods, with_reference
    from ccmsat.solvers.method import Method
    from ccmsat.solvers.options import SearchOptions

    recipe = SearchOptions(**choices)
    names = usual_methods(recipe) if methods is None else methods.split(",")
    sizes, chosen, reports = smallest_first(lengths, ks, ps), with_reference(names, recipe), {}
    for size in sizes:
        require_comparable(size, chosen)
    Method.choose(replace(recipe, solver="sat")).review(sizes)
    show: Callable[[str], None] = (lambda _: None) if as_json else click.echo
    for size in sizes:
        reports[size] = _one_size(size, chosen, show, recipe, time_limit, jobs)
        if reports[size]["verdict"] == "disagree":
            break
    verdict = max((report["verdict"] for report in reports.values()), key=list(_STATUSES).index)
    summary = reports[size]
    if len(sizes) > 1:
        smallest = vars(size) if verdict == "disagree" else None
        summary = {
            "verdict": verdict,
            "smallest": smallest,
            "sizes": [vars(s) | report for s, report in reports.items()],
        }
        if undecided := [str(s) for s, report in reports.items() if report["verdict"] == "undecided"]:
            show(f"undecided: {', '.join(undecided)}")
        if smallest:
            show(f"smallest size at which a class is lost or the methods differ: {size}")
    click.echo(json.dumps(stamped(summary)) if as_json else f"verdict: {verdict}")
    return _STATUSES[verdict]
