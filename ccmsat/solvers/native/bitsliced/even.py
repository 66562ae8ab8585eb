"""The supports of one walk, for even n. Here x is the walked word, and t the solved one.

In a split, all that remains of the sidelobes modulo 2 is f_k(x, t) = x_k t_k + [(1 + z) x t]_k = 0 for k < n. That is
linear in each word, and equation k holds only the bits up to k. So the walk chooses x bit by bit, and after bit k lets
equation k cut the space of t. The last bits of x are not walked. The `sieve` tries all their choices on the next 31 or
63 equations, and the few that pass are solved one by one.

The space of t is a *record* for its origin, and then one for each of its directions, by where they start. A record
holds, in two 64-bit words each:

- t itself;
- the equations' values f(x, t) for the x so far;
- f(direction, t) for each direction of x that is still open, the last first.

All of that is linear in t, so a cut only adds records to one another.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.bitsliced.sieve import Sieve, sift
from ccmsat.solvers.native.bitsliced.splits import Space, Words
from ccmsat.solvers.native.bitsliced.words import Support, bits_of, block_words
from ccmsat.solvers.native.common.overflow import OVERFLOW, all_found
from ccmsat.solvers.native.simd.bits import WORD, low_bits, lowest_bit
from ccmsat.solvers.native.simd.lanes import shifted_down
from ccmsat.solvers.native.simd.memory import aligned
from ccmsat.solvers.native.simd.planes import PLANE_WORDS, everywhere, get, put

_T, _VALUES, _DIRECTIONS = 0, 2, 4
"""Where the three things start in a record."""
_SIFTED_BITS = 11
_MOST_NARROW_COLUMNS = 24  # Of 31 equations. Then one choice in 2^8 passes by chance.
_NO_DEMAND = -1
_X_LOW, _X_HIGH, _T_LOW, _T_HIGH = range(4)
_SUPPORT_WIDTH = 4


class Tree(NamedTuple):
    """What a walk needs. Its bits of x are `skipped`, guessed up to `guessed`, tried up to `depth`, then `sifted`."""

    n: int
    skipped: int
    guessed: int
    depth: int
    sifted: int
    lead: int
    tail: tuple[int, int]
    """The number of its bits, and the mask of their wanted choices."""
    x: np.ndarray
    """The origin and the directions of x, in two words each."""
    root: np.ndarray
    """Records x words."""
    blocks: np.ndarray
    """The block words, in two words each."""


class Buffers(NamedTuple):
    """One thread's."""

    levels: np.ndarray
    """Level k holds the records after bit k of x, as long as the root's."""
    counts: np.ndarray
    """The number of records at each level."""
    x: np.ndarray
    """The word at each level."""
    narrow: Sieve
    wide: Sieve
    choices: np.ndarray
    """Those of the last bits that have passed the sieve."""
    rows: np.ndarray
    """For one of them, t and the values of each record."""

    @classmethod
    def empty(cls, n: int) -> "Buffers":
        """New buffers, for any walk of this n."""
        narrow, wide = (Sieve.empty(n, _SIFTED_BITS, dtype) for dtype in (np.int32, np.int64))
        counts, x, choices, rows = (
            np.zeros(shape, np.int64) for shape in (n + 1, (n + 1, 2), 1 << _SIFTED_BITS, (n, _DIRECTIONS))
        )
        return cls(aligned((n + 1, n * _width(n)), np.int64), counts, x, narrow, wide, choices, rows)


