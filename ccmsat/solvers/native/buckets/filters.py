"""Bit filters that discard most halves before the join.

A filter marks two bits of one word for each hash. That of a large slice lies in main memory, so hashes go through in
*stages*: while one stage is marked or probed, the words of the next are on their way.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.buckets.halves import Halves
from ccmsat.solvers.native.simd.bits import WORD, lowest_bit
from ccmsat.solvers.native.simd.memory import prefetch

_STAGE = 256  # Enough loads in flight to hide the latency of memory.
_PLACE_BITS = 6  # These choose one bit of a word.
_PLACES, _MARKS = 0, 1
_WORDS_A_LINE = 8


def empty_stages() -> np.ndarray:
    """Room for two stages: for each hash, its word's place and its two bits."""
    return np.zeros((2, 2, _STAGE), np.int64)


@helper
def _prepare(hashes: np.ndarray, number: int, sign: int, offset: int, words: int, stages: np.ndarray) -> None:
    """Work out the stage with this number, from bit `offset` of the hashes up."""
    stage, some = stages[number & 1], hashes[number * _STAGE : (number + 1) * _STAGE]
    for i in range(len(some)):
        drawn = (sign * some[i]) >> (offset & (WORD - 1))
        stage[_PLACES, i] = (drawn >> (2 * _PLACE_BITS)) & (words - 1)
        stage[_MARKS, i] = (1 << (drawn & (WORD - 1))) | (1 << ((drawn >> _PLACE_BITS) & (WORD - 1)))


@helper
def _mark_negatives(hashes: np.ndarray, offset: int, bits: np.ndarray, stages: np.ndarray) -> None:
    """Set in the filter `bits` the two bits of the negative of each hash."""
    _prepare(hashes, signed(0), signed(-1), offset, len(bits), stages)
    for number, start in enumerate(range(0, len(hashes), _STAGE)):
        _prepare(hashes, number + 1, signed(-1), offset, len(bits), stages)
        stage, coming = stages[number & 1], stages[1 - (number & 1)]
        for i in range(min(_STAGE, len(hashes) - start)):
            prefetch(bits, coming[_PLACES, i])
            bits[np.uint64(stage[_PLACES, i])] |= stage[_MARKS, i]


@helper
def _keep_marked(halves: Halves, start: int, unmarked: np.ndarray, kept: Halves, count: int) -> int:
    """Keep the halves from `start` on of which no bit is `unmarked`."""
    for first in range(0, len(unmarked), WORD):
        mask = 0
        for i in range(min(WORD, len(unmarked) - first)):
            mask |= (unmarked[np.uint64(first + i)] == 0) << i
        while mask:
            source, target = np.uint64(start + first + lowest_bit(mask)), np.uint64(count)
            kept.hashes[target], kept.pairs[target] = halves.hashes[source], halves.pairs[source]
            for d in range(kept.stems.shape[1]):
                kept.stems[target, d] = halves.stems[source, d]
            mask &= mask - 1
            count += 1
    return count


@kernel
def keep_matchable(
    halves: Halves, others: np.ndarray, offset: int, bits: np.ndarray, stages: np.ndarray, kept: Halves
) -> int:
    """Copy to `kept` the halves whose hash may be the negative of one of the hashes `others`; return their number.

    `bits`, the filter, is zeroed words, a power of two of them. It draws on the hashes from bit `offset` up.
    `stages` is scratch from `empty_stages`, and `kept` has room for all the halves.
    """
    _mark_negatives(others, offset, bits, stages)
    count, total = signed(0), len(halves.hashes)
    _prepare(halves.hashes, signed(0), signed(1), offset, len(bits), stages)
    for number, start in enumerate(range(0, total, _STAGE)):
        _prepare(halves.hashes, number + 1, signed(1), offset, len(bits), stages)
        stage, coming = stages[number & 1], stages[1 - (number & 1)]
        for line in range(start, min(total, start + _STAGE), _WORDS_A_LINE):
            prefetch(halves.pairs, line + _STAGE)
        for i in range(min(_STAGE, total - start)):
            prefetch(bits, coming[_PLACES, i])
            stage[_MARKS, i] &= ~bits[np.uint64(stage[_PLACES, i])]
        count = _keep_marked(halves, start, stage[_MARKS, : total - start], kept, count)
    return count
