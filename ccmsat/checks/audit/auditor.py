"""Holding a list against the fresh count: all of it if time allows, else the slices that were reached."""

import logging
import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.size import MAX_ENTRIES, Size, require_few_codes
from ccmsat.algebra.symmetry import group_order
from ccmsat.checks.audit.listing import Listing, Piece, check_list
from ccmsat.checks.audit.recount import counter
from ccmsat.checks.audit.recount.slicing import Slicing, halves
from ccmsat.checks.audit.report import Audit
from ccmsat.checks.audit.sidelobes import Inspector, can_sample
from ccmsat.clock import Deadline, Stopwatch
from ccmsat.errors import RunError, TooLargeError, UndecidedError
from ccmsat.kernels.parallel import mapped
from ccmsat.runs.folder import AUDIT, Folder
from ccmsat.runs.records import read_record
from ccmsat.words import counted

AuditProgress = Callable[[float, str], None]
_MISS = 0.01
_BEST_RATE = 2e9  # Halves a second and thread. No machine beats it, so it bounds the slices that a count can reach.
_MAX_SAMPLED = 1 << 18
_SAVE_SECONDS = 10
_WORD = 1 << 64


class Effort(NamedTuple):
    """How an audit is to be run."""

    seconds: float
    """The most that the count may be given."""
    seed: int
    jobs: int
    progress: AuditProgress


class _Ledger:
    """The sums of the slices 1, 2, ..., and the seconds that they took; in a run folder, if there is one."""

    def __init__(self, slicing: Slicing, folder: Folder | None) -> None:
        self._folder, self._name = folder, {"size": vars(slicing.size), "seed": slicing.seed, "prime": slicing.prime}
        record = read_record(folder.path / AUDIT) if folder else None
        self.counts: list[int] = []
        self._earlier = 0.0
        if record and record[0]["slicing"] == self._name:
            self.counts, self._earlier = record[0]["counts"], record[0]["seconds"]
        self._watch, self._next_save = Stopwatch(), Deadline.after(_SAVE_SECONDS)

    def restart_clock(self) -> None:
        """Leave out the time since this run began."""
        self._watch = Stopwatch()

    @property
    def seconds(self) -> float:
        """The time spent on this count, in earlier runs too."""
        return self._earlier + self._watch.seconds

    def add(self, count: int) -> None:
        """Note the next slice."""
        self.counts.append(count)
        if self._next_save.passed:
            self.save()

    def save(self) -> None:
        """Keep what is counted."""
        if self._folder and self.counts:
            self._folder.write(AUDIT, {"slicing": self._name, "counts": self.counts, "seconds": self.seconds})
        self._next_save = Deadline.after(_SAVE_SECONDS)


@contextmanager
def _held(run_dir: Path | None) -> Iterator[Folder | None]:
    """The run folder under its lock; None if it is read-only or in use, so that the count is not kept."""
    with ExitStack() as stack:
        folder = Folder(run_dir) if run_dir and os.access(run_dir, os.W_OK) else None
        try:
            if folder:
                stack.enter_context(folder.locked())
        except (RunError, OSError) as error:
            logging.getLogger("ccmsat").warning("%s; the audit's count is not kept there", error)
            folder = None
        yield folder


