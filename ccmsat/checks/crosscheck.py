"""Running independent methods on one size and comparing their sets of classes."""

import logging
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import log2, prod
from pathlib import Path

import numpy as np

from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import MAX_SEARCH, Size
from ccmsat.clock import Deadline, Stopwatch, require_time_limit
from ccmsat.disk.shipped import PROFILES, shipped_names
from ccmsat.errors import InputError, TooLargeError, require_choice
from ccmsat.runs.options import RunOptions, SearchProgress
from ccmsat.runs.search import enumeration_by
from ccmsat.runs.totals import Totals
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.registry import STRATEGIES, require_served, search_for
from ccmsat.solvers.options import SearchOptions

_MAX_SIZES = 10_000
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


def smallest_first(lengths: Collection[int], ks: Collection[int], ps: Collection[int]) -> list[Size]:
    """All sizes, by their number of matrices p^(N K)."""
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
