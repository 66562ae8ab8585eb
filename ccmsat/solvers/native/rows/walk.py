"""The kernels of the paper's outside-in search.

Row 0 is all ones. The other rows are set in the order N-1, 1, N-2, 2, ...; a row's place in that order is its
*level*. An upper row is free, but must keep the columns sorted. A lower row u completes the shift u, in which
it meets only row 0, so its sum is forced. The paper's further cuts: entry [1, 0] is 1, and no column's second
entry exceeds that of its conjugate reversal.
"""

from typing import NamedTuple

import numpy as np

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.codes import moved_codes, wrap

_SAFE_FIXING = 1 << 40  # One more column, and the 2p moves, cannot take this past 62 bits.


class Rows(NamedTuple):
    """Tables over all p^K rows, numbered lexicographically. Sums of roots are hashed to 32 bits."""

    p: int
    entries: np.ndarray
    """Rows x K exponents."""
    pieces: np.ndarray
    """Each row cut into pieces of at most 256 values."""
    products: np.ndarray
    """The hashed inner product of two pieces."""
    padding: int
    """What the unused places of the last piece add to an inner product."""
    descents: np.ndarray
    """Bit c says that entry c exceeds entry c + 1."""
    ties: np.ndarray
    """Bit c says that entry c equals entry c + 1."""
    sums: np.ndarray
    """The distinct hashed products with row 0, ascending."""
    starts: np.ndarray
    by_sum: np.ndarray
    """The rows with sums[s] are by_sum[starts[s] : starts[s + 1]]."""


class Walk(NamedTuple):
    """A backtracking walk that can pause."""

    rows: np.ndarray
    """The row chosen for each of the N positions."""
    next: np.ndarray
    stop: np.ndarray
    """For each level, the choices not yet tried."""
    ties: np.ndarray
    """For each level, the neighbouring columns that are equal in all upper rows so far."""
    level: np.ndarray
    """One number: the level to go on from."""


@helper
def position_of(level: int, n: int) -> int:
    """The row set at `level`."""
    return (level + 1) // 2 if level & 1 else n - 1 - level // 2


@helper
def _product(table: Rows, a: int, b: int) -> int:
    """The hash of the inner product of two rows."""
    left, right = np.uint64(a), np.uint64(b)
    total = table.products[table.pieces[left, 0], table.pieces[right, 0]] - table.padding
    for piece in range(1, table.pieces.shape[1]):
        total += table.products[table.pieces[left, piece], table.pieces[right, piece]]
    return total


@helper
def _correlation(table: Rows, rows: np.ndarray, shift: int, first: int) -> int:
    """The hash of the row correlation at `shift`, leaving out the terms before `first`."""
    total = 0
    for i in range(first, len(rows) - shift):
        total += _product(table, rows[np.uint64(i)], rows[np.uint64(i + shift)])
    return signed(np.int32(total))


