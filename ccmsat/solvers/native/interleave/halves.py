"""Forming the codes of Golay pairs from their even- and odd-position halves.

At z and -z a code has the values E + O and E - O, so |E|^2 + |O|^2 <= 2N filters each half by itself, and one
pass over half the circle tests a whole code.

Every code has an image, perhaps reversed, of this shape: O starts at exponent 0; E starts below p / 2 and,
shifted to start at 0, is the least of its own images; and for even N, where reversal swaps the halves, E does
not rank above O.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.size import Size
from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common import codes
from ccmsat.solvers.native.common.spectra import Spectra, spread
from ccmsat.solvers.native.simd.bits import WORD, lowest_bit
from ccmsat.solvers.native.simd.small_integers import LANES, aligned_rows, stays_within

_FREQUENCIES = 128
_BLOCKS = 2 * _FREQUENCIES // LANES
_RADIUS = 124  # The modulus sqrt(2N) in stored units.
_ROUNDING = 1.5  # Rounding two values moves their sum by at most sqrt(2).
_LIMIT = int((_RADIUS + _ROUNDING) ** 2)
_CHUNK = 1 << 13
_BOOKKEEPING_BYTES = 100  # The exponents, code, rank and key of a half.
BYTES_PER_HALF = _BLOCKS * LANES + _BOOKKEEPING_BYTES


class Stored(NamedTuple):
    """Halves as the kernel reads them, group by group and within a group by rank."""

    first: np.ndarray
    """The values at the first 16 frequencies, a row a half, kept apart because most tests end there."""
    rest: np.ndarray
    """The other frequencies, in `_BLOCKS` - 1 rows a half."""
    ranks: np.ndarray
    """The least code among each half's images; 0 for odd N."""
    starts: np.ndarray
    """Group g holds the halves starts[g] .. starts[g + 1] - 1."""


class HalfSet:
    """The halves of one parity that can occur in a code of the shape above."""

    def __init__(self, size: Size, parity: int) -> None:
        self._size = size
        n, p = size.n, size.p
        positions = np.arange(parity, n, 2)
        length = len(positions)
        self._spectra = Spectra(positions, p, spread(_FREQUENCIES) / (4 if p == 2 else 2))
        sifted = self._spectra.sift(p ** (length - 1), 2 * n)
        moves = [(sign, step) for sign in (1, -1) for step in range(0, p, 2)]
        least = np.empty((2, len(sifted)), np.int64)
        for start in range(0, len(sifted), _CHUNK):
            part = slice(start, start + _CHUNK)
            least[:, part] = codes.images(sifted[part], length, p, moves).min(axis=2)
        ranks = np.zeros_like(sifted) if n % 2 else least.min(axis=0)
        turns = 1
        if parity == 0:
            keep = sifted == (least.min(axis=0) if n % 2 else least[0])
            sifted, ranks, turns = sifted[keep], ranks[keep], p // 2
        self._codes, self._ranks = np.repeat(sifted, turns), np.repeat(ranks, turns)
        self._turns = np.tile(np.arange(turns, dtype=np.int16), len(sifted))
        self.exponents = ((codes.digits(self._codes, length, p) + self._turns[:, None]) % p).astype(np.uint8)

    def store(self, keys: np.ndarray) -> tuple[Stored, np.ndarray]:
        """The halves grouped by `keys`, and their exponents in that order."""
        order = np.lexsort((self._ranks, keys))
        starts = np.append(np.unique(keys[order], return_index=True)[1], len(order))
        first, rest = aligned_rows(len(order)), aligned_rows(len(order) * (_BLOCKS - 1))
        factors = (roots(self._size.p) * _RADIUS / np.sqrt(2 * self._size.n)).astype(np.complex64)
        for start in range(0, len(order), _CHUNK):
            part = slice(start, start + _CHUNK)
            values, turns = self._spectra.at(self._codes[order[part]]), factors[self._turns[order[part]]]
            _quantise(values, turns, first[part], rest.reshape(len(order), -1)[part])
        return Stored(first, rest, self._ranks[order], starts), self.exponents[order]


@kernel
def _quantise(values: np.ndarray, factors: np.ndarray, first: np.ndarray, rest: np.ndarray) -> None:
    """Scale, turn and round each half's values into rows of 16 real and 16 imaginary parts.

    `values` is halves x 2 x frequencies, and `factors` has a complex number for each half. `first`, halves x `LANES`,
    gets the first row of each, and `rest`, halves x (`_BLOCKS` - 1) `LANES`, the others.
    """
    half = LANES // 2
    for h in range(len(values)):
        c, s = factors[h].real, factors[h].imag
        for block in range(_BLOCKS):
            row = rest[h, (block - 1) * LANES :] if block else first[h]
            for lane in range(half):
                real, imaginary = values[h, 0, block * half + lane], values[h, 1, block * half + lane]
                row[lane] = np.int32(np.rint(real * c - imaginary * s))
                row[half + lane] = np.int32(np.rint(real * s + imaginary * c))


@helper
def _passes_rest(even: Stored, e: int, odd: Stored, o: int) -> bool:
    for block in range(_BLOCKS - 1):
        if not stays_within(even.rest, e * (_BLOCKS - 1) + block, odd.rest, o * (_BLOCKS - 1) + block, _LIMIT):
            return False
    return True


@helper
def _add_codes(even: Stored, e: int, odd: Stored, start: int, stop: int, out: np.ndarray, count: int) -> int:
    """Add the (e, o) with start <= o < stop whose power stays within 2N. This is the hot loop."""
    for block in range(start, stop, WORD):
        mask = 0
        for i in range(min(WORD, stop - block)):
            mask |= signed(stays_within(even.first, e, odd.first, block + i, _LIMIT)) << i
        while mask:
            o = block + lowest_bit(mask)
            mask &= mask - 1
            if _passes_rest(even, e, odd, o):
                out[count, 0], out[count, 1] = e, o
                count += 1
    return count


@kernel
def interleave(even: Stored, odd: Stored, tasks: np.ndarray, cursor: np.ndarray, budget: int, out: np.ndarray) -> int:
    """Write the (even half, odd half) that make flat codes to `out`, rows x 2; return their number.

    `tasks` is rows x 2: an even group and an odd group. Pauses after about `budget` tests or when `out` may fill up.
    `cursor` holds the task and the even half to go on from.
    """
    count = signed(0)
    while cursor[0] < len(tasks):
        group, partner = tasks[cursor[0], 0], tasks[cursor[0], 1]
        start, stop = odd.starts[partner], odd.starts[partner + 1]
        for e in range(max(cursor[1], even.starts[group]), even.starts[group + 1]):
            while start < stop and odd.ranks[start] < even.ranks[e]:
                start += 1
            if budget < 0 or count + stop - start > len(out):
                cursor[1] = e
                return count
            count = _add_codes(even, e, odd, start, stop, out, count)
            budget -= stop - start + 1
        cursor[0], cursor[1] = cursor[0] + 1, 0
    return count
