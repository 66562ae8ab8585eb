"""The list's side of the audit: the exact CCM test, and how many members of each class lie in the sampled slices.

A member of a class is an image under one of the 2p moves, with its columns in some order and direction. Only the move
and the choice of the left half's columns decide its slice, and each such choice stands for equally many members.
Kernels work on a block of matrices side by side, so that the innermost loops are vector instructions.
"""

from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.canonical import moves, order_bound
from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.algebra.size import Size
from ccmsat.checks.audit.recount.slicing import Slicing
from ccmsat.kernels.jit import helper, kernel

_LANES = 128
_MAX_SPLITS = 1 << 14
_MAX_CODES = 12


class _Block(NamedTuple):
    """The last axis runs over the columns c of the matrices m, at c * `_LANES` + m."""

    entries: np.ndarray
    """Row i holds the exponents at position i."""
    counts: np.ndarray
    """Row e counts the terms w^e at one shift."""
    residues: np.ndarray
    """Row by row, the columns' residues after each move, not yet reduced. They are whole numbers below 2^53."""
    sums: np.ndarray
    """Scratch: a number for each matrix."""


@helper
def _count_terms(block: _Block, shift: int, p: int) -> None:
    """Fill `block.counts` for one shift."""
    entries, counts = block.entries, block.counts
    for e in range(p):
        above, below = np.int16(e), np.int16(e - p)
        for lane in range(counts.shape[1]):
            counts[e, lane] = 0
        for i in range(len(entries) - shift):
            upper, lower, row = entries[i], entries[i + shift], counts[e]
            for lane in range(len(row)):
                difference = np.int16(upper[lane] - lower[lane])
                row[lane] += np.int16((difference == above) | (difference == below))


