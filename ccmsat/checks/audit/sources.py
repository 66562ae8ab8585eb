"""Auditing a file, a run folder or a search under way."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from math import lcm
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.matrix import as_matrix
from ccmsat.algebra.size import Size
from ccmsat.checks.audit.auditor import Auditor, Effort
from ccmsat.checks.audit.listing import Piece
from ccmsat.checks.audit.report import Audit
from ccmsat.errors import InputError, RunError, UndecidedError
from ccmsat.formats.files import announced, stacks_of
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.interpret import INFERRED, Reading
from ccmsat.formats.read.stack import Stack
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.merge import MergedSource

_CHECKING = "checking the list"
_ENTRIES_AT_ONCE = 1 << 19
_log = logging.getLogger("ccmsat")


class Stated(NamedTuple):
    """What the user says of the size."""

    n: int | None
    k: int | None
    p: int | None

    def size(self, seen: Size | None) -> Size:
        """The size, filled in from that of the first matrix, if there is one."""
        if seen is None and None in self:
            raise InputError("the list is empty; give -n, -k and -p to audit that there is no CCM")
        given = {name: value for name, value in self._asdict().items() if value is not None}
        return replace(seen, **given) if seen else Size(**given)


class _MorePhasesError(InputError):
    """A later matrix needs more phases than the first. The argument after the message is a p for both."""


def _of_batches(batches: Iterable[Batch]) -> Iterator[Piece]:
    done = 0
    for batch in batches:
        step = max(1, _ENTRIES_AT_ONCE // (batch.size.n * batch.size.k))
        for start in range(0, len(batch), step):
            exponents, fixing = batch.exponents[start : start + step], batch.fixing[start : start + step]
            yield Piece(exponents, done + 1 + np.arange(len(fixing)), fixing=fixing)
            done += len(fixing)


def _of_stacks(stacks: Iterable[Stack], size: Size, by_line: bool) -> Iterator[Piece]:
    done = 0
    for stack in stacks:
        exponents, p = stack.roots()
        if stack.first.shape != (size.n, size.k):
            raise InputError(f"{stack.first.name}: this matrix is not {size.n} x {size.k}; audit one size at a time")
        if size.p % p:
            raise _MorePhasesError(
                f"{stack.first.name}: this matrix has {p} phases, the first {size.p}; give -p", lcm(p, size.p)
            )
        places = np.array(stack.lines) if by_line else done + 1 + np.arange(len(stack))
        yield Piece(exponents if p == size.p else exponents.astype(np.int64) * (size.p // p), places, stack.orbit_sizes)
        done += len(stack)


def audit_batches(batches: Iterable[Batch], size: Size, effort: Effort) -> Auditor:
    """An auditor that has gone through a search's classes."""
    auditor = Auditor(size, effort)
    auditor.check(_of_batches(batches), "class")
    return auditor


def require_whole(run: Enumeration) -> None:
    """Refuse a search that would not list each class once."""
    if not run.lists_every_class:
        raise InputError("an audit needs the whole list of classes, each once; drop --limit, --shard and --all")


def audit_run(run: Enumeration, stated: Stated, effort: Effort, run_dir: Path | None = None) -> Audit:
    require_whole(run)
    if stated.size(size := run.totals.size) != size:
        raise InputError(f"this is a search of {size}; drop the other size")
    auditor = audit_batches(run.batches(), size, effort)
    if not run.totals.complete:
        raise UndecidedError(str(run.totals))
    return auditor.conclude(effort.seconds, run_dir)


def audit_folders(paths: list[Path], stated: Stated, effort: Effort) -> Audit:
    if not (merged := MergedSource(paths)).listing:
        raise RunError(f"{paths[0]} holds counts only; search again with --audit, in a new folder")
    run = merged.enumeration(lambda fraction, _: effort.progress(fraction, _CHECKING))
    return audit_run(run, stated, effort, paths[0])


def _doubt_phases(paths: list[Path], size: Size) -> None:
    """A list over more phases starts with matrices that need few. Cut after those, it can be complete for fewer."""
    doubt = f"{size.p} phases are only the fewest that fit, and the list may be the start of one with more; give -p"
    if cut := [path for path in paths if ".partial" in path.suffixes]:
        raise InputError(f"{cut[0]} comes from a run that was cut short: {doubt}")
    _log.info("%s to be sure", doubt)


def audit_files(paths: list[Path], stated: Stated, hints: Hints, effort: Effort) -> Audit:
    hints = replace(hints, p=stated.p, shape=(stated.n, stated.k), may_be_empty=True)
    stacks = announced(stacks_of(paths, hints, progress=lambda done: effort.progress(done, _CHECKING)), _log.info)
    start = list(islice(stacks, 1))
    size = stated.size(start[0].first.matrix.size if start else None)
    by_line = len(paths) == 1 and all(stack.lines[0] for stack in start)
    auditor = Auditor(size, effort)
    try:
        auditor.check(_of_stacks(chain(start, stacks), size, by_line), "line" if by_line else "matrix")
    except _MorePhasesError as error:
        if not all(path.is_file() for path in paths):
            raise InputError(error.args[0]) from None
        return audit_files(paths, stated._replace(p=error.args[1]), hints, effort)
    outcome = auditor.conclude(effort.seconds)
    if outcome.complete and start and INFERRED in start[0].first.how:
        _doubt_phases(paths, size)
    return outcome


def audit_matrices(items: list[Any], stated: Stated, effort: Effort) -> Audit:
    found = [as_matrix(item.content if isinstance(item, Reading) else item) for item in items]
    size = stated.size(replace(found[0].size, p=lcm(*{matrix.p for matrix in found})) if found else None)
    if any((matrix.n, matrix.k) != (size.n, size.k) for matrix in found):
        raise InputError(f"not all matrices are {size.n} x {size.k}; audit one size at a time")
    auditor, exponents = Auditor(size, effort), np.array([matrix.lift(size.p).exponents for matrix in found])
    if found:
        auditor.check([Piece(exponents, 1 + np.arange(len(found)))], "matrix")
    return auditor.conclude(effort.seconds)
