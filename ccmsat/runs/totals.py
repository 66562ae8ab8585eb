"""What a run has counted."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.release import stamped
from ccmsat.words import counted, show_as_text, tallied

VERSION = 1


@dataclass(frozen=True)
class Part:
    """A piece of a unit's result: its counts, and unless the run only counts, its classes."""

    classes: int = 0
    matrices: int = 0
    tallies: dict[str, int] = field(default_factory=dict)
    batch: Batch | None = None
    share: float = 0.0
    """As in `Batch`. It is not stored."""
    is_replayed: bool = False
    """Whether it comes from a run folder."""

    @classmethod
    def of(cls, batch: Batch, listing: bool) -> Part:
        """Count a batch. With `listing`, also spell its exponents out, which is work for the calling thread."""
        if not len(batch):
            return cls(tallies=batch.tallies, share=batch.share)
        kept = Batch(batch.size, batch.exponents, batch.fixing) if listing else None
        return cls(len(batch), batch.matrix_count(), batch.tallies, kept, batch.share)


@dataclass
class Totals:
    """The counts so far. They are final only if `complete`."""

    size: Size
    classes: int = 0
    matrices: int = 0
    """The number of CCMs in those classes; when every CCM is listed, the number listed."""
    complete: bool = False
    method: str | None = None
    """The family of the `search`: columns, lifting, rows, cpsat, sat, or none if none was needed."""
    tallies: dict[str, int] = field(default_factory=dict)
    """Counts on the way: `solutions` from the solvers, `candidates` from rows, and each stage's from lifting."""
    stopped_by: str | None = None
    """`limit` or `time limit`, if one of them ended the run."""
    reason: str | None = None
    """Why no CCM of this size can exist, if that is known without a search."""
    shard: tuple[int, int] | None = None
    """(I, M) if these are the totals of that shard alone."""
    assumes: str | None = None
    """What the counts rest on that ccmsat has not checked, such as a custom break."""
    search: str | None = None
    """The search that ran, by the name that `strategy` or `solver` takes."""

    def add(self, part: Part) -> None:
        """Count a part in."""
        self.classes += part.classes
        self.matrices += part.matrices
        for name, count in part.tallies.items():
            self.tallies[name] = self.tallies.get(name, 0) + count

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        notes = {
            "method": self.method,
            "search": self.search,
            "shard": self.shard and "{}/{}".format(*self.shard),
            "stopped_by": self.stopped_by,
            "reason": self.reason,
            "assumes": self.assumes,
        }
        counts = {"classes": self.classes, "matrices": self.matrices, "complete": self.complete, **self.tallies}
        return stamped({**vars(self.size), **counts, **{k: v for k, v in notes.items() if v}, "version": VERSION})

    _repr_pretty_ = show_as_text

    def __str__(self) -> str:
        tallies = (tallied(count, name) for name, count in self.tallies.items())
        text = ", ".join([counted(self.classes, "class"), counted(self.matrices, "matrix"), *tallies])
        if not self.complete:
            cause = f"by the {self.stopped_by}" if self.stopped_by else "early"
            text += f" so far; INCOMPLETE, stopped {cause}"
        if self.assumes:
            text += f"; this assumes that {self.assumes}"
        scope = ", shard {}/{} only".format(*self.shard) if self.shard else ""
        return f"{self.size}{scope}: {text}" + (f" ({self.reason})" if self.reason else "")
