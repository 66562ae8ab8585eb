"""Which choices of some bits make a few words linearly dependent over GF(2). Each lane tries another choice.

The words are the *columns* of a linear system, with a bit for each equation. Each is an affine function of the chosen
bits. min(a, a ^ b) clears in a the highest bit of b. So two instructions apply a pivot, whichever bit that is in each
lane, and a column ends as 0 just if it is a sum of earlier ones. For narrow systems that beats elimination on planes.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.simd.bits import low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import BLOCK_BITS, lesser_signed, load_block, store_block, zero_lanes
from ccmsat.solvers.native.simd.memory import aligned


class Sieve(NamedTuple):
    """One thread's buffers, for columns of one width. A *block* is as many lanes as are computed at once."""

    terms: np.ndarray
    """Columns x (1 + bits), for the caller to fill: the column where all bits are 0, and what each bit adds."""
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
        return cls(np.zeros((columns, 1 + bits), np.int64), has_bit, firsts, np.zeros(columns, np.int64), reduced)


@helper
def _make_firsts(sieve: Sieve, columns: int, bits: int) -> None:
    """Make the first block. The terms lose the bits that do not fit a lane, and its sign bit."""
    fitting = low_bits(8 * sieve.firsts.itemsize - 1)
    for c in range(columns):
        for i in range(1 + bits):
            sieve.terms[c, i] &= fitting
        column = (load_block(sieve.has_bit, signed(0)) & 0) ^ sieve.terms[c, 0]
        for i in range(min(bits, len(sieve.has_bit))):
            column ^= load_block(sieve.has_bit, i) & sieve.terms[c, 1 + i]
        store_block(sieve.firsts, c, column)
        sieve.offsets[c] = 0


@helper
def _dependent_lanes(sieve: Sieve, columns: int, tested: int) -> int:
    """A mask of the block's lanes where one of the last `tested` columns is a sum of earlier ones."""
    lanes = signed(0)
    for c in range(columns):
        column = load_block(sieve.firsts, c) ^ sieve.offsets[c]
        for earlier in range(c):
            column = lesser_signed(column, column ^ load_block(sieve.reduced, earlier))
        store_block(sieve.reduced, c, column)
        if c >= columns - tested:
            lanes |= zero_lanes(column)
    return lanes


@helper
def sift(sieve: Sieve, columns: int, tested: int, bits: int, choices: np.ndarray) -> int:
    """Write the choices for which one of the last `tested` columns is a sum of earlier ones. Returns their number.

    The lower bits of a choice are its lane, and the higher ones its block. The blocks come in Gray order.
    """
    lane_bits, count = min(bits, len(sieve.has_bit)), signed(0)
    _make_firsts(sieve, columns, bits)
    for turn in range(1 << (bits - lane_bits)):
        if turn:
            for c in range(columns):
                sieve.offsets[c] ^= sieve.terms[c, np.uint64(1 + lane_bits + lowest_bit(turn))]
        lanes = _dependent_lanes(sieve, columns, tested) & low_bits(1 << lane_bits)
        while lanes:
            choices[count] = ((turn ^ (turn >> 1)) << lane_bits) | lowest_bit(lanes)
            lanes, count = lanes & (lanes - 1), count + 1
    return count