@helper
def _open(table: Rows, walk: Walk, level: int) -> None:
    """Set out the choices at `level`, given the rows before it."""
    if level & 1:
        walk.next[level] = 0
        walk.stop[level] = len(table.entries) // table.p if level == 1 else len(table.entries)
        walk.ties[level] = -1
        for upper in range(1, (level + 1) // 2):
            walk.ties[level] &= table.ties[walk.rows[upper]]
        return
    wanted = np.int32(-_correlation(table, walk.rows, position_of(level, len(walk.rows)), signed(1)))
    low, span = 0, len(table.sums)
    while span > 1:
        middle = low + (span >> 1)
        low = middle if table.sums[np.uint64(middle)] <= wanted else low
        span -= span >> 1
    walk.next[level] = table.starts[low]
    walk.stop[level] = table.starts[low + 1] if table.sums[low] == wanted else table.starts[low]


@helper
def _leads_its_reversal(table: Rows, rows: np.ndarray) -> bool:
    """Whether no column's second entry exceeds that of its conjugate reversal."""
    second, before_last, last = rows[1], rows[len(rows) - 2], rows[len(rows) - 1]
    for c in range(table.entries.shape[1]):
        step = signed(table.entries[last, c]) - signed(table.entries[before_last, c])
        if table.entries[second, c] > wrap(step, table.p):
            return False
    return True


@helper
def _inner_shifts_vanish(table: Rows, rows: np.ndarray) -> bool:
    for shift in range((len(rows) - 1) // 2, 0, -1):  # noqa: SIM110 (numba has no generators here)
        if _correlation(table, rows, shift, signed(0)) != 0:
            return False
    return True


@helper
def _skip_to_promising(table: Rows, walk: Walk, level: int) -> None:
    """At the last level, pass over the choices that fail the largest open shift. This is the hot loop."""
    rows, n = walk.rows, len(walk.rows)
    shift, middle = (n - 1) // 2, n // 2
    above, below, known = rows[middle - shift], rows[middle + shift], 0
    for i in range(n - shift):
        if i != middle and i + shift != middle:
            known += _product(table, rows[np.uint64(i)], rows[np.uint64(i + shift)])
    choice = walk.next[level]
    while choice < walk.stop[level]:
        row = choice if level & 1 else table.by_sum[np.uint64(choice)]
        if np.int32(known + _product(table, above, row) + _product(table, row, below)) == 0:
            break
        choice += 1
    walk.next[level] = choice


@kernel
def advance(table: Rows, walk: Walk, floor: int, depth: int, budget: int, out: np.ndarray) -> int:
    """Extend the rows set below level `floor` to `depth` levels in every way; return how many went to `out`.

    `out` is extensions x N row numbers. Start with walk.level = floor and walk.next[floor] = -1. Pauses after `budget`
    steps or when `out` is full, and is done once walk.level < floor.
    """
    n, level, count = len(walk.rows), walk.level[0], 0
    if walk.next[level] < 0:
        _open(table, walk, level)
    while level >= floor and budget > 0 and count < len(out):
        budget -= 1
        if level == n - 2 and n > 2:
            _skip_to_promising(table, walk, level)
        choice = walk.next[level]
        if choice == walk.stop[level]:
            level -= 1
            continue
        walk.next[level] = choice + 1
        if level & 1 and table.descents[choice] & walk.ties[level]:
            continue
        walk.rows[position_of(level, n)] = choice if level & 1 else table.by_sum[choice]
        if level == 2 and not _leads_its_reversal(table, walk.rows):
            continue
        if level + 1 < depth:
            level += 1
            _open(table, walk, level)
        elif depth < n - 1 or _inner_shifts_vanish(table, walk.rows):
            for i in range(n):
                out[count, i] = walk.rows[i]
            count += 1
    walk.level[0] = level
    return count


@helper
def _is_ccm(columns: np.ndarray, coordinates: np.ndarray) -> bool:
    """The exact test on K x N exponents."""
    k, n = columns.shape
    for shift in range(1, n):
        for axis in range(coordinates.shape[1]):
            total = 0
            for c in range(k):
                for i in range(n - shift):
                    total += coordinates[wrap(columns[c, i] - columns[c, i + shift], len(coordinates)), axis]
            if total != 0:
                return False
    return True


@helper
def _image_order(columns: np.ndarray, p: int, sign: int, step: int, own: np.ndarray, image: np.ndarray) -> int:
    """Negative, zero or positive as the sorted forms after a move are below, equal to or above `own`."""
    for c in range(len(columns)):
        code = min(moved_codes(columns[c], p, sign, step))
        for d in range(c):
            image[d], code = min(image[d], code), max(image[d], code)
        image[c] = code
    for c in range(len(columns)):
        if image[c] != own[c]:
            return image[c] - own[c]
    return 0


@helper
def _fixing_if_canonical(columns: np.ndarray, p: int, own: np.ndarray, image: np.ndarray) -> int:
    """The fixing count of a canonical form, 0 if that grows too large, or -1 for any other matrix."""
    fixing, run, least_moves = 1, 0, 0
    for c in range(len(columns)):
        own[c], reverse = moved_codes(columns[c], p, signed(1), signed(0))
        if reverse < own[c] or (c > 0 and own[c] < own[c - 1]):
            return -1
        run = run + 1 if c > 0 and own[c] == own[c - 1] else 1
        factor = 2 * run if reverse == own[c] else run
        fixing = fixing * factor if fixing < _SAFE_FIXING else 0
    for move in range(2 * p):
        order = _image_order(columns, p, 1 - 2 * (move // p), move % p, own, image)
        if order < 0:
            return -1
        if order == 0:
            least_moves += 1
    return fixing * least_moves


@kernel
def judge(matrices: np.ndarray, coordinates: np.ndarray, scratch: np.ndarray, fixing: np.ndarray) -> int:
    """Of matrices x K x N exponents, count the true CCMs, and give the canonical ones a fixing count >= 0.

    `coordinates` is p x phi(p): each root of unity in the cyclotomic basis. `scratch` is 2 x K. `fixing` has a place
    for each matrix, and gets -1 for the others.
    """
    candidates = 0
    for m in range(len(matrices)):
        fixing[m] = -1
        if _is_ccm(matrices[m], coordinates):
            candidates += 1
            fixing[m] = _fixing_if_canonical(matrices[m], len(coordinates), scratch[0], scratch[1])
    return candidates
