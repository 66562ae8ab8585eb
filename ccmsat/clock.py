"""Time limits and stopwatches. No other module reads the clock.

>>> Deadline.after(None).passed, Deadline.after(60).share(0.5).left <= 30
(False, True)
"""

from __future__ import annotations

import math
import time
from dataclasses import dataclass
from numbers import Real

from ccmsat.errors import InputError


def require_time_limit(seconds: object) -> None:
    """Refuse anything but a positive number of seconds, or None for no limit."""
    if seconds is not None and (isinstance(seconds, bool) or not isinstance(seconds, Real) or not float(seconds) > 0):
        raise InputError(f"the time limit must be a positive number of seconds, not {seconds!r}")


@dataclass(frozen=True, order=True)
class Deadline:
    """The moment at which time runs out. The earlier of two is the smaller.

    A user's time limit becomes a deadline once, and that is handed to all the work that shares the limit.
    """

    _moment: float = math.inf

    @classmethod
    def after(cls, time_limit: float | Deadline | None) -> Deadline:
        """The deadline of a user's time limit that starts now. A deadline stays as it is."""
        if isinstance(time_limit, Deadline):
            return time_limit
        require_time_limit(time_limit)
        return NEVER if time_limit is None else cls.within(time_limit)

    @classmethod
    def within(cls, seconds: float) -> Deadline:
        """So many seconds from now. With none left, it has passed."""
        return cls(time.monotonic() + seconds)

    @property
    def passed(self) -> bool:
        """Whether time has run out."""
        return time.monotonic() >= self._moment

    @property
    def left(self) -> float:
        """The seconds that remain, 0 or more."""
        return max(0.0, self._moment - time.monotonic())

    def share(self, fraction: float) -> Deadline:
        """The deadline of work that may take this part of the remaining time."""
        return Deadline.within(fraction * self.left)


NEVER = Deadline()


class Stopwatch:
    """Counts seconds from when it is made."""

    def __init__(self) -> None:
        self._started = time.perf_counter()

    @property
    def seconds(self) -> float:
        """The time so far."""
        return time.perf_counter() - self._started


def time_of_day() -> float:
    """Seconds since 1970, which unlike a stopwatch mean the same to another process."""
    return time.time()
