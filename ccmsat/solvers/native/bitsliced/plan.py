"""The search `bit-sliced` as a plan. A unit is a range of guesses, of about a thousandth of the work."""

import threading
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.correlation import nonzero_sidelobes
from ccmsat.algebra.size import Size
from ccmsat.errors import RunError
from ccmsat.solvers.native.bitsliced import even
from ccmsat.solvers.native.bitsliced.blocks import block_pairs
from ccmsat.solvers.native.bitsliced.odd import OddSupports
from ccmsat.solvers.native.bitsliced.signs import pairs_on
from ccmsat.solvers.native.bitsliced.splits import Splits, Walk, half_degree
from ccmsat.solvers.native.bitsliced.words import Support
from ccmsat.solvers.plan import Plan

# Stored runs depend on the next five.
_UNITS = 1024
_LEAST_ODD_UNIT, _LEAST_EVEN_UNIT = 1 << 20, 1 << 28
_FEWEST_TRIED, _MOST_TRIED = 12, 20  # The bits of an even guess's subtree.

_ODD_AT_ONCE, _EVEN_AT_ONCE = 1 << 20, 1 << 24
_SUPPORTS_AT_ONCE, _CLASSES_AT_ONCE = 4096, 256


def _least(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Of two arrays of words along the last axis, the lexicographically lesser of each two."""
    at = (first != second).argmax(axis=-1)[..., None]
    return np.where(np.take_along_axis(first <= second, at, axis=-1), first, second)


def _canonical(pairs: np.ndarray) -> np.ndarray:
    """The canonical forms of binary pairs x N x 2, as pairs x 2N. A long list has many members of each class."""
    n, codes, images = pairs.shape[1], pairs.transpose(2, 0, 1), []
    for image in (codes, codes ^ (np.arange(n, dtype=np.uint8) & 1)):
        a, b = _least(image ^ image[..., :1], (image ^ image[..., -1:])[..., ::-1])
        images.append(_least(np.hstack([a, b]), np.hstack([b, a])))
    return _least(*images)


class BitSlicedPlan(Plan):
    """What both parities of n share: from supports to classes."""

    def __init__(self, size: Size) -> None:
        self.size, self._n = size, size.n // 2

    @abstractmethod
    def _pieces(self, unit: int) -> Iterator[tuple[list[Support], int]]:
        """The `supports`, each time with the weight of their guesses."""

    def supports(self, unit: int) -> Iterator[list[Support]]:
        """The supports that a unit owns, a few guesses at a time. For even n the block words are left out."""
        return (supports for supports, _ in self._pieces(unit))

    def _classes(self, pairs: np.ndarray, seen: set[bytes], **tallies: int) -> Batch:
        """Those of some pairs that are new to the unit."""
        if not len(pairs):
            return Batch.of(self.size, (), **tallies)
        new = sorted(set(map(np.ndarray.tobytes, _canonical(pairs))) - seen)
        seen.update(new)
        forms = np.frombuffer(b"".join(new), np.uint8).reshape(-1, 2, self.size.n).transpose(0, 2, 1)
        if len(forms) and nonzero_sidelobes(forms, 2).any():
            raise RunError(f"the search of {self.size} gave a matrix that is no CCM; please report this")
        batch = Batch.canonical(forms, 2)
        return Batch(self.size, batch.exponents, batch.fixing, tallies)

    def run(self, unit: int) -> Iterator[Batch]:
        seen = set[bytes]()
        for supports, weight in self._pieces(unit):
            pairs, families = pairs_on(self._n, supports) if supports else (np.empty(0), 0)
            batch = self._classes(pairs, seen, supports=len(supports), families=families)
            yield replace(batch, share=weight / max(1, self.weights[unit]))


class OddPlan(BitSlicedPlan):
    """For odd n. All guesses cost the same."""

    def __init__(self, size: Size) -> None:
        super().__init__(size)
        self._search = OddSupports(self._n)
        guesses = self._search.guesses
        units = max(1, min(_UNITS, guesses // _LEAST_ODD_UNIT))
        self._cuts = [guesses * unit // units for unit in range(units + 1)]
        self.weights = np.diff(self._cuts)

    def layout(self) -> list[np.ndarray]:
        return [np.array(self._cuts), *self._search.layout()]

    def _pieces(self, unit: int) -> Iterator[tuple[list[Support], int]]:
        start, stop = self._cuts[unit : unit + 2]
        for first in range(start, stop, _ODD_AT_ONCE):
            last = min(stop, first + _ODD_AT_ONCE)
            yield self._search(first, last), last - first


class _Stretch(NamedTuple):
    """The guesses of one walk."""

    walk: Walk
    guess_bits: int
    tried_bits: int
    cost: int
    """Of one guess: its wanted words, weighed by the size of their systems and by how few of them are pruned."""


class EvenPlan(BitSlicedPlan):
    """For even n. The walks' guesses stand in one line, which is cut by their cost. Unit 0 has the block words."""

    def __init__(self, size: Size) -> None:
        super().__init__(size)
        self._splits, self._thread = Splits(self._n), threading.local()
        self._stretches = list(map(self._stretch, self._splits.walks()))
        self._starts = [0, *accumulate(stretch.cost << stretch.guess_bits for stretch in self._stretches)]
        total = self._starts[-1]
        units = max(1, min(_UNITS, total // _LEAST_EVEN_UNIT))
        self._cuts = [total * unit // units for unit in range(units + 1)]
        self.weights = np.array([total // units, *np.diff(self._cuts)])

    def _stretch(self, walk: Walk) -> _Stretch:
        bits = max(0, self._splits.dimension(walk.walked) - walk.skipped)
        tried = min(bits, max(_FEWEST_TRIED, min(_MOST_TRIED, bits - 14)))
        cost = ((3 + walk.lead) ** 2 if walk.lead > 0 else 32) << tried  # Fitted to times at length 160.
        for factor in self._splits.tail_factors(walk):
            cost -= cost >> half_degree(factor)
        return _Stretch(walk, bits - tried, tried, cost)

    def layout(self) -> list[np.ndarray]:
        return [np.array(self._cuts), np.array([(*stretch[1:], stretch.walk.lead) for stretch in self._stretches])]

    def ranges(self, unit: int) -> Iterator[tuple[_Stretch, int, int]]:
        """The guesses of a unit above 0: those whose place in the line lies in its cut."""
        low, high = self._cuts[unit - 1 : unit + 1]
        for stretch, place in zip(self._stretches, self._starts, strict=False):
            start, stop = (
                min(max(0, -((place - cut) // stretch.cost)), 1 << stretch.guess_bits) for cut in (low, high)
            )
            if start < stop:
                yield stretch, start, stop

    def _pieces(self, unit: int) -> Iterator[tuple[list[Support], int]]:
        if not hasattr(self._thread, "buffers"):
            self._thread.buffers = even.Buffers.empty(self._n)
        for (walk, guess_bits, tried_bits, cost), start, stop in self.ranges(unit) if unit else ():
            words, solved = self._splits.words(walk), self._splits.space(walk.solved)
            guessed = len(words.space.directions) - tried_bits
            tree = even.tree_of(self._n, words, solved, walk.lead, guessed - guess_bits, guessed)
            step = max(1, _EVEN_AT_ONCE >> tried_bits)
            for first in range(start, stop, step):
                last = min(stop, first + step)
                found = even.supports_in(tree, first, last, self._thread.buffers)
                while some := list(islice(found, _SUPPORTS_AT_ONCE)):
                    yield [support for support in some if self._splits.owns(walk, support)], 0
                yield [], cost * (last - first)

    def run(self, unit: int) -> Iterator[Batch]:
        if unit:
            yield from super().run(unit)
            return
        shorter, seen = plan_for(Size(self._n, 2, 2)), set[bytes]()
        for batch in (batch for number in range(len(shorter.weights)) for batch in shorter.run(number)):
            yield Batch.of(self.size, supports=0, families=0)
            classes = list(batch)
            for first in range(0, len(classes), _CLASSES_AT_ONCE):
                for pairs in block_pairs(classes[first : first + _CLASSES_AT_ONCE]):
                    yield self._classes(pairs, seen)


def plan_for(size: Size) -> BitSlicedPlan:
    """The plan of a binary pair of even length."""
    return (OddPlan if size.n // 2 % 2 else EvenPlan)(size)
