"""Run folders: a manifest and one record for each finished unit, so that a run resumes after any crash."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ccmsat import __version__
from ccmsat.algebra.size import Size
from ccmsat.encodings.proofs import has_unit
from ccmsat.errors import RunError
from ccmsat.runs import records
from ccmsat.runs.manifest import Manifest
from ccmsat.runs.shards import Shard, units_of
from ccmsat.runs.source import Source
from ccmsat.runs.totals import Part
from ccmsat.solvers.method import Method

_MANIFEST, _LOCK, AUDIT = "manifest", "lock", "audit"
_log = logging.getLogger("ccmsat")


def describe(size: Size, shard: Shard | None) -> str:
    """A run's size and shard in words."""
    return f"{size}" + (", shard {}/{}".format(*shard) if shard else "")


def is_own_file(name: str) -> bool:
    """Whether a run folder keeps a file of this name."""
    return name in (_MANIFEST, _LOCK, AUDIT) or name.startswith("unit-")


class Folder:
    """The files of one run."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._held, self._writing = False, threading.Lock()

    def write(self, name: str, header: dict[str, Any], payload: bytes = b"") -> None:
        """Write one of the folder's records. Refuses unless this very object holds the lock.

        Threads that a run has abandoned may live on, and by then the folder may be another run's.
        """
        with self._writing:
            if not self._held:
                raise RunError(f"the run in {self.path} has ended")
            try:
                records.write_record(self.path / name, header, payload)
            except OSError as error:
                raise RunError(f"cannot write to {self.path}: {error.strerror}; the same command resumes") from None

    def manifest(self) -> Manifest | None:
        """The manifest, or None if there is none yet."""
        path = self.path / _MANIFEST
        if (record := records.read_record(path)) is None:
            if path.exists():
                raise RunError(f"{path} is damaged; delete that file alone and run again to keep the finished units")
            return None
        return Manifest.from_header(record[0])

    def write_manifest(self, manifest: Manifest) -> None:
        """Record what this is a run of."""
        self.write(_MANIFEST, manifest.as_header())

    def unit_path(self, unit: int) -> Path:
        """Where a unit's record lies."""
        return self.path / f"unit-{unit:05}"

    def _record(self, manifest: Manifest, unit: int) -> tuple[dict, bytes] | None:
        record = records.read_record(self.unit_path(unit))
        if record is None or (record[0]["fingerprint"], record[0]["unit"]) != (manifest.split.fingerprint, unit):
            return None
        header, payload = record
        lacks_its_classes = manifest.listing and header["classes"] > 0 and not payload
        return None if lacks_its_classes else record

    def unfinished(self, manifest: Manifest) -> list[int]:
        """The units whose record is missing, damaged or out of place."""
        return [u for u in units_of(manifest.split.weights, manifest.shard) if not self._record(manifest, u)]

    def read_unit(self, manifest: Manifest, unit: int, listing: bool) -> Part:
        """A finished unit."""
        if (record := self._record(manifest, unit)) is None:
            raise RunError(f"{self.unit_path(unit)} changed during the run")
        return records.unpack(manifest.size, record[0], record[1] if listing else b"")

    def write_unit(self, manifest: Manifest, unit: int, parts: list[Part]) -> None:
        """Record a finished unit."""
        counts, payload = records.pack(manifest.size, parts)
        header = {"fingerprint": manifest.split.fingerprint, "unit": unit, **counts}
        self.write(self.unit_path(unit).name, header, payload)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Create the folder and hold it for this run. A crash lets it go too."""
        from filelock import FileLock, Timeout

        self.path.mkdir(parents=True, exist_ok=True)
        names = {path.name for path in self.path.iterdir()}
        if _MANIFEST not in names and any(not (is_own_file(n) or n.startswith(".")) for n in names):
            raise RunError(f"{self.path} holds other files and is no run folder; name a new or empty folder")
        lock = FileLock(self.path / _LOCK, thread_local=False)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise RunError(f"{self.path} is in use by a live run") from None
        try:
            for draft in [*self.path.glob(".unit-*.tmp"), *self.path.glob(f".{_MANIFEST}.*.tmp")]:
                draft.unlink()
            self._held = True
            yield
        finally:
            with self._writing:
                self._held = False
            lock.release()


class RecordedSource:
    """Replays the units that a folder holds, and records the others as they finish."""

    def __init__(
        self,
        folder: Folder,
        size: Size,
        shard: Shard | None,
        listing: bool,
        method: Method,
        search: Callable[[Method, bool], Source],
    ) -> None:
        """`search` makes the real source from a method, listing or not. A finished folder opens without it."""
        self._folder, self._listing = folder, listing
        manifest = folder.manifest()
        if manifest is None:
            self._source = search(method, listing)
            manifest = Manifest(size, shard, listing, self._source.split)
            folder.write_manifest(manifest)
            self._unfinished = set(folder.unfinished(manifest))
        else:
            method = self._resuming(manifest, size, shard, method)
            self._unfinished = set(folder.unfinished(manifest))
            if method.proof:
                units = units_of(manifest.split.weights, shard)
                self._unfinished |= {unit for unit in units if not has_unit(method.proof, unit)}
            if self._unfinished:
                self._source = search(method, manifest.listing)
                if self._source.split != manifest.split:
                    raise RunError(f"{folder.path} was split into other units than this search; use a new folder")
            self._report(manifest, bool(method.proof))
        self._manifest, self.split = manifest, manifest.split

    def _resuming(self, manifest: Manifest, size: Size, shard: Shard | None, method: Method) -> Method:
        """The method that began the folder. Refuses a folder that holds another run than the one asked for."""
        path = self._folder.path
        if (manifest.size, manifest.shard) != (size, shard):
            raise RunError(
                f"{path} holds a run of {describe(manifest.size, manifest.shard)}, not of {describe(size, shard)}"
            )
        if (resuming := method.resuming(manifest.split.search)) is None:
            raise RunError(f"{path} holds a run by {manifest.split.search}, not by {method.name}")
        if manifest.split.formula != method.formula(size):
            raise RunError(f"{path} holds a run under other breaks or cubes; use a new folder")
        if self._listing and not manifest.listing:
            raise RunError(f"{path} holds counts only; add --count, or use a new folder to list the classes")
        return resuming

    def _report(self, manifest: Manifest, proving: bool) -> None:
        total = len(units_of(manifest.split.weights, manifest.shard))
        damaged = sum(self._folder.unit_path(unit).exists() for unit in self._unfinished)
        redo = f"; {damaged} damaged{' or unproved' * proving}, to be redone" if damaged else ""
        origin = (
            "" if manifest.release == __version__ else f", begun by ccmsat {manifest.release or '0.2.0 or earlier'}"
        )
        done = total - len(self._unfinished)
        _log.info("resuming %s%s: %d of %d units are done%s", self._folder.path, origin, done, total, redo)

    def parts(self, unit: int) -> Iterator[Part]:
        if unit not in self._unfinished:
            yield self._folder.read_unit(self._manifest, unit, self._listing)
            return
        parts = []
        for part in self._source.parts(unit):
            parts.append(part)
            yield part
        self._folder.write_unit(self._manifest, unit, parts)
