"""The hash join of a bucket's left and right halves on opposite autocorrelation.

Loops here gather their verdicts in bit masks before they store anything. A store whose address waits for a
test would stall the loads behind it, on processors that do not speculate past such stores.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.buckets.halves import Halves
from ccmsat.solvers.native.buckets.table import COLUMN_BITS, RANK, Table
from ccmsat.solvers.native.simd.bits import WORD, lowest_bit

_SLOT_SHIFT = 16  # A slice fixes the lowest bits of the hash, so slots are drawn from higher ones.


class SlottedHalves(NamedTuple):
    """Halves in the order of their hash slots. Slot s holds those from bounds[s] up to bounds[s + 1]."""

    bounds: np.ndarray
    """One more than the slots, which are a power of two."""
    hashes: np.ndarray
    columns: np.ndarray
    """Halves x their width: the columns' numbers in the table."""
    spans: np.ndarray
    """Halves x 2: the lowest and highest rank in each."""


@helper
def _slot(value: int, side: SlottedHalves) -> np.uint64:
    return np.uint64((value >> _SLOT_SHIFT) & (len(side.bounds) - 2))


@kernel
def arrange(table: Table, halves: Halves, sign: int, ranked: bool, places: np.ndarray, side: SlottedHalves) -> None:
    """Counting-sort the halves into `side`, whose `bounds` are zero, by their hash times `sign`.

    `places` is scratch with a number for each half. Unless `ranked`, all spans are 0, so that no match is rejected.
    """
    width = side.columns.shape[1]
    for value in halves.hashes:
        side.bounds[_slot(sign * value, side)] += 1
    for s in range(1, len(side.bounds)):
        side.bounds[s] += side.bounds[s - 1]
    for h in range(len(places)):
        slot = _slot(sign * halves.hashes[h], side)
        side.bounds[slot] -= 1
        places[h] = side.bounds[slot]
    for h in range(len(places)):
        place = places[h]
        side.hashes[place] = sign * halves.hashes[h]
        for d in range(width - 2):
            side.columns[place, d] = halves.stems[h, d]
        side.columns[place, max(0, width - 2)] = halves.pairs[h] >> COLUMN_BITS
        side.columns[place, width - 1] = halves.pairs[h] & ((1 << COLUMN_BITS) - 1)
    for h in range(len(places)):
        low = high = signed(0)
        if ranked:
            low = 1 << COLUMN_BITS
            for d in range(width):
                rank = signed(table.traits[side.columns[h, d], RANK])
                low, high = min(low, rank), max(high, rank)
        side.spans[h, 0], side.spans[h, 1] = low, high


@helper
def _partners(left: SlottedHalves, start: int, stop: int, right: SlottedHalves, r: int) -> int:
    """A mask of the left halves from `start` on that have the hash of right half r and do not interleave it."""
    mask = 0
    for i in range(stop - start):
        h = np.uint64(start + i)
        apart = (left.spans[h, 0] >= right.spans[r, 1]) | (left.spans[h, 1] <= right.spans[r, 0])
        mask |= (apart & (left.hashes[h] == right.hashes[r])) << i
    return mask


@kernel
def join(left: SlottedHalves, right: SlottedHalves, first: int, matches: np.ndarray) -> tuple[int, int]:
    """Fill `matches` from right half `first` on. Return their number and the right half to go on from.

    `matches` is rows x K column numbers, the left half first. Unless K = 4, the halves of a designated split do not
    interleave in rank, which rejects most matches here.
    """
    count, width = 0, left.columns.shape[1]
    for r in range(first, len(right.hashes)):
        slot = _slot(right.hashes[r], left)
        begin, end = signed(left.bounds[slot]), signed(left.bounds[slot + np.uint64(1)])
        if count + end - begin > len(matches):
            return count, r
        for start in range(begin, end, WORD):
            mask = _partners(left, start, min(start + WORD, end), right, r)
            while mask:
                h, row = np.uint64(start + lowest_bit(mask)), np.uint64(count)
                for d in range(width):
                    matches[row, d] = left.columns[h, d]
                for d in range(right.columns.shape[1]):
                    matches[row, np.uint64(width + d)] = right.columns[r, d]
                mask &= mask - 1
                count += 1
    return count, len(right.hashes)
