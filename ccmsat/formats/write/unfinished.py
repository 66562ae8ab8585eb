"""How `write_matrices` learns that a search which feeds it ran out of time.

A user may pass a search through generators of their own, as in `write_matrices(f(m) for m in search)`. No argument
reaches across those, and the file must still not look whole. So here, and only here, word travels in a context
variable. A search that was handed a `Deadline` never uses it, since its caller reads the totals.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reports: ContextVar[list[str] | None] = ContextVar("reports", default=None)


@contextmanager
def unfinished_searches() -> Iterator[list[str]]:
    """A list that gets the totals, in words, of each search that runs out of time within the block."""
    reports: list[str] = []
    token = _reports.set(reports)
    try:
        yield reports
    finally:
        _reports.reset(token)


def tell_writer(totals: str) -> bool:
    """Report a search that ran out of time; return whether a writer is listening."""
    reports = _reports.get()
    if reports is None:
        return False
    reports.append(totals)
    return True
