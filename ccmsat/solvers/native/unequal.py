"""A first solution among four binary codes of unequal lengths: base sequences and Turyn-type codes.

Two codes are taken from lists, if their powers leave room for the others. The other two, which are equally long, then
have known sidelobes in sum, and are set from the outside in. A code is a word whose bit i is set if entry i is -1.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.simd.bits import bit_count
from ccmsat.solvers.rounding import SLACK

_FREQUENCIES = 64
_CHOICES = 16  # Of the four entries of one level.
_STRIDE = 0x9E3779B1  # Odd, so that its multiples go through all codes, in no pattern that matters here.
_AT_ONCE = 1 << 14


@helper
def _sidelobe(word: int, length: int, shift: int) -> int:
    overlap = length - shift
    return overlap - 2 * bit_count((word ^ (word >> shift)) & ((1 << overlap) - 1))


@helper
def _with_ends(word: int, length: int, level: int, bits: int) -> int:
    """The word with its entries `level` from either end set to two bits. In the very middle, only the first counts."""
    far = length - 1 - level
    word = (word & ~(1 << far)) | (((bits >> 1) & 1) << far)
    return (word & ~(1 << level)) | ((bits & 1) << level)


@helper
def _match(x: int, y: int, wanted: np.ndarray, high: int, low: int) -> bool:
    """Whether the sidelobes of two codes add up to `wanted` at the shifts from `high` down to `low`."""
    for shift in range(high, low - 1, -1):
        if _sidelobe(x, len(wanted), shift) + _sidelobe(y, len(wanted), shift) != wanted[shift]:
            return False
    return True


@helper
def _complete(wanted: np.ndarray, tried: np.ndarray) -> tuple[int, int]:
    """Two codes from +1 whose sidelobes add up to `wanted`, or (-1, -1). Level k settles the shift length - 1 - k."""
    length, level = len(wanted), signed(0)
    x = y = signed(0)
    tried[0] = 0
    while level >= 0:
        choice = tried[level]
        if choice == _CHOICES:
            level -= 1
            continue
        tried[level] += 1
        x, y = _with_ends(x, length, level, choice), _with_ends(y, length, level, choice >> 2)
        shift, is_last = length - 1 - level, 2 * level + 2 >= length
        if ((x | y) & 1) == 0 and _match(x, y, wanted, shift, 1 if is_last else shift):
            if is_last:
                return x, y
            level += 1
            tried[level] = 0
    return -1, -1


@kernel
def _first_completed(targets: np.ndarray, tried: np.ndarray) -> tuple[int, int, int]:
    """The first row of `targets` that two codes meet, and those codes; all -1 if there is none.

    `targets` is rows x length: the sidelobe that the two must have in sum at each shift. `tried` is scratch for a row.
    """
    for row in range(len(targets)):
        x, y = _complete(targets[row], tried)
        if x >= 0:
            return row, x, y
    return -1, -1, -1


def _signs(words: np.ndarray, length: int) -> np.ndarray:
    return (1 - 2 * ((words[:, None] >> np.arange(length)) & 1)).astype(np.int8)


class _Codes:
    """The codes of one length, from +1, whose weighted power stays within `total`."""

    def __init__(self, length: int, weight: int, total: int, span: int) -> None:
        waves = np.exp(1j * np.pi * np.outer(np.arange(length), np.linspace(0, 1, _FREQUENCIES))).astype(np.complex64)
        words = 2 * (np.arange(1 << (length - 1)) * _STRIDE % (1 << (length - 1)))
        parts = []
        for start in range(0, len(words), _AT_ONCE):
            signs = _signs(words[start : start + _AT_ONCE], length)
            power = weight * abs(signs @ waves) ** 2
            keep = power.max(axis=1) <= total * SLACK
            parts.append((signs[keep], power[keep]))
        self.signs, self.power = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
        self.lobes = np.zeros((len(self.signs), span), np.int16)
        for shift in range(1, length):
            self.lobes[:, shift] = weight * (self.signs[:, :-shift] * self.signs[:, shift:]).sum(axis=1)
        self.periodic = ((self.lobes[:, 1:] + self.lobes[:, :0:-1]) % 4).astype(np.uint8)
        """Modulo 4, the sum of the sidelobes at j and span - j. For a code of length `span` it is `span`."""


def _fitting(first: _Codes, second: _Codes, total: int, span: int) -> Iterator[tuple[int, np.ndarray]]:
    """Each first code with the second codes that leave the others a possible power and possible sidelobes modulo 4."""
    by_periodic = defaultdict(list)
    for number, periodic in enumerate(second.periodic):
        by_periodic[periodic.tobytes()].append(number)
    classes = {key: np.array(numbers) for key, numbers in by_periodic.items()}
    for number, periodic in enumerate(first.periodic):
        alive = classes.get(((2 * span - periodic) % 4).astype(np.uint8).tobytes(), np.empty(0, np.intp))
        for f in np.argsort(-first.power[number]):
            alive = alive[second.power[alive, f] <= total * SLACK - first.power[number, f]]
        yield number, alive


def first_solution(span: int, lengths: tuple[int, int], weight: int) -> list[np.ndarray] | None:
    """Codes of the lengths `span`, `span` and `lengths` whose sidelobes cancel if the last two count `weight` times.

    The `lengths` are at most `span`. The solution is the first in a fixed order; None if there is none.
    """
    total = 2 * span + weight * sum(lengths)
    codes = {length: _Codes(length, weight, total, span) for length in set(lengths)}
    first, second = (codes[length] for length in lengths)
    squares = {total - x * x - y * y for x in range(span % 2, span + 1, 2) for y in range(span % 2, span + 1, 2)}
    for number, partners in _fitting(first, second, total, span):
        ends = np.rint(first.power[number, [0, -1]] + second.power[partners][:, [0, -1]])  # The powers at 1 and -1.
        partners = partners[np.isin(ends, list(squares)).all(axis=1)]
        row, x, y = _first_completed(-(first.lobes[number] + second.lobes[partners]), np.empty(span, np.int64))
        if row >= 0:
            return [*_signs(np.array([x, y]), span), first.signs[number], second.signs[partners[row]]]
    return None
