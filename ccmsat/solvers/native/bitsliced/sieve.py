"""Which choices of some bits make a few words linearly dependent over GF(2). Each lane tries another choice.

The words are the *columns* of a linear system, with a bit for each equation. Each is an affine function of the chosen
bits. min(a, a ^ b) clears in a the highest bit of b. So two instructions apply a pivot, whichever bit that is in each
lane, and a column ends as 0 just if it is a sum of earlier ones. For narrow systems that beats elimination on planes.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.bits import low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import (
    BLOCK_BITS,
    WORDS,
    Words,
    lesser_signed,
    load,
    load_block,
    store,
    store_block,
    zero_lanes,
)
from ccmsat.solvers.native.simd.memory import aligned


class Sieve(NamedTuple):
    """One thread's buffers, for columns of one width. A *block* is as many lanes as are computed at once."""

    terms: np.ndarray
    """(1 + bits) x columns, for the caller to fill: the columns where all bits are 0, and what each bit adds."""
    has_bit: np.ndarray
    """Row i is all ones in the lanes of a block whose number has bit i."""
    firsts: np.ndarray
    """Columns x lanes: those of the first block."""
    offsets: np.ndarray
    """What the block at hand adds to each column."""
    reduced: np.ndarray
    """Columns x lanes: those of the block at hand, each after the pivots before it."""

    @classmethod
    def empty(cls, columns: int, bits: int, dtype: type) -> "Sieve":
        """Room for so many columns, of a signed integer type."""
        lanes = BLOCK_BITS // (8 * np.dtype(dtype).itemsize)
        has_bit = aligned((lanes.bit_length() - 1, lanes), dtype)
        has_bit[:] = -((np.arange(lanes) >> np.arange(len(has_bit))[:, None]) & 1)
        firsts, reduced = aligned((columns, lanes), dtype), aligned((columns, lanes), dtype)
        room = -(-columns // WORDS) * WORDS
        return cls(aligned((1 + bits, room), np.int64), has_bit, firsts, aligned((room,), np.int64), reduced)


@helper
def _make_firsts(sieve: Sieve, columns: int, bits: int) -> None:
    """Make the first block. The terms lose the bits that do not fit a lane, and its sign bit."""
    fitting = low_bits(8 * sieve.firsts.itemsize - 1)
    for c in range(0, columns, WORDS):
        store(sieve.offsets, c, signed(0))
        for i in range(1 + bits):
            store(sieve.terms[i], c, load(sieve.terms[i], c) & fitting)
    for c in range(columns):
        column = (load_block(sieve.has_bit, signed(0)) & 0) ^ sieve.terms[0, c]
        for i in range(min(bits, len(sieve.has_bit))):
            column ^= load_block(sieve.has_bit, i) & sieve.terms[1 + i, c]
        store_block(sieve.firsts, c, column)


@helper
def _column(sieve: Sieve, c: int) -> Words:
    return load_block(sieve.firsts, c) ^ sieve.offsets[c]


@helper
def _cleared(column: Words, pivot: Words) -> Words:
    return lesser_signed(column, column ^ pivot)


@helper
def _reduce_four(sieve: Sieve, first: int) -> None:
    """Reduce four columns in one pass over the earlier ones. Alone, each would wait for its own results."""
    a, b, c, d = _column(sieve, first), _column(sieve, first + 1), _column(sieve, first + 2), _column(sieve, first + 3)
    for earlier in range(first):
        pivot = load_block(sieve.reduced, earlier)
        a, b, c, d = _cleared(a, pivot), _cleared(b, pivot), _cleared(c, pivot), _cleared(d, pivot)
    b, c, d = _cleared(b, a), _cleared(c, a), _cleared(d, a)
    c, d = _cleared(c, b), _cleared(d, b)
    for i, column in enumerate((a, b, c, _cleared(d, c))):
        store_block(sieve.reduced, first + i, column)


@helper
def _dependent_lanes(sieve: Sieve, columns: int, tested: int) -> int:
    """A mask of the block's lanes where one of the last `tested` columns is a sum of earlier ones."""
    lanes = signed(0)
    for c in range(columns % 4):
        column = _column(sieve, c)
        for earlier in range(c):
            column = _cleared(column, load_block(sieve.reduced, earlier))
        store_block(sieve.reduced, c, column)
    for first in range(columns % 4, columns, 4):
        _reduce_four(sieve, first)
    for c in range(columns - tested, columns):
        lanes |= zero_lanes(load_block(sieve.reduced, c))
    return lanes


@helper
def sift(sieve: Sieve, columns: int, tested: int, bits: int, tail: tuple[int, int], choices: np.ndarray) -> int:
    """Write the choices for which one of the last `tested` columns is a sum of earlier ones. Returns their number.

    The lower bits of a choice are its lane, and the higher ones its block. The blocks come in Gray order.
    `tail` is a number of last bits, and a mask of the wanted choices for them. A block with none is passed over.
    """
    lane_bits, count = min(bits, len(sieve.has_bit)), signed(0)
    before_tail, wanted = bits - lane_bits - tail[0], tail[1]
    _make_firsts(sieve, columns, bits)
    for turn in range(1 << (bits - lane_bits)):
        if turn:
            change = sieve.terms[np.uint64(1 + lane_bits + lowest_bit(turn))]
            for c in range(0, columns, WORDS):
                store(sieve.offsets, c, load(sieve.offsets, c) ^ load(change, c))
        block = turn ^ (turn >> 1)
        if before_tail >= 0 and ((wanted >> (block >> before_tail)) & 1) == 0:
            continue
        lanes = _dependent_lanes(sieve, columns, tested) & low_bits(1 << lane_bits)
        while lanes:
            choices[count] = (block << lane_bits) | lowest_bit(lanes)
            lanes, count = lanes & (lanes - 1), count + 1
    return count
