"""The native searches by name, and which one a strategy takes.

A *search* is one algorithm with one way of cutting it into units. A *strategy* is the name of a search, or of a rule
that picks one by the size. Nothing here imports numba until a search is planned.

>>> search_for("auto", Size(6, 4, 4)).name, search_for("columns", Size(20, 2, 4)).name
('buckets', 'pair-index')
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from ccmsat.algebra.size import Size
from ccmsat.errors import InputError, TooLargeError
from ccmsat.solvers.plan import Plan

_SHORT_PAIRS = 1 << 30  # Of p^(N-2). Up to here, testing every two halves takes less than planning an index.
_LONG_TRIAD = 16
_LIFTING_FROM = {2: 34, 4: 17}  # The lengths, by p. Shorter pairs are all start-up, of which `interleave` has less.
_BIT_SLICED_FROM = 58  # Below, planning its splits can take longer than all of `lifting`.


@dataclass(frozen=True)
class Search:
    """One entry of the registry."""

    name: str
    family: str
    """What the totals call the `method`. The searches that list columns by their spectra are one family."""
    sizes: str
    """The sizes that it serves, in words. Its plan may still refuse one as too large."""
    serves: Callable[[Size], bool]
    build: Callable[[Size, int], Plan]
    """From a size and a number of threads."""
    exercise: Size | None = None
    """A size that is done at once and runs all its kernels, if that of length 2 does not."""
    older_split_of: str | None = None
    """The search whose algorithm it shares, if it is kept only for its split."""

    @property
    def algorithm(self) -> str:
        """Its name, whatever the split."""
        return self.older_split_of or self.name

    def plan(self, size: Size, jobs: int) -> Plan:
        """The plan for a size that it serves."""
        plan = self.build(size, jobs)
        plan.method, plan.search = self.family, self.name
        return plan

    def small_plan(self, size: Size) -> Plan:
        """A plan that is done at once, and runs the same kernels as the one for this size."""
        return self.plan(self.exercise or Size(2, size.k, size.p), 1)


def _buckets(size: Size, jobs: int) -> Plan:
    from ccmsat.solvers.native.buckets.plan import BucketPlan

    return BucketPlan(size, jobs, slice_triads=True)


def _whole_buckets(size: Size, jobs: int) -> Plan:
    from ccmsat.solvers.native.buckets.plan import BucketPlan

    return BucketPlan(size, jobs, slice_triads=False)


def _interleave(size: Size, _jobs: int) -> Plan:
    from ccmsat.solvers.native.interleave.plan import InterleavePlan

    return InterleavePlan(size)


def _pair_index(size: Size, jobs: int) -> Plan:
    from ccmsat.solvers.native.pair_index.plan import PairIndexPlan

    return PairIndexPlan(size, jobs)


def _triad_index(size: Size, jobs: int) -> Plan:
    from ccmsat.solvers.native.triad_index.plan import TriadIndexPlan

    return TriadIndexPlan(size, jobs)


def _lifting(size: Size, _jobs: int) -> Plan:
    if size.p == 2:
        from ccmsat.solvers.native.lifting.binary.plan import BinaryPlan

        return BinaryPlan(size)
    from ccmsat.solvers.native.lifting.quaternary.plan import QuaternaryPlan

    return QuaternaryPlan(size)


def _lifting_sums(size: Size, _jobs: int) -> Plan:
    from ccmsat.solvers.native.lifting.quaternary.plan import QuaternaryPlan

    return QuaternaryPlan(size, with_sums=True)


def _bit_sliced(size: Size, _jobs: int) -> Plan:
    from ccmsat.solvers.native.bitsliced.plan import plan_for

    return plan_for(size)


def _rows(size: Size, _jobs: int) -> Plan:
    from ccmsat.solvers.native.rows.plan import RowPlan

    return RowPlan(size)


SEARCHES = {
    search.name: search
    for search in (
        Search("buckets", "columns", "K >= 3", lambda size: size.k >= 3, _buckets),
        Search("whole-buckets", "columns", "K = 3", lambda size: size.k == 3, _whole_buckets, older_split_of="buckets"),
        Search("interleave", "columns", "K = 2", lambda size: size.k == 2, _interleave),
        Search("pair-index", "columns", "K = 2", lambda size: size.k == 2, _pair_index, Size(16, 2, 4)),
        Search(
            "triad-index",
            "columns",
            "K = 3 with p = 3 or 6",
            lambda size: size.k == 3 and size.p in (3, 6),
            _triad_index,
            Size(8, 3, 3),
        ),
        Search("lifting", "lifting", "K = 2 with p = 2 or 4", lambda size: size.k == 2 and size.p in (2, 4), _lifting),
        Search(
            "lifting-sums",
            "lifting",
            "K = 2 with p = 4 and N a multiple of 8",
            lambda size: (size.k, size.p) == (2, 4) and size.n % 8 == 0,
            _lifting_sums,
            Size(8, 2, 4),
        ),
        Search(
            "bit-sliced",
            "lifting",
            "K = 2 with p = 2",
            lambda size: (size.k, size.p) == (2, 2),
            _bit_sliced,
            Size(20, 2, 2),
        ),
        Search("rows", "rows", "every size", lambda _: True, _rows),
    )
}


def _fastest_by_columns(size: Size) -> str:
    if size.k == 2:
        return "pair-index" if size.p ** (size.n - 2) > _SHORT_PAIRS else "interleave"
    if (size.k, size.p) == (3, 3) and size.n >= _LONG_TRIAD:
        return "triad-index"
    return "buckets"


def _as_in_release_0_1(size: Size) -> str:
    return {2: "interleave", 3: "whole-buckets"}.get(size.k, "buckets")


def _fastest(size: Size) -> str:
    if SEARCHES["bit-sliced"].serves(size) and size.n >= _BIT_SLICED_FROM:
        return "bit-sliced"
    if SEARCHES["lifting"].serves(size) and size.n >= _LIFTING_FROM[size.p]:
        return "lifting-sums" if SEARCHES["lifting-sums"].serves(size) else "lifting"
    return _fastest_by_columns(size)


_RULES = {"auto": _fastest, "columns": _fastest_by_columns, "columns-v1": _as_in_release_0_1}
STRATEGIES = (*_RULES, *SEARCHES)


def require_served(strategy: str, size: Size) -> None:
    """Refuse a search that was named for a size that it does not serve."""
    if (search := SEARCHES.get(strategy)) and not search.serves(size):
        others = ", ".join(name for name, other in SEARCHES.items() if other.serves(size))
        raise InputError(f"the search {strategy} serves {search.sizes}, not {size}; use auto or one of: {others}")


def search_for(strategy: str, size: Size) -> Search:
    """The search that a strategy takes for a size."""
    return SEARCHES[_RULES[strategy](size) if strategy in _RULES else strategy]


def can_resume(strategy: str, name: str) -> bool:
    """Whether a run that the search `name` began may go on, with that search, under a strategy."""
    if (search := SEARCHES.get(name)) is None:
        return False
    if strategy == "auto":
        return search.family != "rows"
    if strategy in _RULES:
        return search.family == "columns"
    return search.algorithm == SEARCHES[strategy].algorithm


def native_plan(size: Size, strategy: str, partial: bool, jobs: int) -> Plan:
    """The plan for a strategy. For a `partial` run, `auto` takes rows if its first choice cannot fit."""
    try:
        return search_for(strategy, size).plan(size, jobs)
    except TooLargeError as error:
        if strategy == "auto" and partial:
            with suppress(TooLargeError):
                plan = SEARCHES["rows"].plan(size, jobs)
                logging.getLogger("ccmsat").info("%s; searching by rows instead, which is far slower", error)
                return plan
        raise
