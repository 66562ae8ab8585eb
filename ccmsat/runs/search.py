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
    method = Method.choose(options)
    method.review([size])
    return enumeration_by(method, size, run)


def _advice(run: RunOptions) -> str | None:
    """What may help a long run. One that stops at a limit of matrices needs none."""
    if run.limit:
        return None
    ways = ["--run-dir DIR lets it stop and resume"] * (not run.run_dir)
    ways += ["--shard I/M splits it among machines"] * (not run.shard and not run.scheduler)
    return f"; {', and '.join(ways)}" if ways else ""


def enumeration_by(method: Method, size: Size, run: RunOptions) -> Enumeration:
    """The same, for a caller who has chosen and reviewed the method."""
    threads = job_count(run.jobs)
    require_served(method.strategy, size)
    shard = None if run.shard is None else shards.checked(run.shard)
    if method.proof and run.scheduler:
        raise InputError("a proof is written on this machine, so not with a scheduler; use shards")
    if method.proof and method.recipe.cubes != "rows" and (run.run_dir or shard):
        raise InputError("this proof comes from a single solve; for a run folder or shards, add --cubes rows")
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
        advice=_advice(run),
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
    """List the canonical form of each class of p-phase N x K CCMs.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        solver: `native`, `sat`, `cpsat`, or a profile's name or path.
        all_matrices: Whether to list every CCM, and not one of each class.
        limit: Stop after so many matrices.
        time_limit: The most seconds to take; None for no limit.
        jobs: The number of threads; by default the usable cores.
        run_dir: A folder in which to save finished work, and from which to resume.
        shard: (I, M), to do only part I of M.
        scheduler: The address of a Dask scheduler.
        progress: Called often with the fraction done and the totals so far.
        **options: `strategy`, `encoding`, `breaks`, `cubes`, `backend`, `cardinality`, `products`, `loop` and
            `proof`, as the flags of `ccmsat enumerate`.

    Returns:
        An `Enumeration`. The search runs, and may raise, while you iterate over it. Its `totals` then say whether
        the list is complete.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If the size is past a limit, or past the free memory.
        RunError: If a run folder, a cluster or a solver fails.

    >>> found = enumerate_ccms(3, 2)
    >>> list(found)
    [Matrix([[0, 0], [0, 1], [2, 0]], p=4)]
    >>> print(found.totals)
    4-phase 3 x 2: 1 class, 128 matrices
    """
    run = RunOptions(all_matrices, limit, time_limit, jobs, run_dir, shard, scheduler, progress)
    return enumeration_of(Size(n, k, p), SearchOptions.of(solver=solver, **options), run)


def count_ccms(n: int, k: int, p: int = 4, **options: Any) -> Totals:
    """Count the classes and the CCMs of a size, without building any matrix.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        **options: The keywords of `enumerate_ccms`.

    Returns:
        The `Totals`. After a time limit their `complete` is False.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If the size is past a limit, or past the free memory.
        RunError: If a run folder, a cluster or a solver fails.

    >>> count_ccms(4, 4).classes
    24
    """
    return enumerate_ccms(n, k, p, **options).count()


def merge_runs(folders: PathLike | Iterable[PathLike]) -> Enumeration:
    """Replay a whole search from its run folders.

    Args:
        folders: One finished run folder, or those of all shards of a run.

    Returns:
        An `Enumeration` in the search's usual order.

    Raises:
        RunError: If a shard is missing, doubled or unfinished, or the folders belong to different runs.
    """
    return MergedSource(as_paths(folders, "a run folder")).enumeration()
