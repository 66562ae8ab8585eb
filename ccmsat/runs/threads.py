"""Running units on threads while the caller stays free to watch the clock and to take Ctrl-C.

The threads are daemons, unlike those of `concurrent.futures`, so a long kernel never holds up an exit.
"""

import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, wait
from typing import TypeVar

from ccmsat.clock import Deadline
from ccmsat.runs.source import Source
from ccmsat.runs.totals import Part

T = TypeVar("T")
Jobs = int | Callable[[], int]
"""A number of threads, or a function that is asked from time to time whether more are wanted."""
_TICK_SECONDS = 0.05
_GRACE_SECONDS = 0.4
_MAX_HELD_BYTES = 64 << 20
_BYTES_PER_PART = 300  # The Python objects around its arrays.


def in_background(function: Callable[[], T]) -> Generator[None, None, T]:
    """Call `function` on a thread, yielding None at every tick until it returns."""
    future: Future[T] = Future()

    def call() -> None:
        try:
            future.set_result(function())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=call, daemon=True).start()
    while not wait([future], _TICK_SECONDS).done:
        yield None
    return future.result()


def done_by(deadline: Deadline, function: Callable[[], object]) -> bool:
    """Call `function` on a thread, and return whether it ends in time. If not, it is left to end by itself."""
    return not any(deadline.passed for _ in in_background(function))


def _bytes(part: Part) -> int:
    if not part.batch:
        return _BYTES_PER_PART
    return _BYTES_PER_PART + part.batch.exponents.nbytes + part.batch.fixing.nbytes


class Pool:
    """Gives the parts of units in the order of the units, whatever the number of threads.

    Threads that run ahead wait once they hold `_MAX_HELD_BYTES`, so memory does not follow the output.
    """

    def __init__(self, source: Source, units: Sequence[int], jobs: Jobs) -> None:
        self._source, self._units, self._jobs = source, units, jobs
        self._queues: list[deque[Part | None]] = [deque() for _ in units]
        self._changed = threading.Condition()
        self._taken = self._head = self._held = 0
        self._stopped = False
        self._error: BaseException | None = None
        self._threads: list[threading.Thread] = []
        self.finished_weight = 0.0
        """With the shares of running units."""
        self.running_weight = 0

    def parts(self) -> Generator[Part | None, None, None]:
        """The parts, and None at every tick without one. Closing this stops the threads."""
        try:
            while self._head < len(self._units):
                self._hire()
                yield self._take()
        finally:
            with self._changed:
                self._stopped = True
                self._changed.notify_all()
            grace = Deadline.after(_GRACE_SECONDS)
            for thread in filter(threading.Thread.is_alive, self._threads):
                thread.join(grace.left)

    def _hire(self) -> None:
        wanted = min(self._jobs() if callable(self._jobs) else self._jobs, len(self._units))
        while len(self._threads) < wanted:
            self._threads.append(threading.Thread(target=self._work, daemon=True))
            self._threads[-1].start()

    def _take(self) -> Part | None:
        queue = self._queues[self._head]
        with self._changed:
            self._changed.wait_for(lambda: queue or self._error, _TICK_SECONDS)
            if self._error:
                raise self._error
            if not queue:
                return None
            if (part := queue.popleft()) is None:
                self._head += 1
            else:
                self._held -= _bytes(part)
            self._changed.notify_all()
            return part

    def _put(self, index: int, part: Part) -> None:
        def has_room() -> bool:
            return self._stopped or self._held < _MAX_HELD_BYTES or (index == self._head and not queue)

        queue = self._queues[index]
        with self._changed:
            self._changed.wait_for(has_room)
            queue.append(part)
            self._held += _bytes(part)
            self._changed.notify_all()

    def _run_unit(self, index: int) -> None:
        weight, left = self._source.split.weights[self._units[index]], 1.0
        with self._changed:
            self.running_weight += weight
        for part in self._source.parts(self._units[index]):
            if self._stopped:
                return
            if share := min(left, part.share):
                with self._changed:
                    self.finished_weight, left = self.finished_weight + share * weight, left - share
            if part.classes or part.tallies:
                self._put(index, part)
        with self._changed:
            self._queues[index].append(None)
            self.finished_weight += left * weight
            self.running_weight -= weight
            self._changed.notify_all()

    def _work(self) -> None:
        try:
            while not self._stopped:
                with self._changed:
                    index, self._taken = self._taken, self._taken + 1
                if index >= len(self._units):
                    return
                self._run_unit(index)
        except BaseException as error:
            with self._changed:
                self._error = self._error or error
                self._changed.notify_all()