class Auditor:
    """Call `check`, and then `conclude`."""

    def __init__(self, size: Size, effort: Effort) -> None:
        seconds, seed, jobs, progress = effort
        require_few_codes(size.k)
        if size.n * size.k > MAX_ENTRIES:
            raise TooLargeError(f"{size} is past an audit's limit of {MAX_ENTRIES:,} entries a matrix")
        self._size, self._seed, self._jobs, self._progress = size, seed, jobs, progress
        self._slicing = Slicing.of(size, seed) if counter.is_sliced(size) else None
        self._reach = 0
        if self._slicing and can_sample(size):
            attainable = seconds * jobs * _BEST_RATE * self._slicing.prime / max(1, halves(size))
            self._reach = int(min(self._slicing.slices - 1, attainable + 1, _MAX_SAMPLED))
        self._inspector = Inspector(size, self._slicing if self._reach else None, self._reach)
        self._listing = Listing()

    def check(self, pieces: Iterable[Piece], noun: str) -> None:
        """Go through the list."""
        self._listing = check_list(pieces, self._size, self._inspector, noun, self._jobs, self._progress)

    def conclude(self, seconds: float, run_dir: Path | None = None) -> Audit:
        """Count for up to `seconds`, going on from the ledger in a run folder, and compare."""
        listing = self._listing
        audit = Audit(self._size, "uncounted", listing.classes, listing.matrices, seed=self._seed)
        if listing.counts:
            totals = ", ".join(f"{kind}: {count}" for kind, count in listing.counts.items())
            return replace(audit, status="faulty", faults=(*listing.faults, f"in all, {totals}"))
        try:
            if self._slicing is None:
                return self._whole(audit, counter.plain_total(self._size, self._ticker(Deadline.within(seconds))))
            with _held(run_dir) as folder:
                counts = self._count(self._slicing, seconds, _Ledger(self._slicing, folder))
        except (TooLargeError, UndecidedError) as error:
            return replace(audit, reason=str(error))
        if len(counts) == self._slicing.slices:
            return self._whole(replace(audit, slices=len(counts)), self._slicing.total(counts))
        if not (counts := counts[: self._reach]):
            return replace(audit, reason="time ran out before a sample was possible")
        return self._sampled(
            replace(audit, slices=len(counts), share=len(counts) / self._slicing.slices), counts, self._slicing.prime
        )

    def _ticker(self, deadline: Deadline) -> Callable[[], None]:
        def tick() -> None:
            self._progress(0.0, "building tables")
            if deadline.passed:
                raise UndecidedError("time ran out while the tables were built")

        return tick

    def _count(self, slicing: Slicing, seconds: float, ledger: _Ledger) -> list[int]:
        if ledger.counts and (len(ledger.counts) == slicing.slices or ledger.seconds > seconds):
            return ledger.counts
        jobs = counter.usable_jobs(self._jobs)
        counter.warm_up(slicing.size)
        ledger.restart_clock()
        count_slice = counter.slice_counter(slicing, jobs, self._ticker(Deadline.within(seconds - ledger.seconds)))
        residues = map(slicing.residue, range(len(ledger.counts) + 1, slicing.slices + 1))
        try:
            for count in mapped(count_slice, residues, jobs):
                ledger.add(count)
                if ledger.seconds > seconds:
                    break
                self._progress(max(len(ledger.counts) / slicing.slices, ledger.seconds / seconds), "counting")
        except TooLargeError:
            if not ledger.counts:
                raise
        finally:
            ledger.save()
        return ledger.counts

    def _whole(self, audit: Audit, total: int) -> Audit:
        audit, missing = replace(audit, counted=total, share=1.0), total - audit.matrices
        if not missing:
            return replace(audit, status="complete")
        least = -(-missing // group_order(self._size))
        fault = f"{missing} of the {total} CCMs are missing, which is at least {counted(least, 'class')}"
        if missing < 0:
            fault = f"the classes hold {-missing} more CCMs than the {total} counted; please report this"
        return replace(audit, status="faulty", faults=(fault,))

    def _sampled(self, audit: Audit, counts: list[int], prime: int) -> Audit:
        choices, members = self._inspector.choices, self._listing.members
        listed = [0] * len(counts) if members is None else members[1:].tolist()
        gaps = [(count * choices - own) % _WORD for count, own in zip(counts, listed, strict=False)]
        if wrong := sum(gap > 0 for gap in gaps):
            missing = sum(gaps) % _WORD // choices * self._size.p**self._size.k
            fault = (
                f"{wrong} of {len(counts)} sampled slices lack {missing} CCMs in all; "
                f"at that rate about {missing * prime / len(counts):.2g} are missing"
            )
            return replace(audit, status="faulty", faults=(fault,))
        weights, touched = np.transpose(self._listing.touched or [(1, 1.0)])
        detectable = math.log(_MISS) / (np.average(touched, weights=weights) * math.log1p(-audit.share))
        return replace(audit, status="sampled", detectable=math.ceil(detectable))
