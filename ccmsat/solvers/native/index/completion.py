"""Finding the last code of a CCM from the others.

Its sidelobes are then known. With b[0] = 0, shift N-1 gives the last entry, and shift N-1-k has just two unknown terms,
b[0] conj(b[N-1-k]) and b[k] conj(b[N-1]). Few pairs of roots have a given sum, so backtracking from the outside in soon
ends. Sums of roots are compared by a hash, which can only let too much through; every result is then tested exactly.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common import packing
from ccmsat.solvers.native.common.codes import wrap
from ccmsat.solvers.native.common.overflow import OVERFLOW, all_found

_HASH_BITS = 64
_SPARE_BITS = 2  # Four slots for each sum, so that most are empty.


class _Sums(NamedTuple):
    p: int
    root: np.ndarray
    """The hash of w^e, at e + p for -p < e < p."""
    sums: np.ndarray
    """The hashes of all sums of two roots, ascending as unsigned numbers."""
    terms: np.ndarray
    """The two exponents of each."""
    shift: np.uint64
    starts: np.ndarray
    """The sums whose hash >> shift is s are starts[s] .. starts[s + 1] - 1."""


class _Trail(NamedTuple):
    code: np.ndarray
    """N exponents, of which those up to the level at hand are set, from both ends."""
    tried: np.ndarray
    """For each level, the place in `sums` of the choice at hand."""
    wanted: np.ndarray
    """For each level reached so far, the sidelobe that the code must have at shift N-1-level."""


@helper
def _terms(code: np.ndarray, shift: int, start: int, stop: int, table: _Sums) -> int:
    """The hash of the products code[i] conj(code[i + shift]) for start <= i < stop."""
    total = signed(0)
    for i in range(start, stop):
        total += table.root[np.uint64(signed(code[np.uint64(i)]) - signed(code[np.uint64(i + shift)]) + table.p)]
    return total


@helper
def _wanted(others: np.ndarray, shift: int, table: _Sums) -> int:
    """The sidelobe that cancels those of the other codes."""
    total = signed(0)
    for other in range(len(others)):
        total -= _terms(others[other], shift, signed(0), others.shape[1] - shift, table)
    return total


@helper
def _first_choice(table: _Sums, trail: _Trail, level: int) -> int:
    """The place in `sums` of the first that the two open terms could have; -1 if there is none."""
    lacking = np.uint64(trail.wanted[level] - _terms(trail.code, len(trail.code) - 1 - level, signed(1), level, table))
    slot = signed(lacking >> table.shift)
    for place in range(table.starts[slot], table.starts[slot + 1]):
        if table.sums[np.uint64(place)] == lacking:
            return place
    return -1


@helper
def _next_choice(table: _Sums, place: int) -> int:
    """The next place in `sums` with the same sum; -1 if there is none."""
    return place + 1 if place + 1 < len(table.sums) and table.sums[place + 1] == table.sums[place] else -1


@helper
def _is_whole(others: np.ndarray, table: _Sums, code: np.ndarray) -> bool:
    """Whether the shifts that the descent has not seen cancel too."""
    for shift in range(len(code) // 2, 0, -1):
        if _terms(code, shift, signed(0), len(code) - shift, table) != _wanted(others, shift, table):
            return False
    return True


@helper
def _descend(others: np.ndarray, table: _Sums, trail: _Trail, owner: int, out: np.ndarray, count: int) -> int:
    """Add every code with the ends at hand to `out`, after the number `owner`."""
    code, tried, last = trail.code, trail.tried, len(trail.code) - 1
    level, reached, fresh = signed(1), signed(0), True
    while level:
        if 2 * level > last:
            if _is_whole(others, table, code):
                if count == len(out):
                    return OVERFLOW
                for i in range(len(code)):
                    out[count, 1 + i] = code[i]
                out[count, 0], count = owner, count + 1
            level, fresh = level - 1, False
            continue
        if level > reached:
            trail.wanted[level], reached = _wanted(others, last - level, table), level
        choice = _first_choice(table, trail, level) if fresh else _next_choice(table, tried[level])
        if choice < 0:
            level, fresh = level - 1, False
            continue
        tried[level], code[last - level] = choice, wrap(-table.terms[choice, 0], table.p)
        lower = wrap(table.terms[choice, 1] + code[last], table.p)
        fresh = 2 * level < last or lower == code[level]
        code[level] = lower
        if fresh:
            level += 1
    return count


@kernel
def _complete(sets: np.ndarray, table: _Sums, trail: _Trail, out: np.ndarray) -> int:
    """Find the last codes of `sets`, which is sets x (K - 1) x N exponents; return their number, or `OVERFLOW`.

    A row of `out` gets the number of the set, and then the N exponents of a code.
    """
    count, n = signed(0), sets.shape[2]
    for owner in range(len(sets)):
        outermost = _wanted(sets[owner], n - 1, table)
        for last in range(table.p):
            if count != OVERFLOW and table.root[np.uint64(table.p - last)] == outermost:
                trail.code[n - 1] = last
                count = _descend(sets[owner], table, trail, owner, out, count)
    return count


class Completer:
    """For codes of length N > 1 over p phases."""

    def __init__(self, p: int) -> None:
        root = packing.hash_terms(1, p)[0]
        sums = np.add.outer(root, root).ravel().view(np.uint64)
        order, bits = np.argsort(sums, kind="stable"), len(sums).bit_length() + _SPARE_BITS
        terms, shift = np.column_stack(np.divmod(order, p)), np.uint64(_HASH_BITS - bits)
        starts = np.searchsorted(sums[order] >> shift, np.arange((1 << bits) + 1, dtype=np.uint64)).astype(np.int32)
        self._table = _Sums(p, np.tile(root, 2), sums[order], terms, shift, starts)

    def last_codes(self, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For sets x (K - 1) x N exponents: the sets that may be completed, and for each time a code that may do it."""
        n = others.shape[2]
        trail = _Trail(*np.zeros((3, n), np.int64))
        found = all_found(partial(_complete, np.ascontiguousarray(others, np.uint8), self._table, trail), 1 + n)
        return found[:, 0], found[:, 1:]

    def classes(self, others: np.ndarray) -> set[Matrix]:
        """The classes of all CCMs that start with one of these sets, confirmed exactly."""
        owners, codes = self.last_codes(others)
        sets = np.concatenate([others[owners], codes[:, None]], axis=1)
        return set(filter(is_ccm, {canonical_form(Matrix(found.T, self._table.p)) for found in sets}))
