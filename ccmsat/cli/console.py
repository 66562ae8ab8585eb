"""Statuses, messages and the progress bar. Results go to standard output and all else to standard error."""

import sys
from contextlib import suppress
from enum import IntEnum
from typing import Any

import click

_NEW_STAGE = 0.2  # A bar that falls back this far starts afresh.


class Status(IntEnum):
    """The exit statuses, the same for every command."""

    OK = 0
    NO = 1
    REFUSED = 2
    UNDECIDED = 3
    CRASHED = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def say(text: str) -> None:
    """Tell the user something, over the progress bar if one is showing."""
    with suppress(OSError):  # The terminal may have hung up.
        click.echo(("\r\x1b[K" if sys.stderr.isatty() else "") + text, err=True)


def complain(text: str) -> None:
    """Report an error in one line."""
    say("ccmsat: error: " + " ".join(text.split()))


class ProgressBar:
    """Shows the fraction done and the time remaining on a terminal, and nothing in a pipe."""

    def __init__(self) -> None:
        self._bar: Any = None

    def __call__(self, fraction: float, totals: Any) -> None:
        """Follow a search. Its totals name no method until its tables are built."""
        self.show(fraction, f"classes: {totals.classes:,}" if totals.method else "building tables")

    def show(self, fraction: float, note: str = "") -> None:
        """Follow any work."""
        if self._bar is not None and fraction < self._bar.n - _NEW_STAGE:
            self._bar.reset()
        if self._bar is None and sys.stderr.isatty():
            from tqdm import tqdm

            layout = "{percentage:3.0f}%|{bar}| {elapsed} elapsed, {remaining} remaining{postfix}"
            self._bar = tqdm(total=1.0, bar_format=layout, leave=False, delay=0.3, miniters=0, smoothing=0)
        if self._bar is not None:
            self._bar.set_postfix_str(note, refresh=False)
            self._bar.update(min(1.0, fraction) - self._bar.n)

    def make_room(self) -> None:
        """Wipe the bar before results are written to the same terminal."""
        if self._bar is not None and sys.stdout.isatty():
            self._bar.clear()

    def echo(self, line: str) -> None:
        """Print a line of results."""
        self.make_room()
        click.echo(line)

    def close(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
