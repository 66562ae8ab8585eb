"""Telling the user of a long run how long it will take, from its pace so far."""

import logging

from ccmsat import kernels
from ccmsat.clock import Deadline, Stopwatch
from ccmsat.words import duration

_WAIT_SECONDS = 20
_LEAST_PACED_SECONDS = 8
_LONG_SECONDS = 600


class Forecast:
    """Speaks once, and only of a run that has ten minutes or more to go. Compiling and replaying set no pace.

    The `advice` ends what it says. Without any it stays silent.
    """

    def __init__(self, deadline: Deadline, advice: str | None) -> None:
        self._deadline, self._advice = deadline, advice
        self._age, self._pace, self._start = Stopwatch(), Stopwatch(), 0.0
        self._has_spoken = self._has_named_tables = False

    def _say(self, text: str) -> None:
        if self._advice is not None:
            logging.getLogger("ccmsat").info("%s%s", text, self._advice)

    def while_planning(self) -> None:
        """Note a tick before the first unit starts."""
        self._pace = Stopwatch()
        if self._age.seconds > _WAIT_SECONDS and self._deadline.left > _LONG_SECONDS and not kernels.compiling:
            if not self._has_named_tables:
                self._say("still building the tables, so the time of this run is not known yet")
            self._has_named_tables = True

    def note(self, done: float, running: float, is_replay: bool) -> None:
        """Note the shares of the work that are done, and that the running units have in all."""
        if kernels.compiling or is_replay:
            self._pace, self._start = Stopwatch(), done
        if self._has_spoken or self._age.seconds < _WAIT_SECONDS or self._pace.seconds < _LEAST_PACED_SECONDS:
            return
        gained = done - self._start
        left = self._pace.seconds * (1 - done) / (gained or running or 1)
        if min(left, self._deadline.left) > _LONG_SECONDS:
            self._has_spoken = True
            self._say(f"at its pace so far, this run needs {'about' if gained else 'more than'} {duration(left)}")