def _width(directions: int) -> int:
    """The words of a record, in whole planes."""
    return -(-(_DIRECTIONS + 2 * directions) // PLANE_WORDS) * PLANE_WORDS


@helper
def _bit(words: np.ndarray, start: int, k: int) -> int:
    """Bit k of the two words from `start` on."""
    return (words[np.uint64(start + (k >> 6))] >> (k & (WORD - 1))) & 1


@helper
def _bits_after(words: np.ndarray, start: int, k: int) -> int:
    """The 64 bits after bit k of the two words from `start` on."""
    low, high = words[np.uint64(start)], words[np.uint64(start + 1)]
    if k >= WORD - 1:
        return shifted_down(high, k + 1 - WORD)
    return shifted_down(low, k + 1) | (high << (WORD - 1 - k))


@helper
def _direction(tree: Tree, k: int) -> int:
    """Where direction k of x starts in a record."""
    return _DIRECTIONS + 2 * (tree.depth + tree.sifted - k)


@helper
def _early_quads(tree: Tree, x: np.ndarray, k: int) -> int:
    """The mask of the quads where t must have a bit to belong to this walk, given x up to bit k; or `_NO_DEMAND`."""
    start = lowest_bit(x[0]) if x[0] else WORD + lowest_bit(x[1]) if x[1] else tree.n
    latest = start + tree.lead
    return _NO_DEMAND if start > k or latest >= WORD - 1 else low_bits(max(0, latest + 1))


@helper
def _step(tree: Tree, buffers: Buffers, k: int, bit: int) -> bool:
    """Make level k from the one before, with direction k of x or without. Returns whether any support may be left."""
    old, new, count, width = buffers.levels[k - 1], buffers.levels[k], buffers.counts[k - 1], tree.root.shape[1]
    direction, chosen = _direction(tree, k), -bit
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
        kept += 1
    for r in range(kept):
        for w in range(2):
            new[np.uint64(r * width + _VALUES + w)] ^= chosen & new[np.uint64(r * width + direction + w)]
        t_low |= new[np.uint64(r * width + _T)]
    buffers.counts[k] = kept
    for w in range(2):
        buffers.x[k, w] = buffers.x[k - 1, w] ^ (chosen & tree.x[k, w])
    early = _early_quads(tree, buffers.x[k], k)
    return early == _NO_DEMAND or (t_low & early) != 0


@helper
def _needs_first_direction(tree: Tree, buffers: Buffers) -> bool:
    """Whether no t without its first direction starts early enough. That direction then joins the origin."""
    records, count, width = buffers.levels[tree.depth], buffers.counts[tree.depth], tree.root.shape[1]
    early, others = _early_quads(tree, buffers.x[tree.depth], tree.depth), records[_T]
    for r in range(2, count):
        others |= records[np.uint64(r * width + _T)]
    return count > 1 and early != _NO_DEMAND and (others & early) == 0


@helper
def _sift(tree: Tree, buffers: Buffers, sieve: Sieve) -> int:
    """List the choices of the last bits that may leave a t of this walk, other than 0. Returns their number.

    The columns are the records backwards, and the last must be a sum of the others. If the origin is 0, any will do.
    """
    records, count, width = buffers.levels[tree.depth], buffers.counts[tree.depth], tree.root.shape[1]
    for r in range(count):
        sieve.terms[0, count - 1 - r] = _bits_after(records, r * width + _VALUES, tree.depth)
        for i in range(1, tree.sifted + 1):
            sieve.terms[i, count - 1 - r] = _bits_after(
                records, r * width + _direction(tree, tree.depth + i), tree.depth
            )
    columns, tested = count, signed(1)
    if _needs_first_direction(tree, buffers):
        columns = count - 1
        for i in range(tree.sifted + 1):
            sieve.terms[i, columns - 1] ^= sieve.terms[i, columns]
    elif (records[_T] | records[_T + 1]) == 0:
        columns = tested = count - 1
    return sift(sieve, columns, tested, tree.sifted, tree.tail, buffers.choices)


@helper
def _solve(tree: Tree, buffers: Buffers, choice: int) -> None:
    """Make the rows, and reduce their values. Then row 0 is a solution if its values are 0, and so is any direction."""
    records, count, width = buffers.levels[tree.depth], buffers.counts[tree.depth], tree.root.shape[1]
    rows = buffers.rows
    for r in range(count):
        for w in range(_DIRECTIONS):
            rows[r, w] = records[np.uint64(r * width + w)]
        for i in range(tree.sifted):
            for w in range(2):
                change = records[np.uint64(r * width + _direction(tree, tree.depth + 1 + i) + w)]
                rows[r, _VALUES + w] ^= change & -((choice >> i) & 1)
    for pivot in range(count - 1, 0, -1):
        word = np.uint64(_VALUES if rows[pivot, _VALUES] else _VALUES + 1)
        bit = rows[pivot, word] & -rows[pivot, word]
        for r in range(pivot):
            hit = -signed((rows[r, word] & bit) != 0)
            for w in range(_DIRECTIONS):
                rows[r, w] ^= hit & rows[pivot, w]


@helper
def _is_block(tree: Tree, low: int, high: int) -> bool:
    for block in tree.blocks:  # noqa: SIM110 (numba has no generators here)
        if block[0] == low and block[1] == high:
            return True
    return False


@helper
def _add_supports(tree: Tree, buffers: Buffers, choice: int, out: np.ndarray, count: int) -> int:
    """Add the supports of one choice of the last bits, but for the block words. Returns the new count."""
    x_low, x_high, rows, free = buffers.x[tree.depth, 0], buffers.x[tree.depth, 1], buffers.rows, signed(0)
    for i in range(tree.sifted):
        if (choice >> i) & 1:
            x_low, x_high = x_low ^ tree.x[tree.depth + 1 + i, 0], x_high ^ tree.x[tree.depth + 1 + i, 1]
    _solve(tree, buffers, choice)
    if rows[0, _VALUES] | rows[0, _VALUES + 1] or _is_block(tree, x_low, x_high):
        return count
    for r in range(1, buffers.counts[tree.depth]):
        if (rows[r, _VALUES] | rows[r, _VALUES + 1]) == 0:
            free += 1
            rows[free, _T], rows[free, _T + 1] = rows[r, _T], rows[r, _T + 1]
    t_low, t_high = rows[0, _T], rows[0, _T + 1]
    for turn in range(1 << free):
        if turn:
            t_low, t_high = t_low ^ rows[1 + lowest_bit(turn), _T], t_high ^ rows[1 + lowest_bit(turn), _T + 1]
        if not _is_block(tree, t_low, t_high):
            if count == len(out):
                return OVERFLOW
            out[count, _X_LOW], out[count, _X_HIGH] = x_low, x_high
            out[count, _T_LOW], out[count, _T_HIGH] = t_low, t_high
            count += 1
    return count


@helper
def _add_leaves(tree: Tree, buffers: Buffers, out: np.ndarray, count: int) -> int:
    """Add the supports of all choices of the last bits. Returns the new count."""
    is_narrow = buffers.counts[tree.depth] <= _MOST_NARROW_COLUMNS
    passed = _sift(tree, buffers, buffers.narrow) if is_narrow else _sift(tree, buffers, buffers.wide)
    for i in range(passed):
        if count != OVERFLOW:
            count = _add_supports(tree, buffers, buffers.choices[i], out, count)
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
                count, k = _add_leaves(tree, buffers, out, count), k - 1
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


def tree_of(n: int, words: Words, solved: Space, lead: int, skipped: int, guessed: int) -> Tree:
    """The tree of a walk. A guess gives the bits of x after the first `skipped`, up to bit `guessed`."""
    walked, tail = words.space, (words.tail_bits, words.wanted)
    x, t = (bits_of([space.origin, *space.directions], n) for space in (walked, solved))
    directions, values = len(walked.directions), _two_words(_values(x, t))
    records = np.hstack([_two_words(t), values[:, 0], values[:, :0:-1].reshape(len(t), 2 * directions)])
    root = np.zeros((len(t), _width(directions)), np.int64)
    root[:, : records.shape[1]] = records
    sifted, blocks = min(_SIFTED_BITS, directions - guessed), _two_words(bits_of(list(block_words(n).values()), n))
    return Tree(n, skipped, guessed, directions - sifted, sifted, lead, tail, _two_words(x), root, blocks)


def supports_in(tree: Tree, start: int, stop: int, buffers: Buffers) -> Iterator[Support]:
    """Those of a range of guesses that have no block word. All that the walk owns are among them."""
    rows = all_found(partial(_list_supports, tree, start, stop, buffers), _SUPPORT_WIDTH).view(np.uint64)
    for row in map(np.ndarray.tolist, rows):
        yield row[_X_LOW] | (row[_X_HIGH] << WORD), row[_T_LOW] | (row[_T_HIGH] << WORD)
