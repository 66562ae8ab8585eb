"""The supports of one walk, for even n. Here x is the walked word, and t the solved one.

In a split, all that remains of the sidelobes modulo 2 is f_k(x, t) = x_k t_k + [(1 + z) x t]_k = 0 for k < n. That is
linear in each word, and equation k holds only the bits up to k. So the walk chooses x bit by bit, and after bit k lets
equation k cut the space of t. The last bits of x are not walked: each lane takes one choice of them.

The space of t is a *record* for each of its directions, after one for its origin. A record holds, in 64-bit words:

- t itself, in two;
- the equations' values f(x, t) for the x so far, in two;
- for each of the last equations, in 16 bits, which of the lanes' directions of x change its value;
- f(direction, t), in two words, for each direction of x that is still to be walked, the last first.

All of that is linear in t, so a cut only adds records to one another.
"""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.bitsliced.splits import Space
from ccmsat.solvers.native.bitsliced.systems import System, eliminate
from ccmsat.solvers.native.bitsliced.words import Support, bits_of, block_words
from ccmsat.solvers.native.common.overflow import OVERFLOW, all_found
from ccmsat.solvers.native.simd.bits import WORD, lowest_bit
from ccmsat.solvers.native.simd.memory import aligned
from ccmsat.solvers.native.simd.planes import (
    LANE_BITS,
    LANES,
    PLANE_WORDS,
    Plane,
    bit_at,
    empty_planes,
    everywhere,
    get,
    is_empty,
    planes_of,
    put,
)

_T, _VALUES, _CHANGES = 0, 2, 4
"""Where the first three things start in a record."""
_CHANGES_A_WORD = 4
_SPARE_EQUATIONS = 11  # Beyond the unknowns, in the first try. Then one lane in 2^11 passes by chance.
_X_LOW, _X_HIGH, _T_LOW, _T_HIGH = range(4)
_SUPPORT_WIDTH = 4


class Tree(NamedTuple):
    """What a walk needs. Its bits of x are first `skipped`, then guessed up to `guessed`, then tried up to `depth`."""

    n: int
    skipped: int
    guessed: int
    depth: int
    lane_bits: int
    lead: int
    x: np.ndarray
    """The origin and the directions of x, in two words each."""
    root: np.ndarray
    """Records x words."""
    blocks: np.ndarray
    """The block words, in two words each."""
    sums: np.ndarray
    """Plane c has in each lane the parity of the lane's number AND c."""


class Buffers(NamedTuple):
    """One thread's."""

    levels: np.ndarray
    """Level k holds the records after bit k of x, as long as the root's."""
    counts: np.ndarray
    """The number of records at each level."""
    x: np.ndarray
    """The word at each level."""
    system: System
    lanes: np.ndarray
    """Scratch, for a plane whose lanes are read one by one."""
    choice: np.ndarray
    """Scratch, for one lane's unknowns."""

    @classmethod
    def empty(cls, n: int) -> "Buffers":
        """New buffers, for any walk of this n."""
        levels, numbers = aligned((n + 1, n * _width(n, n, 0) + n * n), np.int64), np.zeros(n + 1, np.int64)
        return cls(levels, numbers, np.zeros((n + 1, 2), np.int64), System.empty(n, n), empty_planes(1), numbers.copy())


