"""What the plans of both alphabets share: units that are plain ranges of guesses."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.errors import RunError
from ccmsat.solvers.plan import Plan

_UNIT_BITS = 10  # Stored runs depend on both figures.
_LEAST_GUESS_BITS = 9


class Found(NamedTuple):
    """What some guesses gave."""

    pairs: np.ndarray
    """Pairs x N x 2 exponents. A class may come several times, but only from one unit."""
    tallies: dict[str, int]
    """How many solutions each stage had."""
    guesses: float = 0.0
    """How many guesses this ends, if that is known."""


class Part(NamedTuple):
    """2^`bits` guesses that are searched alike."""

    bits: int
    search: Callable[[int, int], Iterator[Found]]
    """Searches the guesses from a start up to a stop, yielding often."""
    cost_bits: int = 0
    """A guess is taken to cost 2^`cost_bits` times a plain one."""


class LiftingPlan(Plan):
    """Each part is cut into equal ranges, each about a thousandth of the whole. Nothing else decides a unit."""

    def __init__(self, size: Size) -> None:
        self.size = size
        parts = self._parts()
        total = sum(1 << (part.bits + part.cost_bits) for part in parts)
        unit_bits = max(_LEAST_GUESS_BITS, total.bit_length() - 1 - _UNIT_BITS)
        self._units: list[tuple[int, int, int]] = []
        for number, part in enumerate(parts):
            step = 1 << max(0, min(part.bits, unit_bits - part.cost_bits))
            self._units += [(number, start, start + step) for start in range(0, 1 << part.bits, step)]
        self._searches = [part.search for part in parts]
        costs = [(stop - start) << parts[number].cost_bits for number, start, stop in self._units]
        self.weights = np.array(costs, np.int64)

    @abstractmethod
    def _parts(self) -> Sequence[Part]:
        """Between them they reach every class, each from one guess alone."""

    def layout(self) -> list[np.ndarray]:
        return [np.array(self._units, np.int64)]

    def run(self, unit: int) -> Iterator[Batch]:
        number, start, stop = self._units[unit]
        seen = set[Matrix]()
        for pairs, tallies, guesses in self._searches[number](start, stop):
            classes = {canonical_form(Matrix(pair, self.size.p)) for pair in pairs} - seen
            if not all(map(is_ccm, classes)):
                raise RunError(f"the search of {self.size} gave a matrix that is no CCM; please report this")
            seen |= classes
            yield replace(Batch.of(self.size, sorted(classes), **tallies), share=guesses / (stop - start))


def ranges(start: int, stop: int, step: int) -> Iterator[tuple[int, int]]:
    """A range in pieces of at most `step`."""
    return ((first, min(stop, first + step)) for first in range(start, stop, step))


def bits_of(words: np.ndarray, count: int) -> np.ndarray:
    """Words x `count`: the lowest bits of each word."""
    return (words[:, None] >> np.arange(count)) & 1
