"""The lazy enumeration: one stream of classes with its totals, its limits and its progress."""

from __future__ import annotations

import logging
import math
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from dataclasses import replace

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.existence import simple_obstruction
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.orbit import members
from ccmsat.algebra.size import Size, whole_number
from ccmsat.clock import Deadline
from ccmsat.errors import InputError
from ccmsat.formats.write.unfinished import tell_writer
from ccmsat.runs import shards
from ccmsat.runs.forecast import Forecast
from ccmsat.runs.options import SearchProgress
from ccmsat.runs.source import Source
from ccmsat.runs.threads import Jobs, Pool, in_background
from ccmsat.runs.totals import Part, Totals

Opener = Callable[[bool, ExitStack], tuple[Source, Jobs]]
"""Given whether classes are wanted and a stack for clean-up, gives a source and the threads to run it on."""


def _every_member(part: Part) -> Iterator[Part]:
    """The parts that list a part's classes member by member."""
    yield Part(tallies=part.tallies)
    if part.batch:
        for matrix, fixing in zip(part.batch, part.batch.fixing, strict=True):
            for index, exponents in enumerate(members(matrix)):
                batch = Batch(matrix.size, exponents, np.full(len(exponents), fixing))
                yield Part(classes=1 if index == 0 else 0, matrices=len(exponents), batch=batch)


class Enumeration:
    """An iterable of matrices. Each iteration searches afresh, and `totals` follows the latest."""

    def __init__(
        self,
        size: Size,
        opener: Opener,
        *,
        all_matrices: bool = False,
        limit: int | None = None,
        time_limit: float | Deadline | None = None,
        shard: shards.Shard | None = None,
        lock: Callable[[], AbstractContextManager] = nullcontext,
        progress: SearchProgress | None = None,
        assumes: str | None = None,
        advice: str | None = None,
    ) -> None:
        """With `advice`, a run that will take long says so, and adds those words."""
        if progress is not None and not callable(progress):
            raise InputError(f"progress must be a function, not {progress!r}")
        Deadline.after(time_limit)  # A bad limit is refused now, not at the first iteration.
        self._opener, self._all, self._time_limit, self._progress = opener, all_matrices, time_limit, progress
        self._lock, self._advice = lock, advice
        self._limit = None if limit is None else whole_number("the limit", limit, 1)
        self.totals = Totals(size, reason=simple_obstruction(size), shard=shard, assumes=assumes)
        self._blank = replace(self.totals)
        is_one_of_several = shard is not None and shard[1] > 1
        self.lists_every_class = not (all_matrices or limit or is_one_of_several)

    def __iter__(self) -> Iterator[Matrix]:
        with closing(self.batches()) as batches:
            for batch in batches:
                yield from batch

    def batches(self) -> Generator[Batch, None, None]:
        """The same matrices in arrays, which is far quicker when there are millions."""
        with closing(self._counted(listing=True)) as parts:
            yield from (part.batch for part in parts if part.batch)
        owns_the_limit = not isinstance(self._time_limit, Deadline)  # Whoever hands a deadline in reads the totals.
        if self.totals.stopped_by == "time limit" and owns_the_limit and not tell_writer(str(self.totals)):
            logging.getLogger("ccmsat").warning("%s", self.totals)

    def count(self) -> Totals:
        """Run the search for its totals alone."""
        for _ in self._counted(listing=self._limit is not None):
            pass
        return self.totals

    def _counted(self, listing: bool) -> Generator[Part, None, None]:
        """The parts within the limits, added to the totals. Only running out of parts makes those complete."""
        totals = self.totals = replace(self._blank, tallies={})
        deadline, room = Deadline.after(self._time_limit), self._limit or math.inf
        with self._lock(), ExitStack() as stack:
            for fraction, part in stack.enter_context(closing(self._parts(listing, deadline, stack))):
                if part is not None:
                    if part.batch and len(part.batch) > room:
                        part = self._shortened(part, part.batch.head(int(room)))
                    totals.add(part)
                    room -= len(part.batch or ())
                    yield part
                if self._progress:
                    self._progress(fraction, totals)
                if room == 0 or deadline.passed:
                    totals.stopped_by = "limit" if room == 0 else "time limit"
                    return
        totals.complete = True

    def _shortened(self, part: Part, batch: Batch) -> Part:
        if self._all:
            return replace(part, matrices=len(batch), batch=batch)
        return replace(part, classes=len(batch), matrices=batch.matrix_count(), batch=batch)

    def _parts(
        self, listing: bool, deadline: Deadline, stack: ExitStack
    ) -> Generator[tuple[float, Part | None], None, None]:
        """Pairs of the fraction done and a part, or None at each tick without one."""
        ended = threading.Event()
        stack.callback(ended.set)

        def open_source() -> tuple[Source, Jobs]:
            try:
                return self._opener(listing, stack)
            finally:
                if ended.is_set():  # The run gave up waiting, so nobody else will close what was opened.
                    stack.close()

        opening, forecast = in_background(open_source), Forecast(deadline, self._advice)
        while True:
            try:
                forecast.while_planning()
                yield 0.0, next(opening)
            except StopIteration as opened:
                source, jobs = opened.value
                break
        self.totals.search, self.totals.method = source.split.search, source.split.method
        self.totals.assumes = source.split.assumes
        units = shards.units_of(source.split.weights, self.totals.shard)
        pool, weight = Pool(source, units, jobs), max(1, sum(source.split.weights[unit] for unit in units))
        with closing(pool.parts()) as parts:
            for part in parts:
                for piece in _every_member(part) if part is not None and self._all and listing else [part]:
                    done = min(1.0, pool.finished_weight / weight)
                    forecast.note(done, pool.running_weight / weight, part is not None and part.is_replayed)
                    yield done, piece
