"""Choosing between the native searches."""

import logging
from contextlib import suppress

from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.solvers.plan import Plan

_SHORT_PAIRS = 1 << 30  # Of p^(N-2). Up to here, testing every two halves takes less than planning an index.
_LONG_TRIAD = 16
_EXERCISES = {2: Size(16, 2, 4), 3: Size(8, 3, 3)}


def _rows(size: Size) -> Plan:
    from ccmsat.solvers.native.rows.plan import RowPlan

    return RowPlan(size)


def _by_buckets(size: Size, strategy: str, jobs: int) -> Plan:
    """The column search without an index."""
    if size.k == 2:
        from ccmsat.solvers.native.interleave.plan import InterleavePlan

        return InterleavePlan(size)
    from ccmsat.solvers.native.buckets.plan import BucketPlan

    return BucketPlan(size, jobs, as_version_1=strategy == "columns-v1")


def _by_bitmap(size: Size, jobs: int) -> Plan:
    if size.k == 2:
        from ccmsat.solvers.native.pair_index.plan import PairIndexPlan

        return PairIndexPlan(size, jobs)
    from ccmsat.solvers.native.triad_index.plan import TriadIndexPlan

    return TriadIndexPlan(size, jobs)


def _takes_bitmap(size: Size, strategy: str) -> bool:
    """Whether the size is long enough for an index to pay."""
    if size.k == 2:
        long = size.p ** (size.n - 2) > _SHORT_PAIRS
    else:
        long = (size.k, size.p) == (3, 3) and size.n >= _LONG_TRIAD
    return long and strategy in ("auto", "columns")


def small_plan(size: Size, strategy: str) -> Plan:
    """A plan that is done at once, and runs the same kernels as the one for this size."""
    if _takes_bitmap(size, strategy):
        return _by_bitmap(_EXERCISES[size.k], 1)
    return native_plan(Size(2, size.k, size.p), strategy, False, 1)


def native_plan(size: Size, strategy: str, partial: bool, jobs: int) -> Plan:
    """The plan for a strategy. `auto` takes columns, and for a `partial` run rows if the table cannot fit."""
    if strategy == "rows":
        return _rows(size)
    try:
        return _by_bitmap(size, jobs) if _takes_bitmap(size, strategy) else _by_buckets(size, strategy, jobs)
    except TooLargeError as error:
        if strategy == "auto" and partial:
            with suppress(TooLargeError):
                plan = _rows(size)
                logging.getLogger("ccmsat").info("%s; searching by rows instead, which is far slower", error)
                return plan
        raise
