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
    """Check that files, finished run folders, a search or some matrices hold every class of their size exactly once.

    The list is always checked whole. The count gets `time_limit` seconds, and is a sample if that is too little.
    `reading` takes the options of `read_matrices`.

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
