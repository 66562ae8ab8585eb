"""The options that say how a search is run, whichever enumerator it uses."""

from collections.abc import Callable
from dataclasses import dataclass

from ccmsat.algebra.size import whole_number
from ccmsat.clock import Deadline
from ccmsat.runs.shards import Shard
from ccmsat.runs.totals import Totals
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.options import PathLike

_MAX_JOBS = 1024

SearchProgress = Callable[[float, Totals], None]
"""Called often with the fraction done and the totals so far."""


@dataclass(frozen=True)
class RunOptions:
    """The arguments of `enumerate_ccms` that have these names."""

    all_matrices: bool = False
    limit: int | None = None
    time_limit: float | Deadline | None = None
    jobs: int | None = None
    run_dir: PathLike | None = None
    shard: Shard | None = None
    scheduler: str | None = None
    progress: SearchProgress | None = None


def job_count(jobs: int | None) -> int:
    """The number of threads to use; by default, the usable cores."""
    return usable_cores() if jobs is None else min(_MAX_JOBS, whole_number("the number of jobs", jobs, 1))
