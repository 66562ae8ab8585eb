"""Running independent methods on one size and comparing their sets of classes."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from math import log2, prod
from pathlib import Path
from typing import Any

import numpy as np

from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import MAX_SEARCH, Size, whole_number
from ccmsat.clock import Deadline, Stopwatch, require_time_limit
from ccmsat.disk.shipped import PROFILES, shipped_names
from ccmsat.errors import InputError, TooLargeError, require_choice
from ccmsat.formats.write.writers import as_text
from ccmsat.release import stamped
from ccmsat.runs.options import RunOptions, SearchProgress
from ccmsat.runs.search import enumeration_by
from ccmsat.runs.totals import Totals
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.registry import STRATEGIES, require_served, search_for
from ccmsat.solvers.options import SearchOptions

Numbers = int | Iterable[int]
Progress = Callable[[float, str], None]
_MAX_SIZES = 10_000
_VERDICTS = ("agree", "undecided", "disagree")
METHODS = (*STRATEGIES, "cpsat", "sat")


@dataclass(frozen=True)
class Outcome:
    """What one method found: each class as the bytes of its exponents, with how often it came."""

    method: str
    totals: Totals
    seconds: float
    found: Counter[bytes]
    refusal: str | None = None


@dataclass(frozen=True)
class Difference:
    """A disagreement, and a matrix that shows it if one can."""

    method: str
    fault: str
    witness: Matrix | None = None

    def __str__(self) -> str:
        return f"{self.method}: {self.fault}" + (f"; witness: {as_text(self.witness)}" if self.witness else "")


@dataclass(repr=False)
class Crosscheck:
    """The outcome of `crosscheck`. It prints as the command does."""

    verdicts: dict[Size, str]
    """For each size that was tried: `agree`, `disagree` or `undecided`."""
    totals: dict[Size, dict[str, Totals]]
    """For each size, those of each method."""
    differences: list[Difference]
    """Those at the last size."""
    lines: list[str]
    has_one_size: bool

    @property
    def verdict(self) -> str:
        """The worst of the verdicts."""
        return max(self.verdicts.values(), key=_VERDICTS.index)

    @property
    def agree(self) -> bool:
        """Whether all methods finished at every size, with the same classes."""
        return self.verdict == "agree"

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        faults = [vars(d) | {"witness": d.witness and d.witness.exponents.tolist()} for d in self.differences]
        reports = {
            size: {
                "verdict": verdict,
                "methods": {method: totals.as_dict() for method, totals in self.totals[size].items()},
                "differences": faults if verdict == "disagree" else [],
            }
            for size, verdict in self.verdicts.items()
        }
        if self.has_one_size:
            return stamped(*reports.values())
        smallest, sizes = vars([*reports][-1]) if faults else None, [vars(size) | reports[size] for size in reports]
        return stamped({"verdict": self.verdict, "smallest": smallest, "sizes": sizes})

    def __repr__(self) -> str:
        return "\n".join(self.lines)


def several(name: str, numbers: Numbers) -> list[int]:
    """One whole number or some, as a list."""
    given = list(islice(numbers, _MAX_SIZES + 1)) if isinstance(numbers, Iterable) else [numbers]
    return [whole_number(name, number, 1) for number in given or [0]]


def smallest_first(n: Numbers, k: Numbers, p: Numbers) -> list[Size]:
    """All sizes, by their number of matrices p^(N K)."""
    lengths, ks, ps = several("N", n), several("K", k), several("p", p)
    if (count := prod(len(set(values)) for values in (lengths, ks, ps))) > _MAX_SIZES:
        raise TooLargeError(f"these ranges hold {count:,} sizes, past the limit of {_MAX_SIZES:,}; narrow them")
    sizes = {Size(*size) for size in product(lengths, ks, ps)}
    return sorted(sizes, key=lambda size: (round(size.n * size.k * log2(size.p), 9), size.p, size.k))


def _options_of(method: str, recipe: SearchOptions) -> SearchOptions:
    return SearchOptions(strategy=method) if method in STRATEGIES else replace(recipe, solver=method)


def usual_methods(recipe: SearchOptions) -> list[str]:
    """Two native searches, and the solvers that can follow the recipe."""
    is_dynamic = Method.choose(_options_of("sat", recipe)).recipe.is_dynamic
    return ["columns", "rows", *([] if is_dynamic else ["cpsat"]), "sat"]


def _method_named(name: str) -> str:
    """The name of a strategy, a solver or a solver's profile. A native profile stands for its strategy."""
    if name in METHODS:
        return name
    if not (name.endswith(".toml") or Path(name).is_file()):
        require_choice("method", name, dict.fromkeys([*METHODS, *shipped_names(PROFILES), "FILE.toml"]))
    method = Method.choose(SearchOptions(name))
    return method.strategy if method.solver == "native" else name


def with_reference(methods: Sequence[str], recipe: SearchOptions) -> list[str]:
    """The methods to run, so that the recipe is used by one, and a custom break is held against one without it."""
    chosen = list(dict.fromkeys(_method_named(name.strip()) for name in methods))
    solvers = [name for name in chosen if name not in STRATEGIES]
    if recipe != SearchOptions() and not solvers:
        raise InputError(
            "breaks, cubes and recipes are for sat and cpsat, so they would go untested; add one to --methods"
        )
    doubts = [Method.choose(_options_of(name, recipe)).doubts() for name in solvers]
    if solvers == chosen and any(doubts):
        logging.getLogger("ccmsat").warning("adding the method columns, since the others rest on custom breaks")
        chosen.insert(0, "columns")
    if len(chosen) < 2:
        raise InputError("a cross-check needs at least two methods")
    return chosen


