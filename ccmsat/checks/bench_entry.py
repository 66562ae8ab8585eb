"""`bench`: from a user's options to the rows of a benchmark."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ccmsat.checks.bench import Row, Suite, cases_from, run_suite, with_par2
from ccmsat.checks.bench_report import narrow_table, plot_cactus, plot_times
from ccmsat.checks.crosscheck import Numbers, Progress, several
from ccmsat.disk.output import require_writable
from ccmsat.disk.textfile import as_path
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.write.figures import picture_kind
from ccmsat.solvers.options import SOLVERS, PathLike, SearchOptions


class Benchmark(list[Row]):
    """A list with a dict for each case and length, as `pandas.DataFrame` takes it. It prints as the command's table."""

    def __repr__(self) -> str:
        return narrow_table(self).rstrip()


def _each(values: Any) -> list[Any]:
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def bench(
    n: Numbers | None = None,
    k: int | None = None,
    p: int | None = None,
    *,
    suite: PathLike | None = None,
    solvers: PathLike | Iterable[PathLike] = (),
    strategies: str | Iterable[str] = (),
    encodings: PathLike | Iterable[PathLike] = (),
    breaks: Any = (),
    cubes: str | Iterable[str] = (),
    repeats: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    plot: PathLike | None = None,
    cactus: PathLike | None = None,
    progress: Progress | None = None,
) -> Benchmark:
    """Time solvers, strategies and encodings. Each run has a process of its own.

    Args:
        n: The length of each code, or several.
        k: The number of codes.
        p: The number of phases; by default the suite's, else 4.
        suite: A shipped suite or a TOML file, in place of `n`, `k` and the cases.
        solvers: Solvers or profiles; by default native, cpsat and sat.
        strategies: Native searches; by default columns and rows.
        encodings: Recipes, a case each.
        breaks: A case each: names, a function, or a list of those, as in `["default", ["default", mine]]`.
        cubes: Kinds of cubes, each tried with each recipe.
        repeats: How often each case runs, with a new seed each time; by default 3.
        time_limit: The seconds for each run; by default 60.
        jobs: The number of threads; by default the usable cores.
        plot: A picture file for the times.
        cactus: A picture file for a cactus plot.
        progress: Called often with the fraction done, and a note.

    Returns:
        A `Benchmark`. A row whose answer differs from another's has the `status` `DISAGREES`.

    Raises:
        InputError: If an option is not valid.
        TooLargeError: If every case is refused.
        RunError: If a run fails.
    """
    pictures = [(draw, as_path(path)) for draw, path in ((plot_times, plot), (plot_cactus, cactus)) if path]
    for _, path in pictures:
        picture_kind(path)
        require_writable(path)
    recipes = [SearchOptions(encoding=path) for path in _each(encodings)]
    recipes += [SearchOptions(breaks=some) for some in _each(breaks)]
    if cubes:
        recipes = [replace(recipe, cubes=kind) for recipe in recipes or [SearchOptions()] for kind in _each(cubes)]
    if suite and not (n or k is not None or solvers or strategies or recipes):
        chosen = Suite.read(str(suite))
    elif not suite and n and k is not None:
        chosen = Suite(several("N", n), k, cases_from(_each(solvers) or SOLVERS, _each(strategies), recipes))
    else:
        raise InputError("give either --suite, or -n and -k with any solvers, strategies and encodings")
    overrides: dict[str, Any] = {"p": p, "repeats": repeats, "time_limit": time_limit}
    chosen, rows = replace(chosen, **{key: value for key, value in overrides.items() if value is not None}), []
    for finished in run_suite(chosen, jobs, progress or (lambda *_: None)):
        rows.extend(finished)
        logging.getLogger("ccmsat").info("N = %d is done", finished[0]["n"])
    if all(row["status"] == "refused" for row in rows):
        raise TooLargeError("every case was refused, so nothing was measured; choose smaller sizes")
    result = Benchmark(with_par2(rows, chosen.time_limit))
    for draw, path in pictures:
        draw(result, path)
    return result