@helper
def _mark_faults(block: _Block, axes: np.ndarray, faulty: np.ndarray) -> None:
    """A sidelobe vanishes if each of its cyclotomic coordinates does."""
    sums = block.sums
    for axis in axes:
        for m in range(_LANES):
            sums[m] = 0
        for e in range(len(axis)):
            if axis[e] == 0:
                continue
            for c in range(block.counts.shape[1] // _LANES):
                factor, row = np.int32(axis[e]), block.counts[e, c * _LANES :]
                for m in range(_LANES):
                    sums[m] += np.int32(factor * row[m])
        for m in range(len(faulty)):
            faulty[m] |= sums[m] != 0


@helper
def _add_residues(block: _Block, weights: np.ndarray) -> None:
    """Add one shift's terms to `block.residues`. `weights` is moves x p."""
    for move in range(len(weights)):
        residues = block.residues[move]
        for e in range(weights.shape[1]):
            weight, row = weights[move, e], block.counts[e]
            if weight == 0:
                continue
            for lane in range(len(row)):
                residues[lane] += weight * row[lane]


@kernel
def _inspect(
    matrices: np.ndarray,
    axes: np.ndarray,
    weights: np.ndarray,
    prime: float,
    block: _Block,
    faulty: np.ndarray,
    out: np.ndarray,
) -> None:
    """Mark in `faulty` the matrices that are no CCMs. Fill `out`, blocks x moves x lanes, with each column's residue.

    `matrices` is matrices x N x K exponents. `axes` is phi(p) x p: each cyclotomic coordinate of each root of unity.
    `weights` is N x moves x p, from `_moved_weights`.
    """
    count, n, k = matrices.shape
    for start in range(0, count, _LANES):
        for m in range(min(_LANES, count - start)):
            for i in range(n):
                for c in range(k):
                    block.entries[i, np.uint64(c * _LANES + m)] = matrices[np.uint64(start + m), i, c]
        for shift in range(1, n):
            _count_terms(block, shift, axes.shape[1])
            _mark_faults(block, axes, faulty[start : start + _LANES])
            _add_residues(block, weights[shift])
        for move in range(len(block.residues)):
            residues, reduced = block.residues[move], out[start // _LANES, move]
            for lane in range(len(residues)):
                reduced[lane] = np.int32(residues[lane] - prime * np.floor((residues[lane] + 0.5) / prime))
                residues[lane] = 0


@kernel
def _add_members(
    residues: np.ndarray, halves: np.ndarray, prime: int, shares: np.ndarray, sums: np.ndarray, members: np.ndarray
) -> None:
    """Add each class's share to members[r] for every move and left half whose residue r is in range.

    `residues` is as `_inspect` fills it. `halves` is choices x (K // 2) column numbers, and `shares` has a number for
    each class. `sums` is scratch for `_LANES` numbers.
    """
    modulus, limit = np.int32(prime), np.int32(len(members))
    for number in range(len(residues)):
        for move in range(residues.shape[1]):
            for half in halves:
                for m in range(_LANES):
                    sums[m] = 0
                for c in half:
                    column = residues[number, move, c * _LANES :]
                    for m in range(_LANES):
                        total = np.int32(sums[m] + column[m])
                        sums[m] = total if total < modulus else np.int32(total - modulus)
                hits = np.int32(0)
                for m in range(_LANES):
                    hits += np.int32(sums[m] < limit)
                if hits == 0:
                    continue
                for m in range(min(_LANES, len(shares) - number * _LANES)):
                    if sums[m] < limit:
                        members[sums[m]] += shares[number * _LANES + m]


def can_sample(size: Size) -> bool:
    """Whether a class has few enough choices of a move and a left half."""
    return size.k <= _MAX_CODES and 2 * size.p * comb(size.k, size.k // 2) <= _MAX_SPLITS


def _moved_weights(slicing: Slicing) -> np.ndarray:
    """N x moves x p: what a term w^e at shift j adds to a column's residue after each move."""
    n, p = slicing.size.n, slicing.size.p
    shifts, exponents = np.arange(n)[:, None], np.arange(p)
    moved = [slicing.weights[shifts, (sign * exponents - step * shifts) % p] for sign, step in moves(p)]
    return np.stack(moved, axis=1).astype(float)


class Inspector:
    """Tests matrices of one size. With a `slicing`, it also counts their members in the slices 1..`reach`."""

    def __init__(self, size: Size, slicing: Slicing | None, reach: int) -> None:
        self._size, self._prime, self._reach = size, slicing.prime if slicing else 1, reach
        self._axes = np.ascontiguousarray(coordinates(size.p).T)
        self._halves, self._weights = np.empty((0, size.k // 2), np.int64), np.empty((size.n, 0, size.p))
        if slicing:
            self._halves = np.array(list(combinations(range(size.k), size.k // 2)), np.int64)
            self._weights = _moved_weights(slicing)
        self.choices = 2 * size.p * len(self._halves)
        """`members` counts each member with a first row of ones this many times."""

    def _residues(self, matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lanes, move_count = self._size.k * _LANES, self._weights.shape[1]
        entries, counts = np.zeros((self._size.n, lanes), np.int16), np.zeros((self._size.p, lanes), np.int16)
        block = _Block(entries, counts, np.zeros((move_count, lanes)), np.zeros(_LANES, np.int32))
        faulty = np.zeros(len(matrices), bool)
        residues = np.empty((-(-len(matrices) // _LANES), move_count, lanes), np.int32)
        _inspect(matrices, self._axes, self._weights, float(self._prime), block, faulty, residues)
        return faulty, residues

    def inspect(self, matrices: np.ndarray, fixing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which matrices are no CCMs, and the members in each slice by residue, modulo 2^64."""
        faulty, residues = self._residues(matrices)
        members = np.zeros(self._reach + 1, np.int64)
        if self.choices:
            shares = order_bound(self._size) // self._size.p**self._size.k // fixing
            _add_members(residues, self._halves, self._prime, shares, np.zeros(_LANES, np.int32), members)
        return faulty, members

    def slices_touched(self, matrices: np.ndarray) -> float:
        """In how many different slices a class has members, on average."""
        residues = self._residues(matrices[:_LANES])[1][0].reshape(-1, self._size.k, _LANES)[:, :, : len(matrices)]
        sums = residues[:, self._halves].sum(axis=2).reshape(self.choices, -1) % self._prime
        slices = np.minimum(sums, self._prime - sums) if self._size.k % 2 == 0 else sums
        return float(np.mean([len(set(column)) for column in slices.T.tolist()]))
