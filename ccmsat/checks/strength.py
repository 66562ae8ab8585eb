"""The *strength* of symmetry breaks: how many solutions a class keeps, on average. The fewer, the stronger."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.checks.survivors import Survivors, watching
from ccmsat.clock import Deadline
from ccmsat.encodings.model import Model
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import TooLargeError
from ccmsat.words import counted

_SAMPLE = 2000
_ENOUGH_STARTS, _MOST_STARTS = 3_000_000, 30_000_000


@dataclass(frozen=True)
class Strength:
    """A measured strength. It is exact if all classes were `sampled`."""

    size: Size
    solutions_per_class: float
    default: float
    """The same for the default breaks, on the same classes."""
    sampled: int
    classes: int

    def __str__(self) -> str:
        which = f"a sample of {self.sampled} of the" if self.sampled < self.classes else "the"
        noun = "solution" if self.solutions_per_class == 1 else "solutions"
        figures = f"{self.solutions_per_class:.6g} {noun} a class, against {self.default:.6g} by default"
        return f"strength: {figures}, over {which} {counted(self.classes, 'class')} of {self.size}"


class _Budget:
    """A tick that also gives up on breaks so weak that a few orbits are too much."""

    def __init__(self, deadline: Deadline) -> None:
        self.spent, self._watch = 0, watching(deadline)

    def __call__(self, tested: int) -> None:
        self._watch(tested)
        self.spent += tested
        if self.spent > _MOST_STARTS:
            raise TooLargeError("the classes keep too many members to count")


def _sampled(arrays: Iterator[np.ndarray], size: Size) -> tuple[np.ndarray, int]:
    """Up to `_SAMPLE` of the forms, in random order, and the number of all."""
    rng, count = np.random.default_rng(0), 0
    sample, keys = np.empty((0, size.n, size.k), np.uint8), np.empty(0)
    for forms in arrays:
        sample, keys = np.concatenate([sample, forms]), np.append(keys, rng.random(len(forms)))
        kept = np.argsort(keys)[:_SAMPLE]
        sample, keys, count = sample[kept], keys[kept], count + len(forms)
    return sample, count


def strength_of(model: Model, forms: Iterator[np.ndarray], deadline: Deadline) -> Strength | None:
    """Count the survivors of a seeded sample, in growing groups, until enough work is done. None without a class."""
    sample, classes = _sampled(forms, model.size)
    if not classes:
        return None
    tick, counts = _Budget(deadline), np.empty(0, np.int64)
    while len(counts) < len(sample) and tick.spent < _ENOUGH_STARTS:
        counts = np.append(counts, Survivors(model, sample[len(counts) : 1 + 4 * len(counts)]).counts(tick))
    default = Survivors(Recipe().breaks_on(model.size), sample[: len(counts)]).counts(watching(deadline))
    return Strength(model.size, float(counts.mean()), float(default.mean()), len(counts), classes)