def _width(n: int, depth: int, lanes_from: int) -> int:
    """The words of a record, in whole planes."""
    words = _CHANGES + -(-(n - lanes_from) // _CHANGES_A_WORD) + 2 * depth
    return -(-words // PLANE_WORDS) * PLANE_WORDS


@helper
def _bit(words: np.ndarray, start: int, k: int) -> int:
    """Bit k of the two words from `start` on."""
    return (words[np.uint64(start + (k >> 6))] >> (k & (WORD - 1))) & 1


@helper
def _walked_from(tree: Tree) -> int:
    """Where the directions that are still to be walked start in a record."""
    return _CHANGES + (tree.n - tree.depth + _CHANGES_A_WORD - 1) // _CHANGES_A_WORD


@helper
def _may_start_in_time(tree: Tree, x: np.ndarray, k: int, t_low: int) -> bool:
    """Whether a t with no bits but those of `t_low` in its lower word can belong to this walk, given x up to bit k."""
    start = lowest_bit(x[0]) if x[0] else WORD + lowest_bit(x[1]) if x[1] else tree.n
    latest = start + tree.lead
    return start > k or latest >= WORD - 1 or (latest > 0 and (t_low & ((2 << latest) - 1)) != 0)


@helper
def _step(tree: Tree, buffers: Buffers, k: int, bit: int) -> bool:
    """Make level k from the one before, with direction k of x or without. Returns whether any support may be left."""
    old, new, count, width = buffers.levels[k - 1], buffers.levels[k], buffers.counts[k - 1], tree.root.shape[1]
    direction, chosen = _walked_from(tree) + 2 * (tree.depth - k), -bit
    planes, step = (direction + 2 + PLANE_WORDS - 1) // PLANE_WORDS, width // PLANE_WORDS
    pivot, kept, t_low = signed(0), signed(0), signed(0)
    for r in range(count - 1, -1, -1):
        if _bit(old, r * width + _VALUES, k) ^ (bit & _bit(old, r * width + direction, k)):
            if r == 0:
                return False
            pivot = r
            break
    for r in range(count):
        if r == pivot > 0:
            continue
        hit = everywhere(_bit(old, r * width + _VALUES, k) ^ (bit & _bit(old, r * width + direction, k)))
        for p in range(planes):
            put(new, kept * step + p, get(old, r * step + p) ^ (hit & get(old, pivot * step + p)))
        for w in range(2):
            new[np.uint64(kept * width + _VALUES + w)] ^= chosen & new[np.uint64(kept * width + direction + w)]
        t_low, kept = t_low | new[np.uint64(kept * width + _T)], kept + 1
    buffers.counts[k] = kept
    for w in range(2):
        buffers.x[k, w] = buffers.x[k - 1, w] ^ (chosen & tree.x[k, w])
    return _may_start_in_time(tree, buffers.x[k], k, t_low)


@helper
def _solved(tree: Tree, buffers: Buffers, equations: int) -> Plane:
    """Solve the first of the last equations in every lane. Returns the lanes that have a solution t other than 0."""
    records, count, width = buffers.levels[tree.depth], buffers.counts[tree.depth], tree.root.shape[1]
    changes = records.view(np.uint16)
    for r in range(count):
        column, start = r - 1 if r else count - 1, (r * width + _CHANGES) * _CHANGES_A_WORD
        for e in range(equations):
            value = everywhere(_bit(records, r * width + _VALUES, tree.depth + 1 + e))
            put(
                buffers.system.equations,
                e * count + column,
                value ^ get(tree.sums, signed(changes[np.uint64(start + e)])),
            )
    solvable = eliminate(buffers.system, equations, count - 1)
    if records[_T] | records[_T + 1]:
        return solvable
    bound = everywhere(1)
    for j in range(count - 1):
        bound &= get(buffers.system.bound, j)
    return ~bound


@helper
def _is_block(tree: Tree, low: int, high: int) -> bool:
    for block in tree.blocks:  # noqa: SIM110 (numba has no generators here)
        if block[0] == low and block[1] == high:
            return True
    return False


@helper
def _t_of(tree: Tree, buffers: Buffers, lane: int, free: int) -> tuple[int, int]:
    """The solution in one lane whose free unknowns are the bits of `free`."""
    records, unknowns, width = buffers.levels[tree.depth], buffers.counts[tree.depth] - 1, tree.root.shape[1]
    system, choice, low, high = buffers.system, buffers.choice, records[_T], records[_T + 1]
    for j in range(unknowns - 1, -1, -1):
        if bit_at(system.bound, j, lane):
            choice[j] = bit_at(system.pivots, j * (unknowns + 1) + unknowns, lane)
            for c in range(j + 1, unknowns):
                choice[j] ^= choice[c] & bit_at(system.pivots, j * (unknowns + 1) + c, lane)
        else:
            choice[j], free = free & 1, free >> 1
        low, high = (
            low ^ (-choice[j] & records[(j + 1) * width + _T]),
            high ^ (-choice[j] & records[(j + 1) * width + _T + 1]),
        )
    return low, high


@helper
def _add_lane(tree: Tree, buffers: Buffers, lane: int, out: np.ndarray, count: int) -> int:
    """Add the supports of a lane that has solutions, but for the block words. Returns the new count."""
    x_low, x_high, dimension = buffers.x[tree.depth, 0], buffers.x[tree.depth, 1], signed(0)
    for i in range(tree.lane_bits):
        chosen = -((lane >> i) & 1)
        x_low, x_high = (
            x_low ^ (chosen & tree.x[tree.depth + 1 + i, 0]),
            x_high ^ (chosen & tree.x[tree.depth + 1 + i, 1]),
        )
    if _is_block(tree, x_low, x_high):
        return count
    for j in range(buffers.counts[tree.depth] - 1):
        dimension += 1 - bit_at(buffers.system.bound, j, lane)
    for free in range(1 << dimension):
        t_low, t_high = _t_of(tree, buffers, lane, free)
        if not _is_block(tree, t_low, t_high):
            if count == len(out):
                return OVERFLOW
            out[count, _X_LOW], out[count, _X_HIGH], out[count, _T_LOW], out[count, _T_HIGH] = (
                x_low,
                x_high,
                t_low,
                t_high,
            )
            count += 1
    return count


@helper
def _add_supports(tree: Tree, buffers: Buffers, out: np.ndarray, count: int) -> int:
    """Solve for the last bits of x: with a few equations, and with all if any lane passes. Returns the new count."""
    every = tree.n - 1 - tree.depth
    equations = min(every, buffers.counts[tree.depth] - 1 + _SPARE_EQUATIONS)
    while True:
        lanes = _solved(tree, buffers, equations)
        if is_empty(lanes):
            return count
        if equations == every:
            break
        equations = min(every, equations + _SPARE_EQUATIONS)
    put(buffers.lanes, 0, lanes)
    for lane in range(1 << tree.lane_bits):
        if count != OVERFLOW and bit_at(buffers.lanes, signed(0), lane):
            count = _add_lane(tree, buffers, lane, out, count)
    return count


@helper
def _has_direction(tree: Tree, path: int, k: int) -> int:
    return (path >> (k - 1 - tree.skipped)) & 1 if k > tree.skipped else 0


@kernel
def _list_supports(tree: Tree, start: int, stop: int, buffers: Buffers, out: np.ndarray) -> int:
    """Write the supports of the guesses start..stop-1 to `out`, as two words each. Returns their number, or `OVERFLOW`.

    `path` has a bit for each direction after the skipped ones, which says whether x has it. It starts as the guess, and
    its further bits go through all choices.
    """
    count = signed(0)
    for r in range(len(tree.root)):
        for w in range(tree.root.shape[1]):
            buffers.levels[0, r * tree.root.shape[1] + w] = tree.root[r, w]
    buffers.counts[0], buffers.x[0, 0], buffers.x[0, 1] = len(tree.root), tree.x[0, 0], tree.x[0, 1]
    for guess in range(start, stop):
        path, k = guess, signed(0)
        while True:
            while k < tree.depth and _step(tree, buffers, k + 1, _has_direction(tree, path, k + 1)):
                k += 1
            if k == tree.depth:
                count, k = _add_supports(tree, buffers, out, count), k - 1
                if count == OVERFLOW:
                    return count
            while k >= tree.guessed and _has_direction(tree, path, k + 1):
                path, k = path ^ (1 << (k - tree.skipped)), k - 1
            if k < tree.guessed:
                break
            path |= 1 << (k - tree.skipped)
    return count


def _two_words(bits: np.ndarray) -> np.ndarray:
    """The bits along the last axis, packed."""
    packed = np.zeros((*bits.shape[:-1], 2 * WORD // 8), np.uint8)
    packed[..., : -(-bits.shape[-1] // 8)] = np.packbits(bits, axis=-1, bitorder="little")
    return packed.view("<i8")


def _values(x: np.ndarray, t: np.ndarray) -> np.ndarray:
    """t x x x n: f_k for every two of some words, which are given as words x n bits."""
    n = x.shape[1]
    steps = np.pad(x, ((0, 0), (n - 1, 0))) ^ np.pad(x, ((0, 0), (n, 0)))[:, :-1]
    products = sliding_window_view(steps, n, axis=1).astype(np.float32) @ t[:, ::-1].T.astype(np.float32)
    return (products.astype(np.uint8).transpose(2, 0, 1) ^ (x & t[:, None])) & 1


@cache
def _sums() -> np.ndarray:
    return planes_of(np.bitwise_count(np.arange(LANES)[:, None] & np.arange(LANES)) & 1)


def tree_of(n: int, walked: Space, solved: Space, lead: int, skipped: int, guessed: int) -> Tree:
    """The tree of a walk. A guess gives the bits of x after the first `skipped`, up to bit `guessed`."""
    x, t = (bits_of([space.origin, *space.directions], n) for space in (walked, solved))
    lane_bits = min(LANE_BITS, len(walked.directions) - guessed)
    depth, values = len(walked.directions) - lane_bits, _values(x, t)
    changes = np.zeros((len(t), -(-(n - depth) // _CHANGES_A_WORD) * _CHANGES_A_WORD), np.uint16)
    for i in range(lane_bits):
        changes[:, : n - 1 - depth] |= values[:, depth + 1 + i, depth + 1 :].astype(np.uint16) << i
    walked_values = _two_words(values[:, depth:0:-1]).reshape(len(t), 2 * depth)
    records = np.hstack([_two_words(t), _two_words(values[:, 0]), changes.view(np.int64), walked_values])
    root = np.zeros((len(t), _width(n, depth, depth)), np.int64)
    root[:, : records.shape[1]] = records
    blocks = _two_words(bits_of(list(block_words(n).values()), n))
    return Tree(n, skipped, guessed, depth, lane_bits, lead, _two_words(x), root, blocks, _sums())


def supports_in(tree: Tree, start: int, stop: int, buffers: Buffers) -> Iterator[Support]:
    """Those of a range of guesses that have no block word. All that the walk owns are among them."""
    for row in all_found(partial(_list_supports, tree, start, stop, buffers), _SUPPORT_WIDTH).view(np.uint64).tolist():
        yield row[_X_LOW] | (row[_X_HIGH] << WORD), row[_T_LOW] | (row[_T_HIGH] << WORD)
