"""The changes of one or two chips that make a matrix a CCM.

Adding d to chip i of a code a adds d conj(a[i + j]) + conj(d) a[i - j] to the sidelobe R(j). A *probe* is the real
part of a fixed random combination of the sidelobes, so each change moves it by an amount that one correlation gives
for all chips. A repair must move the probe to 0. Sorting the amounts finds the pairs that do.

Two changes in one code also meet each other, at the one shift j that parts them. So there are two probes: that of the
odd shifts misses the meeting if j is even, and that of the even shifts if j is odd. The probes only propose. Every
repair that is reported has passed the exact test.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.correlation import is_ccm, row_correlation
from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.matrix import Matrix
from ccmsat.errors import TooLargeError

MAX_CHANGES = 1 << 18
"""Of N K (p - 1), the number of single changes."""
_MAX_PROPOSALS = 1 << 21
_CLOSE = 1e-8  # Rounding stays below 1e-10 at the limit.


class Change(NamedTuple):
    """Chip `chip` of code `code`, both counted from 0, is multiplied by w^turn."""

    code: int
    chip: int
    turn: int


class _Changes:
    """All single changes of a matrix, in arrays of one length."""

    def __init__(self, matrix: Matrix) -> None:
        self._values, self._sidelobes = matrix.to_complex(), row_correlation(matrix)
        self.code, self.chip, below = np.indices((matrix.k, matrix.n, matrix.p - 1)).reshape(3, -1)
        self.turn = below + 1
        self.added = self._values[self.chip, self.code] * (roots(matrix.p)[self.turn] - 1)

    def __getitem__(self, index: int) -> Change:
        return Change(int(self.code[index]), int(self.chip[index]), int(self.turn[index]))

    def probed(self, probe: np.ndarray) -> tuple[float, np.ndarray]:
        """The value of the probe with these N coefficients, and how far each change moves it."""
        both_sides = np.fft.fft(np.r_[probe, 0, probe[:0:-1].conj()])
        field = np.fft.ifft(np.fft.fft(self._values, len(both_sides), axis=0) * both_sides[:, None], axis=0)
        return float((probe @ self._sidelobes).real), (self.added.conj() * field[self.chip, self.code]).real


def _cancelling(value: float, moves: np.ndarray) -> np.ndarray:
    """2 x proposals: the indices a < b with value + moves[a] + moves[b] = 0."""
    order = moves.argsort()
    low, high = (np.searchsorted(moves[order], -value - moves + margin) for margin in (-_CLOSE, _CLOSE))
    counts = high - low
    if counts.sum() > _MAX_PROPOSALS:
        raise TooLargeError("too many pairs of changes come into question")
    first = np.arange(len(moves)).repeat(counts)
    second = order[np.arange(len(first)) - (counts.cumsum() - counts - low).repeat(counts)]
    return np.array([first, second])[:, first < second]


def _pairs(changes: _Changes, probe: np.ndarray) -> np.ndarray:
    """Proposals x 2: the pairs of changes, at different chips, that move the whole probe to 0."""
    proposals = [_cancelling(*changes.probed(probe * (np.arange(len(probe)) % 2 == parity))) for parity in (0, 1)]
    (a, b), (value, moves) = np.hstack(proposals), changes.probed(probe)
    same_code, distance = changes.code[a] == changes.code[b], abs(changes.chip[b] - changes.chip[a])
    meeting = same_code * (probe[distance] * changes.added[a] * changes.added[b].conj()).real
    fits = (abs(value + moves[a] + moves[b] + meeting) <= _CLOSE) & ~(same_code & (distance == 0))
    return np.unique(np.column_stack([a, b])[fits], axis=0)


def _confirmed(matrix: Matrix, changes: _Changes, proposals: np.ndarray) -> Iterator[list[Change]]:
    for indices in proposals:
        exponents = matrix.exponents
        exponents[changes.chip[indices], changes.code[indices]] += changes.turn[indices]
        if is_ccm(Matrix(exponents, matrix.p)):
            yield [changes[index] for index in indices]


def repairs(matrix: Matrix, most: int) -> list[list[Change]]:
    """Up to `most` repairs of one chip or, if there is none, of two. Past the limits it raises `TooLargeError`."""
    if matrix.n * matrix.k * (matrix.p - 1) > MAX_CHANGES:
        raise TooLargeError(f"N K (p - 1) is past the limit of {MAX_CHANGES:,}")
    changes = _Changes(matrix)
    probe = np.random.default_rng(0).normal(size=(matrix.n, 2)) @ np.array([1, 1j])
    probe[0] = 0
    value, moves = changes.probed(probe)
    singles = list(islice(_confirmed(matrix, changes, np.argwhere(abs(value + moves) <= _CLOSE)), most))
    return singles or list(islice(_confirmed(matrix, changes, _pairs(changes, probe)), most))
