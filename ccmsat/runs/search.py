"""The library's entry points to a search: they choose the method and where it runs."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from contextlib import ExitStack, closing, nullcontext
from typing import Any

from ccmsat.algebra.size import Size, whole_number
from ccmsat.disk.textfile import as_path, as_paths
from ccmsat.errors import InputError
from ccmsat.runs import shards
from ccmsat.runs.enumeration import Enumeration, SearchProgress
from ccmsat.runs.folder import Folder, RecordedSource
from ccmsat.runs.merge import MergedSource
from ccmsat.runs.source import LocalSource, Source
from ccmsat.runs.threads import Jobs
from ccmsat.runs.totals import Totals
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.method import Method, PathLike

_MAX_JOBS = 1024


def job_count(jobs: int | None) -> int:
    """The number of threads to use; by default, the usable cores."""
    return usable_cores() if jobs is None else min(_MAX_JOBS, whole_number("the number of jobs", jobs, 1))


def enumerate_ccms(
    n: int,
    k: int,
    p: int = 4,
    *,
    solver: PathLike = "native",
    all_matrices: bool = False,
    limit: int | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    run_dir: PathLike | None = None,
    shard: shards.Shard | None = None,
    scheduler: str | None = None,
    progress: SearchProgress | None = None,
    **options: Any,
) -> Enumeration:
    """The canonical form of each class of p-phase N x K CCMs, lazily; with `all_matrices`, every CCM.

    The `options` are `strategy`, `encoding`, `breaks`, `backend`, `cardinality`, `products`, `loop`, `cubes` and
    `proof`. `progress` is called often with the fraction done and the totals so far.

    >>> found = enumerate_ccms(3, 2)
    >>> list(found)
    [Matrix([[0, 0], [0, 1], [2, 0]], p=4)]
    >>> print(found.totals)
    4-phase 3 x 2: 1 class, 128 matrices
    """
    size, method, threads = Size(n, k, p), Method.choose(solver, **options), job_count(jobs)
    shard = None if shard is None else shards.checked(shard)
    if method.proof and (run_dir or shard or scheduler):
        raise InputError("a proof comes from a single solve, so not with a run folder, shards or a scheduler")
    # Units must not depend on the limits, or on this machine's memory, once they are stored or shared.
    partial = bool(limit or time_limit) and not (run_dir or shard)
    folder = None if run_dir is None else Folder(as_path(run_dir, "a run folder"))
    if scheduler and jobs:
        logging.getLogger("ccmsat").warning(
            "with a scheduler, the workers' threads count and the number of jobs does not"
        )

    def open_source(listing: bool, stack: ExitStack) -> tuple[Source, Jobs]:
        slots: Jobs = threads

        def search(listing: bool, edition: int | None = None) -> Source:
            nonlocal slots
            chosen = method.in_edition(edition)
            if scheduler is None:
                return LocalSource(stack.enter_context(closing(chosen.plan(size, partial, threads))), listing)
            from ccmsat.runs.cluster import Cluster, RemoteSource

            cluster = Cluster(scheduler)
            stack.callback(cluster.close)
            slots = cluster.slots
            return RemoteSource(cluster, size, chosen.portable(size), listing)

        if folder is None:
            return search(listing), slots
        name = method.solver if method.solver != "native" else "rows" if method.strategy == "rows" else "columns"
        return RecordedSource(folder, size, shard, listing, (name, method.formula(size)), search), slots

    return Enumeration(
        size,
        open_source,
        all_matrices=all_matrices,
        limit=limit,
        time_limit=time_limit,
        shard=shard,
        lock=folder.locked if folder else nullcontext,
        progress=progress,
        assumes=method.assumption(size),
    )


def count_ccms(n: int, k: int, p: int = 4, **options: Any) -> Totals:
    """The totals of `enumerate_ccms` with the same arguments, without building any matrix.

    >>> count_ccms(4, 4).classes
    24
    """
    return enumerate_ccms(n, k, p, **options).count()


def merge_runs(folders: PathLike | Iterable[PathLike]) -> Enumeration:
    """The whole search, replayed in its usual order from the finished run folders of all its shards."""
    return MergedSource(as_paths(folders, "a run folder")).enumeration()
