"""What a run folder is a run of, and how every release has stored that."""

from __future__ import annotations

from typing import Any, NamedTuple

from ccmsat import __version__
from ccmsat.algebra.size import Size
from ccmsat.runs.shards import Shard
from ccmsat.runs.source import Split

_FIRST_TRIADS_BY_INDEX = 16  # In edition 2.


class Manifest(NamedTuple):
    """A run's size and shard, and its units."""

    size: Size
    shard: Shard | None
    listing: bool
    """Whether the units hold their classes, not just their counts."""
    split: Split
    release: str | None = __version__
    """The release that began the run. Those before 0.3.0 did not say. Any later one may go on with it."""

    def as_header(self) -> dict[str, Any]:
        """The header of the manifest's record."""
        split = self.split
        return {
            "release": self.release,
            "size": vars(self.size),
            "shard": self.shard,
            "listing": self.listing,
            "search": split.search,
            "split": {"method": split.method, "fingerprint": split.fingerprint, "weights": split.weights},
            "more": {"formula": split.formula, "assumes": split.assumes},
        }

    @classmethod
    def from_header(cls, header: dict[str, Any]) -> Manifest:
        """The manifest in a header of any release."""
        size, stored, more = Size(**header["size"]), header["split"], header.get("more", {})
        search = header.get("search") or _search_of_edition(size, stored["method"], more.get("edition", 1))
        split = Split(search=search, **stored, formula=more.get("formula", ""), assumes=more.get("assumes"))
        return cls(size, header["shard"] and tuple(header["shard"]), header["listing"], split, header.get("release"))


def _search_of_edition(size: Size, method: str, edition: int) -> str:
    """The search behind a manifest that names none. Those told the column searches apart by an *edition*, 1 or 2."""
    if method != "columns":
        return method
    if size.k == 2:
        return "interleave" if edition == 1 else "pair-index"
    if size.k > 3:
        return "buckets"
    if edition == 1:
        return "whole-buckets"
    return "triad-index" if size.p == 3 and size.n >= _FIRST_TRIADS_BY_INDEX else "buckets"
