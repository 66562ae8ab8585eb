"""The outcome of an audit."""

from dataclasses import dataclass
from typing import Any

from ccmsat.algebra.size import Size
from ccmsat.release import stamped
from ccmsat.words import counted, show_as_text

VERSION = 1


@dataclass(frozen=True)
class Audit:
    """What an audit found. Only the status `complete` is a proof."""

    size: Size
    status: str
    """`complete`, `faulty`, `sampled` (no fault found in a sample) or `uncounted` (no slice could be counted)."""
    classes: int
    matrices: int
    """The sum of the listed classes' orbit sizes."""
    counted: int | None = None
    """The number of all CCMs, if the whole count was made."""
    faults: tuple[str, ...] = ()
    share: float = 0.0
    """The share of the slices that was counted."""
    slices: int = 0
    seed: int = 0
    detectable: int | None = None
    """For a sample: a loss of about so many classes is caught with 99 % probability."""
    reason: str | None = None
    """Why nothing was counted."""

    @property
    def complete(self) -> bool:
        """Whether the list is proved to hold every class exactly once."""
        return self.status == "complete"

    def as_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        figures = vars(self) | {"faults": list(self.faults), "complete": self.complete, "version": VERSION}
        return stamped(vars(figures.pop("size")) | figures)

    def _sample_in_words(self) -> str:
        slices = counted(self.slices, "slice")
        covered = f"the list agrees with the count in {slices}, {100 * self.share:.3g} % of all (seed {self.seed})"
        if self.detectable is None or self.detectable > self.classes:
            return f"{covered}; with so few classes, even the loss of as many again could go unseen"
        loss = counted(self.detectable, "class")
        return f"{covered}; a loss of about {loss} or more would be caught with 99 % probability"

    _repr_pretty_ = show_as_text

    def __str__(self) -> str:
        listed = counted(self.classes, "class")
        if self.status == "faulty":
            return "\n".join([*self.faults, f"{self.size}: FAULTY: the {listed} listed are no complete classification"])
        if self.complete:
            return f"{self.size}: complete: {listed}, whose orbits hold all {self.counted} CCMs, counted afresh"
        doubt = self._sample_in_words() if self.status == "sampled" else f"nothing was counted, since {self.reason}"
        sound = f"the list of {listed} has no wrong or repeated matrix, but classes may be missing"
        return f"{self.size}: {self.status}, NOT A PROOF: {sound}; {doubt}"
