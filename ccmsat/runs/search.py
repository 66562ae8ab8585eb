"""The library's entry points to a search: they choose the method and where it runs."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from contextlib import ExitStack, closing, nullcontext
from typing import Any

from ccmsat.algebra.size import Size
from ccmsat.clock import NEVER, Deadline
from ccmsat.disk.textfile import as_path, as_paths
from ccmsat.errors import InputError
from ccmsat.runs import shards
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.folder import Folder, RecordedSource
from ccmsat.runs.merge import MergedSource
from ccmsat.runs.options import RunOptions, SearchProgress, job_count
from ccmsat.runs.source import LocalSource, Source
from ccmsat.runs.threads import Jobs
from ccmsat.runs.totals import Totals
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.registry import require_served
from ccmsat.solvers.options import PathLike, SearchOptions


def enumeration_of(size: Size, options: SearchOptions, run: RunOptions) -> Enumeration:
    """The lazy enumeration of a size, by the enumerator that the `options` choose."""
    method, threads = Method.choose(options), job_count(run.jobs)
    require_served(method.strategy, size)
    shard = None if run.shard is None else shards.checked(run.shard)
    if method.proof and (run.run_dir or shard or run.scheduler):
        raise InputError("a proof comes from a single solve, so not with a run folder, shards or a scheduler")
    may_stop_early = bool(run.limit) or Deadline.after(run.time_limit) != NEVER
    # Units must not depend on the limits, or on this machine's memory, once they are stored or shared.
    partial = may_stop_early and not (run.run_dir or shard)
    folder = None if run.run_dir is None else Folder(as_path(run.run_dir, "a run folder"))
    if run.scheduler and run.jobs:
        logging.getLogger("ccmsat").warning(
            "with a scheduler, the workers' threads count and the number of jobs does not"
        )

    def open_source(listing: bool, stack: ExitStack) -> tuple[Source, Jobs]:
        slots: Jobs = threads

        def search(chosen: Method, listing: bool) -> Source:
            nonlocal slots
            if run.scheduler is None:
                return LocalSource(stack.enter_context(closing(chosen.plan(size, partial, threads))), listing)
            from ccmsat.runs.cluster import Cluster, RemoteSource

            cluster = Cluster(run.scheduler)
            stack.callback(cluster.close)
            slots = cluster.slots
            return RemoteSource(cluster, size, chosen.portable(size), listing)

        if folder is None:
            return search(method, listing), slots
        return RecordedSource(folder, size, shard, listing, method, search), slots

    return Enumeration(
        size,
        open_source,
        all_matrices=run.all_matrices,
        limit=run.limit,
        time_limit=run.time_limit,
        shard=shard,
        lock=folder.locked if folder else nullcontext,
        progress=run.progress,
        assumes=method.assumption(size),
    )


def enumerate_ccms(
    n: int,
    k: int,
    p: int = 4,
    *,
    solver: PathLike = "native",
    all_matrices: bool = False,
    limit: int | None = None,
    time_limit: float | Deadline | None = None,
    jobs: int | None = None,
    run_dir: PathLike | None = None,
    shard: shards.Shard | None = None,
    scheduler: str | None = None,
    progress: SearchProgress | None = None,
    **options: Any,
) -> Enumeration:
    """The canonical form of each class of p-phase N x K CCMs, lazily; with `all_matrices`, every CCM.

    The `options` choose the enumerator, as the flags of `ccmsat enumerate` do: `strategy="rows"`, for example.
    `progress` is called often with the fraction done and the totals so far.

    >>> found = enumerate_ccms(3, 2)
    >>> list(found)
    [Matrix([[0, 0], [0, 1], [2, 0]], p=4)]
    >>> print(found.totals)
    4-phase 3 x 2: 1 class, 128 matrices
    """
    run = RunOptions(all_matrices, limit, time_limit, jobs, run_dir, shard, scheduler, progress)
    return enumeration_of(Size(n, k, p), SearchOptions.of(solver=solver, **options), run)


def count_ccms(n: int, k: int, p: int = 4, **options: Any) -> Totals:
    """The totals of `enumerate_ccms` with the same arguments, without building any matrix.

    >>> count_ccms(4, 4).classes
    24
    """
    return enumerate_ccms(n, k, p, **options).count()


def merge_runs(folders: PathLike | Iterable[PathLike]) -> Enumeration:
    """The whole search, replayed in its usual order from the finished run folders of all its shards."""
    return MergedSource(as_paths(folders, "a run folder")).enumeration()
