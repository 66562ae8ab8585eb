"""What a Dask worker does for a search: it keeps the tables, and runs units.

A search is named by its pickled size and method.
"""

import hashlib
import logging
import pickle
import threading
import weakref
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from ccmsat import __version__
from ccmsat.clock import Stopwatch
from ccmsat.errors import RunError, TooLargeError
from ccmsat.runs import records
from ccmsat.runs.source import LocalSource, Split
from ccmsat.runs.totals import Part

_IDLE_SECONDS = 600


@cache
def release() -> str:
    """The version, and a digest of the sources, which can differ within one version."""
    sources = (path.read_text("utf-8") for path in sorted(Path(__file__).parent.parent.rglob("*.py")))
    return f"{__version__}+{hashlib.sha256(''.join(sources).encode()).hexdigest()[:8]}"


@dataclass
class _Kept:
    lock: threading.Lock = field(default_factory=threading.Lock)
    source: LocalSource | None = None
    unused_for: Stopwatch = field(default_factory=Stopwatch)


_kept: dict[str, _Kept] = {}


def _evict(but: _Kept, idle: float) -> None:
    for key, other in list(_kept.items()):
        if other is not but and other.source and other.unused_for.seconds >= idle:
            _kept.pop(key, None)


def _source(search: bytes) -> LocalSource:
    """A search's tables, built once. Those of other searches stay until they lie idle or memory runs short."""
    kept = _kept.setdefault(hashlib.sha256(search).hexdigest(), _Kept())
    with kept.lock:
        if kept.source is None:
            size, method = pickle.loads(search)
            _evict(kept, _IDLE_SECONDS)
            try:
                plan = method.plan(size)
            except TooLargeError:
                _evict(kept, 0)
                plan = method.plan(size)
            kept.source = LocalSource(plan, False)
            weakref.finalize(kept.source, plan.close)
            logging.getLogger("distributed.worker").info("ccmsat built the tables for %s", size)
        kept.unused_for = Stopwatch()
        return kept.source


def split(search: bytes) -> Split:
    """How this worker cuts the search."""
    return _source(search).split


def _is_cancelled() -> bool:
    """Whether this thread runs a Dask task that no client wants any more. Dask cannot stop the thread itself."""
    from distributed import get_worker

    try:
        worker = get_worker()
        return worker.state.tasks[worker.get_current_task()].state == "cancelled"
    except (AttributeError, KeyError, ValueError):
        return False


def unit(search: bytes, fingerprint: str, number: int, listing: bool) -> tuple[dict, bytes]:
    """One unit's record."""
    source = _source(search)
    if source.split.fingerprint != fingerprint:
        raise RunError("two workers split the search differently; install the same ccmsat on all of them")
    parts = []
    for batch in source.plan.run(number):
        if _is_cancelled():
            raise RunError("the unit was cancelled")
        if len(batch) or batch.tallies:
            parts.append(Part.of(batch, listing))
    return records.pack(source.plan.size, parts)