def require_comparable(size: Size, methods: Sequence[str]) -> None:
    """Refuse a method that does not serve the size, and methods that would only hold one search against itself."""
    for name in methods:
        require_served(name, size)
    if all(name in STRATEGIES for name in methods) and size.n <= MAX_SEARCH.n:
        searches = [search_for(name, size) for name in methods]
        if len({search.algorithm for search in searches}) == 1:
            raise InputError(f"for {size}, {' and '.join(methods)} are the same search, {searches[0].algorithm}")


def run_methods(
    size: Size,
    methods: Sequence[str],
    recipe: SearchOptions,
    time_limit: float | None,
    jobs: int | None,
    progress: SearchProgress | None = None,
) -> Iterator[Outcome]:
    """Run each method in turn, each with the whole time limit. `recipe` holds the options of the two solvers."""
    require_time_limit(time_limit)
    for name in methods:
        found: Counter[bytes] = Counter()
        watch, refusal = Stopwatch(), None
        limits = RunOptions(time_limit=Deadline.after(time_limit), jobs=jobs, progress=progress)
        run = enumeration_by(Method.choose(_options_of(name, recipe)), size, limits)
        try:
            for batch in run.batches():
                found.update(exponents.tobytes() for exponents in batch.exponents)
        except TooLargeError as error:
            refusal = str(error)
        yield Outcome(name, run.totals, watch.seconds, found, refusal)


def differences(size: Size, outcomes: Sequence[Outcome]) -> list[Difference]:
    """Every way in which the outcomes contradict each other. An unfinished one can prove another wrong."""

    def matrix(key: bytes) -> Matrix:
        return Matrix(np.frombuffer(key, np.uint8).reshape(size.n, size.k), size.p)

    def genuine(key: bytes) -> bool:
        return is_ccm(matrix(key)) and canonical_form(matrix(key)) == matrix(key)

    finished = [outcome for outcome in outcomes if outcome.totals.complete]
    every = set().union(*(outcome.found for outcome in outcomes))
    disputed = {key for outcome in finished for key in every - outcome.found.keys()}
    real = set(filter(genuine, disputed))
    result = []
    for outcome in outcomes:
        faults = {
            "missing": real - outcome.found.keys() if outcome.totals.complete else set(),
            "extra (no canonical CCM)": (disputed - real) & outcome.found.keys(),
            "repeated": {key for key, count in outcome.found.items() if count > 1},
        }
        for fault, keys in faults.items():
            if keys:
                result.append(Difference(outcome.method, f"{len(keys)} {fault}", matrix(min(keys))))
    if not result and len({outcome.totals.matrices for outcome in finished}) > 1:
        result = [Difference(o.method, f"orbit sizes that add up to {o.totals.matrices}") for o in finished]
    return result


def crosscheck(
    n: Numbers,
    k: Numbers,
    p: Numbers = 4,
    *,
    methods: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    show: Callable[[str], None] | None = None,
    **options: Any,
) -> Crosscheck:
    """Compare the classes that independent methods find, from the smallest size up to the first difference.

    Args:
        n: The length of each code, or several.
        k: The number of codes, or several.
        p: The number of phases, or several.
        methods: Two or more of `sat`, `cpsat`, profiles and strategies; by default columns, rows, cpsat and sat.
        time_limit: The seconds for each method at each size.
        jobs: The number of threads; by default the usable cores.
        progress: Called often with the fraction done at a size, and a note.
        show: Called with each line of the report as soon as it is known.
        **options: `breaks` (names or functions), `encoding` and `cubes`, for the solvers.

    Returns:
        A `Crosscheck`.

    Raises:
        InputError: If a size, a method or an option is not valid.

    >>> crosscheck(3, 4, methods="columns,rows").agree
    True
    """
    recipe = SearchOptions.among(("breaks", "encoding", "cubes"), options)
    names = methods.split(",") if isinstance(methods, str) else usual_methods(recipe) if methods is None else methods
    sizes, chosen = smallest_first(n, k, p), with_reference(names, recipe)
    for size in sizes:
        require_comparable(size, chosen)
    Method.choose(replace(recipe, solver="sat")).review(sizes)
    result, width = Crosscheck({}, {}, [], [], len(sizes) == 1), 1 + max(map(len, ["columns", *chosen]))

    def say(line: str) -> None:
        result.lines.append(line)
        if show:
            show(line)

    def follow(fraction: float, totals: Totals) -> None:
        if progress:
            progress((len(outcomes) + fraction) / len(chosen), f"{totals.size}, {totals.method or 'building tables'}")

    for size in sizes:
        outcomes: list[Outcome] = []
        for outcome in run_methods(size, chosen, recipe, time_limit, jobs, follow):
            outcomes.append(outcome)
            state = outcome.totals if outcome.totals.complete else f"undecided: {outcome.refusal or outcome.totals}"
            say(f"{outcome.method:{width}}{outcome.seconds:7.2f} s  {state}")
        result.totals[size], result.differences = {o.method: o.totals for o in outcomes}, differences(size, outcomes)
        is_finished = all(outcome.totals.complete for outcome in outcomes)
        result.verdicts[size] = "disagree" if result.differences else "agree" if is_finished else "undecided"
        for difference in result.differences:
            say(str(difference))
        if result.differences:
            break
    if sizes[1:] and (undecided := [str(size) for size, verdict in result.verdicts.items() if verdict == "undecided"]):
        say(f"undecided: {', '.join(undecided)}")
    if sizes[1:] and result.differences:
        say(f"smallest size at which a class is lost or the methods differ: {size}")
    say(f"verdict: {result.verdict}")
    return result
