"""The library's entry point to an audit. It loads numba only when it is called."""

import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from typing import Any

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import whole_number
from ccmsat.checks.audit.report import Audit
from ccmsat.clock import Deadline
from ccmsat.disk.textfile import as_paths
from ccmsat.errors import require_choice
from ccmsat.formats.files import PathLike
from ccmsat.formats.read.hints import Hints
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.options import job_count

DEFAULT_SECONDS = 60


def audit(
    source: PathLike | Iterable[PathLike] | Enumeration | Iterable[Matrix],
    p: int | None = None,
    *,
    n: int | None = None,
    k: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
    seed: int = 0,
    jobs: int | None = None,
    progress: Callable[[float, str], None] | None = None,
    **reading: Any,
) -> Audit:
    """Check that a list holds every class of its size exactly once.

    Args:
        source: Paths of files or run folders, an `Enumeration`, or matrices.
        p: The number of phases, if the list does not state it.
        n: The length, which an empty list needs.
        k: The number of codes, which an empty list needs.
        time_limit: The seconds for the count. If that is too little, the count is a sample.
        seed: Chooses the sample.
        jobs: The number of threads; by default the usable cores.
        progress: Called often with the fraction done and the stage in words.
        **reading: The options of `read_matrices`.

    Returns:
        An `Audit`. Only its status `complete` is a proof.

    Raises:
        InputError: If a file cannot be read, or the matrices differ in size.
        TooLargeError: If the size is past a limit.
        RunError: If a run folder is unfinished, or keeps no classes.
        UndecidedError: If a search that is audited runs out of time.

    >>> from ccmsat import enumerate_ccms
    >>> print(audit(enumerate_ccms(4, 4)))
    4-phase 4 x 4: complete: 24 classes, whose orbits hold all 4300800 CCMs, counted afresh
    """
    from ccmsat.checks.audit import sources
    from ccmsat.checks.audit.auditor import Effort

    seconds, stated = Deadline.after(time_limit).left, sources.Stated(n, k, p)
    effort = Effort(seconds, whole_number("the seed", seed, 0), job_count(jobs), progress or (lambda *_: None))
    for name in reading:
        require_choice("option", name, [field.name for field in fields(Hints) if field.compare])
    if isinstance(source, Enumeration):
        return sources.audit_run(source, stated, effort)
    items = list(source) if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    if not (items and isinstance(items[0], str | os.PathLike)):
        return sources.audit_matrices(items, stated, effort)
    if (paths := as_paths(items))[0].is_dir():
        return sources.audit_folders(paths, stated, effort)
    return sources.audit_files(paths, stated, Hints(p, **reading), effort)
