"""Putting the run folders of all shards together."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from copy import copy
from pathlib import Path

from ccmsat.errors import RunError
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.folder import Folder
from ccmsat.runs.manifest import Manifest
from ccmsat.runs.options import SearchProgress
from ccmsat.runs.shards import units_of
from ccmsat.runs.source import Source, Split
from ccmsat.runs.totals import Part
from ccmsat.solvers.machine import usable_cores


def _manifest(path: Path) -> Manifest:
    if not path.is_dir() or (manifest := Folder(path).manifest()) is None:
        raise RunError(f"{path} is no run folder; name one that enumerate --run-dir made")
    return manifest


def _some(names: Sequence[object], total: int) -> str:
    return ", ".join(map(str, names[:20])) + (f" and {total - 20} more" if total > 20 else "")


def _difference(split: Split, other: Split) -> str:
    if split.search == other.search or split.has_units_of(other):
        return "come from different splits of the search"
    return f"were searched by {split.search} and by {other.search}; name one of them for all shards, with --strategy"


class MergedSource:
    """Replays a whole search from its shards. Refuses folders that are not exactly those, finished."""

    def __init__(self, paths: Sequence[Path]) -> None:
        if not paths:
            raise RunError("name at least one run folder")
        runs = [(path, _manifest(path)) for path in paths]
        first = runs[0][1]
        self.size, self.split = first.size, first.split
        self.listing = all(manifest.listing for _, manifest in runs)
        self._require_one_of_each(runs)
        self._homes: dict[int, tuple[Folder, Manifest]] = {}
        for path, manifest in runs:
            if unfinished := Folder(path).unfinished(manifest):
                units = _some(unfinished, len(unfinished))
                raise RunError(f"{path} is unfinished or damaged (units {units}); run its command again")
            self._homes |= dict.fromkeys(units_of(self.split.weights, manifest.shard), (Folder(path), manifest))

    def _require_one_of_each(self, runs: list[tuple[Path, Manifest]]) -> None:
        count = (runs[0][1].shard or (0, 1))[1]
        holders: dict[int, list[str]] = {}
        for path, manifest in runs:
            index, of = manifest.shard or (0, 1)
            if manifest.size != self.size:
                raise RunError(f"{path} holds {manifest.size}, but {runs[0][0]} holds {self.size}")
            if not manifest.split.has_units_of(self.split) or of != count:
                raise RunError(f"{path} and {runs[0][0]} {_difference(manifest.split, self.split)}")
            holders.setdefault(index, []).append(str(path))
        faults = [f"shard {i}/{count} is doubled ({' and '.join(p)})" for i, p in holders.items() if len(p) > 1]
        if missing := [f"{i}/{count}" for i in range(min(count, len(holders) + 20)) if i not in holders]:
            faults.append(f"missing shards: {_some(missing, count - len(holders))}")
        if faults:
            raise RunError("; ".join(faults))

    def enumeration(self, progress: SearchProgress | None = None) -> Enumeration:
        """The whole search, in its usual order."""

        def open_source(listing: bool, _stack: ExitStack) -> tuple[Source, int]:
            if listing and not self.listing:
                raise RunError("these folders hold counts only; add --count")
            source = copy(self)  # Each run has its own, so that counting never strips a listing under way.
            source.listing = listing
            return source, usable_cores()

        return Enumeration(self.size, open_source, progress=progress)

    def parts(self, unit: int) -> Iterator[Part]:
        folder, manifest = self._homes[unit]
        yield folder.read_unit(manifest, unit, self.listing)
